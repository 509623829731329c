"""Today's yaw, which all scenarios share: each hour's wear is paid for in every scenario's outlook."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from posydon_solver.compact.jit import F1, F2, F3, N1, N2, F, N, dense, kernel
from posydon_solver.compact.values.fronts import BRANCH, USD, WEAR, front_levels, outlook_curves
from posydon_solver.compact.values.wind import HOUR, Wind
from posydon_solver.day import HOURS, Floats, Ints

OVERDRAWN_USD = -1e9
"""The value of an outlook for which today has left too little life."""

STRIDE = 8
TIE_USD = 1e-7


class Effort(NamedTuple):
    """How many fronts a search sweeps, and how many points each may have."""

    sweeps: int
    points: int


ROUGH, THOROUGH = Effort(3, 192), Effort(6, 1024)


@dataclass(frozen=True)
class Curves:
    """What each scenario's outlook is worth, against the life that today leaves it.

    Attributes:
        points: The curves, end to end, as ``outlook_curves`` returns them.
        starts: (S + 1) the row at which each begins.
        budget_days: (S) the life left if today wears nothing.
    """

    points: Floats
    starts: Ints
    budget_days: Floats

    @classmethod
    def of_running(cls, wind: Wind, boldest_yaw: Ints, budget_days: Floats, bonus: Floats) -> Self:
        """The outlook of a turbine that may run every day; column k of ``bonus`` pays for k days kept."""
        stage = np.full(bonus.shape, wind.run_usd.shape[1])
        kept_days, worn = dense(range(bonus.shape[1])), wind.worn_days(boldest_yaw)
        found = outlook_curves(wind.run_usd, wind.outlook_wear, stage, bonus, kept_days, budget_days, worn)
        return cls(*found, budget_days)

    def at(self, worn_days: Floats) -> tuple[Floats, Ints]:
        """The value of each scenario's outlook, and its branch, after today's (rows, S) wear."""
        rows = _rows(self.points, self.starts, self.budget_days - worn_days)
        fits = rows >= self.starts[:-1]
        found = self.points[np.maximum(rows, 0)]
        return np.where(fits, found[..., USD], OVERDRAWN_USD), found[..., BRANCH].astype(np.int64)


@kernel(F2, N1, N, F)
def _row(points: Floats, starts: Ints, s: int, life: float) -> int:
    """The last point of curve ``s`` that needs no more than ``life``, or the row before the curve."""
    low, high = starts[s] - 1, starts[s + 1] - 1
    if points[high, WEAR] <= life:
        return int(high)
    while high - low > 1:
        middle = (low + high) // 2
        if points[middle, WEAR] <= life:
            low = middle
        else:
            high = middle
    return int(low)


@kernel(F2, N1, F2)
def _rows(points: Floats, starts: Ints, life: Floats) -> Ints:
    rows = np.empty(life.shape, np.int64)
    for case in range(life.shape[0]):
        for s in range(life.shape[1]):
            rows[case, s] = _row(points, starts, s, life[case, s])
    return rows


@kernel(F2, N1, N, F)
def _outlook_usd(points: Floats, starts: Ints, s: int, life: float) -> float:
    row = _row(points, starts, s, life)
    return float(points[row, USD]) if row >= starts[s] else OVERDRAWN_USD


@kernel(F2, F3, F2, N1, F1, N1, F1)
def _worth(
    hourly_usd: Floats, wear: Floats, points: Floats, starts: Ints, budget: Floats, yaw: Ints, life: Floats
) -> float:
    """The expected value of today and the outlook together. Fills ``life`` with what today leaves."""
    usd = 0.0
    for s in range(len(life)):
        life[s] = budget[s]
    for hour in range(HOURS):
        usd += hourly_usd[hour, yaw[hour]]
        for s in range(len(life)):
            life[s] -= wear[hour, yaw[hour], s]
    for s in range(len(life)):
        usd += _outlook_usd(points, starts, s, life[s]) / len(life)
    return usd


@kernel(F2, F3, F2, N1, F1, N2)
def _best_of(
    hourly_usd: Floats, wear: Floats, points: Floats, starts: Ints, budget: Floats, yaws: Ints
) -> int:
    """The best of a front of ``yaws``. Tries every few, then those between that might do better."""
    life, outlook_usd, today_usd = np.empty(len(budget)), np.empty(len(yaws)), np.zeros(len(yaws))
    best, most = 0, -np.inf
    for between in (False, True):
        for case in range(len(yaws)):
            gentler = case - case % STRIDE
            if between == (case == gentler):
                continue
            for hour in range(HOURS):
                today_usd[case] += hourly_usd[hour, yaws[case, hour]]
            if between and today_usd[case] + outlook_usd[gentler] < most:
                continue
            usd = _worth(hourly_usd, wear, points, starts, budget, yaws[case], life)
            outlook_usd[case] = usd - today_usd[case]
            if usd >= most:
                best, most = case, usd
    return best


@kernel(F2, F3, F2, N1, F1, N1, N2)
def _climb(
    hourly_usd: Floats, wear: Floats, points: Floats, starts: Ints, budget: Floats, yaw: Ints, moves: Ints
) -> float:
    """Improve ``yaw`` by one (hour, level) move or two at a time, until none pays. Returns its worth."""
    scenarios = len(budget)
    life, alone = np.empty(scenarios), np.empty((len(moves), 2))
    saved, outlook = np.empty((len(moves), scenarios)), np.empty((len(moves), scenarios))
    now = np.empty(scenarios)
    while True:
        worth = _worth(hourly_usd, wear, points, starts, budget, yaw, life)
        for s in range(scenarios):
            now[s] = _outlook_usd(points, starts, s, life[s])
        gain, first, second = TIE_USD, -1, -1
        for move in range(len(moves)):
            hour, level = moves[move, 0], moves[move, 1]
            alone[move, 0] = alone[move, 1] = hourly_usd[hour, level] - hourly_usd[hour, yaw[hour]]
            for s in range(scenarios):
                saved[move, s] = wear[hour, yaw[hour], s] - wear[hour, level, s]
                outlook[move, s] = _outlook_usd(points, starts, s, life[s] + saved[move, s])
                alone[move, 1] += (outlook[move, s] - now[s]) / scenarios
            if alone[move, 1] > gain:
                gain, first, second = alone[move, 1], move, move
        for bold in range(len(moves)):
            if alone[bold, 0] <= 0.0:
                continue
            for gentle in range(len(moves)):
                if alone[gentle, 0] >= 0.0 or moves[gentle, 0] == moves[bold, 0]:
                    continue
                usd, s = alone[bold, 0] + alone[gentle, 1], 0
                while s < scenarios and usd > gain:  # the bolder move only takes from the outlook
                    left = life[s] + saved[bold, s] + saved[gentle, s]
                    usd += (_outlook_usd(points, starts, s, left) - outlook[gentle, s]) / scenarios
                    s += 1
                if usd > gain:
                    gain, first, second = usd, bold, gentle
        if first < 0:
            return worth
        one, two = yaw[moves[first, 0]], yaw[moves[second, 0]]
        yaw[moves[first, 0]], yaw[moves[second, 0]] = moves[first, 1], moves[second, 1]
        if _worth(hourly_usd, wear, points, starts, budget, yaw, life) <= worth:  # the gain was rounding
            yaw[moves[first, 0]], yaw[moves[second, 0]] = one, two
            return worth


def best_yaw(hourly_usd: Floats, wear: Floats, curves: Curves, effort: Effort) -> Ints:
    """(24) the levels that make today and the expected outlook worth most.

    With one scenario that is a knapsack. With more, sweep the front of today's value against a weighted
    mean of its wear, climb from the best point, and sweep again with the weight on other scenarios.

    Args:
        hourly_usd: (24, L) expected value of each hour at each level.
        wear: (24, L, S) days of life that it uses.
        curves: What the life left is worth. Parking all day must leave enough.
        effort: How hard to try.
    """
    best: Ints = hourly_usd.argmax(axis=1)
    free_wear = wear[HOUR, best]
    free_worn = worn = free_wear.sum(axis=0)
    overall = _scarcity(curves, 0.0 * worn, worn)
    if not overall.any():
        return best
    problem = (hourly_usd, wear, curves.points, curves.starts, curves.budget_days)
    gentler = (wear < free_wear[:, None]).any(axis=2)
    moves = np.argwhere(gentler | (np.arange(wear.shape[1]) == best[:, None])).copy()
    spare = curves.budget_days - curves.points[curves.starts[:-1], WEAR]
    overall += 1e-6  # so that every sweep starts from no wear at all, which is sure to fit
    most, weights = -np.inf, overall
    tried: list[Floats] = []
    for sweep in range(effort.sweeps):
        if sweep:
            weights = _next_weights(sweep, curves, weights, worn, free_worn) + 0.01 * overall
            weights /= weights.sum()
        if any(np.abs(weights - old).sum() < 0.03 for old in tried):
            continue
        tried.append(weights)
        yaws = swept_yaws(hourly_usd, wear @ weights, float(spare @ weights), effort.points)
        yaw = yaws[_best_of(*problem, yaws)].copy()
        worth = _climb(*problem, yaw, moves)
        if worth > most + TIE_USD:
            best, most, worn = yaw, worth, wear[HOUR, yaw].sum(axis=0)
    return best


def swept_yaws(hourly_usd: Floats, wear: Floats, limit_days: float, points: int) -> Ints:
    """(points, 24) the front of today's value against one (24, L) measure of wear, gentlest first."""
    order = np.argsort(wear[HOUR, hourly_usd.argmax(axis=1)])  # light hours first, on a fine grain
    return front_levels(hourly_usd[order], wear[order], limit_days, points).take(np.argsort(order), axis=1)


def _next_weights(sweep: int, curves: Curves, last: Floats, worn: Floats, free_worn: Floats) -> Floats:
    """By turns: where a little more wear would hurt, where less would help, and one scenario alone."""
    more_worn = worn + 0.1 * (worn + free_worn / HOURS)
    if sweep == 2:
        return _scarcity(curves, 0.7 * worn, more_worn)
    if sweep in (3, 4):
        at_stake = _scarcity(curves, 0.0 * worn, more_worn) * more_worn
        return dense(np.argsort(np.argsort(-at_stake)) == sweep - 3) * (at_stake > 0)
    return 0.3 * last + 0.7 * _scarcity(curves, worn, more_worn)


def _scarcity(curves: Curves, less_worn: Floats, more_worn: Floats) -> Floats:
    """(S) weights by what a day of wear costs each scenario between two amounts of it; 0 if none pays."""
    usd, _ = curves.at(dense([less_worn, more_worn]))
    slope = (usd[0] - usd[1]) / np.maximum(more_worn - less_worn, 1e-12)
    return dense(slope / slope.sum()) if slope.any() else slope
