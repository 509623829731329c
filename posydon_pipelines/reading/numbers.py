"""Numbers, with a decimal point or a decimal comma."""

from collections.abc import Sequence

import polars as pl

from posydon_pipelines.reading.cells import Cells

_GROUPED = r"^[+-]?([1-9]\d{{0,2}}([{group} ']\d{{3}})+|\d*)([{mark}]\d*)?([eE][+-]?\d+)?$"
_EITHER_WAY = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"


def parse_numbers(
    cells: Cells, table: Sequence[Cells], separator: str | None, decimal: str | None
) -> pl.Series:
    """Return a column's numbers.

    A value such as 1.234 or 1,234 is read like the column's other values, else like the table's, else as
    the setting says. Failing those a point is a decimal point, except among semicolons.

    Args:
        cells: The column.
        table: All the table's numeric columns.
        separator: The file's delimiter, or None if its cells were typed.
        decimal: The setting ``files.decimal``.
    """
    numbers = cells.values.cast(pl.Float64, strict=False)
    is_plain = numbers.null_count() == cells.values.null_count()
    if not is_plain or separator in (";", "\t"):
        numbers = _parse_styled(cells, table, separator, decimal)
    is_bad = cells.values.is_not_null() & ~numbers.is_finite().fill_null(False)
    cells.refuse(is_bad, "is not a number. Correct it, or empty the cell if the value is unknown.")
    return numbers


def _parse_styled(
    cells: Cells, table: Sequence[Cells], separator: str | None, decimal: str | None
) -> pl.Series:
    text = _tidy(cells.values)
    with_point, with_comma = _read_as(text, ".", ","), _read_as(text, ",", ".")
    is_open = text.str.contains(_EITHER_WAY)
    if separator is None:  # a typed number is always rendered with a point
        with_comma = with_comma.set(is_open.fill_null(False) & text.str.contains(".", literal=True), None)
        is_open &= with_comma.is_not_null()
    mark = None
    if is_open.any():
        mark = _evident_mark([cells]) or _evident_mark(table) or decimal
    if mark is None:
        cells.refuse(
            is_open if separator == ";" else is_open & text.str.contains(",", literal=True),
            'may have a decimal mark or a thousands separator. Set files.decimal to "point" or "comma".',
        )
    return with_comma.fill_null(with_point) if mark == "comma" else with_point.fill_null(with_comma)


def _tidy(values: pl.Series) -> pl.Series:
    """Undo typography: full-width digits, special spaces, and the ways to write a minus."""
    if not values.str.contains(r"[^0-9.,eE+-]|.-$").any():
        return values
    return (
        values.str.normalize("NFKC")
        .str.replace_many({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
        .str.replace(r"^\(([\d.,' ]+)\)$|^([\d.,' ]+)-$", "-${1}${2}")
    )


def _read_as(text: pl.Series, mark: str, group: str) -> pl.Series:
    digits = text.str.replace_many({group: "", " ": "", "'": "", mark: "."})
    fits = text.str.contains(_GROUPED.format(mark=mark, group=group))
    return pl.select(pl.when(fits).then(digits.cast(pl.Float64, strict=False))).to_series()


def _evident_mark(columns: Sequence[Cells]) -> str | None:
    """Return the decimal mark, if the values that can be read only one way agree on it."""
    text = pl.concat([_tidy(cells.values) for cells in columns])
    fits_point = text.str.contains(_GROUPED.format(mark=".", group=","))
    fits_comma = text.str.contains(_GROUPED.format(mark=",", group="."))
    has_point, has_comma = (fits_point & ~fits_comma).any(), (fits_comma & ~fits_point).any()
    if has_point == has_comma:
        return None
    return "point" if has_point else "comma"
