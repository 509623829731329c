"""Delimited text as sheets."""

import csv
import io
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.columns import ROW
from posydon_pipelines.reading.sheets import HEAD_ROWS, OVERFLOW, Sheet

_SEPARATORS = ",;\t|"
_HEAD_CHARS = 200_000
_PIECE_CHARS = 4_000_000
_BATCH_ROWS = 1000
_REGULAR_ROWS = 20  # this many full rows show that a short last one is no habit of the writer's


def numbered_lines(text: str) -> pl.DataFrame:
    """Return ``ROW`` and ``line`` for each line of a text."""
    parts, start = [], 0
    while start <= len(text):  # in pieces, because splitting makes several copies of what it splits
        end = text.find("\n", start + _PIECE_CHARS)
        end = len(text) if end < 0 else end
        parts.append(pl.Series("line", text[start:end].split("\n"), pl.String))
        start = end + 1
    return pl.concat(parts).to_frame().with_row_index(ROW, offset=1)


def text_sheets(text: str, name: str) -> list[Sheet]:
    """Return a reading of the text for each separator that it may use; the header decides among them."""
    start = text[:_HEAD_CHARS]
    sheets = []
    for separator in [each for each in _SEPARATORS if each in start] or [","]:
        try:
            head = list(islice(_records(start, separator), HEAD_ROWS))
        except csv.Error:
            continue
        sheets.append(Sheet(head, partial(_split, text, name, separator), separator))
    return sheets


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")  # a quarter of a StringIO's memory
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _split(
    text: str, name: str, separator: str, skip: int, width: int, wanted: Sequence[int]
) -> pl.DataFrame:
    """Split with Polars, unless quotes matter: the standard library is slower, but copes with typed ones."""
    lines = numbered_lines(text)
    if '"' in text:
        mark = pl.escape_regex(separator)
        field = f'(?:"[^"{mark}]*"|[^"{mark}]*)'
        if not lines["line"].str.contains(f"^{field}(?:{mark}{field})*$").all():
            del lines
            return _split_quoted(text, name, separator, skip, width, wanted)
    lines = lines.slice(skip)
    _refuse_cut_end(lines, name, separator, width)
    fields = pl.col("line").struct
    return (
        lines.lazy()
        .with_columns(pl.col("line").str.replace_all('"', "", literal=True).str.splitn(separator, width + 1))
        .select(
            ROW,
            *(fields[position].alias(str(position)) for position in wanted),
            fields[width].str.replace_all(separator, "", literal=True).alias(OVERFLOW),
        )
        .collect()
    )


def _refuse_cut_end(lines: pl.DataFrame, name: str, separator: str, width: int) -> None:
    """An interrupted download may stop inside a number, which would then be read as another."""
    if lines.height <= _REGULAR_ROWS:
        return
    *regular, last = lines["line"].tail(_REGULAR_ROWS + 1)
    is_regular = all(line.count(separator) >= width - 1 for line in regular)
    if is_regular and last.lstrip('"')[:1].isdigit() and last.count(separator) < width - 1:
        raise InputError(
            f"{name}, row {lines[ROW][-1]}: the file stops in mid-row. Copy or download it again."
        )


def _split_quoted(
    text: str, name: str, separator: str, skip: int, width: int, wanted: Sequence[int]
) -> pl.DataFrame:
    schema = dict.fromkeys([*map(str, wanted), OVERFLOW], pl.String)
    parts = [pl.DataFrame(schema=schema)]
    last: list[str] = []
    records = islice(_records(text + "\n\n", separator), skip, None)
    try:
        while batch := list(islice(records, _BATCH_ROWS)):
            last = batch[-1]
            columns = [[record[at] if at < len(record) else None for record in batch] for at in wanted]
            overflow = ["".join(record[width:]) for record in batch]
            parts.append(pl.DataFrame([*columns, overflow], schema=schema, orient="col"))
    except csv.Error:
        raise InputError(f'{name}: a quotation mark (") is never closed. Close or remove it.') from None
    body = pl.concat(parts).rechunk().with_row_index(ROW, offset=skip + 1)
    if last:  # the added empty line was swallowed by an open quote
        raise InputError(f'{name}, row {body[ROW][-1]}: a quotation mark (") is never closed. Close it.')
    return body
