"""NOAA NDBC standard meteorological text, of every era and realtime.

Columns are found by name, so that each era's layout, and files of several eras joined, read alike.
"""

import re

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.hourly import TIME, WAVE_UNITS, WIND_UNITS, hourly_weather, last_of_repeats
from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.columns import ROW
from posydon_pipelines.reading.delimited import numbered_lines
from posydon_pipelines.reading.times import EARLIEST, LATEST
from posydon_pipelines.reading.units import column_factor

HEADER = r"(?im)^[ \t]*#?[ \t]*Y{2,4}[ \t]+MM[ \t]+DD[ \t]+hh[ \t].*\b(?:WSPD|WVHT)\b"

_UNITS = {"WSPD": WIND_UNITS, "WVHT": WAVE_UNITS}
_MISSING = 99.0  # historical files; realtime ones write MM
_MAX_HEADERS = 1000


def parse(file: FeedFile) -> Contents | None:
    """Return hourly wind and waves. Times are UTC."""
    if not re.search(HEADER, file.document.text[:5000]):
        return None
    lines = numbered_lines(file.document.text).with_columns(pl.col("line").str.strip_chars())
    starts = lines["line"].str.contains(HEADER).arg_true().to_list()
    if len(starts) > _MAX_HEADERS:
        raise InputError(f"{file} joins more than {_MAX_HEADERS} files. Ingest them separately.")
    ends = [*starts[1:], lines.height]
    rows = pl.concat(_read_section(lines[start:end], file) for start, end in zip(starts, ends, strict=True))
    notes: list[str] = []
    winds = {file.settings.feeds.ndbc_anemometer_m: "WSPD"}
    hours = hourly_weather(last_of_repeats(rows, notes), winds, "WVHT", file.settings, notes)
    return Contents("NDBC buoy", rows.height, {"observations": hours}, notes)


def _read_section(lines: pl.DataFrame, file: FeedFile) -> pl.DataFrame:
    """Read one header and the rows under it."""
    names = lines["line"][0].upper().lstrip("#").split()
    second = lines["line"][1] if lines.height > 1 else ""
    has_units = re.match(r"#\s*yr\b", second, re.IGNORECASE)
    units = dict(zip(names, second.lstrip("#").split(), strict=False)) if has_units else {}
    body = lines[1:].filter(pl.col("line") != "", ~pl.col("line").str.contains("^(#|```)"))
    fields = _split(body, names)
    whole_lines = Cells(str(file), " ".join(names[:4]), "", body[ROW], body["line"])
    shortest = len(names) - (names[-1] == "TIDE")  # rows of 2000 to 2004 may lack the tide
    whole_lines.refuse(
        ~fields["count"].is_between(shortest, len(names)),
        f"does not have the header's {len(names)} fields. Remove the line, or download the file again.",
    )
    times = _times(fields)
    whole_lines.refuse(times.is_null(), "does not start with a valid date and time. Correct the line.")
    values = {
        name: _measurements(Cells(str(file), name, units.get(name, ""), body[ROW], fields[name]))
        for name in _UNITS
    }
    return pl.DataFrame({TIME: times, **values})


def _split(body: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """Return the fields that are needed, and each line's count of fields."""
    places = {"year": 0, "month": 1, "day": 2, "hour": 3} | ({"minute": 4} if names[4] == "MM" else {})
    places |= {name: names.index(name) for name in _UNITS if name in names}
    fields = pl.col("line").list
    absent = {"minute": pl.lit("0"), **dict.fromkeys(_UNITS, pl.lit(None, pl.String))}
    return (
        body.lazy()
        .select(pl.col("line").str.extract_all(r"\S+"))
        .select(
            count=fields.len(),
            **(absent | {name: fields.get(at, null_on_oob=True) for name, at in places.items()}),
        )
        .collect()
    )


def _times(fields: pl.DataFrame) -> pl.Series:
    year = pl.when(pl.col("year").str.len_bytes() == 2).then("19" + pl.col("year")).otherwise("year")
    stamp = pl.format("{}-{}-{} {}:{}", year, "month", "day", "hour", "minute")
    time = stamp.str.to_datetime("%Y-%m-%d %H:%M", time_unit="us", strict=False, cache=False)
    return fields.select(time=time).select(pl.when(pl.col("time").is_between(EARLIEST, LATEST)).then("time"))[
        "time"
    ]


def _measurements(cells: Cells) -> pl.Series:
    numbers = cells.values.cast(pl.Float64, strict=False)
    cells.refuse(numbers.is_null() & (cells.values != "MM"), "is not a number. Correct it, or write MM.")
    return numbers.replace(_MISSING, None) * column_factor(cells, _UNITS[cells.heading])
