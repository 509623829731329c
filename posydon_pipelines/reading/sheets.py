"""What every kind of table is read as: a grid of text cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import polars as pl

HEAD_ROWS = 100
"""A header is looked for in this many rows."""
OVERFLOW = "overflow"
"""Column of whatever a line holds beyond the header's width."""


@dataclass(frozen=True)
class Sheet:
    """A grid whose first rows are at hand, and whose body is split only once a header is found.

    Attributes:
        head: The first rows.
        body: Takes the number of rows to skip, the header's width and the wanted positions. Returns
            ``ROW``, a text column named after each position and, for delimited text, ``OVERFLOW``.
        separator: The delimiter, or None if the cells were typed.
    """

    head: Sequence[Sequence[str]]
    body: Callable[[int, int, Sequence[int]], pl.DataFrame]
    separator: str | None = None
