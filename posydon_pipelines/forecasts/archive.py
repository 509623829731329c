"""The stored feeds, and the line between what a plan knew and what then happened."""

from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
import polars as pl

from posydon_pipelines.forecasts.feed_rules import review_prices, review_weather
from posydon_pipelines.forecasts.hourly import Floats, epoch_seconds, fill_short_gaps
from posydon_pipelines.forecasts.index import HourlyIndex, IssueIndex
from posydon_pipelines.forecasts.knowledge import (
    TODAY,
    TRAINING_DAYS,
    Knowledge,
    PastOutlooks,
    PriceRecord,
    WeatherRecord,
)
from posydon_pipelines.settings import Settings

_WEATHER_COLUMNS = ("wind_speed_ms", "wave_height_m")
_OUTLOOK_STEP_H = 6  # errors in neighbouring hours say much the same
_WEEK_H = 168


@dataclass(frozen=True)
class Weather:
    """What happened, hour by hour; NaN where it was not measured.

    Attributes:
        wind_speed_ms: Wind speed at hub height.
        wave_height_m: Significant wave height.
        price_usd_mwh: Price, with the incentive.
        filled_hours: Hours in which any of the three was interpolated.
    """

    wind_speed_ms: Floats
    wave_height_m: Floats
    price_usd_mwh: Floats
    filled_hours: int


class Archive:
    """The ``observations``, ``forecasts`` and ``prices`` tables, indexed by time."""

    def __init__(self, observations: pl.DataFrame, forecasts: pl.DataFrame, prices: pl.DataFrame) -> None:
        self._observed = {column: HourlyIndex(observations, column) for column in _WEATHER_COLUMNS}
        self._issues = {column: IssueIndex(forecasts, column) for column in _WEATHER_COLUMNS}
        self._prices = HourlyIndex(prices, "price_usd_mwh")
        self._price_forecasts = HourlyIndex(prices, "forecast_usd_mwh")

    def known_on(self, plan_date: date, settings: Settings, as_of_utc: datetime | None = None) -> Knowledge:
        """Gather what the plan of a day may use.

        That is the measurements of hours that ended before both the day's start and ``as_of_utc``, and
        the forecasts issued at or before ``as_of_utc``, which defaults to the day's start.

        Raises:
            MissingDataError: The day's wind or wave forecast is missing or stale, or there are no prices.
        """
        start_utc = settings.site.day_start_utc(plan_date)
        start_hour = epoch_seconds(start_utc) // 3600
        as_of_s = epoch_seconds(as_of_utc or start_utc)
        wind, waves = (self._weather(column, start_hour, as_of_s, settings) for column in _WEATHER_COLUMNS)
        prices = self._price_record(start_hour, as_of_s, settings)
        plan_hour = as_of_s / 3600 - start_hour
        warnings = (
            *review_weather("wind", wind, plan_date, plan_hour, settings),
            *review_weather("wave", waves, plan_date, plan_hour, settings),
            *review_prices(prices, plan_date),
        )
        return Knowledge(plan_date, wind, waves, prices, warnings)

    def truth(self, start_utc: datetime, hours: int, settings: Settings) -> Weather:
        """Return what happened from a time on, with short gaps interpolated. No plan may use it."""
        max_gap = settings.forecasts.max_gap_hours
        first_hour = epoch_seconds(start_utc) // 3600 - max_gap
        series, filled = zip(
            *(
                fill_short_gaps(index.window(first_hour, hours + 2 * max_gap), max_gap)
                for index in (*self._observed.values(), self._prices)
            ),
            strict=True,
        )
        wanted = slice(max_gap, max_gap + hours)
        wind, waves, price = (values[wanted] for values in series)
        filled_hours = int(np.any(filled, axis=0)[wanted].sum())
        return Weather(wind, waves, price + settings.prices.incentive_usd_mwh, filled_hours)

    def _weather(self, column: str, start_hour: int, as_of_s: int, settings: Settings) -> WeatherRecord:
        """Gather one variable. The forecast is read past the horizon, to close a short gap at its end."""
        max_gap, horizon_hours = settings.forecasts.max_gap_hours, settings.planning.horizon_hours
        first_hour, hours = start_hour - TODAY, TODAY + horizon_hours
        measured = self._observed[column].window(first_hour, hours, min(start_hour, as_of_s // 3600))
        observed, observed_filled = fill_short_gaps(measured, max_gap)

        issued, lead_h = self._replay(column, first_hour, hours + max_gap, as_of_s, settings)
        forecast, forecast_filled = fill_short_gaps(issued, max_gap)
        lead_h = np.where(forecast_filled, fill_short_gaps(lead_h, max_gap)[0], lead_h)
        return WeatherRecord(
            observed=observed,
            forecast=forecast[:hours],
            lead_h=lead_h[:hours],
            is_filled=observed_filled | forecast_filled[:hours],
            past_outlooks=self._past_outlooks(column, first_hour, as_of_s, observed),
        )

    def _replay(
        self, column: str, first_hour: int, hours: int, as_of_s: int, settings: Settings
    ) -> tuple[Floats, Floats]:
        """Return the values and leads that a plan at this time of day had on each day, today included.

        A past day that had no usable forecast takes the latest one known now, which may look back on it.
        """
        issues, index = self._issues[column], np.arange(hours)
        days_ago = np.maximum(TRAINING_DAYS - index // 24, 0)
        values, lead_h = issues.latest(first_hour + index, as_of_s - 86400 * days_ago)
        age_h = lead_h - index % 24 + min(as_of_s / 3600 - first_hour - TODAY, 0)
        unusable = index[(days_ago > 0) & (np.isnan(values) | (age_h > settings.forecasts.max_age_hours))]
        values[unusable], lead_h[unusable] = issues.latest(first_hour + unusable, np.array(as_of_s))
        return values, lead_h

    def _past_outlooks(self, column: str, first_hour: int, as_of_s: int, observed: Floats) -> PastOutlooks:
        """Sample the dated forecasts that earlier plans had for hours that have since been measured."""
        measured = np.flatnonzero(~np.isnan(observed))[::_OUTLOOK_STEP_H]
        days_ahead = np.arange((len(observed) - TODAY) // 24, 0, -1)
        hour = np.repeat(measured, len(days_ahead))
        days_ago = TRAINING_DAYS - hour // 24 + np.tile(days_ahead, len(measured))
        forecast, lead_h = self._issues[column].latest(first_hour + hour, as_of_s - 86400 * days_ago)
        dated = ~np.isnan(lead_h)
        return PastOutlooks(hour[dated], lead_h[dated], forecast[dated])

    def _price_record(self, start_hour: int, as_of_s: int, settings: Settings) -> PriceRecord:
        max_gap = settings.forecasts.max_gap_hours
        first_hour, hours = start_hour - TODAY, TODAY + settings.planning.horizon_hours
        known_until = start_hour + 24 if settings.prices.day_ahead_known else min(start_hour, as_of_s // 3600)
        observed = history = self._prices.window(first_hour, hours, known_until)
        forecast, _ = fill_short_gaps(self._price_forecasts.window(first_hour, hours), max_gap)
        last_hour = self._prices.last_hour_before(known_until)
        if last_hour is None:
            return PriceRecord(observed, forecast, history, age_h=None)
        age_h = start_hour - last_hour - 1
        if age_h > TODAY // 2:
            history = self._prices.window(first_hour - age_h // _WEEK_H * _WEEK_H, hours, known_until)
        return PriceRecord(observed, forecast, history, age_h)
