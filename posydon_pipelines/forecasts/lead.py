"""How a forecast's skill falls with lead, learnt from the archive's earlier outlooks."""

import numpy as np
from scipy.optimize import isotonic_regression

from posydon_pipelines.forecasts.error_model import ABSOLUTE_PER_SD, CHANGE_ALLOWANCE, ErrorModel
from posydon_pipelines.forecasts.hourly import Floats, Integers, or_else
from posydon_pipelines.forecasts.knowledge import TODAY, WeatherRecord

_PRIOR_SKILL_DAYS = 6.0  # without history, a forecast's weight falls to 1/e in this time
_PRIOR_PAIRS = 20


def weights_by_lead(
    record: WeatherRecord, forecast: ErrorModel, climate: ErrorModel
) -> tuple[Floats, Floats]:
    """Return the skill and doubt of each horizon hour, as ``Predictive`` defines them.

    Leads count from the age that the forecast usually has at the day's start, as the short-range model
    was fitted at that age.
    """
    usual_age_h = _usual_age_h(record)
    lead_h = or_else(record.lead_h[TODAY:], 0) - usual_age_h
    days = max(int(lead_h.max() // 24), 1)

    past = record.past_outlooks
    outlook_day = ((past.lead_h - usual_age_h) // 24).astype(int) - 1
    used = (outlook_day >= 0) & (outlook_day < days)
    hour = past.hour[used]
    usual, climate_sd = climate.centre[hour], climate.spread[hour] / ABSOLUTE_PER_SD
    skill, variance = _fit_by_day(
        outlook_day[used],
        days,
        said=(_corrected(past.forecast[used], record, forecast) - usual) / climate_sd,
        happened=(record.observed[hour] - usual) / climate_sd,
        short_range_sd=forecast.spread[hour] / climate.spread[hour],
    )
    knots_h = np.concatenate([[23], 24 * np.arange(days) + 36])  # the end of today, then each noon
    return (
        np.interp(lead_h, knots_h, np.concatenate([[1], skill])),
        CHANGE_ALLOWANCE * np.sqrt(np.interp(lead_h, knots_h, np.concatenate([[0], variance]))),
    )


def _usual_age_h(record: WeatherRecord) -> float:
    ages_h = record.lead_h - np.arange(len(record.lead_h)) % 24
    verified = ages_h[~np.isnan(ages_h + record.observed)]
    return max(float(np.median(verified)), 0) if len(verified) else 0


def _corrected(values: Floats, record: WeatherRecord, forecast: ErrorModel) -> Floats:
    """Apply the straight line nearest to the short-range correction to lone forecast values."""
    present = ~np.isnan(record.forecast)
    raw, centre = record.forecast[present], forecast.centre[present]
    slope = np.mean((raw - raw.mean()) * centre) / (raw.var() + 1e-9)
    return np.asarray(centre.mean() + slope * (values - raw.mean()))


def _fit_by_day(
    day: Integers, days: int, said: Floats, happened: Floats, short_range_sd: Floats
) -> tuple[Floats, Floats]:
    """Regress what happened on what was said, both in the climate's standard deviations.

    Returns:
        For each outlook day the slope, which can only fall with lead, and the variance that neither it
        nor short-range errors explain, which can only rise.
    """
    pairs = np.bincount(day, minlength=days) + _PRIOR_PAIRS

    def average(values: Floats, prior: Floats | float) -> Floats:
        return np.asarray((np.bincount(day, values, days) + _PRIOR_PAIRS * prior) / pairs)

    prior_slope = np.exp(-(((np.arange(days) + 1) / _PRIOR_SKILL_DAYS) ** 1.5))
    slope = average(said * happened, prior_slope) / average(said**2, 1)
    slope = np.clip(isotonic_regression(slope, weights=pairs, increasing=False).x, 0, 1)
    unexplained = (happened - slope[day] * said) ** 2 - (slope[day] * short_range_sd) ** 2
    variance = isotonic_regression(average(unexplained, 1 - prior_slope**2), weights=pairs).x
    return slope, np.maximum(variance, 0)
