"""The referee: from decisions alone, check every constraint and compute the objective (15).

It follows a plan's consequences forward, and shares no logic with either formulation.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from posydon_solver.day import HOURS, NONE, Bools, Day, Floats, Ints
from posydon_solver.plan import Decisions

TOLERANCE = 1e-6
"""Days of life, or hours of work, by which rounding may carry a plan past a threshold."""


class InfeasiblePlanError(ValueError):
    """A plan breaks a constraint; the message names the equation and the first place."""


@dataclass(frozen=True)
class Score:
    """The value of a plan.

    Attributes:
        objective_usd: (15).
        terms_usd: Its signed terms by name; they add up to ``objective_usd``.
    """

    objective_usd: float
    terms_usd: Mapping[str, float]


@dataclass(frozen=True)
class _Work:
    """What a plan's tasks ask of the crews.

    Attributes:
        stopped: (24, I, S) u, under maintenance.
        crews_out: (24, S) x, summed over turbines.
        spill_hours: (I, S) b, work left at midnight.
        outlook_tasks: (D, I, S) m^L.
        outlook_hours: (D, I, S) B^L m^L.
        overtime_hours: (D + 1, S) q and q^L, today first.
    """

    stopped: Bools
    crews_out: Ints
    spill_hours: Floats
    outlook_tasks: Bools
    outlook_hours: Floats
    overtime_hours: Floats


def score(day: Day, decisions: Decisions, paper_rules: bool = True) -> Score:
    """Check a plan and price it.

    Args:
        day: The inputs.
        decisions: The plan.
        paper_rules: False for plans that need not obey (11), (24) and (25). Only shapes, start hours, crews,
            overtime and restrictions are then checked; life stops at 0, and a due turbine with no task
            produces only while it is alive, as one in the backlog does.

    Raises:
        InfeasiblePlanError: A constraint is broken.
    """
    _check_ranges(day, decisions)
    _check_restrictions(day, decisions)
    work = _work(day, decisions)
    _check_crews(day, work)
    life = _life(day, decisions)
    due = (life < day.due_within_days - TOLERANCE).any(axis=1) | day.in_repair
    due |= day.rules.pinned_day != NONE
    taskless = (decisions.start_hour == NONE)[:, None] & (decisions.outlook_day == NONE)
    if paper_rules:
        _forbid(life < -TOLERANCE, "(11): life is negative", "turbine", "scenario")
        _check_tasks(decisions, due, taskless)
    life = np.maximum(life, 0.0)
    alive = life >= np.arange(1, day.outlook_days + 2)[:, None, None] - TOLERANCE  # (11)-(14), today first
    terms = {
        "today_revenue": _today_revenue(day, decisions, work, alive[0]),
        "outlook_revenue": _outlook_revenue(day, decisions, work, alive[1:], due[:, None] & taskless),
        **_repair_terms(day, decisions, work, alive),
        **_crew_terms(day, decisions, work),
        **_life_terms(day, decisions, life),
    }
    terms_usd = {name: float(usd) + 0.0 for name, usd in terms.items()}  # adding 0.0 turns -0.0 into 0.0
    return Score(sum(terms_usd.values()), terms_usd)


def _forbid(broken: Bools, message: str, *axes: str) -> None:
    if broken.any():
        first = np.argwhere(broken)[0]
        place = ", ".join(
            f"{axis} {index + (axis == 'outlook day')}" for axis, index in zip(axes, first, strict=True)
        )
        raise InfeasiblePlanError(f"{message} at {place}")


def _check_ranges(day: Day, decisions: Decisions) -> None:
    """(8), (9), and the hours and days on which a task may start."""
    sizes = {"hour": HOURS, "outlook day": day.outlook_days, "turbine": day.turbines}
    sizes["scenario"] = day.scenarios
    levels = len(day.yaw_deg)
    for name, equation, low, stop, axes in (
        ("start_hour", "(26)", day.first_light_hour, day.last_light_hour, ("turbine",)),
        ("yaw_level", "(8)", 0, levels, ("hour", "turbine")),
        ("outlook_day", "(24)", 1, day.outlook_days + 1, ("turbine", "scenario")),
        ("outlook_yaw_level", "(9)", 0, levels, ("outlook day", "turbine", "scenario")),
    ):
        values = getattr(decisions, name)
        shape = tuple(sizes[axis] for axis in axes)
        if values.shape != shape or values.dtype.kind != "i":
            raise InfeasiblePlanError(
                f"{name} must be integers of shape {shape}, not {values.dtype} of shape {values.shape}"
            )
        outside = (values != NONE) & ((values < low) | (values >= stop))
        _forbid(outside, f"{equation}: {name} is outside {low} to {stop - 1}", *axes)


def _check_restrictions(day: Day, decisions: Decisions) -> None:
    rules = day.restrictions
    if rules is not None:
        pin = rules.pinned_day
        moved = (decisions.start_hour != NONE) & (pin != 0)
        moved |= ((decisions.outlook_day != NONE) & (decisions.outlook_day != pin[:, None])).any(axis=1)
        _forbid(moved & (pin != NONE), "restriction: a task is not on its pinned day", "turbine")
        straight = (NONE, int(np.abs(day.yaw_deg).argmin()))
        yaws = ~np.isin(decisions.yaw_level, straight).all(axis=0)
        yaws |= ~np.isin(decisions.outlook_yaw_level, straight).all(axis=(0, 2))
        _forbid(yaws & ~rules.may_yaw, "restriction: yaw is not allowed", "turbine")
    no_vessel = day.rules.crews == 0
    _forbid((decisions.start_hour != NONE) & no_vessel[0], "(39): a task today has no vessel", "turbine")
    stranded = (decisions.outlook_day != NONE) & no_vessel[decisions.outlook_day]
    _forbid(stranded, "(40): an outlook task has no vessel", "turbine", "scenario")


def _work(day: Day, decisions: Decisions) -> _Work:
    """(26)-(29), and the least overtime that (41), (43) and (44) allow."""
    start = decisions.start_hour[:, None]
    mission = day.today.mission_hours[decisions.start_hour, np.arange(day.turbines)]
    end = np.where(start == NONE, NONE, start + mission)
    hours = np.arange(HOURS)[:, None, None]
    stopped = (hours >= start) & (hours < end)
    crews_out = stopped[: day.last_light_hour].sum(axis=1)
    spill_hours = np.maximum(end - HOURS, 0.0)
    outlook_tasks = decisions.outlook_day == np.arange(1, day.outlook_days + 1)[:, None, None]
    outlook_hours = day.outlook.mission_hours * outlook_tasks
    crews = day.rules.crews
    worked = np.vstack([crews_out.sum(axis=0), outlook_hours.sum(axis=1)])
    if crews[1] > 0:  # with no vessel tomorrow, unfinished work waits
        worked[1] += spill_hours.sum(axis=0)
    overtime_hours = np.maximum(worked - crews[:, None] * day.regular_hours, 0.0)
    return _Work(stopped, crews_out, spill_hours, outlook_tasks, outlook_hours, overtime_hours)


def _check_crews(day: Day, work: _Work) -> None:
    _forbid(work.crews_out > day.rules.crews[0], "(30): more tasks than crews", "hour", "scenario")
    excess = work.overtime_hours > day.max_overtime_hours + TOLERANCE
    _forbid(excess[0], "(41), (42): too much overtime today", "scenario")
    _forbid(excess[1], "(43), (45): too much overtime on outlook day 1", "scenario")
    _forbid(excess[1:], "(44), (45): too much overtime", "outlook day", "scenario")


def _check_tasks(decisions: Decisions, due: Bools, taskless: Bools) -> None:
    """(24), (25): one task in every scenario or none in any, unless the turbine is in the backlog."""
    twice = (decisions.start_hour != NONE)[:, None] & (decisions.outlook_day != NONE)
    _forbid(twice, "(24): a task today and another later", "turbine", "scenario")
    skipped = taskless.any(axis=1)
    _forbid(skipped & ~taskless.all(axis=1) & ~due, "(24): a task in some scenarios only", "turbine")
    listed = np.isin(np.arange(len(due)), decisions.backlog)
    _forbid(
        due & skipped & ~listed, "(24), (25): a task is due, but neither planned nor in backlog", "turbine"
    )
    expected = np.flatnonzero(due & skipped).tolist()
    if sorted(decisions.backlog) != expected:
        raise InfeasiblePlanError(f"backlog must be {expected}, not {list(decisions.backlog)}")


def _at_level(table: Floats, level: Ints) -> Floats:
    """(P, I, S) entries of a power or wear table at the (P, I, S or 1) levels; 0 where parked."""
    periods, turbines, _, scenarios = table.shape
    chosen = table[
        np.arange(periods)[:, None, None], np.arange(turbines)[:, None], level, np.arange(scenarios)
    ]
    return np.where(level == NONE, 0.0, chosen)


def _life(day: Day, decisions: Decisions) -> Floats:
    """(10): lambda, by turbine and scenario."""
    nominal = day.nominal_life_days
    saved_today = 1 - _at_level(day.today.wear, decisions.yaw_level[:, :, None]).mean(axis=0)
    saved_later = 1 - _at_level(day.outlook.wear, decisions.outlook_yaw_level)
    reached = nominal >= np.arange(2, day.outlook_days + 2)[:, None, None]
    life: Floats = nominal + (nominal >= 1) * saved_today + (reached * saved_later).sum(axis=0)
    return life


def _today_revenue(day: Day, decisions: Decisions, work: _Work, alive: Bools) -> float:
    """(31), (33), (34), (36)."""
    start = decisions.start_hour[:, None]
    visited = (start != NONE) & (np.arange(HOURS)[:, None, None] >= start)
    available = ((alive & ~day.in_repair[:, None]) | visited) & ~work.stopped
    power = np.minimum(_at_level(day.today.power, decisions.yaw_level[:, :, None]), available)
    return _sales(day, power, day.today.price)


def _outlook_revenue(day: Day, decisions: Decisions, work: _Work, alive: Bools, unserved: Bools) -> float:
    """(32), (35), (37), (38). As printed, (32) stops a turbine only before an outlook task."""
    waiting = unserved | (np.arange(1, day.outlook_days + 1)[:, None, None] < decisions.outlook_day)
    available = (alive & ~day.in_repair[:, None]) | ~waiting
    full_load_hours = HOURS * np.minimum(_at_level(day.outlook.power, decisions.outlook_yaw_level), available)
    outside_task = day.outlook.power.max(axis=2) * np.maximum(HOURS - work.outlook_hours, 0.0)
    return _sales(day, np.minimum(full_load_hours, outside_task), day.outlook.price)


def _sales(day: Day, full_load_hours: Floats, price: Floats) -> float:
    """Expected revenue. Power is only bounded above, so nothing is sold at a negative price."""
    return day.rated_mw * float((full_load_hours.sum(axis=1) * np.maximum(price, 0.0)).sum()) / day.scenarios


def _repair_terms(day: Day, decisions: Decisions, work: _Work, alive: Bools) -> dict[str, float]:
    """The repair costs of (16) and (20), at the dynamic maintenance cost rate (46)."""
    survival = alive.mean(axis=2)
    cycle_days = day.age_days + survival.cumsum(axis=0)
    cycle_days[cycle_days == 0] = 1.0  # a turbine that failed on the day of its last repair
    rate = (day.preventive_usd * survival + day.corrective_usd * (1 - survival)) / cycle_days
    fee = rate * day.criticality * ~day.in_repair
    return {
        "today_repairs": -fee[0, decisions.start_hour != NONE].sum(),
        "outlook_repairs": -(fee[1:] * work.outlook_tasks.mean(axis=2)).sum(),
    }


def _crew_terms(day: Day, decisions: Decisions, work: _Work) -> dict[str, float]:
    """Crews, overtime and vessels in (16) and (20), and the prolonged interruptions of (15)."""
    spill = work.spill_hours
    interruptions = day.interruption_usd * (spill > 0) + day.interruption_usd_per_h * spill
    return {
        "today_crews": -day.crew_usd_per_h * work.crews_out.sum() / day.scenarios,
        "today_overtime": -day.overtime_usd_per_h * work.overtime_hours[0].mean(),
        "today_vessel": -day.vessel_usd_per_day * bool((decisions.start_hour != NONE).any()),
        "outlook_crews": -day.crew_usd_per_h * work.outlook_hours.sum() / day.scenarios,
        "outlook_overtime": -day.overtime_usd_per_h * work.overtime_hours[1:].sum() / day.scenarios,
        "outlook_vessels": -day.vessel_usd_per_day * work.outlook_tasks.any(axis=1).sum() / day.scenarios,
        "interruptions": -interruptions.sum() / day.scenarios,
    }


def _life_terms(day: Day, decisions: Decisions, life: Floats) -> dict[str, float]:
    """The end-of-horizon term of (15): life gained by yaw and parking, and life thrown away by tasks."""
    nominal = day.nominal_life_days
    forfeited = nominal * (decisions.start_hour != NONE)[:, None]
    forfeited = forfeited + (nominal - decisions.outlook_day - 1) * (decisions.outlook_day != NONE)
    return {
        "life_gained": day.life_usd_per_day * (life - nominal).sum() / day.scenarios,
        "life_forfeited": -day.life_usd_per_day * forfeited.sum() / day.scenarios,
    }
