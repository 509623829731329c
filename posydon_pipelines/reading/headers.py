"""Finding the header row, and the wanted columns in it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from posydon_pipelines.reading.columns import Column
from posydon_pipelines.reading.sheets import Sheet

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")


@lru_cache(maxsize=4096)
def simplify(heading: str) -> str:
    """Return a heading's letters and digits, in lower case."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


@lru_cache(maxsize=4096)
def split_unit(heading: str) -> tuple[str, str]:
    """Split ``Wind speed (km/h)`` into ``windspeed`` and ``km/h``."""
    match = _BRACKETED.search(heading)
    return (simplify(heading[: match.start()]), match[1].strip()) if match else (simplify(heading), "")


@dataclass(frozen=True)
class Header:
    """A row of a sheet, taken as its header.

    Attributes:
        sheet: The sheet.
        index: The row, from 0.
        is_one_of_several: The table ends at the next row that repeats one of the wanted headings.
    """

    sheet: Sheet
    index: int
    is_one_of_several: bool = False

    @property
    def headings(self) -> Sequence[str]:
        """The row's cells."""
        return self.sheet.head[self.index]

    def positions(self, column: Column) -> list[int]:
        """Return where the first of a column's names to appear does so, with or without a unit."""
        for name in map(simplify, (column.name, *column.aliases)):
            found = [
                position
                for position, heading in enumerate(self.headings)
                if name in (simplify(heading), split_unit(heading)[0])
            ]
            if found:
                return found if name else found[:1]
        return []

    def missing(self, columns: Sequence[Column]) -> list[Column]:
        """Return the required columns that are not here."""
        return [column for column in columns if column.required and not self.positions(column)]

    def count(self, columns: Sequence[Column]) -> int:
        """Return how many of the columns are here."""
        return sum(bool(self.positions(column)) for column in columns)


def candidate_headers(sheets: Sequence[Sheet]) -> Iterator[Header]:
    """Yield each of the first rows of each sheet that has a cell starting with a letter."""
    for sheet in sheets:
        for index, row in enumerate(sheet.head):
            if any(simplify(cell[:20])[:1].isalpha() for cell in row):
                yield Header(sheet, index)


def closest_header(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Header | None:
    """Return the first row with the fewest required columns missing and, among those, the most columns."""
    return min(
        candidate_headers(sheets),
        key=lambda header: (len(header.missing(columns)), -header.count(columns), len(header.headings) < 2),
        default=None,
    )


def find_header(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Header | None:
    """Return the header that has all the required columns, if there is one."""
    header = closest_header(sheets, columns)
    return header if header and not header.missing(columns) else None
