"""Yaw, remaining life and survival: (8) to (14)."""

import numpy as np
from pyscipopt import quicksum

from posydon_solver.paper.constraints.family import Rows
from posydon_solver.paper.parameters import Parameters
from posydon_solver.paper.variables import Variables


def one_yaw_level(given: Parameters, v: Variables) -> Rows:
    """(8): at most one level an hour; with none, the turbine is parked."""
    for t, i in np.ndindex(v.task.shape):
        yield (t, i), quicksum(v.yaw[t, i]) <= 1


def one_outlook_yaw_level(given: Parameters, v: Variables) -> Rows:
    """(9): at most one level on each outlook day of each scenario."""
    for d, i, s in np.ndindex(v.outlook_task.shape):
        yield (d, i, s), quicksum(v.outlook_yaw[d, i, :, s]) <= 1


def remaining_life(given: Parameters, v: Variables) -> Rows:
    """(10): nominal life, plus 1 - wear for each day that the nominal life reaches."""
    for i, s in np.ndindex(v.life.shape):
        gain = quicksum(
            weight * (1 - quicksum(yaw[period] * horizon.wear[period, i, :, s]))
            for horizon, yaw in ((given.today, v.yaw[:, i]), (given.outlook, v.outlook_yaw[:, i, :, s]))
            for period, weight in enumerate(horizon.life_weight[:, i, s].tolist())
            if weight > 0
        )
        yield (i, s), v.life[i, s] - gain == given.day.nominal_life_days[i, s]


def alive_needs_life(given: Parameters, v: Variables) -> Rows:
    """(11), (13): seeing day d through takes d + 1 days of life, today being day 0."""
    for d, i, s in np.ndindex(v.alive.shape):
        yield (d, i, s), (d + 1) * v.alive[d, i, s] <= v.life[i, s]


def life_keeps_alive(given: Parameters, v: Variables) -> Rows:
    """(12), (14): a turbine with that much life has not failed."""
    for d, i, s in np.ndindex(v.alive.shape):
        big_m = max(given.most_life[i, s] - (d + 1), 0.0)
        yield (d, i, s), v.life[i, s] - (d + 1) <= v.alive[d, i, s] * big_m
