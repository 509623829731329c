"""Columns of the feed tables, sorted once so that a look-up costs the same in an archive of any length.

Hours count from 1970, in UTC.
"""

import numpy as np
import polars as pl

from posydon_pipelines.forecasts.hourly import Floats, Integers

# A forecast's key is its hour, then its issue in seconds from a time before any record (0: undated).
_ISSUE_BITS = 36
_ISSUE_ORIGIN_S = -(2 ** (_ISSUE_BITS - 1))


def _seconds(column: str) -> pl.Expr:
    return pl.col(column).cast(pl.Datetime("us")).dt.epoch("s")


def _sorted_values(frame: pl.DataFrame, column: str, key: pl.Expr) -> tuple[Integers, Floats]:
    """Return the keys and values of the rows that have a value, in the order of the keys."""
    if frame.is_empty():
        return np.empty(0, dtype=np.int64), np.empty(0)
    rows = frame.select(key=key, value=pl.col(column).cast(pl.Float64))
    rows = rows.filter(pl.col("key").is_not_null(), pl.col("value").is_finite()).sort("key", "value")
    return rows["key"].to_numpy(), rows["value"].to_numpy()


class HourlyIndex:
    """A column with at most one value an hour."""

    def __init__(self, frame: pl.DataFrame, column: str) -> None:
        self._hours, self._values = _sorted_values(frame, column, _seconds("time_utc") // 3600)

    def window(self, first_hour: int, hours: int, known_until: int | None = None) -> Floats:
        """Return consecutive hours, with NaN where there is no value and from ``known_until`` on."""
        end = first_hour + hours if known_until is None else min(first_hour + hours, known_until)
        rows = slice(*np.searchsorted(self._hours, [first_hour, end]))
        values = np.full(hours, np.nan)
        values[self._hours[rows] - first_hour] = self._values[rows]
        return values

    def last_hour_before(self, hour: int) -> int | None:
        """Return the latest earlier hour that has a value, if any."""
        earlier = np.searchsorted(self._hours, hour)
        return int(self._hours[earlier - 1]) if earlier else None


class IssueIndex:
    """A forecast column with a value for each issue and hour."""

    def __init__(self, forecasts: pl.DataFrame, column: str) -> None:
        issue = (_seconds("issued_utc") - _ISSUE_ORIGIN_S).fill_null(0)
        key = _seconds("time_utc") // 3600 * 2**_ISSUE_BITS + issue
        self._keys, self._values = _sorted_values(forecasts, column, key)

    def latest(self, hours: Integers, as_of_s: Integers) -> tuple[Floats, Floats]:
        """Look up each hour in the latest issue at or before its own time; undated forecasts rank last.

        Returns:
            The values (NaN if there is none) and their leads in hours (NaN if undated).
        """
        if not len(self._keys):
            return np.full(hours.shape, np.nan), np.full(hours.shape, np.nan)
        wanted = (hours << _ISSUE_BITS) + (as_of_s - _ISSUE_ORIGIN_S)
        rows = np.searchsorted(self._keys, wanted, side="right") - 1
        keys = self._keys[rows]
        found = (rows >= 0) & (keys >> _ISSUE_BITS == hours)
        issue = keys & (2**_ISSUE_BITS - 1)
        lead_h = hours - (issue + _ISSUE_ORIGIN_S) / 3600
        return np.where(found, self._values[rows], np.nan), np.where(found & (issue > 0), lead_h, np.nan)
