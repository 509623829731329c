"""When a Wiener signal first climbs a given margin: the mathematics behind Lemma 1."""

import numpy as np
from scipy.special import erfcx

from posydon_pipelines.turbine.arrays import Floats

_NODES = (np.arange(128) + 0.5) / 128
_REACH = 6.0  # standard deviations that the nodes cover
_TINY = 1e-100


def scaled_survival(
    days: Floats, margin: Floats, drift_mean: Floats, drift_sd: Floats, sigma: Floats
) -> tuple[Floats, Floats]:
    """Return ``(factor, exponent)``, where the chance of no passage is ``factor * exp(-exponent)``.

    With a normal drift the inverse Gaussian tail integrates to ``Phi(a) - exp((b^2 - a^2) / 2) Phi(-b)``,
    where ``a = (margin - drift_mean t) / s``, ``b = (margin + (drift_mean + 2 margin drift_sd^2 / sigma^2)
    t) / s`` and ``s^2 = sigma^2 t + drift_sd^2 t^2``. The exponential overflows for ordinary settings and
    the tail underflows for an overdue turbine, so both terms are written with ``erfcx`` and their common
    Gaussian factor is kept apart.
    """
    spread = np.sqrt(days * (2 * sigma**2 + 2 * drift_sd**2 * days)) + _TINY
    direct = (margin - drift_mean * days) / spread
    mirrored = (margin + (drift_mean + 2 * margin * (drift_sd / sigma) ** 2) * days) / spread
    is_early = direct > 0
    tails = 0.5 * (np.copysign(erfcx(np.abs(direct)), direct) + erfcx(mirrored))
    square = direct * direct
    factor = np.where(is_early, 1 - tails * np.exp(-np.minimum(square, 50.0)), np.abs(tails))
    return np.maximum(factor, _TINY), square * ~is_early


def surviving_margins(days: Floats, margin: Floats, drift: Floats, sigma: Floats) -> tuple[Floats, Floats]:
    """Return nodes and weights, each (I, N), of the margin left after ``days`` with no passage.

    It is the free signal's normal density times the chance that a Brownian bridge to that point stays
    under the threshold.
    """
    centre = (margin - drift * days)[:, None]
    variance = (sigma**2 * days)[:, None] + _TINY
    reach = _REACH * np.sqrt(variance)
    overshoot = np.maximum(-centre, 0.0)
    low = np.maximum(centre - reach, 0.0)
    high = np.maximum(centre, 0.0) + reach**2 / (np.hypot(overshoot, reach) + overshoot)
    nodes = low + (high - low) * _NODES
    log_density = -0.5 * (nodes - centre) ** 2 / variance
    weights = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    weights *= -np.expm1(-2 * margin[:, None] * nodes / variance)
    return nodes, weights / weights.sum(axis=1, keepdims=True)


def draw_passage_days(rng: np.random.Generator, margin: Floats, drift: Floats, sigma: Floats) -> Floats:
    """Draw the inverse Gaussian with mean ``margin / drift`` and shape ``(margin / sigma)^2``."""
    return np.maximum(margin / drift * rng.wald(1.0, margin * drift / sigma**2), 0.0)
