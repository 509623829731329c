"""A stationary Gaussian process in time, with zero mean and unit variance."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.linalg import cholesky, solve_triangular, toeplitz
from scipy.optimize import nnls

from posydon_pipelines.forecasts.hourly import Floats, or_else
from posydon_pipelines.forecasts.knowledge import TODAY

PRIOR_HOURS = 72  # every prior weighs as much as this much history
_FITTED_LAGS = 73
_CONDITIONING_HOURS = 48
_NUGGET = 1e-3


@dataclass(frozen=True)
class Paths:
    """The process over the horizon, given its latest values.

    Attributes:
        mean: Expected value of each hour.
        factor: Cholesky factor of the covariance of the hours.
    """

    mean: Floats
    factor: Floats

    def draw(self, shocks: Floats) -> Floats:
        """Turn independent standard normal shocks, a row a scenario, into paths."""
        return self.mean + shocks @ self.factor.T


def condition(scores: Floats, prior_memory_h: float, carry: float) -> Paths:
    """Fit the kernel to a series of normal scores, and condition the horizon on the latest of them.

    Args:
        scores: The series, NaN where it is unknown.
        prior_memory_h: Time scale of the exponential kernel that is assumed without history.
        carry: The share of the kernel's correlation that links the known hours to the horizon.
    """
    known = np.flatnonzero(~np.isnan(scores))[-_CONDITIONING_HOURS:]
    horizon = np.arange(TODAY, len(scores))
    bank, mix = _kernel_bank(len(scores)), _fit_kernel(scores, prior_memory_h)
    kernel = bank @ mix
    kernel[0] += _NUGGET
    past, future = slice(len(known)), slice(len(known), None)
    covariance = np.zeros((len(known) + len(horizon),) * 2, order="F")  # only its lower half is read
    covariance[past, past] = kernel[np.abs(known[:, None] - known)]
    covariance[future, past] = (bank @ _carried(mix, carry))[np.abs(horizon[:, None] - known)]
    covariance[future, future] = toeplitz(kernel[: len(horizon)]).T
    factor = cholesky(covariance, lower=True, overwrite_a=True, check_finite=False)
    past_shocks = solve_triangular(factor[past, past], scores[known], lower=True, check_finite=False)
    return Paths(factor[future, past] @ past_shocks, factor[future, future])


def correlation(first: Floats, second: Floats, prior: float, prior_pairs: int = PRIOR_HOURS) -> float:
    """Return the correlation of two zero-mean series where both are known, shrunk towards a prior."""
    both = ~np.isnan(first + second)
    first, second = first[both], second[both]
    spread = np.sqrt((first @ first + prior_pairs) * (second @ second + prior_pairs))
    return float((first @ second + prior_pairs * prior) / spread)


def correlate_shocks(leading: Floats, own: Floats, pair: tuple[Paths, Paths], target: float) -> Floats:
    """Mix one process's shocks into another's, so that their paths correlate as ``target`` hour by hour."""
    first, second = (paths.factor[-1] for paths in pair)
    overlap = first @ second / np.sqrt((first @ first) * (second @ second))
    share = float(np.clip(target / overlap, -0.95, 0.95))
    mixed: Floats = share * leading + np.sqrt(1 - share**2) * own
    return mixed


@cache
def _kernel_bank(lags: int) -> Floats:
    """Return the kernels that a fit may mix, a column each: exponential, Matérn 3/2 and daily."""
    lag = np.arange(lags, dtype=float)[:, None]
    exponential = np.exp(-lag / [0.3, 1.5, 3, 6, 12, 24, 48, 120])
    scaled = lag / [1, 2, 4, 8, 16]
    daily = np.exp(-lag / 72 - 2 * (np.sin(np.pi * lag / 24) / [0.4, 1.0]) ** 2)
    bank = np.hstack([exponential, (1 + scaled) * np.exp(-scaled), daily])
    return np.asarray(np.maximum(bank, 1e-12))  # subnormal numbers would slow the factorisation


def _fit_kernel(scores: Floats, prior_memory_h: float) -> Floats:
    """Return the mix of kernels nearest to the series' autocorrelation, short lags weighing most."""
    values, present = or_else(scores, 0), np.isfinite(scores).astype(float)
    lags = np.arange(_FITTED_LAGS)
    products = _lagged_products(values, values)
    squares = (_lagged_products(values**2, present) + _lagged_products(present, values**2)) / 2
    measured = (products + PRIOR_HOURS * np.exp(-lags / prior_memory_h)) / (squares + PRIOR_HOURS)
    weights = 1 / ((1.02 - measured**2) * np.sqrt(lags + 1))
    mix, _ = nnls(_kernel_bank(_FITTED_LAGS) * weights[:, None], measured * weights, maxiter=1000)
    return np.asarray(mix / mix.sum())


def _carried(mix: Floats, carry: float) -> Floats:
    """Keep the longest-lived kernels, up to a share of the mix's correlation between neighbouring hours."""
    bank = _kernel_bank(_FITTED_LAGS)
    order = np.argsort(-bank.sum(axis=0))
    parts = (mix * bank[1])[order]
    room = carry * parts.sum() - (np.cumsum(parts) - parts)
    kept = np.empty_like(mix)
    kept[order] = np.clip(room, 0, parts)
    return np.asarray(kept / bank[1])


def _lagged_products(later: Floats, earlier: Floats) -> Floats:
    padded = np.concatenate([later, np.zeros(_FITTED_LAGS - 1)])
    return np.correlate(padded, earlier, mode="valid")
