"""What a plan may know.

Every hourly array here runs from ``TRAINING_DAYS`` before the planning day to the end of the horizon, so
that the day's first hour has the index ``TODAY``.
"""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from posydon_pipelines.forecasts.hourly import Flags, Floats, Integers

TRAINING_DAYS = 120
TODAY = 24 * TRAINING_DAYS


@dataclass(frozen=True)
class PastOutlooks:
    """A sample of what dated forecasts said on earlier days about the days after them.

    Attributes:
        hour: Index of the hour that was forecast.
        lead_h: Hours from the issue to that hour.
        forecast: The forecast value.
    """

    hour: Integers
    lead_h: Floats
    forecast: Floats


@dataclass(frozen=True)
class WeatherRecord:
    """What is known of the wind or of the waves.

    Attributes:
        observed: Measurements; NaN from the plan's time on.
        forecast: For each past day the forecast that its own plan had, then the current one.
        lead_h: Hours from the issue to each forecast hour; NaN without an issue time.
        is_filled: Hours whose measurement or forecast was interpolated.
        past_outlooks: Evidence of how skill falls with lead.
    """

    observed: Floats
    forecast: Floats
    lead_h: Floats
    is_filled: Flags
    past_outlooks: PastOutlooks


@dataclass(frozen=True)
class PriceRecord:
    """What is known of prices, before the incentive.

    Attributes:
        observed: Prices; NaN from the plan's time on, or from tomorrow if day-ahead prices are known.
        forecast: The user's price forecast, if any.
        history: ``observed``, or if that ended months ago the latest prices, moved on by whole weeks.
        age_h: Hours from the end of the latest price to the day's start; None without any.
    """

    observed: Floats
    forecast: Floats
    history: Floats
    age_h: int | None


@dataclass(frozen=True)
class Knowledge:
    """Everything, and only what, the plan of one day may use.

    Attributes:
        plan_date: The planning day.
        wind: Wind speed at hub height, m/s.
        waves: Significant wave height, m.
        prices: Prices, USD/MWh.
        warnings: What the planner should know of the data's shortcomings.
    """

    plan_date: date
    wind: WeatherRecord
    waves: WeatherRecord
    prices: PriceRecord
    warnings: tuple[str, ...]

    @cached_property
    def digest(self) -> str:
        """A hash of the data, which changes when a feed that this day used is corrected."""
        arrays = [self.prices.observed, self.prices.forecast, self.prices.history]
        for record in (self.wind, self.waves):
            outlooks = record.past_outlooks
            arrays += [record.observed, record.forecast, record.lead_h, outlooks.lead_h, outlooks.forecast]
        return hashlib.blake2b(b"".join(array.tobytes() for array in arrays), digest_size=16).hexdigest()
