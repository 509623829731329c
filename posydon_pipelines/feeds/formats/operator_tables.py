"""The operator's five tables. Their rows keep ``ROW``, so that an unknown turbine can be named later."""

from collections.abc import Callable, Mapping

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile, counted
from posydon_pipelines.feeds.formats.series import without_repeats
from posydon_pipelines.feeds.templates import OPERATOR_COLUMNS
from posydon_pipelines.limits import MAX_TURBINES
from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.columns import ROW, Column
from posydon_pipelines.reading.headers import find_header
from posydon_pipelines.reading.table import parse_table

_EVENTS = {event: event for event in ("started", "paused", "finished", "failed")} | {"resumed": "started"}
_RULES = {rule.replace("_", ""): rule for rule in ("no_vessel", "crews", "pin", "no_yaw")}
_YAW_AS_TYPED = Column("typed", "text", ("yaw_deg", "yaw"), required=False)


def parse(file: FeedFile) -> Contents | None:
    """Return the rows of the table whose required columns the file has; of several, the most fully."""
    found = [
        (header.count(columns), table, header)
        for table, columns in OPERATOR_COLUMNS.items()
        if (header := find_header(file.document.sheets, columns))
    ]
    if not found:
        return None
    if any(header.sheet is not found[0][2].sheet for _, _, header in found):
        tables = " and ".join(table for _, table, _ in found)
        raise InputError(f"{file} holds {tables}. Save each sheet as a file of its own.")
    _, table, header = max(found, key=lambda match: match[0])
    columns = [*OPERATOR_COLUMNS[table], *([_YAW_AS_TYPED] if table == "actual_yaw" else [])]
    read = parse_table(file.document, columns, header)
    notes = [f"its {other} columns skipped" for _, other, _ in found if other != table]
    return Contents(table.replace("_", " "), read.height, {table: _TIDIERS[table](read, file, notes)}, notes)


def _turbines(rows: pl.DataFrame, file: FeedFile, notes: list[str]) -> pl.DataFrame:
    rows = without_repeats(_whole(rows, "work_hours", file), ["turbine"], file, notes)
    if rows.height > MAX_TURBINES:
        raise InputError(f"{file} lists {rows.height:,} turbines, over the limit of {MAX_TURBINES:,}.")
    return rows.with_row_index("position")


def _condition_readings(rows: pl.DataFrame, file: FeedFile, notes: list[str]) -> pl.DataFrame:
    notes += counted(rows["signal"].null_count(), "row", "without a signal skipped")
    return without_repeats(rows.drop_nulls("signal"), ["turbine", "time_utc"], file, notes)


def _work_log(rows: pl.DataFrame, file: FeedFile, notes: list[str]) -> pl.DataFrame:
    return without_repeats(
        _chosen(rows, "event", _EVENTS, file), ["turbine", "time_utc", "event"], file, notes
    )


def _actual_yaw(rows: pl.DataFrame, file: FeedFile, notes: list[str]) -> pl.DataFrame:
    recorded = rows.filter(pl.col("yaw_deg").is_not_null() | (pl.col("typed").str.to_lowercase() == "parked"))
    notes += counted(rows.height - recorded.height, "row", "without a yaw skipped")
    hours = recorded.drop("typed").with_columns(pl.col("time_utc").dt.truncate("1h"))
    return without_repeats(hours, ["turbine", "time_utc"], file, notes)


def _overrides(rows: pl.DataFrame, file: FeedFile, notes: list[str]) -> pl.DataFrame:
    rows = _whole(_chosen(rows, "rule", _RULES, file), "crews", file)
    rules = _cells(rows, "rule", file)
    for column, needed_by in (("turbine", ["pin", "no_yaw"]), ("crews", ["crews"])):
        is_needed = rows["rule"].is_in(needed_by)
        rules.refuse(is_needed & rows[column].is_null(), f"needs a value in the column {column!r}. Add it.")
        rules.refuse(~is_needed & rows[column].is_not_null(), f"takes no {column}. Empty that cell.")
    _cells(rows, "until", file).refuse(rows["until"] < rows["date"], "is before the row's date. Correct it.")
    return without_repeats(rows, ["date", "until", "rule", "turbine"], file, notes)


def _cells(rows: pl.DataFrame, column: str, file: FeedFile) -> Cells:
    return Cells(str(file), column, "", rows[ROW], rows[column].cast(pl.String))


def _whole(rows: pl.DataFrame, column: str, file: FeedFile) -> pl.DataFrame:
    _cells(rows, column, file).refuse(rows[column] % 1 != 0, "is not a whole number. Round it.")
    return rows.cast({column: pl.Int32})


def _chosen(rows: pl.DataFrame, column: str, choices: Mapping[str, str], file: FeedFile) -> pl.DataFrame:
    """Replace each word by the choice that it spells, whatever its case, spaces and hyphens."""
    spelled = rows[column].str.to_lowercase().str.replace_all(r"[ _-]", "")
    words = spelled.replace_strict(choices, default=None, return_dtype=pl.String)
    remedy = f"is unknown. Use one of: {', '.join(dict.fromkeys(choices.values()))}."
    _cells(rows, column, file).refuse(words.is_null(), remedy)
    return rows.with_columns(words)


_TIDIERS: dict[str, Callable[[pl.DataFrame, FeedFile, list[str]], pl.DataFrame]] = {
    "turbines": _turbines,
    "condition_readings": _condition_readings,
    "work_log": _work_log,
    "actual_yaw": _actual_yaw,
    "overrides": _overrides,
}
