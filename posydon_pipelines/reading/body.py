"""The cells under a header, without the rows that hold no data."""

import re
from collections.abc import Sequence

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.columns import ROW, Column
from posydon_pipelines.reading.headers import Header, split_unit
from posydon_pipelines.reading.sheets import OVERFLOW

MISSING_MARKERS = (
    "nan",
    "na",
    "n/a",
    "#n/a",
    "n.a.",
    "null",
    "none",
    "nat",
    "mm",
    "-",
    "--",
    "\u2013",
    "\u2014",
)

_PADDING = " \t\n\0\xa0\u200b\u202f\u3000\ufeff"
_UNIT = re.compile(
    r"[(\[].*[)\]]|[a-z$€]{1,4}/[a-z]{1,3}|[-%°$€£]|[dmy]{2,4}[-/.][dmy].*|utc|gmt|iso ?8601"
    r"|[kmg]?wh?|[km]?n-?m|[cm]?m|ft|feet|kn|kts?|knots|mph|kph|kmh|mps|ms|m s-1"
    r"|met(re|er)s|deg(rees)?|s|h|hours|d|days|usd|units?",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|summe|average|mean):?", re.IGNORECASE)
_CLOCK = r"^(?:1899-12-3[01] )?(\d\d?:\d\d.*)$"  # a workbook dates its bare times 1899


def read_cells(header: Header, columns: Sequence[Column], file: str) -> dict[str, Cells]:
    """Return the cells of each wanted column that the header has."""
    places = {column.name: seen[0] for column in columns if (seen := _only_position(header, column, file))}
    present = [column for column in columns if column.name in places]
    date_at = header.positions(Column("date", aliases=("date_utc", "datum")))[:1]
    wanted = sorted({0, *places.values(), *date_at})
    body = header.sheet.body(header.index + 1, len(header.headings), wanted)
    body = body.with_columns(pl.exclude(ROW).str.strip_chars(_PADDING).replace("", None))
    body = _data_rows(body, header, [str(at) for at in places.values()])
    _refuse_overflow(body, header, file)
    typed = [str(places[column.name]) for column in present if column.kind != "text"]
    has_units = _is_unit_row(body, typed)
    units = body.row(0, named=True) if has_units else {}
    needed = [str(places[column.name]) for column in present if column.required]
    body = _without_total(body.slice(int(has_units)), typed, needed)
    found = {}
    for column in present:
        at = places[column.name]
        heading, values = header.headings[at].strip(), body[str(at)]
        if column.kind != "text":
            values = _without_markers(values, [*MISSING_MARKERS, *column.blank_words])
        if column.kind == "time" and date_at and date_at != [at]:
            values = _with_dates(values, body[str(date_at[0])])
        unit = split_unit(heading)[1] or (units.get(str(at)) or "").strip("()[]")
        found[column.name] = Cells(file, heading, unit, body[ROW], values)
    return found


def _only_position(header: Header, column: Column, file: str) -> list[int]:
    positions = header.positions(column)
    if len(positions) > 1:
        raise InputError(
            f"{file}, row {header.index + 1}: more than one column is headed "
            f"{header.headings[positions[0]].strip()!r}. Rename or remove all but one."
        )
    return positions


def _data_rows(body: pl.DataFrame, header: Header, wanted: list[str]) -> pl.DataFrame:
    """Drop empty rows, comments, and the header where joined files repeat it."""
    is_empty = pl.all_horizontal(pl.col(wanted).is_null())
    repeats = [pl.col(at) == header.headings[int(at)].strip() for at in wanted]
    is_header = pl.all_horizontal(repeats)
    is_alone = pl.sum_horizontal(pl.exclude(ROW).is_not_null()) == 1
    is_comment = pl.col("0").str.contains(r"^(# |```)") & is_alone
    if header.is_one_of_several:
        body = body.filter(pl.any_horizontal(repeats).fill_null(False).cum_sum() == 0)
    return body.filter(~(is_empty | is_header | is_comment).fill_null(False))


def _refuse_overflow(body: pl.DataFrame, header: Header, file: str) -> None:
    if OVERFLOW in body.columns and (long := body.filter(pl.col(OVERFLOW).is_not_null())).height:
        raise InputError(
            f"{file}, row {long[ROW][0]}: more cells than the header's {len(header.headings)}. "
            f"Put quotes round any value that holds {header.sheet.separator!r}."
        )


def _is_unit_row(body: pl.DataFrame, typed: list[str]) -> bool:
    cells = [cell for at in typed for cell in body[at].head(1) if cell is not None]
    is_unit = all(_UNIT.fullmatch(cell) and not re.match(r"\(\d[^/]*$", cell) for cell in cells)
    return bool(cells) and is_unit


def _without_total(body: pl.DataFrame, typed: list[str], needed: list[str]) -> pl.DataFrame:
    """Drop a last row that is labelled as a total and could not be data."""
    if body.is_empty():
        return body
    last = body.drop(ROW).row(-1, named=True)
    labels = [at for at, cell in last.items() if cell and _TOTAL.fullmatch(cell)]
    could_be_data = set(labels) <= set(needed) - set(typed) and all(last[at] for at in needed)
    return body if not labels or could_be_data else body.head(-1)


def _without_markers(values: pl.Series, markers: list[str]) -> pl.Series:
    is_marker = values.str.contains(f"(?i)^(?:{'|'.join(map(pl.escape_regex, markers))})$")
    return values.set(is_marker.fill_null(False), None)


def _with_dates(times: pl.Series, dates: pl.Series) -> pl.Series:
    """Join bare clock times to the dates in a column of their own."""
    if not times.head(10).str.contains(_CLOCK).any():
        return times
    days = dates.str.replace(r" 00:00:00(\.0+)?$", "")
    return (days + " " + times.str.extract(_CLOCK)).fill_null(times)
