"""Read the decisions out of SCIP's best solution, and settle the ties that SCIP left to chance."""

import numpy as np

from posydon_solver.day import HOURS, NONE, Bools, Floats, Ints
from posydon_solver.paper.model import PrintedModel
from posydon_solver.paper.parameters import Horizon, Parameters
from posydon_solver.paper.variables import Grid
from posydon_solver.plan import Decisions

_TIE = 1e-9


def read_decisions(model: PrintedModel) -> Decisions:
    """The best solution's decisions. Among yaw levels that tie, the gentlest runs; parking must be better."""

    def chosen(grid: Grid) -> Bools:
        return np.array([model.scip.getVal(variable) > 0.5 for variable in grid.flat]).reshape(grid.shape)

    given, v = model.given, model.variables
    day = given.day
    task, outlook_task = chosen(v.task), chosen(v.outlook_task)
    sound = chosen(v.alive) & ~day.in_repair[:, None]
    worth, outlook_worth = _worth_of_power(given, task, outlook_task, sound)
    yaw = _settle_ties(given, given.today, chosen(v.yaw)[..., None], worth)
    return Decisions(
        start_hour=_position(task, axis=0),
        yaw_level=yaw[:, :, 0],
        outlook_day=_position(outlook_task, axis=0, first=1),
        outlook_yaw_level=_settle_ties(given, given.outlook, chosen(v.outlook_yaw), outlook_worth),
    )


def _position(flags: Bools, axis: int, first: int = 0) -> Ints:
    return np.where(flags.any(axis=axis), flags.argmax(axis=axis) + first, NONE)


def _worth_of_power(
    given: Parameters, task: Bools, outlook_task: Bools, sound: Bools
) -> tuple[Floats, Floats]:
    """(P, I, J, S) price times power at each level, today and in the outlook, with the tasks as they are.

    SCIP's own y and u are no guide here: they are arbitrary wherever nothing is sold.
    """
    day = given.day
    started = task.cumsum(axis=0)[:, :, None] > 0
    hours = np.arange(HOURS)[:, None, None]
    finish = ((hours + day.today.mission_hours) * task[:, :, None]).sum(axis=0)
    share = np.where(started, hours >= finish, sound[0])
    task_ahead = outlook_task.any(axis=0) & (outlook_task.cumsum(axis=0) == 0)
    uptime = np.maximum(1 - outlook_task * day.outlook.mission_hours / HOURS, 0.0)
    outlook_share = np.minimum(sound[1:] | ~task_ahead, given.outlook.power.max(axis=2) * uptime)

    def worth(price: Floats, horizon: Horizon, most_power: Floats) -> Floats:
        return np.maximum(price, 0.0)[:, None, None, :] * np.minimum(horizon.power, most_power[:, :, None, :])

    return worth(day.today.price, given.today, share), worth(day.outlook.price, given.outlook, outlook_share)


def _settle_ties(given: Parameters, horizon: Horizon, choice: Bools, worth: Floats) -> Ints:
    """Move each choice to the gentlest level that earns no less and uses no more life in any scenario.

    `choice` is (P, I, J, S), or (P, I, J, 1) when one choice serves all scenarios.
    """
    shared = (3,) if choice.shape[3] == 1 else ()
    life_used = horizon.wear * horizon.life_weight[:, :, None, :]

    def over_choice(table: Floats) -> Floats:
        change: Floats = table - (table * choice).sum(axis=2, keepdims=True)
        return change

    as_good = (
        (over_choice(worth).sum(axis=shared, keepdims=True) >= -_TIE)
        & (over_choice(life_used) <= _TIE).all(axis=shared, keepdims=True)
        & given.allowed_level[:, :, None]
    )
    wear_now = horizon.wear.sum(axis=shared, keepdims=True)
    # Past cut-out and below cut-in no level wears, so other periods tell which would wear least.
    wear_elsewhere = (given.today.wear.mean(axis=(0, 3)) + given.outlook.wear.sum(axis=0).mean(axis=2))[
        ..., None
    ]
    keys = np.broadcast_arrays(np.abs(given.day.yaw_deg)[:, None], wear_elsewhere, wear_now, ~as_good)
    return np.where(as_good.any(axis=2), np.lexsort(keys, axis=2)[:, :, 0], NONE)
