"""From a file's rows to the warehouse's: units, possible values, hub height and whole hours.

The functions that take ``notes`` append to it what the user should be told.
"""

import math
from collections.abc import Mapping
from datetime import timedelta

import polars as pl

from posydon_pipelines.feeds.contents import counted
from posydon_pipelines.settings import Settings

TIME, ISSUED = "time_utc", "issued_utc"
WIND, WAVE = "wind_speed_ms", "wave_height_m"
PRICE, PRICE_FORECAST = "price_usd_mwh", "forecast_usd_mwh"

WIND_UNITS = {
    **dict.fromkeys(("m/s", "m s-1", "mps"), 1.0),
    **dict.fromkeys(("km/h", "kph"), 1 / 3.6),
    **dict.fromkeys(("kn", "kt", "kts", "knots"), 1852 / 3600),
    "mph": 0.44704,
}
WAVE_UNITS = {**dict.fromkeys(("m", "metres", "meters"), 1.0), "cm": 0.01, "ft": 0.3048, "feet": 0.3048}
PRICE_UNITS = {**dict.fromkeys(("USD/MWh", "$/MWh", "USD", "$"), 1.0), "USD/kWh": 1000.0, "$/kWh": 1000.0}

MAX_WIND_MS = 75.0
MAX_WAVE_M = 25.0
MAX_PRICE_USD_MWH = 50_000.0


def hourly_weather(
    rows: pl.DataFrame, winds: Mapping[float, str], wave: str | None, settings: Settings, notes: list[str]
) -> pl.DataFrame:
    """Return wind at hub height and wave height, for each hour and any issue time.

    Args:
        rows: ``time_utc``, perhaps ``issued_utc``, and values in m/s and m.
        winds: The column of wind speed at each height.
        wave: The column of significant wave height.
        settings: For the hub height and the shear law.
        notes: What to tell the user.
    """
    limits = dict.fromkeys(winds.values(), (0.0, MAX_WIND_MS)) | ({wave: (0.0, MAX_WAVE_M)} if wave else {})
    rows = _only_possible(rows, limits, notes)
    values = {
        WIND: _at_hub_height(winds, settings, notes),
        WAVE: pl.col(wave) if wave else pl.lit(None, pl.Float64),
    }
    keys = [key for key in (ISSUED, TIME) if key in rows.columns]
    return _hourly_means(rows.select(*keys, **values), keys, notes)


def hourly_prices(rows: pl.DataFrame, settings: Settings, notes: list[str]) -> pl.DataFrame:
    """Return the price and any forecast of it for each hour, moved by ``prices.shift_days``."""
    if PRICE_FORECAST not in rows.columns:
        rows = rows.with_columns(pl.lit(None, pl.Float64).alias(PRICE_FORECAST))
    limits = dict.fromkeys((PRICE, PRICE_FORECAST), (-MAX_PRICE_USD_MWH, MAX_PRICE_USD_MWH))
    shift_days = settings.prices.shift_days
    if shift_days:
        notes.append(f"shifted by {shift_days} days")
    rows = _only_possible(rows, limits, notes).select(pl.col(TIME) + timedelta(days=shift_days), *limits)
    return _hourly_means(rows, [TIME], notes)


def last_of_repeats(rows: pl.DataFrame, notes: list[str]) -> pl.DataFrame:
    """Keep each column's last value for a time that a logger wrote more than once."""
    repeats = rows.height - rows[TIME].n_unique()
    notes += counted(repeats, "repeated time", "merged")
    return rows.group_by(TIME).agg(pl.all().last(ignore_nulls=True)) if repeats else rows


def _only_possible(
    rows: pl.DataFrame, limits: Mapping[str, tuple[float, float]], notes: list[str]
) -> pl.DataFrame:
    possible = rows.with_columns(
        pl.when(pl.col(name).is_between(*bounds)).then(name).alias(name) for name, bounds in limits.items()
    )
    blanked = sum(possible[name].null_count() - rows[name].null_count() for name in limits)
    notes += counted(blanked, "impossible value", "set to NULL")
    return possible


def _at_hub_height(winds: Mapping[float, str], settings: Settings, notes: list[str]) -> pl.Expr:
    """Interpolate in log height between the levels round the hub; else lift the nearest by the power law."""
    if not winds:
        return pl.lit(None, pl.Float64)
    hub_m, exponent = settings.turbine.hub_height_m, settings.feeds.shear_exponent
    nearest_first = sorted(winds, key=lambda height_m: abs(math.log(height_m / hub_m)))
    choices = [pl.col(winds[height_m]) * (hub_m / height_m) ** exponent for height_m in nearest_first]
    below = max((height_m for height_m in winds if height_m < hub_m), default=None)
    above = min((height_m for height_m in winds if height_m > hub_m), default=None)
    if below and above:
        share = math.log(hub_m / below) / math.log(above / below)
        choices.insert(int(hub_m in winds), (1 - share) * pl.col(winds[below]) + share * pl.col(winds[above]))
    if hub_m not in winds:
        how = f"interpolated between {below:g} and {above:g}" if below and above else None
        notes.append(f"wind at {hub_m:g} m {how or f'scaled from {nearest_first[0]:g}'} m")
    return pl.coalesce(choices)


def _hourly_means(rows: pl.DataFrame, keys: list[str], notes: list[str]) -> pl.DataFrame:
    """Average the values stamped from each hour's start to just before its end."""
    in_order = rows.sort(keys).with_columns(pl.col(TIME).dt.truncate("1h"))
    hours = in_order.group_by(keys, maintain_order=True).mean()
    if hours.height < rows.height:
        notes.append("averaged by hour")
    return hours
