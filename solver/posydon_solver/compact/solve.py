"""Solve the paper's model: schedule from value tables, let the turbines reprice them, and repeat."""

import time

import numpy as np

from posydon_solver.compact.master import schedule_tasks
from posydon_solver.compact.tables import Schedule
from posydon_solver.compact.values.course import Course, outlook_yaw
from posydon_solver.compact.values.options import Options, value_tables
from posydon_solver.compact.values.response import Response, respond
from posydon_solver.compact.values.turbine import Turbine, turbines_of
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Day
from posydon_solver.plan import Decisions

MAX_REPRICINGS = 24
"""No new round starts once deferred turbines have been repriced this many times in all."""

MAX_IDLE_ROUNDS = 4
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
    """Let the hopeful tables point to a new kind of schedule, and the local ones improve on it."""

    def schedule_from(hopeful: bool, hint: Schedule | None) -> Schedule:
        return schedule_tasks(
            value_tables(work.day, farm, hopeful), work, deadline - time.perf_counter(), hint
        )

    first = schedule_from(True, None)
    best = respond(first, farm, work)
    if not any(options.deferral for options in farm):
        return best
    seen = {_fingerprint(first), _fingerprint(best.schedule)}
    hopeful, idle_rounds, repricings = False, 0, first.deferred.sum()
    while idle_rounds < MAX_IDLE_ROUNDS and time.perf_counter() < deadline:
        schedule = schedule_from(hopeful, best.schedule)
        if _fingerprint(schedule) in seen:
            if hopeful:
                break
            hopeful = True
            continue
        response = respond(schedule, farm, work)
        seen |= {_fingerprint(schedule), _fingerprint(response.schedule)}
        gained = response.beats(best, GAIN_USD)
        best = response if response.beats(best) else best
        hopeful, idle_rounds = not (hopeful or gained), idle_rounds + (not gained)
        repricings += max(schedule.deferred.sum(), 1)
        if repricings >= MAX_REPRICINGS or schedule.status != "optimal":
            break
    return best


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
            if turbine.is_due_after(
                turbine.wind.worn_days(course.yaw) + turbine.wind.outlook_worn_days(levels)
            ):
                backlog.append(turbine.index)
            else:
                outlook_day[turbine.index] = NONE
    return Decisions(
        schedule.start_hour, np.stack(today, axis=1), outlook_day, np.stack(outlook, axis=1), tuple(backlog)
    )
