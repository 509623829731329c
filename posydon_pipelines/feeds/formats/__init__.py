"""Recognising a file's format by its content. Each parser returns None for a file that is not its own."""

from collections.abc import Callable

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.formats import (
    epftoolbox,
    gfs_wave,
    ndbc,
    nyserda,
    open_meteo,
    operator_tables,
    own_tables,
    paper,
    pjm,
)
from posydon_pipelines.feeds.templates import OPERATOR_COLUMNS
from posydon_pipelines.reading.headers import closest_header

_PARSERS: tuple[Callable[[FeedFile], Contents | None], ...] = (  # the most specific first
    ndbc.parse,
    gfs_wave.parse,
    open_meteo.parse,
    pjm.parse_data_miner,
    pjm.parse_gridstatus,
    paper.parse_weather,
    paper.parse_prices,
    epftoolbox.parse,
    nyserda.parse,
    operator_tables.parse,
    own_tables.parse,
)


def parse_file(file: FeedFile) -> Contents:
    """Return the rows of a file in any known format."""
    for parse in _PARSERS:
        if contents := parse(file):
            return contents
    raise InputError(_describe_unknown(file))


def _describe_unknown(file: FeedFile) -> str:
    near_misses = [
        (header, columns)
        for columns in OPERATOR_COLUMNS.values()
        if (header := closest_header(file.document.sheets, columns)) and header.count(columns) >= 2
    ]
    if near_misses:
        header = max(near_misses, key=lambda miss: miss[0].count(miss[1]))[0]
        needs = "; ".join(
            f"{table} needs {', '.join(column.name for column in columns if column.required)}"
            for table, columns in OPERATOR_COLUMNS.items()
        )
        return (
            f"{file}, row {header.index + 1}: the header {', '.join(header.headings)[:200]!r} lacks a "
            f"column. Add or rename it: {needs}."
        )
    start = file.document.text.lstrip()[:80].partition("\n")[0]
    return (
        f"{file} is not in a recognised format{f' (it begins {start!r})' if start else ''}. Known are NDBC, "
        "NYSERDA, Open-Meteo, GFS-Wave, PJM, gridstatus, epftoolbox, the paper's two files and the "
        "operator's tables. Leave it out or, if it is a buoy table, name its columns in feeds.time_column, "
        "feeds.wind_column and feeds.wave_column."
    )
