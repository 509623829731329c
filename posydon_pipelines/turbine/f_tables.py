"""The paper's parameters f (power) and F (wear), by period, yaw level and scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.model import TurbineModel

_BLOCK_VALUES = 22_000  # scenarios are taken in blocks whose working arrays stay in the cache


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
    yaw = np.asarray(yaw_deg, dtype=np.float64)[:, None, None]
    scenarios, hours = wind_ms.shape
    power, wear = np.empty((2, 23 + hours // 24, yaw.size, scenarios))
    step = max(_BLOCK_VALUES // (hours * yaw.size), 1)
    for start in range(0, scenarios, step):
        block = slice(start, start + step)
        power[..., block] = _by_period(model.power(wind_ms[block], yaw))
        wear[..., block] = _by_period(model.wear(wind_ms[block], yaw))
    return FTables(power, wear)


def _by_period(hourly: Floats) -> Floats:
    """Turn (J, S, H) into (24 + D, J, S)."""
    days = hourly.reshape(*hourly.shape[:2], -1, 24)
    return np.concatenate([days[:, :, 0], days[:, :, 1:].mean(axis=3)], axis=2).transpose(2, 0, 1)
