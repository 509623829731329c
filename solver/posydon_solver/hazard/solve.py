"""Hand the turbines' prospects to the master, and turn its schedule into decisions."""

import time

import numpy as np

from posydon_solver.compact import Schedule, ValueTables, Workload, schedule_tasks
from posydon_solver.day import HOURS, NONE, Day, Floats, Ints
from posydon_solver.hazard.beliefs import Beliefs
from posydon_solver.hazard.prospects import Prospects, Valuer
from posydon_solver.hazard.yaw import USUAL
from posydon_solver.plan import Decisions


def solve_hazard(day: Day, beliefs: Beliefs, time_limit_s: float) -> tuple[Decisions, str]:
    """Plan a day. No task is forced but by a pin; the backlog lists standing turbines that go unserved.

    Returns:
        The decisions, and why the master stopped.
    """
    deadline = time.perf_counter() + time_limit_s
    valuer = Valuer(day, beliefs)
    farm = [_choices(valuer, turbine) for turbine in range(day.turbines)]
    schedule = schedule_tasks(_value_tables(farm), Workload.of(day), deadline - time.perf_counter())
    levels = np.stack([_yaw_levels(one, schedule, turbine) for turbine, one in enumerate(farm)], axis=1)
    is_standing = day.in_repair | (beliefs.lives.survival[:, 0] == 0)
    is_unserved = (schedule.start_hour == NONE) & (schedule.outlook_day == NONE).any(axis=1)
    backlog = sorted({*schedule.backlog, *np.flatnonzero(is_standing & is_unserved).tolist()})
    decisions = Decisions(
        schedule.start_hour, levels[:HOURS, :, 0], schedule.outlook_day, levels[HOURS:], tuple(backlog)
    )
    return decisions, schedule.status


def deferred_usd(prospects: Prospects) -> Floats:
    """(S, D + 1) each later choice, under the regime that suits it best over all scenarios."""
    usd = prospects.later_usd
    best: Floats = usd[usd.mean(axis=2).argmax(axis=0), np.arange(usd.shape[1])]
    return best.T


def _choices(valuer: Valuer, turbine: int) -> Prospects:
    day = valuer.day
    if day.rules.pinned_day[turbine] != NONE:
        return valuer.prospects(turbine)
    if valuer.is_sound(turbine):
        return _left_alone(valuer, turbine)
    prospects = valuer.prospects(turbine)
    if valuer.beliefs.brings_forward or _is_worth_a_trip(prospects, day.vessel_usd_per_day):
        return prospects
    return _left_alone(valuer, turbine)


def _is_worth_a_trip(prospects: Prospects, vessel_usd: float) -> bool:
    later_usd = deferred_usd(prospects).mean(axis=0)
    return bool(max(prospects.today_usd.max(), later_usd[:-1].max()) - vessel_usd > later_usd[-1])


def _left_alone(valuer: Valuer, turbine: int) -> Prospects:
    """No task and the usual regime, as the only choice."""
    later_usd = np.full((1, valuer.day.outlook_days + 1, valuer.day.scenarios), -np.inf)
    later_usd[:, -1] = 0.0
    return Prospects(valuer.regimes(turbine), np.full((1, HOURS), -np.inf), later_usd)


def _value_tables(farm: list[Prospects]) -> ValueTables:
    later_usd = np.stack([deferred_usd(prospects) for prospects in farm])
    return ValueTables(
        idle_usd=later_usd[:, :, -1].mean(axis=1),
        today_usd=np.stack([prospects.today_usd.max(axis=0) for prospects in farm]),
        outlook_usd=later_usd[:, :, :-1],
        unserved_usd=later_usd[:, :, -1],
        must_serve=np.zeros(len(farm), dtype=bool),
    )


def _yaw_levels(prospects: Prospects, schedule: Schedule, turbine: int) -> Ints:
    """(24 + D, S) the regime that suits the schedule best until the task, and the usual one from then on."""
    start_hour, outlook_day = schedule.start_hour[turbine], schedule.outlook_day[turbine]
    level = prospects.regimes.level
    if start_hour != NONE:
        regime, task_period = prospects.today_usd[:, start_hour].argmax(), start_hour
    else:
        slot = np.where(outlook_day == NONE, len(level[USUAL]) - HOURS, outlook_day - 1)
        regime = prospects.later_usd[:, slot, np.arange(len(slot))].mean(axis=1).argmax()
        task_period = HOURS + slot
    is_before = np.arange(level.shape[1])[:, None] < task_period
    levels: Ints = np.where(is_before, level[regime], level[USUAL])
    return levels
