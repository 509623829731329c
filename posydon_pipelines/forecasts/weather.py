"""The predictive distributions of wind speed and wave height."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import isotonic_regression

from posydon_pipelines.forecasts.error_model import ErrorModel, Prior, fit_errors
from posydon_pipelines.forecasts.hourly import Floats, moving_average
from posydon_pipelines.forecasts.knowledge import TODAY, WeatherRecord
from posydon_pipelines.forecasts.predictive import Predictive, undated_skill
from posydon_pipelines.settings import Settings

_ABSOLUTE_PER_SD = math.sqrt(2 / math.pi)  # of a normal distribution
_WAVE_VARIATION = 0.5  # standard deviation of the wave height over its mean
_PRIOR_SKILL_DAYS = 6.0  # a dated forecast's weight falls to 1/e this long after its first day
_PRIOR_OUTLOOK_PAIRS = 20


@dataclass(frozen=True)
class _Priors:
    """A variable's usual value, departures from that, and errors of its short-range forecast."""

    usual: float
    climate: Prior
    forecast: Prior


def fit_wind(record: WeatherRecord, settings: Settings) -> Predictive:
    """Model the wind speed, starting from the site's Weibull climate."""
    shape, scale = settings.site.weibull_shape, settings.site.weibull_scale_ms
    mean = scale * math.gamma(1 + 1 / shape)
    deviation = math.sqrt(scale**2 * math.gamma(1 + 2 / shape) - mean**2)
    priors = _Priors(
        usual=mean,
        climate=Prior(_ABSOLUTE_PER_SD * deviation, memory_h=18, tail_dof=30),
        forecast=Prior(spread=1.5, memory_h=5, tail_dof=6),
    )
    return _fit(record, priors, settings.forecasts.fade_days)


def fit_root_waves(record: WeatherRecord, settings: Settings) -> Predictive:
    """Model the square root of the wave height, so that errors grow with the height."""
    root_mean = math.sqrt(settings.site.mean_wave_height_m)
    deviation = root_mean * _WAVE_VARIATION / 2
    priors = _Priors(
        usual=math.sqrt(root_mean**2 - deviation**2),
        climate=Prior(_ABSOLUTE_PER_SD * deviation, memory_h=30, tail_dof=30),
        forecast=Prior(spread=0.1, memory_h=10, tail_dof=6),
    )
    roots = replace(
        record,
        observed=_root(record.observed),
        forecast=_root(record.forecast),
        past_outlooks=replace(record.past_outlooks, forecast=_root(record.past_outlooks.forecast)),
    )
    return _fit(roots, priors, settings.forecasts.fade_days)


def _root(height_m: Floats) -> Floats:
    return np.sqrt(np.maximum(height_m, 0))


def _fit(record: WeatherRecord, priors: _Priors, fade_days: float | None) -> Predictive:
    forecast = _fit_short_range(record, priors)
    is_dated = ~np.isnan(record.lead_h[TODAY:])
    skill = np.where(np.isnan(record.forecast[TODAY:]), 0, undated_skill(len(is_dated), fade_days))
    doubt = np.sqrt(1 - skill**2)
    if not is_dated.any() and not doubt.any():
        return Predictive(forecast, None, skill, doubt)
    usual = np.full(len(record.observed), priors.usual)
    climate = fit_errors(record.observed, usual, priors.climate, use_latest=False)
    if is_dated.any():
        skill[is_dated], doubt[is_dated] = (
            weights[is_dated] for weights in _weights_by_lead(record, forecast, climate)
        )
    return Predictive(forecast, climate, skill, doubt)


def _fit_short_range(record: WeatherRecord, priors: _Priors) -> ErrorModel:
    """Let the bias depend on the forecast's level, its short swings and its trend (an error of timing)."""
    forecast = record.forecast
    smooth = moving_average(forecast, 5)
    trend = np.gradient(smooth)
    return fit_errors(
        record.observed,
        forecast,
        priors.forecast,
        bias_terms=[
            forecast - priors.usual,
            3 * (forecast - smooth),
            smooth - moving_average(forecast, 25),
            3 * trend,
        ],
        spread_terms=[np.maximum(smooth, 0), moving_average(np.abs(np.gradient(forecast)), 7)],
    )


def _weights_by_lead(
    record: WeatherRecord, forecast: ErrorModel, climate: ErrorModel
) -> tuple[Floats, Floats]:
    """Return each horizon hour's skill and doubt, from how earlier outlooks fared at the same lead.

    Leads count from the age that the forecast usually has at the day's start, as the short-range model
    was fitted at that age. Skill can only fall with lead, and doubt only rise.
    """
    ages_h = (record.lead_h - np.arange(len(record.lead_h)) % 24)[~np.isnan(forecast.scores + record.lead_h)]
    usual_age_h = max(float(np.median(ages_h)), 0) if len(ages_h) else 0
    lead_h = np.nan_to_num(record.lead_h[TODAY:]) - usual_age_h
    days = max(int(lead_h.max() // 24), 1)

    past = record.past_outlooks
    day = ((past.lead_h - usual_age_h) // 24).astype(int) - 1
    used = (day >= 0) & (day < days)
    day, hour = day[used], past.hour[used]
    usual, climate_sd = climate.centre[-1], climate.spread[hour] / _ABSOLUTE_PER_SD
    said = (_corrected(past.forecast[used], record, forecast) - usual) / climate_sd
    happened = (record.observed[hour] - usual) / climate_sd

    def average(values: Floats, prior: Floats | float) -> Floats:
        return np.asarray((np.bincount(day, values, days) + _PRIOR_OUTLOOK_PAIRS * prior) / pairs)

    pairs = np.bincount(day, minlength=days) + _PRIOR_OUTLOOK_PAIRS
    centres_h = 24.0 * np.arange(days) + 36
    prior_skill = np.exp(-(((centres_h - 12) / (24 * _PRIOR_SKILL_DAYS)) ** 1.5))
    skill = average(said * happened, prior_skill) / average(said**2, 1)
    skill = np.clip(isotonic_regression(skill, weights=pairs, increasing=False).x, 0, 1)
    short_range = np.nan_to_num(forecast.scores * 0 + forecast.spread)[hour] / climate.spread[hour]
    unexplained = (happened - skill[day] * said) ** 2 - (skill[day] * short_range) ** 2
    variance = isotonic_regression(average(unexplained, 1 - prior_skill**2), weights=pairs).x
    knots_h = np.concatenate([[23], centres_h])
    return (
        np.interp(lead_h, knots_h, np.concatenate([[1], skill])),
        np.sqrt(np.interp(lead_h, knots_h, np.concatenate([[0], np.maximum(variance, 0)]))),
    )


def _corrected(values: Floats, record: WeatherRecord, forecast: ErrorModel) -> Floats:
    """Apply the straight line nearest to the short-range correction to lone forecast values."""
    present = ~np.isnan(record.forecast)
    raw, centre = record.forecast[present], forecast.centre[present]
    slope = np.mean((raw - raw.mean()) * centre) / (raw.var() + 1e-9)
    return np.asarray(centre.mean() + slope * (values - raw.mean()))
