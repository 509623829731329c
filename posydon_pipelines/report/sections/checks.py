"""Grounds for trust: forecast calibration, solve times and the files behind the runs."""

from dataclasses import dataclass

import polars as pl

from posydon_pipelines.report.charts.canvas import Image
from posydon_pipelines.report.charts.checks import coverage_by_lead, solve_times
from posydon_pipelines.report.selection import Selection
from posydon_pipelines.warehouse import Database

_VARIABLES = {"wind_speed_ms": "Wind, m/s", "wave_height_m": "Waves, m", "price_usd_mwh": "Price, USD/MWh"}


@dataclass(frozen=True)
class ChecksSection:
    """Rows of the ``report_calibration``, ``report_solve_times`` and ``report_input_files`` queries.

    Attributes:
        scenario_seed: Whose stored scenarios were scored; None if none are stored.
    """

    scenario_seed: int | None
    calibration: pl.DataFrame
    coverage_chart: Image | None
    times: pl.DataFrame
    times_chart: Image
    files: pl.DataFrame


def read_checks(db: Database, selection: Selection) -> ChecksSection:
    """Score the stored scenarios, and summarise the solves of the runs shown."""
    planned, study = selection.planned, selection.study
    run_ids = [planned.run_id, *(study.run_ids if study else [])]
    seed = db.value("report_scenario_seed", seed=(study.lead if study else planned).seed)
    calibration = (
        db.query("report_calibration", seed=seed)
        .sort(pl.col("variable").cast(pl.Enum(list(_VARIABLES))), "lead_day")
        .with_columns(name=pl.col("variable").replace(_VARIABLES))
    )
    times = db.query("report_solve_times", run_ids=run_ids, with_live=not planned.is_simulated)
    return ChecksSection(
        scenario_seed=seed,
        calibration=calibration,
        coverage_chart=coverage_by_lead(calibration) if calibration.height else None,
        times=times,
        times_chart=solve_times(times),
        files=db.query("report_input_files", run_ids=run_ids),
    )
