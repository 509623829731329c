"""What the formats that are one time series in a table have in common."""

from collections.abc import Sequence

import polars as pl

from posydon_pipelines.feeds.contents import FeedFile, counted
from posydon_pipelines.feeds.hourly import TIME
from posydon_pipelines.reading.columns import Column
from posydon_pipelines.reading.headers import find_header
from posydon_pipelines.reading.table import distinct_rows, parse_table
from posydon_pipelines.reading.zones import standard_time


def read_series(
    file: FeedFile, columns: Sequence[Column], notes: list[str], sign: str
) -> pl.DataFrame | None:
    """Return one row for each time, or None if the file lacks the heading ``sign`` that marks the format."""
    if not find_header(file.document.sheets, [Column(sign)]):
        return None
    return without_repeats(parse_table(file.document, columns), [TIME], file, notes)


def without_repeats(rows: pl.DataFrame, key: Sequence[str], file: FeedFile, notes: list[str]) -> pl.DataFrame:
    """Drop and count repeated rows; refuse rows that contradict each other."""
    distinct = distinct_rows(rows, key, str(file))
    notes += counted(rows.height - distinct.height, "repeated row", "skipped")
    return distinct


def assumed_zone(file: FeedFile) -> str:
    """Return the zone for a publisher that names none, and whose clock has no summer time."""
    return standard_time(file.settings.files.timezone or "UTC")
