"""The predictive distributions of wind speed and wave height."""

import math
from dataclasses import dataclass, replace

import numpy as np

from posydon_pipelines.forecasts.error_model import ABSOLUTE_PER_SD, ErrorModel, Prior, fit_errors
from posydon_pipelines.forecasts.hourly import Floats, moving_average
from posydon_pipelines.forecasts.knowledge import TODAY, WeatherRecord
from posydon_pipelines.forecasts.lead import weights_by_lead
from posydon_pipelines.forecasts.predictive import Predictive, undated_skill
from posydon_pipelines.settings import Settings

_WAVE_VARIATION = 0.5  # standard deviation of the wave height over its mean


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
        climate=Prior(ABSOLUTE_PER_SD * deviation, memory_h=18, tail_dof=30),
        forecast=Prior(spread=1.5, memory_h=5, tail_dof=6),
    )
    return _fit(record, priors, settings.forecasts.fade_days)


def fit_root_waves(record: WeatherRecord, settings: Settings) -> Predictive:
    """Model the square root of the wave height, so that errors grow with the height."""
    root_mean = math.sqrt(settings.site.mean_wave_height_m)
    deviation = root_mean * _WAVE_VARIATION / 2
    priors = _Priors(
        usual=math.sqrt(root_mean**2 - deviation**2),
        climate=Prior(ABSOLUTE_PER_SD * deviation, memory_h=30, tail_dof=30),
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
    climate = fit_errors(record.observed, usual, priors.climate, use_latest=False).about_its_mean()
    if is_dated.any():
        skill[is_dated], doubt[is_dated] = (
            weights[is_dated] for weights in weights_by_lead(record, forecast, climate)
        )
    return Predictive(forecast, climate, skill, doubt)


def _fit_short_range(record: WeatherRecord, priors: _Priors) -> ErrorModel:
    """Let the bias depend on the forecast's level, its short swings and its trend (an error of timing).

    The factors bring the terms to a like size, so that the ridge holds each back alike.
    """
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
