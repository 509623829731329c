"""One turbine's priced choices, and the farm's value tables made from them."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.compact.tables import ValueTables
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.deferred import Deferral
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.undeferred import (
    best_task_bound_usd,
    idle_course,
    today_courses,
    unhindered,
)
from posydon_solver.day import HOURS, Day, Floats


@dataclass(frozen=True)
class Options:
    """What a turbine can do.

    Attributes:
        turbine: The turbine.
        idle: Its best course without a task; None if a task is due whatever it does.
        today: Its best course for each start hour.
        deferral: The prices of a later task; None if staying idle is sure to beat any task.
    """

    turbine: Turbine
    idle: Course | None
    today: dict[int, Course]
    deferral: Deferral | None


def price_options(turbine: Turbine) -> Options:
    """Price a turbine's choices, leaving out its tasks if a bound shows that none can pay."""
    free, free_life_days = unhindered(turbine)
    idle = idle_course(turbine, free, free_life_days)
    if idle is not None and idle.usd >= best_task_bound_usd(turbine, free):
        return Options(turbine, idle, {}, None)
    return Options(turbine, idle, today_courses(turbine, free), Deferral(turbine))


def value_tables(day: Day, farm: list[Options], deferred_usd: dict[int, Floats]) -> ValueTables:
    """Gather the farm's options, with an (S, D + 1) table of slots for each turbine that may be deferred."""
    idle = np.array([options.idle.usd if options.idle else -np.inf for options in farm])
    today = np.full((day.turbines, HOURS), -np.inf)
    later = np.full((day.turbines, day.scenarios, day.outlook_days + 1), -np.inf)
    later[:, :, -1] = idle[:, None]
    for index, table in deferred_usd.items():
        later[index] = table
        for hour, course in farm[index].today.items():
            today[index, hour] = course.usd
    return ValueTables(idle, today, later[:, :, :-1], later[:, :, -1], np.ones(day.turbines, dtype=bool))
