"""Simulated condition signals: the truth that a backtest plays against."""

from dataclasses import dataclass
from typing import overload

import numpy as np

from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.first_passage import draw_passage_days

LEAST_TRUE_DRIFT = 0.4  # of its mean
LEAST_NEW_MARGIN = 0.05  # of its mean: no component is fitted already broken
_STREAM = 0x11FE  # keeps lives apart from other draws made from the same seed
# Shares of a life at which its signal is drawn; they crowd towards failure, where detail matters.
_SHARES = 1 - np.linspace(1, 0, 1025) ** 2


@dataclass(frozen=True, eq=False)
class Life:
    """One simulated life of one component.

    Attributes:
        life_days: Equivalent age at which the signal first reaches the threshold.
        work_hours: Length of the repair that ends this life.
        initial_wear: Share of the life already used when a backtest starts with it.
        signal: The path, from new to failure.
    """

    life_days: float
    work_hours: int
    initial_wear: float
    signal: Floats

    @overload
    def signal_at(self, equivalent_age_days: float) -> float: ...
    @overload
    def signal_at(self, equivalent_age_days: Floats) -> Floats: ...
    def signal_at(self, equivalent_age_days: float | Floats) -> float | Floats:
        """Read the signal: under the threshold before `life_days`, and at it from then on."""
        return np.interp(equivalent_age_days / self.life_days, _SHARES, self.signal)


def draw_life(seed: int, turbine: int, life_number: int, settings: Settings) -> Life:
    """Draw a path of equation (1) that depends on the three numbers and the settings alone.

    The failure time is drawn first, exactly. Given that time, the distance to the threshold is the length
    of a three-dimensional Brownian bridge, so no crossing hides between steps and the cost does not grow
    with the life.
    """
    prior, backtest = settings.degradation, settings.backtest
    rng = np.random.default_rng([_STREAM, seed, turbine, life_number])
    mean_margin = prior.threshold - prior.level_mean
    margin = max(rng.normal(mean_margin, prior.level_sd), LEAST_NEW_MARGIN * mean_margin)
    drift = backtest.true_drift_factor * max(
        rng.normal(prior.drift_mean_per_day, prior.drift_sd_per_day),
        LEAST_TRUE_DRIFT * prior.drift_mean_per_day,
    )
    sigma = prior.sigma_per_sqrt_day
    life_days = float(draw_passage_days(rng, np.array(margin), np.array(drift), np.array(sigma)))

    steps = rng.standard_normal((3, _SHARES.size)) * np.sqrt(np.diff(_SHARES, prepend=0.0) * life_days)
    walk = sigma * steps.cumsum(axis=1)
    bridge = walk - _SHARES * walk[:, -1:]
    bridge[0] += margin * (1 - _SHARES)
    return Life(
        life_days=life_days,
        initial_wear=rng.uniform(0, backtest.max_initial_wear),
        work_hours=int(rng.integers(backtest.min_work_hours, backtest.max_work_hours, endpoint=True)),
        signal=prior.threshold - np.linalg.norm(bridge, axis=0),
    )
