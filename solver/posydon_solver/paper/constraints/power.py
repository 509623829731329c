"""Availability and power: (31) to (38)."""

import numpy as np
from pyscipopt import quicksum

from posydon_solver.day import HOURS
from posydon_solver.paper.constraints.family import Rows
from posydon_solver.paper.parameters import Parameters
from posydon_solver.paper.variables import Variables


def availability(given: Parameters, v: Variables) -> Rows:
    """(31): a turbine that has failed or is in repair is back from its task's start hour, subject to (33)."""
    for i in range(given.day.turbines):
        sound = int(not given.day.in_repair[i])
        hours_left_at_start = quicksum((HOURS - start) * v.task[start, i] for start in range(HOURS))
        for t in range(HOURS):
            restored = hours_left_at_start / (HOURS - t)
            for s in range(given.day.scenarios):
                yield (t, i, s), v.available[t, i, s] <= sound * v.alive[0, i, s] + restored


def outlook_availability(given: Parameters, v: Variables) -> Rows:
    """(32), with D + 1 for N_D: such a turbine is back from its task's day."""
    end = given.day.outlook_days + 1
    for i, s in np.ndindex(v.life.shape):
        sound = int(not given.day.in_repair[i])
        task_day = quicksum(d * v.outlook_task[d - 1, i, s] for d in range(1, end))
        for d in range(1, end):
            restored = (end - task_day) / (end - d)
            yield (d - 1, i, s), v.outlook_available[d - 1, i, s] <= sound * v.alive[d, i, s] + restored


def stopped_is_unavailable(given: Parameters, v: Variables) -> Rows:
    """(33): a turbine under maintenance is not available."""
    for index in np.ndindex(v.available.shape):
        yield index, v.available[index] <= 1 - v.stopped[index]


def power_curve(given: Parameters, v: Variables) -> Rows:
    """(34): an hour's energy is at most what its yaw level yields."""
    yield_mwh = given.day.rated_mw * given.today.power
    for t, i, s in np.ndindex(v.energy_mwh.shape):
        yield (t, i, s), v.energy_mwh[t, i, s] <= quicksum(v.yaw[t, i] * yield_mwh[t, i, :, s])


def outlook_power_curve(given: Parameters, v: Variables) -> Rows:
    """(35): the same for an outlook day."""
    yield_mwh = HOURS * given.day.rated_mw * given.outlook.power
    for d, i, s in np.ndindex(v.outlook_energy_mwh.shape):
        at_level = quicksum(v.outlook_yaw[d, i, :, s] * yield_mwh[d, i, :, s])
        yield (d, i, s), v.outlook_energy_mwh[d, i, s] <= at_level


def power_needs_availability(given: Parameters, v: Variables) -> Rows:
    """(36): no energy from a turbine that is not available. R is cut to what the hour's wind can yield."""
    big_m = given.day.rated_mw * np.minimum(given.today.power.max(axis=2), 1.0)
    for index in np.ndindex(v.energy_mwh.shape):
        yield index, v.energy_mwh[index] <= v.available[index] * big_m[index]


def outlook_power_needs_availability(given: Parameters, v: Variables) -> Rows:
    """(37): the same for an outlook day."""
    big_m = HOURS * given.day.rated_mw * np.minimum(given.outlook.power.max(axis=2), 1.0)
    for index in np.ndindex(v.outlook_energy_mwh.shape):
        yield index, v.outlook_energy_mwh[index] <= v.outlook_available[index] * big_m[index]


def outlook_task_downtime(given: Parameters, v: Variables) -> Rows:
    """(38): an outlook task takes its mission time, up to the whole day, out of the day's production."""
    best_mw = given.day.rated_mw * given.outlook.power.max(axis=2)
    downtime = np.minimum(given.day.outlook.mission_hours, HOURS)
    for index in np.ndindex(v.outlook_energy_mwh.shape):
        running_hours = HOURS - v.outlook_task[index] * downtime[index]
        yield index, v.outlook_energy_mwh[index] <= running_hours * best_mw[index]
