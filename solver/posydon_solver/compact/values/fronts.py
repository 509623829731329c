"""Multiple-choice knapsacks over yaw levels, solved as Pareto fronts of wear against value.

``usd`` and ``wear`` have a row per period and a column per level, of which one is parked and wears nothing.
A front is a run of rows in ``points``, rising in both wear and value. Each point records the point that it
extends and the level that it adds, so that its levels can be traced.
"""

import numpy as np

from posydon_solver.compact.jit import F1, F2, F3, N1, N2, F, N, kernel
from posydon_solver.day import Floats, Ints

WEAR, USD, PARENT, BRANCH = range(4)
MAX_POINTS = 4096
GRAIN_DAYS = 1e-4
"""Of two points that are closer in wear than this, only the more valuable is kept."""


@kernel(F2, N, N2, F2, F, F, N)
def _merge(points: Floats, at: int, runs: Ints, shifts: Floats, floor: float, limit: float, most: int) -> int:
    """Write from row ``at`` the front of several ``runs`` of points, each shifted by a (wear, USD) pair.

    Points above ``limit`` are dropped. Of those below ``floor``, which all fit, only the best is kept. If
    there could be more than ``most`` points, the grain is coarsened. Returns the row after the last.
    """
    offered, top = 0, floor
    for branch in range(len(runs)):
        offered += runs[branch, 1] - runs[branch, 0]
        if runs[branch, 1] > runs[branch, 0]:
            top = max(top, min(points[runs[branch, 1] - 1, WEAR] + shifts[branch, WEAR], limit))
    grain = GRAIN_DAYS if offered <= most else (top - max(floor, 0.0)) / (most - 3)
    end, anchor, reached = at, 0.0, -np.inf
    while True:
        pick, wear, usd = -1, limit, -np.inf
        for branch in range(len(runs)):
            row, stop = runs[branch, 0], runs[branch, 1]
            while row < stop and points[row, USD] + shifts[branch, USD] <= reached:
                row += 1
            runs[branch, 0] = row
            if row < stop:
                its_wear, its_usd = (
                    points[row, WEAR] + shifts[branch, WEAR],
                    points[row, USD] + shifts[branch, USD],
                )
                if its_wear < wear or (its_wear == wear and its_usd > usd):
                    pick, wear, usd = branch, its_wear, its_usd
        if pick < 0:
            return end
        if end > at and (wear <= floor or (end > at + 1 and (wear - anchor <= grain or end - at == most))):
            end -= 1
        else:
            anchor = wear
        points[end, WEAR], points[end, USD] = wear, usd
        points[end, PARENT], points[end, BRANCH] = runs[pick, 0], pick
        end, reached = end + 1, usd


@kernel(F1, F1)
def _richest(usd: Floats, wear: Floats) -> int:
    """The most valuable level; among equals, the first that wears least."""
    best = 0
    for level in range(1, len(usd)):
        if usd[level] > usd[best] or (usd[level] == usd[best] and wear[level] < wear[best]):
            best = level
    return best


@kernel(F2, F2, F, F, N, F2)
def _grow(usd: Floats, wear: Floats, safe: float, limit: float, most: int, points: Floats) -> Ints:
    """Build the fronts of the first 0, 1, 2, ... periods; front p fills rows ``edges[p:p + 2]``.

    No query will allow less wear than ``safe`` or more than ``limit``. Returns ``edges``.
    """
    periods, levels = usd.shape
    edges, runs, shifts = (
        np.zeros(periods + 2, np.int64),
        np.zeros((levels, 2), np.int64),
        np.zeros((levels, 2)),
    )
    points[0, WEAR], points[0, USD], edges[1] = 0.0, 0.0, 1
    floor = safe
    for period in range(periods):
        floor -= wear[period, _richest(usd[period], wear[period])]
    for period in range(periods):
        free_wear = wear[period, _richest(usd[period], wear[period])]
        floor += free_wear
        for level in range(levels):
            runs[level, 0] = edges[period]
            runs[level, 1] = edges[period + (wear[period, level] <= free_wear)]
            shifts[level, WEAR], shifts[level, USD] = wear[period, level], usd[period, level]
        edges[period + 2] = _merge(points, edges[period + 1], runs, shifts, min(floor, limit), limit, most)
    return edges


@kernel(F2, N, N1)
def _trace(points: Floats, row: int, levels: Ints) -> None:
    for period in range(len(levels) - 1, -1, -1):
        levels[period], row = int(points[row, BRANCH]), int(points[row, PARENT])


@kernel(F2, F2, F, N)
def front_levels(usd: Floats, wear: Floats, limit: float, most: int) -> Ints:
    """(points, periods) the levels of up to ``most`` points of one front, from least wear to most value."""
    points = np.empty((len(usd) * most + 1, 4))
    edges = _grow(usd, wear, 0.0, limit, most, points)
    levels = np.empty((edges[-1] - edges[-2], len(usd)), np.int64)
    for point in range(len(levels)):
        _trace(points, edges[-2] + point, levels[point])
    return levels


@kernel(F3, F3, F1)
def best_levels(usd: Floats, wear: Floats, limit: Floats) -> Ints:
    """(S, D) each scenario's most valuable levels within its ``limit`` of wear."""
    scenarios, days, _ = usd.shape
    points, levels = np.empty((days * MAX_POINTS + 1, 4)), np.empty((scenarios, days), np.int64)
    for s in range(scenarios):
        edges = _grow(usd[s], wear[s], limit[s], limit[s], MAX_POINTS, points)
        _trace(points, edges[-1] - 1, levels[s])
    return levels


@kernel(F3, F3, N2, F2, F1, F1, F1)
def outlook_curves(
    usd: Floats, wear: Floats, stage: Ints, bonus: Floats, kept_days: Floats, budget: Floats, today: Floats
) -> tuple[Floats, Ints]:
    """Each scenario's best outlook value against the life that it needs, wear plus days kept in hand.

    Branch k keeps ``kept_days[k]``, runs in the first ``stage[s, k]`` periods and earns ``bonus[s, k]``.
    A curve is exact from ``budget[s]`` down to that less ``today[s]``, the most that today may wear.

    Returns:
        The points of all curves, and the (S + 1) rows at which each begins.
    """
    scenarios, days, _ = usd.shape
    points, curves = np.empty(((days + 1) * MAX_POINTS + 1, 4)), np.empty((MAX_POINTS, 4))
    starts = np.zeros(scenarios + 1, np.int64)
    runs, shifts = np.zeros((len(kept_days), 2), np.int64), np.zeros((len(kept_days), 2))
    for s in range(scenarios):
        safe = budget[s] - today[s]
        edges = _grow(usd[s], wear[s], safe - kept_days[-1], budget[s] - kept_days[0], MAX_POINTS, points)
        for k in range(len(kept_days)):
            runs[k, 0], runs[k, 1] = edges[stage[s, k]], edges[stage[s, k] + 1]
            shifts[k, WEAR], shifts[k, USD] = kept_days[k], bonus[s, k]
        count = _merge(points, edges[-1], runs, shifts, safe, budget[s], MAX_POINTS) - edges[-1]
        starts[s + 1] = starts[s] + count
        if starts[s + 1] > len(curves):
            full, curves = curves, np.empty((2 * len(curves), 4))
            for cell in range(4 * starts[s]):
                curves[cell // 4, cell % 4] = full[cell // 4, cell % 4]
        for cell in range(4 * count):
            curves[starts[s] + cell // 4, cell % 4] = points[edges[-1] + cell // 4, cell % 4]
    return curves, starts


@kernel(F2, F2, F1, F1, F)
def _best_join(before: Floats, after: Floats, usd: Floats, wear: Floats, limit: float) -> float:
    """The best value within ``limit`` of a point of each of two fronts and one level of the day between."""
    best, richest = -np.inf, _richest(usd, wear)
    if before[-1, WEAR] + wear[richest] + after[-1, WEAR] <= limit:
        return float(before[-1, USD] + usd[richest] + after[-1, USD])
    for level in range(len(usd)):
        if level != richest and wear[level] >= wear[richest]:
            continue
        row = len(after) - 1
        if before[-1, USD] + usd[level] + after[row, USD] <= best:
            continue
        for first in range(len(before)):
            while row >= 0 and before[first, WEAR] + wear[level] + after[row, WEAR] > limit:
                row -= 1
            if row < 0:
                break
            best = max(best, before[first, USD] + usd[level] + after[row, USD])
    return best


@kernel(F2, F2, F2, F1, N, F3)
def task_day_values(
    run_usd: Floats, task_usd: Floats, wear: Floats, life_left: Floats, waits_running: int, values: Floats
) -> None:
    """Fill one scenario's best outlook ``values`` by (today's yaw, slot, days survived).

    The slots are the outlook days and, last, going unserved. ``life_left`` is what each yaw of today leaves.
    Until its task the turbine earns only while it survives, and not at all unless ``waits_running``.
    """
    days, levels = run_usd.shape
    back_usd, back_wear, nothing = np.empty((days, levels)), np.empty((days, levels)), np.zeros(1)
    for cell in range(days * levels):
        day, level = cell // levels, cell % levels
        back_usd[day, level], back_wear[day, level] = run_usd[-1 - day, level], wear[-1 - day, level]
    safe, limit = np.inf, 0.0
    for life in life_left:
        safe, limit = min(safe, life - days - 1), max(limit, life)
    before, after = np.empty((days * MAX_POINTS + 1, 4)), np.empty((days * MAX_POINTS + 1, 4))
    ahead = _grow(run_usd, wear, safe, limit, MAX_POINTS, before)
    behind = _grow(back_usd, back_wear, safe, limit, MAX_POINTS, after)
    for slot in range(days + 1):
        rest = max(days - 1 - slot, 0)
        tail = after[behind[rest] : behind[rest + 1]]
        its_usd, its_wear = (task_usd[slot], wear[slot]) if slot < days else (nothing, nothing)
        for survived in range(days + 2):
            running = min(max(survived - 1, 0), slot) * waits_running
            head = before[ahead[running] : ahead[running + 1]]
            for yaw in range(len(life_left)):
                room = life_left[yaw] - survived
                values[yaw, slot, survived] = (
                    _best_join(head, tail, its_usd, its_wear, room) if room >= 0 else -np.inf
                )
