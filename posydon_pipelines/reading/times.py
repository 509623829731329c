"""Dates and times, however they are spelled, to naive UTC."""

from collections.abc import Sequence
from datetime import datetime

import polars as pl

from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.headers import simplify
from posydon_pipelines.reading.zones import fixed_offset, is_zone

EARLIEST, LATEST = datetime(1900, 1, 1), datetime(2200, 1, 1)

_MONTHS = {
    name: str(number)
    for number, name in enumerate(
        ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"), start=1
    )
}
_MONTH = f"({'|'.join(_MONTHS)})[a-z]{{0,6}}"
_YEAR_LAST = r"^([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})([^0-9]|$)"
_PAST_12 = r"(1[3-9]|2\d|3[01])"
_RESPELLINGS = (  # each towards year-month-day
    (r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? ", ""),
    (rf"^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?{_MONTH}\.?,?[- /]?(\d{{4}}|\d\d)\b", "${3}-${2}-${1}"),
    (rf"^{_MONTH}\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{{4}})\b", "${3}-${1}-${2}"),
    (r"^((?:19|20)\d\d)([01]\d)([0-3]\d)($|[t _]|[0-2]\d(?:[0-5]\d){0,2}z?$)", "${1}-${2}-${3} ${4}"),
)
_STAMP = (
    r"^(?<year>\d{4}|\d\d)[-/.] ?(?<month>\d\d?|[a-z]{3})[-/.] ?(?<day>\d\d?)\.?"
    r"(?:[t_, ]+(?:(?<hour>[01]?\d|2[0-4])"
    r"(?:[:.h]?(?<minute>[0-5]\d)(?:[:.]?(?<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?<half>[ap])\.?m\.?)? ?(?<zone>z|utc|gmt|[ep][sd]t|ces?t)?"
    r" ?(?:(?<sign>[+-])(?<zone_hours>0?\d|1[0-4])(?::?(?<zone_minutes>[0-5]\d))?)?)?)?$"
)
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "est": -5, "edt": -4, "pst": -8, "pdt": -7, "cet": 1, "cest": 2}
_ISO_FORMATS = {  # by length; the quick way for files that machines wrote
    10: ("%Y-%m-%d",),
    16: ("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"),
    19: ("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S"),
    26: ("%Y-%m-%d %H:%M:%S%.6f",),
}


def parse_dates(cells: Cells, table: Sequence[Cells], date_order: str | None) -> pl.Series:
    """Return each cell's date as written. The arguments are those of ``parse_times``."""
    return _parse_stamps(cells, table, date_order)["clock"].dt.date()


def parse_times(cells: Cells, table: Sequence[Cells], date_order: str | None, zone: str | None) -> pl.Series:
    """Return a column's times in naive UTC.

    Args:
        cells: The column. A zone stated in a cell outranks one in the heading.
        table: All the table's dates and times, any of which may show whether the day comes first.
        date_order: What to take if none does.
        zone: The zone of times for which the file states none.
    """
    stamps = _parse_stamps(cells, table, date_order)
    stated = stamps["clock"] - stamps["offset"]
    is_open = stamps["clock"].is_not_null() & stamps["offset"].is_null()
    if not is_open.any():
        return stated
    zone = _heading_zone(cells) or zone
    if zone is None:
        cells.refuse(
            is_open,
            "has no time zone. Set files.timezone (such as UTC or America/New_York), "
            "or end the column's name in _utc.",
        )
    return stated.fill_null(_to_utc(stamps["clock"].set(~is_open, None), str(zone), cells))


def _heading_zone(cells: Cells) -> str | None:
    if cells.unit.lower() in _ZONE_HOURS:
        return f"UTC{_ZONE_HOURS[cells.unit.lower()]:+}"
    if cells.unit.upper().startswith(("UTC", "GMT")) or "/" in cells.unit:
        unit = cells.unit.replace(" ", "")
        return unit if is_zone(unit) else None
    name = simplify(cells.heading)
    return "UTC" if name.endswith(("utc", "gmt")) or name.startswith("utc") else None


def _to_utc(clock: pl.Series, zone: str, cells: Cells) -> pl.Series:
    offset = fixed_offset(zone)
    if offset is not None:
        return clock - offset
    first, second = (
        clock.dt.replace_time_zone(zone, ambiguous=pick, non_existent="null")
        .dt.convert_time_zone("UTC")
        .dt.replace_time_zone(None)
        for pick in ("earliest", "latest")
    )
    remedy = "Add its UTC offset or, if the clock ignores summer time, set files.timezone to one like UTC-5."
    cells.refuse(clock.is_not_null() & first.is_null(), f"is skipped by the clock change in {zone}. {remedy}")
    is_twice = (first != second).fill_null(False)
    if not is_twice.any():
        return first
    for is_earlier in (clock.is_first_distinct(), clock.is_last_distinct()):  # oldest or newest first
        times = first.zip_with(is_earlier, second)
        if clock.filter(is_twice).is_duplicated().all() and _is_steady(times, is_twice):
            return times
    cells.refuse(is_twice, f"occurs twice at the clock change in {zone}. {remedy}")
    return first


def _is_steady(times: pl.Series, is_twice: pl.Series) -> bool:
    """Tell whether a series keeps its usual step through the hour that it has twice."""
    steps = times.diff().dt.total_seconds()
    usual = steps.filter(~is_twice).median()
    return bool(usual) and (steps.filter(is_twice) == usual).all()


def _parse_stamps(cells: Cells, table: Sequence[Cells], date_order: str | None) -> pl.DataFrame:
    """Return the ``clock`` time as written, and the ``offset`` from UTC where the cell states one."""
    stamps = _parse_iso(cells.values)
    if stamps is None:
        text = _year_first(cells, table, date_order)
        stamps = _parse_iso(text)
        if stamps is None:
            stamps = _parse_any(text)
    is_sound = stamps["clock"].is_between(EARLIEST, LATEST).fill_null(False)
    cells.refuse(
        cells.values.is_not_null() & ~is_sound,
        f"is not a date or time from {EARLIEST.year} to {LATEST.year}. Write it like 2025-01-31 06:00.",
    )
    return stamps


def _parse_any(text: pl.Series) -> pl.DataFrame:
    stamps = _parse_spelled(text)
    if stamps["clock"].null_count() == text.null_count():
        return stamps
    counted = _parse_counted(text)
    return stamps.select(pl.col(name).fill_null(counted[name]) for name in stamps.columns)


def _parse_iso(values: pl.Series) -> pl.DataFrame | None:
    lengths = values.str.len_bytes().drop_nulls().unique()
    if len(lengths) != 1 or not values.str.contains(r"^\d{4}-").all():
        return None
    for layout in _ISO_FORMATS.get(lengths[0], ()):
        clock = values.str.to_datetime(layout, time_unit="us", strict=False, cache=False)
        if clock.null_count() == values.null_count():
            return pl.DataFrame({"clock": clock}).with_columns(offset=pl.lit(None, pl.Duration("us")))
    return None


def _year_first(cells: Cells, table: Sequence[Cells], date_order: str | None) -> pl.Series:
    text = cells.values.str.normalize("NFKC").str.to_lowercase().str.replace_all(r"\s\s+", " ")
    if text.str.contains(_YEAR_LAST).any():
        is_day_first = _is_day_first(cells, table, date_order)
        text = text.str.replace(_YEAR_LAST, "${3}-${2}-${1}${4}" if is_day_first else "${3}-${1}-${2}${4}")
    if not text.str.contains(r"^\d{4}-").all():
        for pattern, replacement in _RESPELLINGS:
            text = text.str.replace(pattern, replacement)
    return text


def _is_day_first(cells: Cells, table: Sequence[Cells], date_order: str | None) -> bool:
    for column in (cells, *table):
        day_first = column.values.str.contains(rf"^{_PAST_12}[-/.]").sum()
        month_first = column.values.str.contains(rf"^\d\d?[-/.] ?{_PAST_12}[-/.]").sum()
        if day_first or month_first:
            return day_first >= month_first
    if date_order is None and not cells.values.str.contains(r"^\d\d?\.").any():  # 01.02.2025 is day first
        parts = cells.values.str.extract_groups(_YEAR_LAST).struct.unnest()
        cells.refuse(
            parts["1"].cast(pl.Int8) != parts["2"].cast(pl.Int8),
            'may have the day or the month first. Set files.date_order to "day-first" or "month-first".',
        )
    return date_order != "month-first"


def _parse_spelled(text: pl.Series) -> pl.DataFrame:
    def whole(name: str) -> pl.Expr:
        return pl.col(name).cast(pl.Int64, strict=False)

    is_short = pl.col("year").str.len_chars() == 2
    year = pl.when(is_short).then(1970 + (whole("year") + 30) % 100).otherwise(whole("year"))
    date = pl.format("{}-{}-{}", year, pl.col("month").replace(_MONTHS), "day")
    on_dial = whole("hour") % 12 + 12 * (pl.col("half") == "p").cast(pl.Int64)
    hour = (
        pl.when((whole("hour") == 24) & (whole("minute") > 0))
        .then(None)
        .when(pl.col("half").is_null())
        .then(whole("hour").fill_null(0))
        .when(whole("hour") <= 12)
        .then(on_dial)
    )
    second = pl.col("second").str.replace(",", ".").cast(pl.Float64, strict=False).fill_null(0)
    since_midnight = pl.duration(
        hours=hour, minutes=whole("minute").fill_null(0), microseconds=(second * 1e6).round().cast(pl.Int64)
    )
    sign = pl.col("sign").replace_strict({"+": 1, "-": -1}, default=None)
    offset_minutes = pl.coalesce(
        sign * (60 * whole("zone_hours") + whole("zone_minutes").fill_null(0)),
        60 * pl.col("zone").replace_strict(_ZONE_HOURS, default=None),
    )
    return (
        text.str.extract_groups(_STAMP)
        .struct.unnest()
        .select(
            clock=date.str.to_datetime("%Y-%m-%d", time_unit="us", strict=False) + since_midnight,
            offset=pl.duration(minutes=offset_minutes),
        )
    )


def _parse_counted(text: pl.Series) -> pl.DataFrame:
    """Read spreadsheet serial days (to the second), and Unix seconds or milliseconds, which are UTC."""
    count = pl.lit(text).str.replace(",", ".").cast(pl.Float64, strict=False)
    is_serial = count.is_between(20_000, 80_000)
    unix_us = (
        pl.when(is_serial)
        .then(((count - 25_569) * 86_400).round() * 1e6)
        .when(count.is_between(1e8, 7e9))
        .then(count * 1e6)
        .when(count.is_between(3e11, 7e12))
        .then(count * 1e3)
    )
    return pl.select(
        clock=unix_us.round().cast(pl.Int64).cast(pl.Datetime("us")),
        offset=pl.when(~is_serial & unix_us.is_not_null()).then(pl.duration(minutes=0)),
    )
