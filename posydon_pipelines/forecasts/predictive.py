"""The distribution of one variable over the horizon: a corrected forecast that gives way to climatology."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.forecasts.error_model import ErrorModel
from posydon_pipelines.forecasts.hourly import Floats
from posydon_pipelines.forecasts.knowledge import TODAY


@dataclass(frozen=True)
class Predictive:
    """Two models and their weights in each hour of the horizon.

    Attributes:
        forecast: The short-range forecast and its errors; None if no hour uses it.
        climate: The usual value and departures from it; None if no hour uses it.
        skill: Weight of the forecast, from 1 down to 0.
        doubt: Weight of a random departure from the usual value, from 0 up to about 1.
    """

    forecast: ErrorModel | None
    climate: ErrorModel | None
    skill: Floats
    doubt: Floats

    def draw(self, shocks: Floats) -> Floats:
        """Return a path for each scenario, from shocks of shape (2 models, scenarios, hours)."""
        values = np.zeros(shocks.shape[1:])
        if self.forecast:
            values += self.skill * np.nan_to_num(
                self.forecast.centre[TODAY:] + self.forecast.errors(shocks[0])
            )
        if self.climate:
            values += (1 - self.skill) * self.climate.centre[TODAY:] + self.doubt * self.climate.errors(
                shocks[1]
            )
        return values


def undated_skill(hours: int, fade_days: float | None) -> Floats:
    """Return the weight of a forecast without issue times: 1 today, then fading if that is asked for."""
    if fade_days is None:
        return np.ones(hours)
    return np.exp(-np.maximum(np.arange(hours) - 23, 0) / (24 * fade_days))
