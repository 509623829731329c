"""The layout of an Open-Meteo reply: JSON and CSV both become one location's hourly table."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import FeedFile
from posydon_pipelines.reading.columns import Column
from posydon_pipelines.reading.headers import Header, candidate_headers, find_header, simplify, split_unit
from posydon_pipelines.reading.typed import json_sheet

VARIABLE = re.compile(
    r"(?:windspeed(?P<height>[1-9]\d{0,2})m|waveheight)(?!max|min|mean|member|spread)"
    r"(?:previousday(?P<days>\d))?(?P<model>.*)"
)
"""Matches the simplified heading of hourly wind or waves, but not of a daily or ensemble statistic."""

_METADATA = ("latitude", "longitude", "utc_offset_seconds")


@dataclass(frozen=True)
class Location:
    """A grid cell of a reply, and its position among the reply's cells."""

    index: int
    latitude: float
    longitude: float
    utc_offset_s: int


@dataclass(frozen=True)
class Reply:
    """The header of the hourly table, with units in its headings, for the cell nearest the site."""

    header: Header
    location: Location
    locations: int


def open_reply(file: FeedFile) -> Reply | None:
    """Return the reply, or None if the file is not from Open-Meteo."""
    return _from_csv(file) if file.document.json is None else _from_json(file)


def _from_json(file: FeedFile) -> Reply | None:
    reply = file.document.json
    cells = reply if isinstance(reply, list) else [reply]
    if not cells or not all(isinstance(cell, dict) for cell in cells):
        return None
    if cells[0].get("error") is True:
        raise InputError(f"{file} is an error reply: {cells[0].get('reason')!r}. Download it again.")
    if "utc_offset_seconds" not in cells[0] and "hourly" not in cells[0]:
        return None
    location = _nearest(cells, file)
    hourly, units = (cells[location.index].get(key) for key in ("hourly", "hourly_units"))
    if (
        not isinstance(hourly, dict)
        or not isinstance(units, dict)
        or not isinstance(hourly.get("time"), list)
    ):
        raise _no_hourly_block(file)
    for name, values in hourly.items():
        if not isinstance(values, list) or len(values) != len(hourly["time"]):
            raise InputError(
                f"{file}: hourly {name!r} does not have a value for each time. Download it again."
            )
    sheet = json_sheet(
        {f"{name} ({units.get(name, 'undefined')})": values for name, values in hourly.items()}
    )
    return Reply(Header(sheet, 0), location, len(cells))


def _from_csv(file: FeedFile) -> Reply | None:
    metadata = find_header(file.document.sheets, [Column(name) for name in _METADATA])
    if metadata is None:
        return None
    tables = [
        header
        for header in candidate_headers([metadata.sheet])
        if header.index > metadata.index and header.positions(Column("time"))
    ]
    if not tables:
        raise _no_hourly_block(file)
    rows = metadata.sheet.head[metadata.index + 1 : tables[0].index]
    cells = [dict(zip(metadata.headings, row, strict=False)) for row in rows if "".join(row).strip()]
    # The block of current conditions has the same headings as the hourly one, and comes before it.
    hourly = next(filter(_has_hourly_variable, reversed(tables)), tables[-1])
    return Reply(replace(hourly, is_one_of_several=True), _nearest(cells, file), len(cells))


def _has_hourly_variable(header: Header) -> bool:
    return any(VARIABLE.fullmatch(split_unit(heading)[0]) for heading in header.headings)


def _nearest(cells: Sequence[Mapping[str, Any]], file: FeedFile) -> Location:
    site = file.settings.site

    def distance(location: Location) -> float:
        east_deg = (location.longitude - site.longitude + 180) % 360 - 180
        return math.hypot(location.latitude - site.latitude, east_deg * math.cos(math.radians(site.latitude)))

    try:
        return min((_location(index, cell) for index, cell in enumerate(cells)), key=distance)
    except ValueError:
        raise InputError(
            f"{file}: the Open-Meteo reply lacks a valid {', '.join(_METADATA)}. Download it again."
        ) from None


def _location(index: int, cell: Mapping[str, Any]) -> Location:
    by_name = {simplify(name): str(value) for name, value in cell.items() if not isinstance(value, dict)}
    north, east, offset_s = (
        float(by_name.get(simplify(name), "").replace(",", ".").replace("\u2212", "-")) for name in _METADATA
    )
    if abs(offset_s) > 14 * 3600 or offset_s % 900:
        raise ValueError(offset_s)
    return Location(index, north, east, int(offset_s))


def _no_hourly_block(file: FeedFile) -> InputError:
    return InputError(
        f"{file} is an Open-Meteo reply without hourly data and units. "
        "Request hourly=wind_speed_100m or hourly=wave_height."
    )
