"""The dynamic maintenance cost (46), through which a turbine's scenarios depend on one another.

``terms`` holds criticality times the preventive fee, the same for the corrective fee, and the age in days.
A scenario that survives k days is alive today if k >= 1, and on outlook day d if k >= d + 1.
"""

import numpy as np

from posydon_solver.compact.jit import F1, F2, F3, N1, F, N, dense, kernel
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.day import Floats, Ints

TIE_USD = 1e-6


def fee_terms(turbine: Turbine) -> Floats:
    """The turbine's ``terms``; a repair in progress has been paid for."""
    day = turbine.day
    weight = 0.0 if turbine.in_repair else day.criticality[turbine.index]
    return dense([weight * day.preventive_usd, weight * day.corrective_usd, day.age_days[turbine.index]])


@kernel(F1, F, F)
def fee_usd(terms: Floats, alive: float, days_run: float) -> float:
    """The fee of a task, given the chance of being alive for it and the expected days alive until then."""
    cycle_days = terms[2] + days_run
    return float(terms[0] * alive + terms[1] * (1.0 - alive)) / (cycle_days if cycle_days > 0.0 else 1.0)


@kernel(N1, N1, N, N, N)
def _count(alive: Ints, tasks: Ints, slot: int, survived: int, sign: int) -> None:
    """Add a scenario to, or take it from, the numbers alive on each day and of tasks in each slot."""
    tasks[slot] += sign
    for day in range(survived):
        alive[day] += sign


@kernel(F1, N1, N1, N, F2)
def _fill_fees(terms: Floats, alive: Ints, tasks: Ints, scenarios: int, fees: Floats) -> None:
    """Fill (slot, days survived) of one more scenario with the fees that all scenarios then pay together."""
    days = len(alive) - 1
    for survived in range(days + 2):
        days_run, others = (alive[0] + (survived > 0)) / scenarios, 0.0
        for slot in range(days):
            chance = (alive[slot + 1] + (survived > slot + 1)) / scenarios
            days_run += chance
            fees[slot, survived] = fee_usd(terms, chance, days_run)
            others += tasks[slot] * fees[slot, survived]
        fees[days, survived] = 0.0
        for slot in range(days + 1):
            fees[slot, survived] += others


@kernel(F1, N1, N1, N)
def fees_if_changed(terms: Floats, slot: Ints, survived: Ints, days: int) -> Floats:
    """(S, slot, days survived) the sum of all scenarios' fees, if that scenario alone changed so."""
    alive, tasks = np.zeros(days + 1, np.int64), np.zeros(days + 1, np.int64)
    fees = np.empty((len(slot), days + 1, days + 2))
    for s in range(len(slot)):
        _count(alive, tasks, slot[s], survived[s], 1)
    for s in range(len(slot)):
        _count(alive, tasks, slot[s], survived[s], -1)
        _fill_fees(terms, alive, tasks, len(slot), fees[s])
        _count(alive, tasks, slot[s], survived[s], 1)
    return fees


@kernel(F1, F3, F2, N1, N1)
def settle(terms: Floats, values: Floats, slot_usd: Floats, slot: Ints, survived: Ints) -> float:
    """Let one scenario after another change its slot and survival, in place, until none gains by it.

    Returns the mean of the (S, slot, days survived) ``values`` less the (S, slot) ``slot_usd`` and the fees.
    """
    scenarios, slots, spans = values.shape
    alive, tasks, fees = np.zeros(slots, np.int64), np.zeros(slots, np.int64), np.empty((slots, spans))
    for s in range(scenarios):
        _count(alive, tasks, slot[s], survived[s], 1)
    s, unchanged, total = scenarios - 1, 0, 0.0
    while unchanged < scenarios:
        s, unchanged = (s + 1) % scenarios, unchanged + 1
        _count(alive, tasks, slot[s], survived[s], -1)
        _fill_fees(terms, alive, tasks, scenarios, fees)
        most = values[s, slot[s], survived[s]] - slot_usd[s, slot[s]] - fees[slot[s], survived[s]]
        most += TIE_USD * (1.0 + 1e-6 * fees[slot[s], survived[s]])
        for when in range(slots):
            for span in range(spans):
                usd = values[s, when, span] - slot_usd[s, when] - fees[when, span]
                if usd > most:
                    most, slot[s], survived[s], unchanged = usd, when, span, 1
        _count(alive, tasks, slot[s], survived[s], 1)
        total = -fees[slot[s], survived[s]]
    for s in range(scenarios):
        total += values[s, slot[s], survived[s]] - slot_usd[s, slot[s]]
    return float(total / scenarios)
