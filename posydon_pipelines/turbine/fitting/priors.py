"""The priors and sigma of equation (1), estimated from many components' histories."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pydantic import ValidationError
from scipy.optimize import brentq

from posydon_pipelines.errors import InputError
from posydon_pipelines.settings.turbine import Degradation
from posydon_pipelines.turbine.arrays import Floats


@dataclass(frozen=True, eq=False)
class History:
    """One component's readings, at rising ages in equivalent days since it was new."""

    age_days: Floats
    signal: Floats

    @cached_property
    def span_days(self) -> float:
        """Time from the first reading to the last."""
        return float(self.age_days[-1] - self.age_days[0])

    @cached_property
    def slope(self) -> float:
        """Mean rise in a day, or 0 with one reading."""
        return float(self.signal[-1] - self.signal[0]) / self.span_days if self.span_days else 0.0

    @cached_property
    def residuals(self) -> Floats:
        """Each step's departure from the slope, per square root of a day."""
        steps = np.diff(self.age_days)
        residuals: Floats = (np.diff(self.signal) - self.slope * steps) / np.sqrt(steps)
        return residuals

    def until(self, threshold: float) -> "History":
        """Drop the readings after the first one at or past the threshold."""
        crossed = np.flatnonzero(self.signal >= threshold)
        end = crossed[0] + 1 if crossed.size else None
        return History(self.age_days[:end], self.signal[:end])

    def failure_age_days(self, threshold: float) -> float | None:
        """Return when the last step crossed the threshold, or None if the history is censored."""
        if self.signal[-1] < threshold:
            return None
        return float(np.interp(threshold, self.signal[-2:], self.age_days[-2:]))


def fit_priors(histories: Sequence[History], threshold: float) -> Degradation:
    """Fit the settings to the signals themselves, so that a censored history counts like any other.

    Sigma comes from the scatter about each unit's own slope. The priors' spreads are what is left of the
    differences between units once that noise is taken out.

    Raises:
        InputError: The histories are too few, or do not rise to the threshold.
    """
    sloped = [history for history in histories if history.span_days > 0]
    freedom = sum(history.residuals.size - 1 for history in sloped)
    if len(sloped) < 2 or freedom < 1:
        raise InputError(
            "too few readings up to the threshold: two units need two each, and one of them a third. "
            "Add histories, or check --threshold: the signal must rise to it"
        )
    squares = sum(float(history.residuals @ history.residuals) for history in sloped)
    largest_rise = max(abs(history.slope) * history.span_days**0.5 for history in sloped)
    if largest_rise == 0 or sum(history.slope for history in sloped) <= 0:
        raise InputError("the signal does not rise with time. If it falls, negate it and the threshold")
    noise_var = max(squares / freedom, (1e-6 * largest_rise) ** 2)
    slopes, spans = np.array([(history.slope, history.span_days) for history in sloped]).T
    drift_mean, drift_var = _random_effect(slopes, noise_var / spans)
    level_mean, level_var = _fit_level(histories, drift_mean, drift_var, noise_var)
    try:
        return Degradation(
            threshold=threshold,
            level_mean=level_mean,
            level_sd=level_var**0.5,
            drift_mean_per_day=drift_mean,
            drift_sd_per_day=drift_var**0.5,
            sigma_per_sqrt_day=noise_var**0.5,
        )
    except ValidationError as error:
        fault = error.errors()[0]
        reason = " ".join([*map(str, fault["loc"]), fault["msg"].removeprefix("Value error, ")])
        raise InputError(f"the fit is unusable ({reason}). Check --threshold and the time unit") from None


def _fit_level(
    histories: Sequence[History], drift_mean: float, drift_var: float, noise_var: float
) -> tuple[float, float]:
    """Carry each first reading back to age 0 along the unit's own posterior drift, and pool them."""
    age, signal, slope, span = np.array(
        [(history.age_days[0], history.signal[0], history.slope, history.span_days) for history in histories]
    ).T
    gain = drift_var / (noise_var + drift_var * span)
    drift = drift_mean + gain * span * (slope - drift_mean)
    return _random_effect(signal - drift * age, noise_var * (age + gain * age**2 + 1e-12 * span.max()))


def _random_effect(values: Floats, error_var: Floats) -> tuple[float, float]:
    """Return the mean and variance of quantities measured with known errors (Paule and Mandel's method)."""

    def mean(variance: float) -> float:
        return float(np.average(values, weights=1 / (variance + error_var)))

    def excess_scatter(variance: float) -> float:
        return float(np.sum((values - mean(variance)) ** 2 / (variance + error_var))) - (values.size - 1)

    most = 2 * float(values.var(ddof=1))
    if most == 0 or excess_scatter(0.0) <= 0:
        return mean(0.0), 0.0
    variance = float(brentq(excess_scatter, 0.0, most, xtol=1e-12 * most))
    return mean(variance), variance
