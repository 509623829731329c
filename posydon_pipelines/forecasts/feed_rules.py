"""When the feeds are too poor to plan on, and when they only deserve a warning."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.forecasts.hourly import Floats
from posydon_pipelines.forecasts.knowledge import TODAY, PriceRecord, WeatherRecord
from posydon_pipelines.settings import Settings

_ENOUGH_HISTORY_DAYS = 7
_OLD_MEASUREMENT_H = 48
_DAY = slice(TODAY, TODAY + 24)


def review_weather(
    name: str, record: WeatherRecord, plan_date: date, plan_hour: float, settings: Settings
) -> Iterator[str]:
    """Yield the warnings about the wind or wave feeds.

    Args:
        name: "wind" or "wave".
        record: What is known of it.
        plan_date: The planning day.
        plan_hour: When the plan is made, in hours after the day's start.
        settings: The farm's settings.

    Raises:
        MissingDataError: The day's forecast is missing or too old.
    """
    _require_forecast(name, record, plan_date, min(plan_hour, settings.access.first_light_hour))
    yield from _review_age(name, record, plan_date, plan_hour, settings)
    if missing := np.isnan(record.forecast[TODAY:]).sum():
        yield (
            f"The {name} forecast is short: climatology stands in for {missing} of the "
            f"{settings.planning.horizon_hours} hours planned."
        )
    if filled := record.is_filled[TODAY - 24 :].sum():
        yield f"Short gaps in the {name} forecast or yesterday's observations were interpolated: {filled} h."
    if np.isnan(record.observed).all():
        yield f"There are no recent {name} observations: the forecast's errors follow stated priors."
        return
    yield from _review_history(f"{name} observations with forecasts", record.observed - record.forecast)
    if np.isnan(record.observed[TODAY - _OLD_MEASUREMENT_H :]).all():
        yield f"There are no {name} observations in the {_OLD_MEASUREMENT_H} h before the day."


def review_prices(record: PriceRecord, plan_date: date) -> Iterator[str]:
    """Yield the warnings about the price feed.

    Raises:
        MissingDataError: There is neither an earlier price nor a price forecast.
    """
    unforecast = np.isnan(record.forecast[TODAY:]) & np.isnan(record.observed[TODAY:])
    if record.age_h is None:
        if unforecast.all():
            raise MissingDataError(
                f"Cannot plan {plan_date}: the price feed has no earlier price and no forecast. Load prices "
                "with `posydon ingest` or `posydon fetch pjm`, and check prices.shift_days."
            )
        yield "There is no price history: the price forecast's errors follow stated priors."
    else:
        yield from _review_history("prices", record.history)
        if record.age_h > _OLD_MEASUREMENT_H:
            yield f"The latest price is {record.age_h / 24:.0f} days old."
    if unforecast.any() and not np.isnan(record.forecast[TODAY:]).all():
        yield f"The price forecast is short: the usual daily profile stands in for {unforecast.sum()} h."


def _require_forecast(name: str, record: WeatherRecord, plan_date: date, first_needed_hour: float) -> None:
    missing = np.isnan(record.forecast[_DAY]) & (np.arange(1, 25) > first_needed_hour)
    if missing.any():
        raise MissingDataError(
            f"Cannot plan {plan_date}: the {name} forecast is missing for {missing.sum()} of the day's "
            f"hours, from {missing.argmax():02d}:00 standard time. Load a {name} forecast issued before the "
            "plan with `posydon ingest` or `posydon fetch open-meteo`."
        )


def _review_age(
    name: str, record: WeatherRecord, plan_date: date, plan_hour: float, settings: Settings
) -> Iterator[str]:
    """Judge the oldest issue that the day relies on, at the plan's time or the day's start if earlier."""
    ages_h = record.lead_h[_DAY] - np.arange(24) + min(plan_hour, 0)
    age_h = np.nan_to_num(ages_h).max()
    if age_h > settings.forecasts.max_age_hours:
        raise MissingDataError(
            f"Cannot plan {plan_date}: the {name} forecast is stale, {age_h:.0f} h old where "
            f"forecasts.max_age_hours allows {settings.forecasts.max_age_hours:g}. Load a newer one with "
            "`posydon ingest` or `posydon fetch open-meteo`."
        )
    if age_h > settings.forecasts.warn_age_hours:
        yield f"The {name} forecast is stale: it is {age_h:.0f} h old."


def _review_history(what: str, values: Floats) -> Iterator[str]:
    hours = np.count_nonzero(~np.isnan(values))
    if hours < 24 * _ENOUGH_HISTORY_DAYS:
        yield f"There is little history, {hours} h of {what}: the scenarios lean on stated priors."
