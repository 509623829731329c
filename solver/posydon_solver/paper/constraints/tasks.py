"""Which turbines get a task, and what a task today sets off: (24) to (28)."""

import numpy as np
from pyscipopt import quicksum

from posydon_solver.day import HOURS, NONE
from posydon_solver.paper.constraints.family import Rows
from posydon_solver.paper.parameters import Parameters
from posydon_solver.paper.variables import Variables


def one_task_if_maintained(given: Parameters, v: Variables) -> Rows:
    """(24): a maintained turbine has one task in every scenario, today or later; others have none."""
    for i, s in np.ndindex(v.life.shape):
        yield (i, s), quicksum(v.task[:, i]) + quicksum(v.outlook_task[:, i, s]) == v.maintained[i]


def maintained_if_due(given: Parameters, v: Variables) -> Rows:
    """(25): a turbine whose life falls short of N^theta in any scenario is maintained."""
    due_within = given.day.due_within_days
    for i, s in np.ndindex(v.life.shape):
        big_m = max(due_within - given.least_life[i, s], 0.0)
        yield (i, s), due_within - v.life[i, s] <= v.maintained[i] * big_m


def repair_goes_on(given: Parameters, v: Variables) -> Rows:
    """Added to (25): a repair in progress forces a task."""
    for i in np.flatnonzero(given.day.in_repair).tolist():
        yield (i,), v.maintained[i] == 1


def pinned_task(given: Parameters, v: Variables) -> Rows:
    """Not in the paper: a pinned turbine has its task on the pinned day."""
    for i, pin in enumerate(given.day.rules.pinned_day.tolist()):
        if pin == 0:
            yield (i,), quicksum(v.task[:, i]) == 1
        elif pin != NONE:
            for s in range(given.day.scenarios):
                yield (i, s), v.outlook_task[pin - 1, i, s] == 1


def task_stops_turbine(given: Parameters, v: Variables) -> Rows:
    """(26): the turbine stands still from the task's start until the mission ends, or midnight."""
    for t, i, s in np.ndindex(v.stopped.shape):
        hours = min(HOURS - t, int(np.ceil(given.day.today.mission_hours[t, i, s])))
        yield (t, i, s), quicksum(v.stopped[t : t + hours, i, s]) >= hours * v.task[t, i]


def unfinished_hours(given: Parameters, v: Variables) -> Rows:
    """(27): the hours of a mission that lie past midnight; an equality, in case Y is negative."""
    for i, s in np.ndindex(v.life.shape):
        yield (i, s), v.spill_hours[i, s] == quicksum(v.task[:, i] * given.spill_hours[:, i, s])


def interruption(given: Parameters, v: Variables) -> Rows:
    """(28): any such hour makes an interruption. Where U is negative, nothing else may."""
    for i, s in np.ndindex(v.life.shape):
        spill = given.spill_hours[:, i, s]
        yield (i, s), v.spill_hours[i, s] <= v.interrupted[i, s] * spill.max()
        if given.day.interruption_usd[s] < 0:
            yield (i, s, 1), v.interrupted[i, s] <= quicksum(v.task[spill > 0, i])
