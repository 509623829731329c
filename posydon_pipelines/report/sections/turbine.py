"""The power and wear that a run planned with."""

from dataclasses import dataclass

from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.records import case_id
from posydon_pipelines.report.charts.canvas import Image
from posydon_pipelines.report.charts.turbine import power_surface, wear_map
from posydon_pipelines.report.selection import StoredRun
from posydon_pipelines.turbine import TurbineModel


@dataclass(frozen=True)
class TurbineSection:
    """The two figures, or why they cannot be drawn."""

    power: Image | None = None
    wear: Image | None = None
    problem: str | None = None


def read_turbine(run: StoredRun) -> TurbineSection:
    """Rebuild the run's model from its settings, unless the user's tables are no longer what it read."""
    try:
        model = TurbineModel.from_settings(run.settings)
    except InputError as error:
        return TurbineSection(problem=str(error))
    if (model.power_curve or model.load_table) and case_id(run.settings, model) != run.case_id:
        return TurbineSection(problem="The power curve or the load table has changed since the run was made.")
    yaw_levels = run.settings.planning.yaw_deg
    return TurbineSection(power_surface(model, yaw_levels), wear_map(model, yaw_levels))
