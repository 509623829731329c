"""Solve the paper's model: schedule from value tables, reprice the deferred tasks, and repeat."""

import time
from dataclasses import dataclass, replace

import numpy as np

from posydon_solver.compact.master import schedule_tasks
from posydon_solver.compact.tables import Schedule
from posydon_solver.compact.values.course import Course, outlook_yaw
from posydon_solver.compact.values.options import Options, price_options, value_tables
from posydon_solver.compact.values.turbine import turbines_of
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Day, Floats, Ints
from posydon_solver.plan import Decisions

MAX_ROUNDS = 4
GAIN_USD = 0.5


@dataclass(frozen=True)
class _Candidate:
    """A schedule, each turbine's course under it, and its worth: unserved tasks negated, then USD."""

    schedule: Schedule
    courses: list[Course]
    worth: tuple[int, float]


def solve_compact(day: Day, time_limit_s: float) -> tuple[Decisions, str]:
    """Plan a day. There is always a plan, however short the limit or overloaded the crews.

    Returns:
        The decisions, and why the search stopped: ``converged``, ``gap``, ``node_limit`` or ``time_limit``.
    """
    deadline = time.perf_counter() + time_limit_s
    work = Workload.of(day)
    farm = [price_options(turbine) for turbine in turbines_of(work)]
    deferred_usd = {i: options.deferral.first_table() for i, options in enumerate(farm) if options.deferral}
    candidates: list[_Candidate] = []
    for _ in range(MAX_ROUNDS):
        schedule = schedule_tasks(value_tables(day, farm, deferred_usd), work, deadline - time.perf_counter())
        if any(_same(schedule, known.schedule) for known in candidates):
            break
        candidate, repriced = _carry_out(schedule, farm, work)
        candidates.append(candidate)
        deferred_usd |= repriced
        if not repriced or time.perf_counter() >= deadline:
            break
    best = max(candidates, key=lambda candidate: candidate.worth)
    return _decisions(best, farm), "converged" if schedule.status == "optimal" else schedule.status


def _same(one: Schedule, other: Schedule) -> bool:
    return all(
        np.array_equal(getattr(one, name), getattr(other, name))
        for name in ("start_hour", "outlook_day", "deferred")
    )


def _carry_out(
    schedule: Schedule, farm: list[Options], work: Workload
) -> tuple[_Candidate, dict[int, Floats]]:
    """Give each turbine its best course. A deferred one may also change days, given where the others are.

    Returns:
        The result, and new tables for the deferred turbines.
    """
    days = work.day.outlook_days
    outlook_day = schedule.outlook_day.copy()
    courses, repriced = [], {}
    for index, options in enumerate(farm):
        course = options.today.get(schedule.start_hour[index], options.idle)
        if options.deferral and schedule.deferred[index]:
            slot = np.where(outlook_day[index] == NONE, days, outlook_day[index] - 1)
            outlook_day[index] = NONE
            slot_usd = _slot_usd(work, index, slot, *work.booked_hours(schedule.start_hour, outlook_day))
            course, repriced[index] = options.deferral.best_course(slot, slot_usd)
            outlook_day[index] = np.where(course.slot == days, NONE, course.slot + 1)
        assert course is not None
        courses.append(course)
    schedule = replace(schedule, outlook_day=outlook_day)
    unserved = int((outlook_day[schedule.deferred] == NONE).sum())
    usd = sum(course.usd for course in courses) - work.shared_usd(schedule)
    return _Candidate(schedule, courses, (-unserved, usd)), repriced


def _slot_usd(work: Workload, index: int, slot: Ints, hours: Floats, tasks: Ints) -> Floats:
    """(S, D + 1) vessel and overtime that a turbine adds to the others' in each slot. Who is served stays so."""
    with_it = hours + np.column_stack([np.zeros(len(hours)), work.outlook_hours[index]])
    added = (work.daily_usd(with_it, tasks + 1) - work.daily_usd(hours, tasks))[:, 1:]
    served = slot < work.day.outlook_days
    added[~(work.may_defer_to[index] & served[:, None])] = np.inf
    return np.column_stack([added, np.where(served, np.inf, 0.0)])


def _decisions(candidate: _Candidate, farm: list[Options]) -> Decisions:
    today, outlook = [], []
    for options, course in zip(farm, candidate.courses, strict=True):
        levels = options.turbine.wind.levels
        today.append(levels[course.yaw])
        outlook.append(levels[outlook_yaw(options.turbine, course)[0]].T)
    schedule = candidate.schedule
    return Decisions(
        schedule.start_hour,
        np.stack(today, axis=1),
        schedule.outlook_day,
        np.stack(outlook, axis=1),
        schedule.backlog,
    )
