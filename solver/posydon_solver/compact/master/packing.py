"""Pack one scenario's deferred tasks into days: local search, then branch and bound.

``regret`` and ``hours`` have a row per task and a column per slot. The slots are the outlook days and, last,
going unserved. ``slots`` has a column per slot and the rows named below.
"""

import numpy as np

from posydon_solver.compact.jit import F1, F2, N1, F, N, kernel
from posydon_solver.day import Floats, Ints

REGULAR_HOURS, MOST_HOURS, VESSEL_USD, OVERTIME_USD_PER_H = range(4)
BRANCH_LIMIT = 30_000
TIE_USD = 1e-4


@kernel(F2, N, F, N)
def _slot_usd(slots: Floats, slot: int, load: float, tasks: int) -> float:
    if tasks == 0:
        return 0.0
    if load > slots[MOST_HOURS, slot]:
        return np.inf
    overtime = max(load - slots[REGULAR_HOURS, slot], 0.0)
    return float(slots[VESSEL_USD, slot] + slots[OVERTIME_USD_PER_H, slot] * overtime)


@kernel(F2, F1, N1, N, F, N)
def _change_usd(slots: Floats, load: Floats, tasks: Ints, slot: int, hours: float, added: int) -> float:
    after = _slot_usd(slots, slot, load[slot] + hours, tasks[slot] + added)
    return after - _slot_usd(slots, slot, load[slot], tasks[slot])


@kernel(F2, F2, F2, N1, F1, N1)
def _tally(regret: Floats, hours: Floats, slots: Floats, place: Ints, load: Floats, tasks: Ints) -> float:
    """Fill ``load`` and ``tasks`` for a placement, and return its cost."""
    usd = 0.0
    load.fill(0.0)
    tasks.fill(0)
    for task in range(len(place)):
        usd += regret[task, place[task]]
        load[place[task]] += hours[task, place[task]]
        tasks[place[task]] += 1
    for slot in range(len(load)):
        usd += _slot_usd(slots, slot, load[slot], tasks[slot])
    return usd


@kernel(F2, F2, F2, N1, F1, N1)
def _shift(regret: Floats, hours: Floats, slots: Floats, place: Ints, load: Floats, tasks: Ints) -> bool:
    """Move each task in turn to its cheapest slot. Returns whether any moved."""
    moved = False
    for task in range(len(place)):
        old = new = place[task]
        load[old] -= hours[task, old]
        tasks[old] -= 1
        least = regret[task, old] + _change_usd(slots, load, tasks, old, hours[task, old], 1) - TIE_USD
        for slot in range(len(load)):
            if regret[task, slot] < least:
                usd = regret[task, slot] + _change_usd(slots, load, tasks, slot, hours[task, slot], 1)
                if usd < least:
                    new, least, moved = slot, usd, True
        place[task] = new
        load[new] += hours[task, new]
        tasks[new] += 1
    return moved


@kernel(F2, F2, F2, N1, F1, N1)
def _swap(regret: Floats, hours: Floats, slots: Floats, place: Ints, load: Floats, tasks: Ints) -> bool:
    """Exchange the slots of two tasks wherever that pays. Returns whether any did."""
    moved = False
    for one in range(len(place)):
        for two in range(one):
            here, there = place[one], place[two]
            if here == there:
                continue
            usd = regret[one, there] + regret[two, here] - regret[one, here] - regret[two, there]
            more_here, more_there = hours[two, here] - hours[one, here], hours[one, there] - hours[two, there]
            usd += _change_usd(slots, load, tasks, here, more_here, 0)
            if usd + _change_usd(slots, load, tasks, there, more_there, 0) < -TIE_USD:
                place[one], place[two], moved = there, here, True
                load[here] += more_here
                load[there] += more_there
    return moved


@kernel(F2, F2, F2, N1)
def _search_vessel_days(regret: Floats, hours: Floats, slots: Floats, place: Ints) -> float:
    """Improve ``place`` by emptying one day at a time, or lending it a vessel for free. Returns its cost."""
    unserved = slots.shape[1] - 1
    load, tasks = np.empty(unserved + 1), np.empty(unserved + 1, np.int64)
    trial, terms = place.copy(), slots.copy()
    least = _tally(regret, hours, slots, place, load, tasks)
    slot, untried = unserved, unserved + 1
    while untried > 0:
        terms[VESSEL_USD, slot] = 0.0
        for task in range(len(place)):
            trial[task] = place[task]
            if place[task] == slot and slot != unserved:
                trial[task], terms[MOST_HOURS, slot] = unserved, -1.0
        _tally(regret, hours, terms, trial, load, tasks)
        while _shift(regret, hours, terms, trial, load, tasks) or _swap(
            regret, hours, terms, trial, load, tasks
        ):
            pass
        terms[VESSEL_USD, slot], terms[MOST_HOURS, slot] = slots[VESSEL_USD, slot], slots[MOST_HOURS, slot]
        usd = _tally(regret, hours, slots, trial, load, tasks)
        if usd < least - TIE_USD:
            least, untried = usd, unserved + 1
            for task in range(len(place)):
                place[task] = trial[task]
        slot, untried = (slot + 1) % (unserved + 1), untried - 1
    return least


@kernel(F2, F2, F2, N1, F)
def _branch(regret: Floats, hours: Floats, slots: Floats, place: Ints, least: float) -> tuple[float, bool]:
    """Search depth first below the cost ``least``. Returns the best cost, and whether it is proven."""
    count, width = regret.shape
    load, tasks = np.zeros(width), np.zeros(width, np.int64)
    trial, spent = np.zeros(count + 1, np.int64), np.zeros(count + 1)
    task = 0
    for _ in range(BRANCH_LIMIT):
        if task == count:
            least = float(spent[count])
            for placed in range(count):
                place[placed] = trial[placed]
        slot = trial[task]
        if task == count or slot == width:
            if task == 0:
                return least, True
            trial[task] = 0
            task -= 1
            load[trial[task]] -= hours[task, trial[task]]
            tasks[trial[task]] -= 1
            trial[task] += 1
            continue
        usd = spent[task] + regret[task, slot] + _change_usd(slots, load, tasks, slot, hours[task, slot], 1)
        if usd < least - TIE_USD:
            load[slot] += hours[task, slot]
            tasks[slot] += 1
            task += 1
            spent[task] = usd
        else:
            trial[task] += 1
    return least, False


@kernel(F2, F2, F2, N1)
def pack(regret: Floats, hours: Floats, slots: Floats, place: Ints) -> tuple[float, bool]:
    """Improve a feasible placement in place. Returns its cost, and whether it is proven cheapest."""
    return _branch(regret, hours, slots, place, _search_vessel_days(regret, hours, slots, place))
