"""Solve the paper's model: schedule from value tables, let the turbines reprice them, and repeat."""

import time
from collections.abc import Iterator

import numpy as np

from posydon_solver.compact.master import schedule_tasks
from posydon_solver.compact.tables import Schedule, ValueTables
from posydon_solver.compact.values.course import Course, outlook_yaw
from posydon_solver.compact.values.options import Options, value_tables
from posydon_solver.compact.values.response import Response, respond
from posydon_solver.compact.values.turbine import Turbine, turbines_of
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Day
from posydon_solver.plan import Decisions

MAX_REPRICINGS = 32
"""No new round starts once deferred turbines have been repriced this many times in all."""

MAX_IDLE_ROUNDS = 6
GAIN_USD = 1.0
"""A round is idle if it gains less than this."""


def solve_compact(day: Day, time_limit_s: float) -> tuple[Decisions, str]:
    """Plan a day. There is always a plan, however short the limit or overloaded the crews.

    Returns:
        The decisions, and why the search stopped. ``optimal``: every turbine is healthy, which proves the
        plan best. ``converged``: the schedule is proven best for its tables, and repricing them found no
        better. Otherwise the master's ``gap``, ``node_limit`` or ``time_limit``.
    """
    deadline = time.perf_counter() + time_limit_s
    work = Workload.of(day)
    farm = [Options(turbine) for turbine in turbines_of(work)]
    best = _search(farm, work, deadline)
    out_of_time = time.perf_counter() >= deadline
    if all(options.is_healthy for options in farm):
        status = "optimal"
    elif out_of_time:
        status = "time_limit"
    else:
        status = "converged" if best.schedule.status == "optimal" else best.schedule.status
    courses = best.courses
    if not out_of_time:
        chosen = zip(farm, courses, best.schedule.start_hour.tolist(), strict=True)
        courses = [options.perfected(course, start_hour) for options, course, start_hour in chosen]
    return _decisions(best.schedule, [options.turbine for options in farm], courses), status


def _search(farm: list[Options], work: Workload, deadline: float) -> Response:
    """Carry out one new schedule after another, and keep the best."""
    first = schedule_tasks(value_tables(work.day, farm, hopeful=True), work, deadline - time.perf_counter())
    best = respond(first, farm, work)
    seen = {_fingerprint(first), _fingerprint(best.schedule)}
    leads = _leads(farm, work.day, best.schedule)
    idle_rounds, repricings = 0, first.deferred.sum()
    while time.perf_counter() < deadline and (tables := next(leads, None)):
        schedule = schedule_tasks(tables, work, deadline - time.perf_counter(), best.schedule)
        if _fingerprint(schedule) in seen:
            continue
        response = respond(schedule, farm, work)
        seen |= {_fingerprint(schedule), _fingerprint(response.schedule)}
        gained = response.beats(best, GAIN_USD)
        best = response if response.beats(best) else best
        idle_rounds += not gained
        repricings += max(schedule.deferred.sum(), 1)
        if idle_rounds == MAX_IDLE_ROUNDS or repricings >= MAX_REPRICINGS or schedule.status != "optimal":
            break
        if gained:
            leads = _leads(farm, work.day, best.schedule)
    return best


def _leads(farm: list[Options], day: Day, best: Schedule) -> Iterator[ValueTables]:
    """Tables that may lead to a better schedule than the ``best``, each built from the prices of its moment.

    First the local ones, the hopeful ones twice, and the local ones of whatever those found. Then, because
    turbines that share a vessel day hold one another there, each of those days is made dear in turn.
    """
    if not any(options.deferral for options in farm):
        return
    for hopeful in (False, True, True, False):
        yield value_tables(day, farm, hopeful)
    if best.deferred.sum() > 1:
        used, tasks = np.unique(best.outlook_day[best.outlook_day != NONE], return_counts=True)
        for dear in used[np.argsort(tasks, kind="stable")]:
            tables = value_tables(day, farm, hopeful=True)
            tables.outlook_usd[:, :, dear - 1] -= day.corrective_usd + day.vessel_usd_per_day
            yield tables


def _fingerprint(schedule: Schedule) -> bytes:
    return schedule.start_hour.tobytes() + schedule.outlook_day.tobytes() + schedule.deferred.tobytes()


def _decisions(schedule: Schedule, turbines: list[Turbine], courses: list[Course]) -> Decisions:
    """Spell out the levels. A turbine that was passed over, yet turns out not to be due, needs no task."""
    today, outlook, backlog = [], [], []
    outlook_day = schedule.outlook_day.copy()
    for turbine, course in zip(turbines, courses, strict=True):
        levels = outlook_yaw(turbine, course)
        today.append(turbine.wind.levels[course.yaw])
        outlook.append(turbine.wind.levels[levels].T)
        if turbine.index in schedule.backlog:
            worn_days = turbine.wind.worn_days(course.yaw) + turbine.wind.outlook_worn_days(levels)
            if turbine.is_due_after(worn_days):
                backlog.append(turbine.index)
            else:
                outlook_day[turbine.index] = NONE
    return Decisions(
        schedule.start_hour, np.stack(today, axis=1), outlook_day, np.stack(outlook, axis=1), tuple(backlog)
    )
