"""Open-Meteo forecast, marine and previous-runs replies, as JSON or CSV."""

from dataclasses import dataclass
from datetime import timedelta

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile, IssueTime, counted
from posydon_pipelines.feeds.formats.open_meteo_reply import VARIABLE, Reply, open_reply
from posydon_pipelines.feeds.formats.series import without_repeats
from posydon_pipelines.feeds.hourly import ISSUED, TIME, WAVE_UNITS, WIND_UNITS, hourly_weather
from posydon_pipelines.reading.columns import Column
from posydon_pipelines.reading.headers import split_unit
from posydon_pipelines.reading.table import parse_table


@dataclass(frozen=True)
class _Variable:
    """Wind at a height, or waves if there is none, as predicted some days before each hour."""

    heading: str
    height_m: float | None
    lead_days: int
    model: str


def parse(file: FeedFile) -> Contents | None:
    """Return the forecasts of wind or waves, or both."""
    reply = open_reply(file)
    if reply is None:
        return None
    place = reply.location
    notes = [f"cell {place.latitude:.2f}, {place.longitude:.2f}"]
    notes += counted(reply.locations - 1, "cell", "further from the site skipped")
    variables = _variables(reply)
    rows = _read_rows(file, reply, variables, notes)
    usable = _usable(variables, rows, notes)
    if not usable:
        raise InputError(_describe_emptiness(file, reply, rows, variables))
    if any(variable.lead_days for variable in variables):
        return _previous_runs(file, rows, usable, notes)
    issued = file.issued or IssueTime(rows[TIME].sort()[0], "assumed: its first hour; see --issued")
    notes.append(f"issued {issued.utc:%Y-%m-%d %H:%M} UTC ({issued.basis})")
    forecasts = _forecasts(file, rows, usable, pl.lit(issued.utc, pl.Datetime("us")), notes)
    return Contents("Open-Meteo forecast", rows.height, {"forecasts": forecasts}, notes, issued.utc)


def _variables(reply: Reply) -> list[_Variable]:
    return [
        _Variable(heading, float(m["height"]) if m["height"] else None, int(m["days"] or 0), m["model"])
        for heading in reply.header.headings
        if (m := VARIABLE.fullmatch(split_unit(heading)[0]))
    ]


def _read_rows(file: FeedFile, reply: Reply, variables: list[_Variable], notes: list[str]) -> pl.DataFrame:
    """Read the chosen cell's hours. One fixed offset covers a reply, even across a change of the clocks."""
    offset_s = reply.location.utc_offset_s
    hours, minutes = divmod(abs(offset_s) // 60, 60)
    zone = f"UTC{'-' if offset_s < 0 else '+'}{hours:02}:{minutes:02}"
    columns = [
        Column(TIME, "time", ("time",), timezone=zone),
        Column("location_id", required=False),
        *(
            Column(v.heading, allow_blank=True, units=WIND_UNITS if v.height_m else WAVE_UNITS)
            for v in variables
        ),
    ]
    rows = parse_table(file.document, columns, reply.header)
    rows = rows.filter((pl.col("location_id") == reply.location.index).fill_null(True))
    return without_repeats(rows, [TIME], file, notes)


def _usable(variables: list[_Variable], rows: pl.DataFrame, notes: list[str]) -> list[_Variable]:
    """Keep the first model with values, for wind and for waves. A cell on land gives waves of all 0."""
    filled = [variable for variable in variables if rows[variable.heading].count()]
    winds = [variable for variable in filled if variable.height_m]
    waves = [v for v in filled if not v.height_m and (rows[v.heading] != 0).any()]
    notes += counted(len(filled) - len(winds) - len(waves), "wave column", "of zeros skipped (land)")
    usable = [variable for group in (winds, waves) for variable in group if variable.model == group[0].model]
    notes += counted(len(winds) + len(waves) - len(usable), "column", "of further models skipped")
    return usable


def _describe_emptiness(file: FeedFile, reply: Reply, rows: pl.DataFrame, variables: list[_Variable]) -> str:
    if variables:
        return (
            f"{file} is an Open-Meteo reply whose wind and waves are all missing or, on land, all zero. "
            "Check the coordinates and the model."
        )
    found = ", ".join(heading.partition("(")[0].strip() for heading in reply.header.headings[1:])
    kind = "previous-runs reply" if "previous_day" in found else "reply"
    return (
        f"{file} is an Open-Meteo {kind} of {rows.height:,} hours with no wind speed and no wave height, "
        f"only {found[:200]!r}. Request hourly=wind_speed_100m or hourly=wave_height."
    )


def _previous_runs(file: FeedFile, rows: pl.DataFrame, usable: list[_Variable], notes: list[str]) -> Contents:
    """``X_previous_dayN`` was predicted N days before its hour, and plain ``X`` by the hour itself."""
    notes.append("issued whole days before each hour")
    leads = []
    for days in sorted({variable.lead_days for variable in usable}):
        of_lead = [variable for variable in usable if variable.lead_days == days]
        leads.append(_forecasts(file, rows, of_lead, pl.col(TIME) - timedelta(days=days), notes))
    forecasts = pl.concat(leads).sort(ISSUED, TIME)
    return Contents("Open-Meteo previous runs", rows.height, {"forecasts": forecasts}, notes)


def _forecasts(
    file: FeedFile, rows: pl.DataFrame, variables: list[_Variable], issued: pl.Expr, notes: list[str]
) -> pl.DataFrame:
    winds = {variable.height_m: variable.heading for variable in variables if variable.height_m}
    wave = next((variable.heading for variable in variables if not variable.height_m), None)
    return hourly_weather(rows.with_columns(issued.alias(ISSUED)), winds, wave, file.settings, notes)
