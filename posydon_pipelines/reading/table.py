"""From a file to a typed table."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.body import read_cells
from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.columns import ROW, Column, ReadOptions
from posydon_pipelines.reading.document import Document, open_document
from posydon_pipelines.reading.headers import Header, candidate_headers, closest_header
from posydon_pipelines.reading.numbers import parse_numbers
from posydon_pipelines.reading.text import UNDECODED
from posydon_pipelines.reading.times import parse_dates, parse_times
from posydon_pipelines.reading.units import separate_units

_TYPES: dict[str, pl.DataType] = {
    "text": pl.String(),
    "number": pl.Float64(),
    "time": pl.Datetime("us"),
    "date": pl.Date(),
    "boolean": pl.Boolean(),
}
_TRUTH = dict.fromkeys(("true", "t", "yes", "y", "1", "1.0", "wahr", "vrai"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0", "0.0", "falsch", "faux"), False
)


def read_table(
    path: Path,
    columns: Sequence[Column],
    options: ReadOptions,
    *,
    key: Sequence[str] = (),
    with_rows: bool = False,
) -> pl.DataFrame:
    """Read the wanted columns of a CSV, TSV, Excel or Parquet file, gzipped or not.

    Args:
        path: The file.
        columns: What to read. The file's other columns are ignored.
        options: The ``[files]`` settings.
        key: Columns that identify a row. If given, the result is sorted by them, repeated rows are
            dropped and rows that contradict each other are refused. Otherwise it keeps the file's order.
        with_rows: Add the column ``ROW``, for the caller's own messages.

    Raises:
        InputError: The file is unreadable, ambiguous, or has a bad cell.
    """
    table = parse_table(open_document(path, options), columns)
    if key:
        table = distinct_rows(table, key, str(path)).sort(key)
    return table if with_rows else table.drop(ROW)


def parse_table(document: Document, columns: Sequence[Column], header: Header | None = None) -> pl.DataFrame:
    """Return ``ROW`` and the wanted columns of an open file, from under ``header`` or the best one."""
    header = header or closest_header(document.sheets, columns)
    if header is None or header.missing(columns):
        raise InputError(_describe_missing(document, columns, header))
    _refuse_second_sheet(document, header)
    cells = read_cells(header, columns, str(document.path))
    if not cells:
        raise InputError(_describe_missing(document, columns, None))
    rows = next(iter(cells.values())).rows
    parsed = [
        _parse_column(column, columns, cells, header, document.options)
        if column.name in cells
        else pl.repeat(None, len(rows), dtype=_TYPES[column.kind], eager=True)
        for column in columns
    ]
    return pl.DataFrame([rows, *(each.alias(c.name) for each, c in zip(parsed, columns, strict=True))])


def _refuse_second_sheet(document: Document, header: Header) -> None:
    """Reading one of several like worksheets, such as one a year, would drop the rest unnoticed."""
    others = [sheet for sheet in document.sheets if sheet is not header.sheet and sheet.separator is None]
    if any(other.headings == header.headings for other in candidate_headers(others)):
        raise InputError(f"{document.path}: several sheets have this table. Save each as a file of its own.")


def _describe_missing(document: Document, columns: Sequence[Column], header: Header | None) -> str:
    """Say which required columns a file lacks, and what it has."""
    missing = header.missing(columns) if header else columns
    names = ", ".join(repr(column.name) for column in missing)
    has = f" Row {header.index + 1} has: {', '.join(header.headings)[:200]!r}." if header else ""
    return f"{document.path}: no column {names} was found.{has} Add it to the header row, or rename one."


def distinct_rows(table: pl.DataFrame, key: Sequence[str], file: str) -> pl.DataFrame:
    """Drop repeated rows, and refuse two that have the same key but different values."""
    if table.select(key).n_unique() == table.height:
        return table
    table = table.unique(table.drop(ROW).columns, keep="first", maintain_order=True)
    clashes = table.filter(pl.struct(key).is_duplicated()).sort(*key, ROW)
    if clashes.height:
        shared = ", ".join(f"{name} {clashes[name][0]}" for name in key)
        raise InputError(
            f"{file}, rows {clashes[ROW][0]} and {clashes[ROW][1]}: both are for {shared}, but their "
            "values differ. Keep one of them."
        )
    return table


def _parse_column(
    column: Column, columns: Sequence[Column], table: dict[str, Cells], header: Header, options: ReadOptions
) -> pl.Series:
    def of_kind(*kinds: str) -> list[Cells]:
        return [table[each.name] for each in columns if each.kind in kinds and each.name in table]

    cells = table[column.name]
    if column.required and not column.allow_blank:
        cells.refuse(cells.values.is_null(), "has no value. Fill it in, or remove the row.")
    date_order = column.date_order or options.date_order
    match column.kind:
        case "number":
            bare, factor = separate_units(cells, column.units)
            numbers = parse_numbers(bare, of_kind("number"), header.sheet.separator, options.decimal)
            return _in_range(numbers * factor, cells, column)
        case "time":
            return parse_times(
                cells, of_kind("time", "date"), date_order, column.timezone or options.timezone
            )
        case "date":
            return parse_dates(cells, of_kind("time", "date"), date_order)
        case "boolean":
            return _parse_booleans(cells)
        case "text":
            return _parse_text(cells)


def _in_range(numbers: pl.Series, cells: Cells, column: Column) -> pl.Series:
    if column.minimum is not None:
        cells.refuse(numbers < column.minimum, f"is below {column.minimum:g}. Correct it.")
    if column.maximum is not None:
        cells.refuse(numbers > column.maximum, f"is above {column.maximum:g}. Correct it.")
    return numbers


def _parse_booleans(cells: Cells) -> pl.Series:
    flags = cells.values.str.to_lowercase().replace_strict(_TRUTH, default=None, return_dtype=pl.Boolean)
    cells.refuse(cells.values.is_not_null() & flags.is_null(), "is neither true nor false. Correct it.")
    return flags


def _parse_text(cells: Cells) -> pl.Series:
    cells.refuse(
        cells.values.str.contains(UNDECODED, literal=True),
        "is in an unknown encoding. Set files.encoding to its code page (such as cp1251), "
        "or save the file as UTF-8.",
    )
    text = cells.values.str.normalize("NFC").str.replace_all("\xa0", " ", literal=True)
    return text.str.replace_all(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f]", "")
