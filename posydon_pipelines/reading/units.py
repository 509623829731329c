"""Units that a file states: in a heading, in a row under the header, or beside each number."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from posydon_pipelines.reading.cells import Cells

_BESIDE = r"^(?<sign>-?)(?<before>[$€£]?) ?(?<number>[-+]?[\d.,]*\d) ?(?<after>[a-zA-Z°$€£][a-zA-Z/]*)?$"


def column_factor(cells: Cells, factors: Mapping[str, float]) -> float:
    """Return the factor of the unit stated for the whole column; 1 if none is."""
    stated = _key(cells.unit)
    factor = next((factor for unit, factor in factors.items() if _key(unit) == stated), None)
    if stated and factor is None:
        remedy = f"has the unknown unit {cells.unit!r}. Use one of: {', '.join(factors)}."
        cells.refuse(cells.values.is_not_null(), remedy)
    return factor or 1.0


def separate_units(cells: Cells, factors: Mapping[str, float] | None) -> tuple[Cells, pl.Series | float]:
    """Return the cells without their units, and what takes each number to the wanted unit.

    Args:
        cells: A column of numbers. A cell with a unit that is not among the factors is left as it is.
        factors: The factor of each unit that is accepted, or None if units are of no concern.
    """
    if factors is None:
        return cells, 1.0
    by_key = {_key(unit): factor for unit, factor in factors.items()}
    of_column = column_factor(cells, factors)
    if not cells.values.str.contains(r"[a-df-zA-DF-Z°$€£]").any():
        return cells, of_column
    parts = cells.values.str.extract_groups(_BESIDE).struct.unnest()
    stated = parts["before"] + parts["after"].fill_null("")
    known = {unit: by_key[_key(unit)] for unit in stated.drop_nulls().unique() if _key(unit) in by_key}
    of_cell = stated.replace_strict(known, default=None, return_dtype=pl.Float64).cast(pl.Float64)
    numbers = (parts["sign"] + parts["number"]).zip_with(of_cell.is_not_null(), cells.values)
    if "$" in known:  # a currency sign says nothing of what the price is per
        of_cell = of_cell.set((stated == "$").fill_null(False), None)
    return replace(cells, values=numbers), of_cell.fill_null(of_column)


def _key(unit: str) -> str:
    return re.sub(r"[\s/.·^*\u2212-]", "", unicodedata.normalize("NFKC", unit)).casefold()
