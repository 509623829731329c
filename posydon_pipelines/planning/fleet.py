"""What a planner knows about the turbines when a day starts."""

from dataclasses import dataclass

from posydon_pipelines.turbine import Readings
from posydon_solver.day import Bools, Floats


@dataclass(frozen=True)
class Fleet:
    """One entry per turbine, about its present component.

    Attributes:
        names: The turbines' names.
        age_days: Calendar days since the component went in.
        equivalent_age_days: The integral of wear over those days.
        readings: Its condition readings.
        failed: Whether it has failed.
        in_repair: Whether a task has started and is unfinished.
        work_hours: Work hours that its repair still needs.
        warnings: What the planner should know of these records' shortcomings.
    """

    names: tuple[str, ...]
    age_days: Floats
    equivalent_age_days: Floats
    readings: Readings
    failed: Bools
    in_repair: Bools
    work_hours: Floats
    warnings: tuple[str, ...] = ()
