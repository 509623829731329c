"""Turn a schedule into a course for every turbine, at its true value."""

from dataclasses import dataclass, replace

import numpy as np

from posydon_solver.compact.tables import Schedule
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.options import Options
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Floats, Ints


@dataclass(frozen=True)
class Response:
    """How the turbines answer a schedule.

    Attributes:
        schedule: The schedule, with any days that deferred turbines found better.
        courses: Each turbine's course.
        usd: (15), less a constant.
    """

    schedule: Schedule
    courses: list[Course]
    usd: float

    def beats(self, other: "Response", by_usd: float = 0.0) -> bool:
        """Whether it leaves fewer tasks unserved than another, or as many and is worth more."""
        return (-self._unserved, self.usd - by_usd) > (-other._unserved, other.usd)

    @property
    def _unserved(self) -> int:
        return int((self.schedule.outlook_day[self.schedule.deferred] == NONE).sum())


def respond(schedule: Schedule, farm: list[Options], work: Workload) -> Response:
    """Let each deferred turbine in turn find its best course and days, given where the others are.

    That also renews its local table. A turbine that has none yet gets one, deferred or not.
    """
    days = work.day.outlook_days
    outlook_day = schedule.outlook_day.copy()
    deferred = {}
    for index, options in enumerate(farm):
        if options.deferral and schedule.deferred[index]:
            slot = np.where(outlook_day[index] == NONE, days, outlook_day[index] - 1)
            outlook_day[index] = NONE
            slot_usd = _slot_usd(work, index, schedule.start_hour, outlook_day)
            slot_usd[(slot == days)[:, None] != (np.arange(days + 1) == days)] = np.inf  # the backlog stands
            deferred[index] = course = options.deferral.best_course(slot, slot_usd)
            assert course.slot is not None
            outlook_day[index] = np.where(course.slot == days, NONE, course.slot + 1)
    for index, options in enumerate(farm):
        if options.deferral and options.deferral.local_usd is None:
            slot_usd = _slot_usd(work, index, schedule.start_hour, outlook_day)
            slot_usd[:, days] = np.inf
            if np.isfinite(slot_usd).any(axis=1).all():
                options.deferral.best_course((options.deferral.hoped_usd - slot_usd).argmax(axis=1), slot_usd)
    hours = schedule.start_hour.tolist()
    courses = [deferred.get(i) or options.undeferred(hours[i]) for i, options in enumerate(farm)]
    schedule = replace(schedule, outlook_day=outlook_day)
    return Response(schedule, courses, sum(course.usd for course in courses) - work.shared_usd(schedule))


def _slot_usd(work: Workload, turbine: int, start_hour: Ints, outlook_day: Ints) -> Floats:
    """(S, D + 1) vessel and overtime that a turbine's task would add in each slot to the others' tasks."""
    hours, tasks = work.booked_hours(start_hour, outlook_day)
    with_it = hours + np.column_stack([np.zeros(len(hours)), work.outlook_hours[turbine]])
    added = (work.daily_usd(with_it, tasks + 1) - work.daily_usd(hours, tasks))[:, 1:]
    return np.column_stack([np.where(work.may_defer_to[turbine], added, np.inf), np.zeros(len(hours))])
