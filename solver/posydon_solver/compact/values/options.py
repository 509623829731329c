"""One turbine's priced choices, and the farm's value tables made from them."""

import numpy as np

from posydon_solver.compact.tables import ValueTables
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.deferred import Deferral
from posydon_solver.compact.values.idle import best_task_bound_usd, has_life_to_spare, idle_course
from posydon_solver.compact.values.task_today import TaskToday
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.yaw import ROUGH, THOROUGH
from posydon_solver.day import HOURS, NONE, Day


class Options:
    """What a turbine can do.

    Attributes:
        turbine: The turbine.
        idle: A good course without a task; None if a task is due whatever it does.
        today: The prices of a task today; None if a bound shows that staying idle beats any task.
        deferral: The prices of a later task; None likewise.
    """

    def __init__(self, turbine: Turbine) -> None:
        self.turbine = turbine
        self.idle = idle_course(turbine, ROUGH)
        idle_usd = self.idle.usd if self.idle else -np.inf
        may_pay = idle_usd < best_task_bound_usd(turbine)
        self.today = TaskToday(turbine, idle_usd) if may_pay else None
        self.deferral = Deferral(turbine) if may_pay else None

    @property
    def is_healthy(self) -> bool:
        """Whether the best level in every period, with no task, is proven to be its best course."""
        return self.deferral is None and has_life_to_spare(self.turbine)

    def undeferred(self, start_hour: int) -> Course:
        """Its course with a task at ``start_hour``, or idle for NONE. The tables must have allowed that."""
        course = self.today.courses[start_hour] if self.today and start_hour != NONE else self.idle
        assert course is not None
        return course

    def perfected(self, course: Course, start_hour: int) -> Course:
        """A course with the same task, after the thorough search for today's yaw that only the chosen get."""
        found: Course | None
        if self.today and start_hour != NONE:
            found = self.today.search(start_hour, THOROUGH)
        elif self.deferral and course.slot is not None:
            found = self.deferral.search(course.yaw, course.slot, THOROUGH)
        else:
            found = idle_course(self.turbine, THOROUGH)
        return found if found and found.usd > course.usd else course


def value_tables(day: Day, farm: list[Options], hopeful: bool) -> ValueTables:
    """Gather the farm's options as they now stand, with the hopeful or the local prices of deferring."""
    idle = np.array([options.idle.usd if options.idle else -np.inf for options in farm])
    today = np.full((day.turbines, HOURS), -np.inf)
    later = np.full((day.turbines, day.scenarios, day.outlook_days + 1), -np.inf)
    later[:, :, -1] = idle[:, None]
    for index, options in enumerate(farm):
        if options.today and (deferral := options.deferral):
            today[index, list(options.today.courses)] = [
                course.usd for course in options.today.courses.values()
            ]
            later[index] = deferral.hoped_usd if hopeful or deferral.local_usd is None else deferral.local_usd
    return ValueTables(idle, today, later[:, :, :-1], later[:, :, -1], np.ones(day.turbines, dtype=bool))
