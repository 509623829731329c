"""NYSERDA floating LiDAR exports. The layout is inferred, and has not been tried on a real export."""

import re

import polars as pl

from posydon_pipelines.feeds.contents import Contents, FeedFile, counted
from posydon_pipelines.feeds.formats.own_tables import WAVE_HEADINGS
from posydon_pipelines.feeds.formats.series import assumed_zone
from posydon_pipelines.feeds.hourly import TIME, WAVE, hourly_weather, last_of_repeats
from posydon_pipelines.reading.columns import Column
from posydon_pipelines.reading.headers import Header, candidate_headers, simplify
from posydon_pipelines.reading.table import parse_table

_WIND = re.compile(r"lidarlidar(\d{1,3})mz10horizws")
_WAVE = re.compile(rf"(?:waves?|adcp|triaxys)*(?:{WAVE_HEADINGS})m?")
_LIDAR_ABOVE_SEA_M = 2.0


def parse(file: FeedFile) -> Contents | None:
    """Return hourly wind and, if a column of wave height is recognised or named, waves."""
    for header in candidate_headers(file.document.sheets):
        winds = {
            int(match[1]) + _LIDAR_ABOVE_SEA_M: heading
            for heading in header.headings
            if (match := _WIND.fullmatch(simplify(heading)))
        }
        wave = file.settings.feeds.wave_column or ""
        waves = [h for h in header.headings if wave and simplify(h) == simplify(wave)] or [
            heading for heading in header.headings if _WAVE.fullmatch(simplify(heading))
        ]
        if winds or (waves and header.positions(Column("ADCP_ADCPtemp"))):
            return _read(file, header, winds, waves[:1])
    return None


def _read(file: FeedFile, header: Header, winds: dict[float, str], waves: list[str]) -> Contents:
    zone = assumed_zone(file)
    notes = [f"times taken as {zone} (see files.timezone)"]
    if not waves:
        notes.append("no wave height found (name it in feeds.wave_column)")
    values = [Column(heading, "text", allow_blank=True) for heading in winds.values()]
    values += [Column(WAVE, "text", (heading,), allow_blank=True) for heading in waves]
    time = Column(TIME, "time", ("timestamp",), timezone=zone, date_order="month-first")
    cells = parse_table(file.document, [time, *values], header)
    names = [column.name for column in values]
    rows = cells.select(
        TIME,
        *(cells[name].str.replace(",", ".").cast(pl.Float64, strict=False) for name in names),
    )
    unreadable = sum(rows[name].null_count() - cells[name].null_count() for name in names)
    notes += counted(unreadable, "non-numeric cell", "set to NULL")
    hours = hourly_weather(
        last_of_repeats(rows.fill_nan(None), notes), winds, WAVE if waves else None, file.settings, notes
    )
    return Contents("NYSERDA floating LiDAR", rows.height, {"observations": hours}, notes)
