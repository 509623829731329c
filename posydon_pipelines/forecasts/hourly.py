"""Hourly series as arrays, in which NaN marks a missing hour."""

from datetime import datetime, timedelta
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

_EPOCH = datetime(1970, 1, 1)


def epoch_seconds(time_utc: datetime) -> int:
    """Return the whole seconds from 1970 to a naive UTC time."""
    return (time_utc - _EPOCH) // timedelta(seconds=1)


def or_else(values: Floats, fallback: Floats | float) -> Floats:
    """Replace the missing values."""
    return np.where(np.isnan(values), fallback, values)


def fill_short_gaps(values: Floats, max_gap_hours: int) -> tuple[Floats, Flags]:
    """Interpolate linearly across each gap that is short enough and has a value on both sides.

    Returns:
        The series, and which of its hours were filled.
    """
    missing = np.isnan(values)
    present = np.flatnonzero(~missing)
    filled = np.zeros(len(values), dtype=bool)
    if len(present) in (0, len(values)):
        return values, filled
    steps = np.diff(present)
    filled[present[0] : present[-1]] = np.repeat(steps <= max_gap_hours + 1, steps)
    filled &= missing
    return np.where(filled, np.interp(np.arange(len(values)), present, values[present]), values), filled


def moving_average(values: Floats, hours: int) -> Floats:
    """Average the values present in a centred window of an odd number of hours; gaps stay gaps."""
    present = ~np.isnan(values)
    window = np.ones(hours)
    totals = np.convolve(np.where(present, values, 0), window, mode="same")
    counts = np.convolve(present, window, mode="same")
    return totals / np.where(present, counts, np.nan)


def earlier_days_average(by_day: Floats, memory_days: float) -> Floats:
    """For each day (row), average each column over the days before it, recent ones weighing more.

    The result is NaN until a column has had a value.
    """
    days = np.arange(len(by_day))
    weights = np.exp((days - len(days)) / memory_days)[:, None] * ~np.isnan(by_day)
    totals = np.cumsum(weights * or_else(by_day, 0), axis=0)
    counts = np.cumsum(weights, axis=0)
    averages = np.full(by_day.shape, np.nan)
    np.divide(totals[:-1], counts[:-1], out=averages[1:], where=counts[:-1] > 0)
    return averages
