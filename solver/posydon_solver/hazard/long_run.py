"""The price of a day of life, and what a worn component will still cost once the horizon ends.

Both come from one optimal stopping problem. Each day is drawn from the climate; the operator sees it and the
component's expected life, and either repairs, throwing that life away, or runs on and risks a failure.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from posydon_solver.day import Day, Floats
from posydon_solver.hazard.beliefs import Climate, Hours
from posydon_solver.hazard.visits import Windows, outage_usd

_LIFE_SHARES = np.linspace(0, 1, 33) ** 2  # of a new life; they crowd towards failure
_QUANTILES = (np.arange(7) + 0.5) / 7
_MAX_IMPROVEMENTS = 12
_TINY = 1e-9


@dataclass(frozen=True)
class LongRun:
    """The solution of the stopping problem.

    Attributes:
        life_usd_per_day: The cost of a whole cycle over a new component's life.
        life_days: (G) expected lives.
        renewal_usd: (G) the cost to come of renewing a component with that life: fee, visit, vessel, risk
            of failure, and the life that will be thrown away.
        standing_usd: The cost to come of a turbine that stands, without its fee and its hours of work.
    """

    life_usd_per_day: float
    life_days: Floats
    renewal_usd: Floats
    standing_usd: float

    @classmethod
    def of(cls, climate: Climate, day: Day) -> Self:
        """Solve by policy iteration, with the price of life as one more unknown."""
        visit_usd, standing_usd = _typical_visits(climate, day)
        life = climate.new_life_days * _LIFE_SHARES
        wear = np.maximum(climate.wear_days, _TINY * climate.new_life_days)[:, None]
        survival = _survival(life, wear, climate.noise)
        moves = _moves(life, lives_left(life, wear, climate.noise, survival)) * survival[:, :, None]
        failure_usd = day.corrective_usd + climate.days.daily_revenue_usd[0] / 2 + standing_usd[1:]
        risk_usd = (1 - survival) * failure_usd[:, None]
        repair_usd = day.preventive_usd + visit_usd[:, None]
        repairs = np.broadcast_to(life < life[-1] / 8, survival.shape)
        for _ in range(_MAX_IMPROVEMENTS):
            onward = np.einsum("ng,ngh->gh", ~repairs / len(wear), moves)
            at_once = [np.where(repairs, repair_usd, risk_usd).mean(axis=0), repairs.mean(axis=0) * life]
            spent, wasted = np.linalg.solve(np.eye(len(life)) - onward, np.transpose(at_once)).T
            cycle_price = spent[-1] / (life[-1] - wasted[-1])
            price = cycle_price if climate.life_usd_per_day is None else climate.life_usd_per_day
            renewal_usd = spent + price * wasted
            better = (repair_usd + price * life < risk_usd + moves @ renewal_usd) & (life < life[-1])
            if np.array_equal(better, repairs):
                break
            repairs = better
        crew_usd = day.crew_usd_per_h * climate.work_hours
        return cls(float(price), life, renewal_usd - crew_usd, float(standing_usd[1:].mean()) - crew_usd)

    def worth_usd(self, life_days: Floats) -> Floats:
        """A running component's life, less what its renewal will cost but for the hours of work."""
        return self.life_usd_per_day * life_days - np.interp(life_days, self.life_days, self.renewal_usd)


def lives_left(life_days: Floats | float, wear_days: Floats, noise: float, survival: Floats) -> Floats:
    """Equally likely values, on a new last axis, of the life then expected of a component that survived."""
    score = ndtri(np.minimum(1 - survival[..., None] * _QUANTILES, 1 - _TINY))
    left: Floats = (life_days - wear_days)[..., None] + noise * np.sqrt(wear_days)[..., None] * score
    return np.maximum(left, 0.0)


def _typical_visits(climate: Climate, day: Day) -> tuple[Floats, Floats]:
    """With the vessel: (N) a visit at each day's best hour, and (N + 1) an outage from each midnight.

    The days are run through twice, so that a closed spell at their end is followed by their beginning.
    """
    count = len(climate.wear_days)
    twice = Hours(np.tile(climate.days.workable, 2), np.tile(climate.days.revenue_usd, 2))
    visits = Windows(twice, day).visits(climate.work_hours, beyond_usd=0.0)
    running, stopped = (
        usd.min(axis=2) + climate.vessel_usd for usd in (visits.running_usd, visits.stopped_usd)
    )
    standing = outage_usd(stopped, twice.daily_revenue_usd, float(stopped.max()))
    return running[0, :count], standing[0, : count + 1]


def _survival(life_days: Floats, wear_days: Floats, noise: float) -> Floats:
    """The inverse Gaussian tail of Lemma 1."""
    variance = noise**2 + _TINY
    spread = np.sqrt(variance * wear_days)
    returned = 2 * life_days / variance + log_ndtr(-(life_days + wear_days) / spread)
    survival: Floats = ndtr((life_days - wear_days) / spread) - np.exp(np.minimum(returned, 0.0))
    return np.maximum(survival, 0.0)


def _moves(knots: Floats, after: Floats) -> Floats:
    """(N, G, G) chances of each knot next, sharing the (N, G, Q) lives between their two nearest."""
    count = len(knots)
    position = np.interp(after, knots, np.arange(count))
    low = np.minimum(position.astype(np.int64), count - 2)
    cell = (low + count * np.arange(len(after) * count).reshape(-1, count, 1)).ravel()
    upper, size = (position - low).ravel(), len(after) * count * count
    moves = np.bincount(cell, 1 - upper, size) + np.bincount(cell + 1, upper, size)
    return moves.reshape(-1, count, count) / len(_QUANTILES)
