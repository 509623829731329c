"""A lower bound on one scenario's packing cost that holds for any set of deferred tasks.

Offer each task a share of the cost. A day takes the tasks that pay best for their hours, and makes a profit
if they more than cover its vessel and overtime. Whatever the shares, packing any set of tasks costs at least
their shares less those profits (a Lagrangian bound). Arrays are laid out as in ``packing``.
"""

import numpy as np

from posydon_solver.compact.jit import F1, F2, N1, F, N, kernel
from posydon_solver.compact.master.packing import MOST_HOURS, OVERTIME_USD_PER_H, REGULAR_HOURS, VESSEL_USD
from posydon_solver.day import Floats, Ints

STEPS = 60
STEP_DECAY = 0.7
CLOSED_USD = 0.01


@kernel(F1, N1)
def _resort(rate: Floats, order: Ints) -> None:
    """Insertion sort by falling rate, which is quick because the order changes little between steps."""
    for end in range(1, len(order)):
        task, at = order[end], end
        while at > 0 and rate[order[at - 1]] < rate[task]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = task


@kernel(F2, F2, F2, N, F1, N1, F1, F1)
def _fill_day(
    regret: Floats,
    hours: Floats,
    slots: Floats,
    day: int,
    share: Floats,
    order: Ints,
    rate: Floats,
    taken: Floats,
) -> tuple[float, float]:
    """A fractional knapsack. Fills ``taken``; returns the day's profit and the price of an hour."""
    for task in order:
        rate[task] = max(share[task] - regret[task, day], 0.0) / max(hours[task, day], 1e-9)
        taken[task] = 0.0
    _resort(rate, order)
    regular, overtime_usd = slots[REGULAR_HOURS, day], slots[OVERTIME_USD_PER_H, day]
    profit, load, hour_usd = -slots[VESSEL_USD, day], 0.0, 0.0
    for task in order:
        if rate[task] == 0.0:
            break
        room = (slots[MOST_HOURS, day] if rate[task] > overtime_usd else regular) - load
        taken[task] = min(max(room, 0.0) / max(hours[task, day], 1e-9), 1.0)
        profit += taken[task] * (share[task] - regret[task, day])
        load += taken[task] * hours[task, day]
        if taken[task] < 1.0:
            hour_usd = rate[task]
            break
    if load > regular + 1e-9:
        return profit - overtime_usd * (load - regular), max(hour_usd, overtime_usd)
    return profit, hour_usd


@kernel(F2, F2, F2, N1, F, F1, F2)
def _raise_bound(
    regret: Floats, hours: Floats, slots: Floats, tasks: Ints, target: float, best: Floats, days: Floats
) -> None:
    """Subgradient steps. Fills the ``best`` shares, and ``days`` with their profits and prices of an hour."""
    count, last = regret.shape[0], regret.shape[1] - 1
    share, rate, taken, wanting = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    orders, trial = np.empty((last, len(tasks)), np.int64), days.copy()
    for day in range(last):
        for at in range(len(tasks)):
            orders[day, at] = tasks[at]
    highest, pace = -np.inf, 1.0
    for _ in range(STEPS):
        bound, norm = 0.0, 0.0
        wanting.fill(1.0)
        for day in range(last):
            trial[0, day], trial[1, day] = _fill_day(
                regret, hours, slots, day, share, orders[day], rate, taken
            )
            if trial[0, day] > 0.0:
                bound -= trial[0, day]
                for task in tasks:
                    wanting[task] -= taken[task]
        for task in tasks:
            bound += share[task]
            if share[task] >= regret[task, last]:
                wanting[task] = min(wanting[task], 0.0)
            norm += wanting[task] ** 2
        if bound > highest:
            highest = bound
            for task in tasks:
                best[task] = share[task]
            for day in range(last):
                days[0, day], days[1, day] = trial[0, day], trial[1, day]
        else:
            pace *= STEP_DECAY
        if norm < 1e-9 or target - bound < CLOSED_USD:
            return
        for task in tasks:
            share[task] = min(
                share[task] + pace * (target - bound) / norm * wanting[task], regret[task, last]
            )


@kernel(F2, F2, F2, N1, N1, F, F1)
def share_cost(
    regret: Floats,
    hours: Floats,
    slots: Floats,
    deferred: Ints,
    others: Ints,
    packed_usd: float,
    share: Floats,
) -> tuple[float, float]:
    """Fill ``share`` so that the bound is high for the ``deferred`` tasks.

    Each of the ``others`` gets the largest share that adds to no day's profit.

    Returns:
        The days' profits, and the least by which each hour carried over from today lowers them.
    """
    last = regret.shape[1] - 1
    days = np.zeros((2, last))
    _raise_bound(regret, hours, slots, deferred, packed_usd, share, days)
    for at, task in enumerate(others):
        share[task] = regret[task, last]
        for day in range(last):
            unpaid = max(-days[0, day], 0.0) / (len(others) - at)
            share[task] = min(share[task], regret[task, day] + days[1, day] * hours[task, day] + unpaid)
        for day in range(last):
            days[0, day] += max(share[task] - regret[task, day] - days[1, day] * hours[task, day], 0.0)
    profits = 0.0
    for day in range(last):
        profits += max(days[0, day], 0.0)
    # Day 1's profit is convex in the hours carried over, so it lies under its chord from none to a full day.
    most = slots[MOST_HOURS, 0]
    own_overtime_usd = slots[OVERTIME_USD_PER_H, 0] * (most - slots[REGULAR_HOURS, 0])
    when_full = days[0, 0] - days[1, 0] * most + own_overtime_usd
    return profits, max(max(days[0, 0], 0.0) - max(when_full, 0.0), 0.0) / most
