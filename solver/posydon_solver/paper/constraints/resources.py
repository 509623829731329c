"""Crews, vessels and overtime: (29), (30) and (39) to (45)."""

import numpy as np
from pyscipopt import quicksum

from posydon_solver.day import HOURS
from posydon_solver.paper.constraints.family import Rows
from posydon_solver.paper.parameters import Parameters
from posydon_solver.paper.variables import Variables


def crew_attends(given: Parameters, v: Variables) -> Rows:
    """(29): a crew stays with a stopped turbine until last light.

    With x binary, the printed x >= u - t / t_D is x >= u before t_D and nothing after: the tight form.
    """
    for index in np.ndindex(v.crew_out[: given.day.last_light_hour].shape):
        yield index, v.crew_out[index] >= v.stopped[index]


def crew_limit(given: Parameters, v: Variables) -> Rows:
    """(30): no more crews are out than there are."""
    crews = int(given.day.rules.crews[0])
    for t, s in np.ndindex(HOURS, given.day.scenarios):
        yield (t, s), quicksum(v.crew_out[t, :, s]) <= crews


def vessel_rental(given: Parameters, v: Variables) -> Rows:
    """(39): a task today needs the vessel. A row per turbine makes M 1, or 0 when there is no vessel."""
    big_m = int(given.day.rules.crews[0] > 0)
    for i in range(given.day.turbines):
        yield (i,), quicksum(v.task[:, i]) <= big_m * v.vessel[0]


def outlook_vessel_rental(given: Parameters, v: Variables) -> Rows:
    """(40): the same for an outlook day."""
    big_m = (given.day.rules.crews[1:] > 0).astype(int).tolist()
    for d, i, s in np.ndindex(v.outlook_task.shape):
        yield (d, i, s), v.outlook_task[d, i, s] <= big_m[d] * v.outlook_vessel[d, s]


def work_hours(given: Parameters, v: Variables) -> Rows:
    """(41): crew hours beyond the regular ones are overtime."""
    regular = int(given.day.rules.crews[0]) * given.day.regular_hours
    for s in range(given.day.scenarios):
        yield (s,), quicksum(v.crew_out[:, :, s].flat) <= regular + v.overtime_hours[0, s]


def outlook_work_hours(given: Parameters, v: Variables) -> Rows:
    """(43), (44): the same for an outlook day. Day 1 takes on today's unfinished work, if it has a vessel."""
    day = given.day
    crews = day.rules.crews[1:].tolist()
    for d, s in np.ndindex(v.outlook_vessel.shape):
        hours = quicksum(v.outlook_task[d, :, s] * day.outlook.mission_hours[d, :, s])
        if d == 0 and crews[d] > 0:
            hours += quicksum(v.spill_hours[:, s])
        yield (d, s), hours <= crews[d] * day.regular_hours + v.overtime_hours[d + 1, s]


def overtime_limit(given: Parameters, v: Variables) -> Rows:
    """(42), (45): a day has at most N^H hours of overtime."""
    for index in np.ndindex(v.overtime_hours.shape):
        yield index, v.overtime_hours[index] <= given.day.max_overtime_hours
