"""The paper's parameters f (power) and F (wear), by period, yaw level and scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.model import TurbineModel


@dataclass(frozen=True, eq=False)
class FTables:
    """Arrays of shape (24 + D, J, S): today's hours, then the D outlook days.

    Attributes:
        power: Share of rated power.
        wear: Days of life used per day of running.
    """

    power: Floats
    wear: Floats


def f_tables(model: TurbineModel, wind_ms: Floats, yaw_deg: Floats | Sequence[float]) -> FTables:
    """Tabulate power and wear for hourly wind scenarios of shape (S, 24 (D + 1)) and J yaw levels.

    An outlook day takes the mean of its hourly values. Wear is so convex in wind that its value at the
    day's mean wind would be far too low.
    """
    wind = np.ascontiguousarray(wind_ms.T)
    yaw = np.asarray(yaw_deg, dtype=np.float64)[:, None, None]
    return FTables(power=_by_period(model.power(wind, yaw)), wear=_by_period(model.wear(wind, yaw)))


def _by_period(hourly: Floats) -> Floats:
    levels, hours, scenarios = hourly.shape
    days = hourly.reshape(levels, hours // 24, 24, scenarios)
    periods = np.concatenate([days[:, 0], days[:, 1:].mean(axis=2)], axis=1)
    return np.ascontiguousarray(periods.transpose(1, 0, 2))
