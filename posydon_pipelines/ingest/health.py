"""How fresh, complete and plausible each stored feed is."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

import polars as pl

from posydon_pipelines.clock import utc_now
from posydon_pipelines.settings import Settings
from posydon_pipelines.warehouse import Database

MAX_MEASUREMENT_AGE_H = 48
MIN_COVERAGE = 0.95
STUCK_HOURS = 24
PLAUSIBLE = {"wind_speed_ms": (0, 45), "wave_height_m": (0, 15), "price_usd_mwh": (-500, 4000)}
"""Narrower than the impossible values that ingest drops: these are kept, and deserve a look."""

_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)


@dataclass(frozen=True)
class Finding:
    """Whether a feed meets one rule, and the facts."""

    passed: bool
    detail: str


@dataclass(frozen=True)
class FeedHealth:
    """One feed over a stretch of hours.

    Attributes:
        rows: Its rows in those hours.
        findings: By rule: ``freshness``, ``coverage`` and ``physical_range``.
    """

    rows: int
    findings: dict[str, Finding]


def feed_health(db: Database, table: str, days: list[date], settings: Settings) -> FeedHealth:
    """Judge ``observations``, ``forecasts`` or ``prices`` for the plans of consecutive days."""
    first_utc, end_utc, as_of_utc = _hours_needed(table, days, settings)
    feed = db.query(table)
    columns = [name for name in PLAUSIBLE if name in feed.columns]
    if table == "forecasts":  # one without an issue time counts as new
        feed = feed.with_columns(known_utc=pl.col("issued_utc").fill_null(as_of_utc))
        max_age_h = settings.forecasts.warn_age_hours
    else:
        feed = feed.with_columns(known_utc=pl.col("time_utc"))
        max_age_h = MAX_MEASUREMENT_AGE_H
    window = feed.filter(pl.col("time_utc").is_between(first_utc, end_utc, closed="left"))
    by_hour = window.group_by("time_utc").agg(pl.col(columns).drop_nulls().last()).sort("time_utc")
    known = feed.filter(pl.col("known_utc") <= as_of_utc)
    hours = (end_utc - first_utc) // _HOUR
    findings = {
        "freshness": [_freshness(known, name, as_of_utc, max_age_h) for name in columns],
        "coverage": [_coverage(by_hour[name], hours) for name in columns],
        "physical_range": [_plausibility(by_hour[name]) for name in columns],
    }
    return FeedHealth(window.height, {rule: _all_of(parts) for rule, parts in findings.items()})


def _hours_needed(table: str, days: list[date], settings: Settings) -> tuple[datetime, datetime, datetime]:
    """Return the first hour, the end, and when the last plan is made.

    Plans need forecasts over their horizon. A backtest needs its own days measured, and a live farm the week
    before.
    """
    first_utc, last_utc = (settings.site.day_start_utc(day) for day in (days[0], days[-1]))
    is_live, now_utc = settings.farm.mode == "live", utc_now()
    as_of_utc = now_utc if is_live and now_utc < last_utc + _DAY else last_utc
    if table == "forecasts":
        return first_utc, last_utc + settings.planning.horizon_hours * _HOUR, as_of_utc
    return (first_utc - 7 * _DAY, last_utc, as_of_utc) if is_live else (first_utc, last_utc + _DAY, as_of_utc)


def _freshness(known: pl.DataFrame, column: str, as_of_utc: datetime, max_age_h: float) -> Finding:
    newest = known.drop_nulls(column)["known_utc"].max()
    if not isinstance(newest, datetime):
        return Finding(False, f"{column}: nothing before {as_of_utc:%Y-%m-%d %H:%M} UTC")
    age_h = (as_of_utc - newest) / _HOUR
    return Finding(age_h <= max_age_h, f"{column}: {age_h:.0f} h old (limit {max_age_h:g} h)")


def _coverage(values: pl.Series, hours: int) -> Finding:
    return Finding(
        values.count() >= MIN_COVERAGE * hours, f"{values.name}: {values.count()} of {hours} hours"
    )


def _plausibility(values: pl.Series) -> Finding:
    low, high = PLAUSIBLE[values.name]
    outside = int((~values.is_between(low, high)).sum())
    longest = max(values.drop_nulls().rle().struct.field("len"), default=0)
    return Finding(
        outside == 0 and longest < STUCK_HOURS,
        f"{values.name}: {outside} hours outside {low} to {high}, up to {longest} equal values in a row",
    )


def _all_of(findings: list[Finding]) -> Finding:
    return Finding(all(one.passed for one in findings), "; ".join(one.detail for one in findings))
