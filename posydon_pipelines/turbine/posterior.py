"""Equation (2): the posterior of a component's initial level and drift."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.settings.turbine import Degradation
from posydon_pipelines.turbine.arrays import Floats


@dataclass(frozen=True, eq=False)
class Readings:
    """The first and last reading of each turbine's present life, NaN where there is none yet.

    Readings in between add nothing, however they are spaced: a Wiener path between two known points does
    not depend on its drift. Ages are equivalent days, the integral of wear (3) since the life began.
    """

    first_age_days: Floats
    first_signal: Floats
    last_age_days: Floats
    last_signal: Floats


@dataclass(frozen=True, eq=False)
class Posterior:
    """For each turbine, the bivariate normal of the initial level (alpha) and the daily drift (beta)."""

    level_mean: Floats
    level_sd: Floats
    drift_mean: Floats
    drift_sd: Floats
    correlation: Floats


def posterior(readings: Readings, degradation: Degradation) -> Posterior:
    """Update the independent Gaussian priors with the readings.

    Two Kalman steps, which unlike the precision form allow a prior or a reading to be exact: the rise from
    first to last reading informs the drift, then the first reading informs level and drift together.
    """
    drift, drift_var = _drift_given_rise(readings, degradation)
    is_read = ~np.isnan(readings.first_signal + readings.first_age_days)
    age = np.where(is_read, readings.first_age_days, 0.0)
    level_var = degradation.level_sd**2
    noise_var = degradation.sigma_per_sqrt_day**2 * age
    growth_var = drift_var * age**2

    surprise = np.where(is_read, readings.first_signal - degradation.level_mean - drift * age, 0.0)
    precision = is_read * _ratio(np.ones_like(age), level_var + growth_var + noise_var)
    level_sd = np.sqrt(level_var * np.where(is_read, (growth_var + noise_var) * precision, 1.0))
    drift_sd = np.sqrt(drift_var * np.where(age > 0, (level_var + noise_var) * precision, 1.0))
    return Posterior(
        level_mean=degradation.level_mean + level_var * precision * surprise,
        level_sd=level_sd,
        drift_mean=drift + drift_var * age * precision * surprise,
        drift_sd=drift_sd,
        correlation=_ratio(-level_var * drift_var * age * precision, level_sd * drift_sd),
    )


def _drift_given_rise(readings: Readings, degradation: Degradation) -> tuple[Floats, Floats]:
    """Return the drift's mean and variance. A rise over no equivalent time says nothing about it."""
    elapsed = readings.last_age_days - readings.first_age_days
    rise = readings.last_signal - readings.first_signal
    has_run = (elapsed > 0) & ~np.isnan(rise)
    elapsed, rise = np.where(has_run, elapsed, 0.0), np.where(has_run, rise, 0.0)
    prior, noise_var = degradation.drift_mean_per_day, degradation.sigma_per_sqrt_day**2
    gain = degradation.drift_sd_per_day**2 / (noise_var + degradation.drift_sd_per_day**2 * elapsed)
    return prior + gain * (rise - prior * elapsed), gain * noise_var


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Divide, giving 0 where the divisor is 0."""
    return np.divide(top, bottom, out=np.zeros_like(bottom), where=bottom > 0)
