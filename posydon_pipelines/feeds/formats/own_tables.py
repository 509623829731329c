"""A user's own table of observations, forecasts or prices, with usual headings or mapped ones."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.formats.series import without_repeats
from posydon_pipelines.feeds.hourly import (
    ISSUED,
    PRICE,
    PRICE_FORECAST,
    PRICE_UNITS,
    TIME,
    WAVE_UNITS,
    WIND_UNITS,
    hourly_prices,
    hourly_weather,
)
from posydon_pipelines.feeds.templates import TIME_HEADINGS
from posydon_pipelines.reading.columns import Column
from posydon_pipelines.reading.headers import Header, candidate_headers, simplify, split_unit
from posydon_pipelines.reading.table import parse_table

WAVE_HEADINGS = "(?:sig|significant)?waveheight|wvht|hs|hm0|hsig|swh|vhm0"

_WIND = "windspeed|wind|wspd|ws"
_ISSUED = Column(ISSUED, "time", ("issued", "issue_time_utc", "issue_time"), required=False)
_PRICE = Column(PRICE, aliases=("price",), allow_blank=True, units=PRICE_UNITS)
_PRICE_FORECAST = Column(PRICE_FORECAST, aliases=("price_forecast",), required=False, units=PRICE_UNITS)


@dataclass(frozen=True)
class _Measure:
    """A column of wind or waves, with the height and the unit that end its name, as in ``ws_80m_kn``."""

    column: Column
    height_m: float | None
    factor: float


def parse(file: FeedFile) -> Contents | None:
    """Return whichever of wind, waves and price the table has; forecasts if it has issue times."""
    feeds = file.settings.feeds
    mapped_time = (feeds.time_column,) if feeds.time_column else ()
    for header in candidate_headers(file.document.sheets):
        named = next((name for name in mapped_time if header.positions(Column(name))), TIME)
        time = Column(named, "time", TIME_HEADINGS)
        winds = _measures(header, feeds.wind_column, _WIND, WIND_UNITS)
        waves = _measures(header, feeds.wave_column, WAVE_HEADINGS, WAVE_UNITS)[:1]
        if header.positions(time) and (winds or waves or header.positions(_PRICE)):
            _check_mapping(file, header, winds, waves)
            return _read(file, header, time, winds, waves)
    return None


def _measures(header: Header, mapped: str | None, names: str, units: Mapping[str, float]) -> list[_Measure]:
    """Return the mapped column or, if the header lacks it, each one with a usual name."""
    factors = {simplify(unit): factor for unit, factor in units.items()}
    ending = rf"(?:([1-9]\d{{0,2}}) ?m)?[ _]?({'|'.join(factors)})?"
    if mapped and (positions := header.positions(Column(mapped))):
        heading = header.headings[positions[0]]
        apart = rf"[ _]{ending} *(?:[(\[].*)?$"  # in a name of any kind, only an ending set apart counts
        endings = {heading: re.search(apart, heading.strip().lower())}
    else:
        usual = re.compile(f"(?:{names})(?:at)?{ending}")
        endings = {each: found for each in header.headings if (found := usual.fullmatch(split_unit(each)[0]))}
    return [_measure(heading, match, units) for heading, match in endings.items()]


def _measure(heading: str, ending: re.Match[str] | None, units: Mapping[str, float]) -> _Measure:
    height, unit = ending.groups() if ending else (None, None)
    factor = next((factor for name, factor in units.items() if simplify(name) == unit), 1.0)
    column = Column(heading, allow_blank=True, units={name: each / factor for name, each in units.items()})
    return _Measure(column, float(height) if height else None, factor)


def _check_mapping(file: FeedFile, header: Header, winds: list[_Measure], waves: list[_Measure]) -> None:
    """Refuse a buoy table that lacks a mapped column, rather than load half of it over a misspelling."""
    feeds = file.settings.feeds
    for setting, mapped, found in (("wind", feeds.wind_column, winds), ("wave", feeds.wave_column, waves)):
        if mapped and not found and (winds or waves):
            raise InputError(
                f"{file}: feeds.{setting}_column is {mapped!r}, but the header has only "
                f'{", ".join(header.headings)[:200]!r}. Correct the setting, or set it to "" for this file.'
            )


def _read(
    file: FeedFile, header: Header, time: Column, winds: list[_Measure], waves: list[_Measure]
) -> Contents:
    settings, notes, measures = file.settings, list[str](), [*winds, *waves]
    has_prices = bool(header.positions(_PRICE))
    columns = [time, _ISSUED, *(each.column for each in measures), *([_PRICE, _PRICE_FORECAST] * has_prices)]
    read = parse_table(file.document, columns, header).rename({time.name: TIME})
    is_forecast = bool(header.positions(_ISSUED))
    if not is_forecast:
        read = read.drop(ISSUED)
    rows = without_repeats(read, [ISSUED, TIME] if is_forecast else [TIME], file, notes)
    rows = rows.with_columns(rows[each.column.name] * each.factor for each in measures)
    tables: dict[str, pl.DataFrame] = {}
    if measures:
        usual_m = settings.feeds.wind_height_m
        if not usual_m and any(wind.height_m is None for wind in winds):
            notes.append("wind taken as at hub height (see feeds.wind_height_m)")
        by_height = {
            wind.height_m or usual_m or settings.turbine.hub_height_m: wind.column.name
            for wind in winds[::-1]
        }
        hours = hourly_weather(rows, by_height, waves[0].column.name if waves else None, settings, notes)
        tables["forecasts" if is_forecast else "observations"] = hours
    if has_prices and is_forecast:
        notes.append("prices with issue times skipped")
    elif has_prices:
        tables["prices"] = hourly_prices(rows, settings, notes)
    used = ", ".join(repr(each.column.name.strip()) for each in measures)
    return Contents(f"table of {used or 'prices'}", read.height, tables, notes)
