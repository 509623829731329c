"""How the truth departs from a point forecast.

    truth = centre + spread * shape(z)

The centre is a robust regression, the spread a regression with non-negative terms, the shape a quantile
map that holds skew and heavy tails, and z a Gaussian process in time. Each starts from a prior.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import nnls
from scipy.special import ndtr, ndtri, stdtrit

from posydon_pipelines.forecasts.gaussian_process import PRIOR_HOURS, Paths, condition, correlation
from posydon_pipelines.forecasts.hourly import Floats, earlier_days_average, or_else
from posydon_pipelines.forecasts.knowledge import TODAY

ABSOLUTE_PER_SD = (2 / np.pi) ** 0.5  # of a normal distribution
CHANGE_ALLOWANCE = 1.1  # widens the spread, as the coming days may be unlike the training days

_SCORES = np.array([-6, -2.6, -2.1, -1.65, -1.28, -0.85, -0.4, 0, 0.4, 0.85, 1.28, 1.65, 2.1, 2.6, 6])
_PRIOR_DAYS = PRIOR_HOURS // 24
_ROBUST_PASSES = 3
_OUTLIER_SPREADS = 5
_BIAS_MEMORY_DAYS = 20
_VOLATILITY_MEMORY_DAYS = 5
_EVEN_SPREAD_DAYS = 20  # weight of the prior that errors are as large at any hour of the day
_CALIBRATION_HOURS = 14 * 24
_MIN_SPREAD_SHARE = 0.2  # of the average spread


@dataclass(frozen=True)
class Prior:
    """What is assumed of the errors until there is history.

    Attributes:
        spread: Mean absolute error of each hour, or of all.
        memory_h: Time scale of their correlation.
        tail_dof: Degrees of freedom of their Student's t distribution.
    """

    spread: Floats | float
    memory_h: float
    tail_dof: float


@dataclass(frozen=True)
class ErrorModel:
    """A fitted model; its hourly arrays cover the training days and the horizon.

    Attributes:
        centre: The corrected forecast.
        spread: Expected absolute error.
        shape: Errors, in spreads, at the normal scores ``_SCORES``.
        scores: Past errors as normal scores.
        paths: The Gaussian process over the horizon.
    """

    centre: Floats
    spread: Floats
    shape: Floats
    scores: Floats
    paths: Paths

    def errors(self, shocks: Floats) -> Floats:
        """Return departures from the centre over the horizon, a row for each row of shocks."""
        return self.spread[TODAY:] * np.interp(self.paths.draw(shocks), _SCORES, self.shape)

    def about_its_mean(self) -> "ErrorModel":
        """Return the same distribution with errors that average zero, so that scaling them adds no bias."""
        mean = np.interp(ndtri(np.linspace(0.005, 0.995, 100)), _SCORES, self.shape).mean()
        return replace(self, centre=self.centre + mean * self.spread, shape=self.shape - mean)


def fit_errors(
    observed: Floats,
    forecast: Floats,
    prior: Prior,
    *,
    bias_terms: Sequence[Floats] = (),
    spread_terms: Sequence[Floats] = (),
    use_latest: bool = True,
) -> ErrorModel:
    """Fit the model to the hours that have both an observation and a forecast.

    Args:
        observed: The truth, NaN where it is unknown.
        forecast: The point forecast, NaN where there is none.
        prior: The model without history.
        bias_terms: Series that may explain the error, in the forecast's unit.
        spread_terms: Non-negative series with which the error may grow.
        use_latest: Whether the latest errors carry into the horizon.
    """
    error = observed - forecast
    known = ~np.isnan(error)
    prior_spread = np.broadcast_to(prior.spread, error.shape)
    tamed = np.clip(error, -_OUTLIER_SPREADS * prior_spread, _OUTLIER_SPREADS * prior_spread)
    same_hour = earlier_days_average(tamed.reshape(-1, 24), _BIAS_MEMORY_DAYS).ravel()
    daily_cycle = same_hour - np.repeat(or_else(same_hour, 0).reshape(-1, 24).mean(axis=1), 24)
    terms = or_else(np.array([prior_spread, 2 * daily_cycle, *bias_terms]), 0)
    bias = _fit_bias(terms.compress(known, axis=1), error[known], prior_spread[known]) @ terms
    spread = _fit_spread(np.abs(error - bias), prior_spread, spread_terms)
    standardised = (error - bias) / spread
    shape = _fit_shape(standardised[known], prior.tail_dof)
    scores = np.clip(np.interp(standardised, shape, _SCORES), -3.5, 3.5)
    paths = condition(scores, prior.memory_h, _overnight_carry(scores) if use_latest else 0)
    # Errors on new days exceed those on the days fitted; a day counts as one independent case.
    parameters = len(terms) + len(spread_terms) + 2
    widening = CHANGE_ALLOWANCE * np.sqrt(1 + parameters / (known.sum() / 24 + 2 * parameters))
    if use_latest:
        widening *= _recent_calibration(scores)
    return ErrorModel(forecast + bias, spread * widening, shape, scores, paths)


def _fit_bias(terms: Floats, error: Floats, spread: Floats) -> Floats:
    """Ridge regression towards no bias, with Huber's weights so that spikes do not steer it."""
    terms, error = terms / spread, error / spread
    ridge = PRIOR_HOURS * np.eye(len(terms))
    coefficients = np.zeros(len(terms))
    for _ in range(_ROBUST_PASSES):
        size = np.abs(error - coefficients @ terms)
        typical = (size.sum() + 1) / (len(size) + 1)
        weighted = terms * (typical / np.maximum(size, typical))
        coefficients = np.linalg.solve(weighted @ terms.T + ridge, weighted @ error)
    return coefficients


def _fit_spread(size: Floats, prior_spread: Floats, spread_terms: Sequence[Floats]) -> Floats:
    """Regress the size of the errors on the prior's spread, the given terms and the last days' errors."""
    known = ~np.isnan(size)
    relative = size / prior_spread
    average = (relative[known].sum() + PRIOR_HOURS) / (known.sum() + PRIOR_HOURS)
    relative = np.minimum(relative / average, _OUTLIER_SPREADS)
    volatility = earlier_days_average(relative.reshape(-1, 24), _VOLATILITY_MEMORY_DAYS)
    recent = np.repeat(or_else(volatility, 1).mean(axis=1), 24)
    others = [term / prior_spread for term in spread_terms]
    terms = or_else(np.array([np.ones(len(size)), recent, *others]), 0)
    fitted = terms.compress(known, axis=1)
    gram = fitted @ fitted.T
    ridge = np.diag(PRIOR_HOURS * (gram.diagonal() + 1) / (known.sum() + 1))
    root = np.linalg.cholesky(gram + ridge)  # its transpose poses the same problem in a few rows
    mix, _ = nnls(root.T, np.linalg.solve(root, fitted @ relative[known] + ridge[0]))
    explained = np.maximum(mix @ terms, _MIN_SPREAD_SHARE)
    return np.asarray(prior_spread * average * explained * _hour_of_day_factor(relative / explained))


def _hour_of_day_factor(ratio: Floats) -> Floats:
    """Average a ratio near 1 by hour of the day, and repeat the result for every day."""
    by_day = ratio.reshape(-1, 24)
    days = np.count_nonzero(~np.isnan(by_day), axis=0)
    return np.tile((np.nansum(by_day, axis=0) + _EVEN_SPREAD_DAYS) / (days + _EVEN_SPREAD_DAYS), len(by_day))


def _fit_shape(standardised: Floats, tail_dof: float) -> Floats:
    """Blend the errors' quantiles with those of Student's t, and extend the tails in straight lines."""
    levels = ndtr(_SCORES[1:-1])
    quantiles = stdtrit(tail_dof, levels) * 0.85 / stdtrit(tail_dof, 0.75)  # mean absolute value near 1
    if hours := len(standardised):
        measured = np.interp(levels * (hours + 1) - 1, np.arange(hours), np.sort(standardised))
        quantiles = (hours * measured + PRIOR_HOURS * quantiles) / (hours + PRIOR_HOURS)
    reach = (_SCORES[-1] - _SCORES[-2]) / (_SCORES[-2] - _SCORES[-4])
    lowest = quantiles[0] - reach * (quantiles[2] - quantiles[0])
    highest = quantiles[-1] + reach * (quantiles[-1] - quantiles[-3])
    return np.concatenate([[lowest], quantiles, [highest]])


def _recent_calibration(scores: Floats) -> float:
    """Return the factor on the spread at which the 80 % interval would have held over the last two weeks."""
    recent = np.abs(scores[~np.isnan(scores)][-_CALIBRATION_HOURS:])
    needed = np.quantile(recent, 0.8) / ndtri(0.9) if len(recent) else 1
    return float((len(recent) * needed + PRIOR_HOURS) / (len(recent) + PRIOR_HOURS))


def _overnight_carry(scores: Floats) -> float:
    """Compare the correlation of neighbouring hours across midnight with that at any time of day.

    A new issue or a new auction starts each day, and may not repeat the last one's error.
    """
    before, after = scores[: TODAY - 1], scores[1:TODAY]
    usual = max(correlation(before, after, prior=0.8), 0.1)
    overnight = correlation(before[23::24], after[23::24], prior=0.7 * usual, prior_pairs=_PRIOR_DAYS)
    return float(np.clip(overnight / usual, 0, 1))
