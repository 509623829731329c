"""The predictive distribution of the electricity price, with or without a forecast from the user."""

import numpy as np

from posydon_pipelines.forecasts.error_model import ErrorModel, Prior, fit_errors
from posydon_pipelines.forecasts.hourly import Floats, earlier_days_average, moving_average
from posydon_pipelines.forecasts.knowledge import TODAY, PriceRecord
from posydon_pipelines.forecasts.predictive import Predictive, undated_skill
from posydon_pipelines.settings import Settings

_PROFILE_MEMORY_DAYS = 10
_LEVEL_DRIFT_DAYS = 25  # the price level wanders, which doubles the profile's error variance in this time
_SPIKE_QUANTILES = (0.01, 0.99)
_MIN_LEVEL_USD_MWH = 5.0


def fit_prices(record: PriceRecord, settings: Settings) -> Predictive:
    """Model the price before the incentive: the user's forecast where there is one, else recent history."""
    profile = _daily_profile(record)
    has_forecast = ~np.isnan(record.forecast[TODAY:])
    skill = has_forecast * undated_skill(len(has_forecast), settings.forecasts.fade_days)
    days_since_price = (np.arange(len(skill)) + (record.age_h or 0)) // 24
    doubt = np.sqrt((1 - skill**2) * (1 + np.clip(days_since_price / _LEVEL_DRIFT_DAYS, 0, 3)))
    return Predictive(
        forecast=_fit_given_forecast(record, profile) if skill.any() else None,
        climate=_fit_history(record, profile) if doubt.any() else None,
        skill=skill,
        doubt=doubt,
    )


def _daily_profile(record: PriceRecord) -> Floats:
    """Return for each hour the recent average of that hour of the day, from earlier days only.

    In the horizon, an hour of the day that has never had a price takes the average of all prices.
    """
    prices = record.forecast if record.age_h is None else record.history
    present = prices[~np.isnan(prices)]
    tamed = np.clip(prices, *np.quantile(present, _SPIKE_QUANTILES))
    profile = earlier_days_average(tamed.reshape(-1, 24), _PROFILE_MEMORY_DAYS).ravel()
    profile[TODAY:] = np.nan_to_num(profile[TODAY:], nan=present.mean())
    return profile


def _prior(forecast: Floats, share: float, memory_h: float) -> Prior:
    """Assume errors of a share of the price level, itself halfway between the hour's and the average."""
    average = max(float(np.nanmean(np.abs(forecast))), _MIN_LEVEL_USD_MWH)
    level = np.nan_to_num(np.abs(forecast), nan=average)
    return Prior(share * (level + average) / 2, memory_h, tail_dof=3)


def _fit_given_forecast(record: PriceRecord, profile: Floats) -> ErrorModel:
    forecast = record.forecast
    smooth = moving_average(forecast, 5)
    above_usual = forecast - profile
    return fit_errors(
        record.observed,
        forecast,
        _prior(forecast, share=0.15, memory_h=8),
        bias_terms=[
            forecast - np.nanmean(forecast),
            forecast - smooth,
            above_usual,
            moving_average(above_usual, 25),
        ],
        spread_terms=[np.maximum(forecast - np.nanmin(profile), 0), np.abs(above_usual)],
    )


def _fit_history(record: PriceRecord, profile: Floats) -> ErrorModel:
    """Correct the daily profile by the day of the week, whichever days are the market's weekend."""
    prior = _prior(profile, share=0.25, memory_h=24)
    weekday = np.arange(len(profile)) // 24 % 7
    return fit_errors(
        record.history,
        profile,
        prior,
        bias_terms=[prior.spread * (weekday == day) for day in range(7)],
        spread_terms=[np.maximum(profile - np.nanmin(profile), 0)],
        use_latest=not np.isnan(record.observed[TODAY - 7 * 24 :]).all(),
    )
