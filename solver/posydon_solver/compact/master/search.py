"""Alternate between SCIP's proposals for today and the scenarios' answers (Benders decomposition)."""

import time

import numpy as np

from posydon_solver.compact.master.choices import Choices, allowed, paying_choices, worthwhile_penalty_usd
from posydon_solver.compact.master.outlook import Outcome, Proposal, finish
from posydon_solver.compact.master.today import TodayModel
from posydon_solver.compact.tables import Schedule, ValueTables
from posydon_solver.compact.workload import Workload
from posydon_solver.day import HOURS, NONE, Bools

GAP_USD = 0.01
MAX_PROPOSALS = 24
PATIENCE = 12
UNPROVEN_WEIGHT = 6
"""The search ends after PATIENCE proposals that gain nothing. One counts this many times if SCIP or the
packing stopped short of a proof, for then further proposals will not prove anything either."""


def schedule_tasks(
    tables: ValueTables, work: Workload, time_limit_s: float, hint: Schedule | None = None
) -> Schedule:
    """Pick the most valuable choices that vessels, crews and overtime allow. Always returns a schedule.

    If not everything that must be served fits, the crews are filled with the most valuable tasks.

    Args:
        tables: What each turbine's choices are worth.
        work: ``Workload.of(day)``.
        time_limit_s: When it is reached, the best schedule so far is returned.
        hint: A schedule for similar tables of the same day, whose decisions for today are tried first.
    """
    deadline = time.perf_counter() + time_limit_s
    tables = allowed(tables, work)
    penalty_usd = worthwhile_penalty_usd(tables, work)
    schedule = _search(paying_choices(tables, work, penalty_usd), work, deadline, hint)
    if not schedule.backlog:
        return schedule
    # A backlog may merely be cheaper than the contortions that avoid it, so try again with it all but banned.
    dearest_usd = _dearest_full_service_usd(tables, penalty_usd)
    strict = paying_choices(tables, work, 2 * dearest_usd * work.day.scenarios)
    insisting = _search(strict, work, deadline, hint, floor_usd=-dearest_usd)
    return schedule if insisting.backlog else insisting


def _dearest_full_service_usd(tables: ValueTables, penalty_usd: float) -> float:
    """No schedule without a backlog falls further than this below every turbine's best choice."""
    later = np.concatenate([tables.outlook_usd, tables.unserved_usd[:, :, None]], axis=2)
    values = np.column_stack([tables.idle_usd, tables.today_usd, later.reshape(len(later), -1)])
    lowest = values.min(axis=1, initial=np.inf, where=np.isfinite(values))
    return float((values.max(axis=1) - lowest + penalty_usd).sum())


def _search(
    choices: Choices, work: Workload, deadline: float, hint: Schedule | None, floor_usd: float = -np.inf
) -> Schedule:
    """The best schedule found; the search ends early once none can gain more than ``floor_usd``."""
    best = latest = finish(_first_proposal(choices, hint), choices, work)
    starts = _promising_starts(choices, work, best)
    model, doubt_usd, patience = None, best.doubt_usd, PATIENCE
    settled = not starts.any() and not _may_gain_without_starts(choices, best)
    for _ in range(MAX_PROPOSALS):
        if settled or patience <= 0 or time.perf_counter() >= deadline:
            break
        model = model or TodayModel(choices, work, starts)
        model.learn(latest)
        proposal, settled = model.propose(max(best.gain_usd + best.doubt_usd + GAP_USD, floor_usd), deadline)
        if proposal is None:
            break
        latest = finish(proposal, choices, work)
        if latest.gain_usd <= best.gain_usd:
            patience -= 1 if settled and latest.doubt_usd <= GAP_USD else UNPROVEN_WEIGHT
        settled = False
        doubt_usd = max(doubt_usd, latest.doubt_usd)
        best = max(best, latest, key=lambda outcome: outcome.gain_usd)
    if settled:
        return _schedule(best, choices, work, "gap" if doubt_usd > GAP_USD else "optimal")
    return _schedule(best, choices, work, "time_limit" if time.perf_counter() >= deadline else "node_limit")


def _first_proposal(choices: Choices, hint: Schedule | None) -> Proposal:
    """The hint's tasks for today, or none; the rest are deferred unless idleness is better."""
    start_hour = np.full(len(choices.turbines), NONE)
    if hint is None:
        return Proposal(start_hour, choices.idle_usd < 0)
    hinted = hint.start_hour[choices.turbines]
    served = (hinted != NONE) & np.isfinite(choices.today_usd[np.arange(len(hinted)), hinted])
    deferred = hint.deferred[choices.turbines] | np.isinf(choices.idle_usd)
    return Proposal(np.where(served, hinted, start_hour), deferred & ~served)


def _may_gain_without_starts(choices: Choices, known: Outcome) -> bool:
    """Whether some other proposal with no task today could beat a known outcome."""
    otherwise = np.maximum(choices.idle_usd, -known.share_usd)
    headroom = otherwise.sum() + known.rebate_usd - known.gain_usd - GAP_USD
    if (known.proposal.start_hour != NONE).any():
        return bool(headroom > 0)
    switched = np.where(known.proposal.deferred, choices.idle_usd, -known.share_usd)
    return bool((switched - otherwise + headroom > 0).any())


def _promising_starts(choices: Choices, work: Workload, known: Outcome) -> Bools:
    """(N, 24) start hours that could beat a known outcome if today's crews had no limit."""
    otherwise = np.maximum(choices.idle_usd, -known.share_usd)
    best = np.maximum(otherwise, choices.today_usd.max(axis=1))
    headroom = best.sum() + known.rebate_usd - work.day.vessel_usd_per_day - known.gain_usd
    promising: Bools = choices.today_usd - best[:, None] + headroom > 0
    promising |= np.arange(HOURS) == known.proposal.start_hour[:, None]
    return promising


def _schedule(outcome: Outcome, choices: Choices, work: Workload, status: str) -> Schedule:
    day = work.day
    start_hour = np.full(day.turbines, NONE)
    outlook_day = np.full((day.turbines, day.scenarios), NONE)
    deferred = np.zeros(day.turbines, dtype=bool)
    start_hour[choices.turbines] = outcome.proposal.start_hour
    outlook_day[choices.turbines] = outcome.outlook_day
    deferred[choices.turbines] = outcome.proposal.deferred
    unserved = outcome.proposal.deferred & choices.must_serve & (outcome.outlook_day == NONE).any(axis=1)
    return Schedule(start_hour, outlook_day, deferred, tuple(choices.turbines[unserved].tolist()), status)
