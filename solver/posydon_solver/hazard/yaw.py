"""Ways to run a turbine over the horizon: the best yaw at each of a few prices of life."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from posydon_solver.day import HOURS, NONE, Day, Floats, Ints, Periods
from posydon_solver.hazard.beliefs import Beliefs

USUAL = 0
"""The regime at the long-run price of life, which a sound turbine follows."""
_TIE_USD_PER_DAY = 1e-6  # a price of life too small to do more than break ties


@dataclass(frozen=True)
class Regimes:
    """K yaw schedules. P counts today's 24 hours, then the D outlook days.

    Attributes:
        level: (K, P, S) yaw level, or NONE for parked; today's is the same in all scenarios.
        worn_days: (K, P + 1, S) wear so far, as each period begins.
        gain_usd: (K, P, S) revenue, less what a sound turbine earns after paying for its wear.
    """

    level: Ints
    worn_days: Floats
    gain_usd: Floats

    @classmethod
    def of(cls, day: Day, beliefs: Beliefs, life_usd_per_day: float, may_yaw: bool) -> Self:
        """Set the yaw at the long-run price of life, then at each multiple of it.

        Past cut-out in every scenario, all levels tie. The one gentlest in a gale is then taken, in case the
        wind falls short.
        """
        gentlest_first = np.argsort(beliefs.gale_wear, kind="stable")
        levels = gentlest_first if may_yaw else np.abs(day.yaw_deg).argmin(axis=0, keepdims=True)
        prices = life_usd_per_day * np.array([1, *beliefs.life_multiples]) + _TIE_USD_PER_DAY
        today_usd, today_wear = _output(day.today, levels, 1, day.rated_mw)
        later_usd, later_wear = _output(day.outlook, levels, HOURS, day.rated_mw)
        today = _best_level(today_usd.mean(axis=1), today_wear.mean(axis=1), prices[:, None, None])
        later = _best_level(later_usd, later_wear, prices[:, None, None, None])
        choice = np.concatenate([np.repeat(today[:, :, None], day.scenarios, axis=2), later], axis=1)
        cell = np.arange(choice.shape[1])[:, None], np.arange(day.scenarios), choice
        revenue = np.concatenate([today_usd, later_usd])[cell]
        wear = np.concatenate([today_wear, later_wear])[cell]
        return cls(
            level=np.append(levels, NONE)[choice],
            worn_days=np.cumulative_sum(wear, axis=1, include_initial=True),
            gain_usd=revenue - revenue[USUAL] + life_usd_per_day * wear[USUAL],
        )


def _best_level(revenue_usd: Floats, wear_days: Floats, life_usd_per_day: Floats) -> Ints:
    """Pick along the last axis. The first of equals wins."""
    best: Ints = (revenue_usd - life_usd_per_day * wear_days).argmax(axis=-1)
    return best


def _output(periods: Periods, levels: Ints, hours: int, rated_mw: float) -> tuple[Floats, Floats]:
    """(P, S, levels + 1) revenue and wear. Parking comes last, so it must be strictly better."""
    power, wear = (table[:, 0, levels].transpose(0, 2, 1) for table in (periods.power, periods.wear))
    revenue = hours * rated_mw * np.maximum(periods.price, 0.0)[:, :, None] * power
    parked = np.zeros((*periods.price.shape, 1))
    return np.concatenate([revenue, parked], axis=2), np.concatenate([wear * hours / HOURS, parked], axis=2)
