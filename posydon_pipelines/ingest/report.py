"""What loading one file did."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from posydon_pipelines.feeds.contents import Contents, counted


@dataclass(frozen=True)
class IngestReport:
    """The outcome for one file.

    Attributes:
        path: The file.
        format: The format that it was recognised as.
        rows: The rows that it gives each table.
        replaced: Stored rows whose values it changed or withdrew.
        changed: False if loading it changed nothing, as when it was loaded before.
        summary: One line on what was read, skipped and replaced.
    """

    path: Path
    format: str
    rows: dict[str, int]
    replaced: int
    changed: bool
    summary: str


def report_load(path: Path, contents: Contents, replaced: int, notes: Sequence[str]) -> IngestReport:
    """Report a file that was stored, with any notes beyond its parser's."""
    stored = [_describe_rows(table, rows) for table, rows in contents.tables.items()]
    remarks = [*stored, *contents.notes, *notes, f"{replaced:,} replaced"]
    return _report(path, contents, replaced, True, remarks)


def report_no_change(path: Path, contents: Contents, reason: str) -> IngestReport:
    """Report a file that left the warehouse as it was."""
    return _report(path, contents, 0, False, [f"{reason}, nothing changed"])


def _report(path: Path, contents: Contents, replaced: int, changed: bool, remarks: list[str]) -> IngestReport:
    read = counted(contents.rows_read, "row", "read") or ["no rows"]
    summary = f"{path.name}: {contents.format}; " + "; ".join(dict.fromkeys([*read, *remarks]))
    rows = {table: frame.height for table, frame in contents.tables.items()}
    return IngestReport(path, contents.format, rows, replaced, changed, summary)


def _describe_rows(table: str, rows: pl.DataFrame) -> str:
    stored = f"{rows.height:,} into {table}"
    if "time_utc" not in rows.columns or rows.is_empty():
        return stored
    times = rows["time_utc"].sort()
    return f"{stored}, {times[0]:%Y-%m-%d %H:%M} to {times[-1]:%Y-%m-%d %H:%M} UTC"
