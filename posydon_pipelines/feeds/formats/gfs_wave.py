"""NOAA GFS-Wave station bulletins: one cycle's forecast of significant wave height."""

import re
from datetime import datetime, timedelta

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.hourly import ISSUED, TIME, WAVE, hourly_weather
from posydon_pipelines.reading.times import EARLIEST, LATEST

_CYCLE = re.compile(r"Cycle *: *(\d{8}) +(\d\d?) +UTC", re.IGNORECASE)
_ROW_START = re.compile(r"\s*\|\s*\d")
_ROW = re.compile(r"\s*\|\s*(\d\d?)\s+(\d\d?)\s*\|\s*(-?\d*\.?\d+|\*+)?(?:\s[^|]*)?\|")
_REACH_DAYS = 28  # within which a day of the month names one date


def parse(file: FeedFile) -> Contents | None:
    """Return the forecast, issued at the cycle's nominal time."""
    text = file.document.text
    cycle = _CYCLE.search(text[:2000])
    if not cycle or "hst" not in text[:2000].lower():
        return None
    issued = _issue_time(cycle, file)
    hours = (issued + timedelta(hours=lead) for lead in range(24 * _REACH_DAYS))
    by_day_and_hour = {(time.day, time.hour): time for time in hours}
    heights: dict[datetime, float | None] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        if not _ROW_START.match(line):
            continue
        row = _ROW.match(line)
        time = by_day_and_hour.get((int(row[1]), int(row[2]))) if row else None
        if not row or not time:
            raise InputError(
                f"{file}, row {number}: {line.strip()[:30]!r} is not a day and hour of this cycle, "
                "followed by a wave height. Download the bulletin again."
            )
        heights[time] = float(row[3]) if row[3] and "*" not in row[3] else None
    if len(_CYCLE.findall(text)) > 1:
        raise InputError(f"{file} joins several bulletins. Ingest each as a file of its own.")
    rows = pl.DataFrame(
        {ISSUED: [issued] * len(heights), TIME: list(heights), WAVE: list(heights.values())},
        schema={ISSUED: pl.Datetime("us"), TIME: pl.Datetime("us"), WAVE: pl.Float64},
    )
    notes = [f"issued {issued:%Y-%m-%d %H:%M} UTC (its cycle)"]
    forecasts = hourly_weather(rows, {}, WAVE, file.settings, notes)
    return Contents("GFS-Wave bulletin", rows.height, {"forecasts": forecasts}, notes)


def _issue_time(cycle: re.Match[str], file: FeedFile) -> datetime:
    try:
        issued = datetime.strptime(f"{cycle[1]} {cycle[2]}", "%Y%m%d %H")
    except ValueError:
        issued = None
    if issued is None or not EARLIEST <= issued <= LATEST:
        raise InputError(f"{file}: {cycle[0]!r} is not a valid time. Download the bulletin again.")
    return issued
