"""Tables on standard output."""

import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

TABLE_ROWS = 1000
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print aligned columns; a few rows too wide for the terminal are turned on their side."""
    shown = list(islice(rows, TABLE_ROWS + 1))
    cells = [list(columns), *([format_cell(value) for value in row] for row in shown[:TABLE_ROWS])]
    numeric = [any(_is_number(row[at]) for row in shown) for at in range(len(columns))]
    lines = align(cells, numeric)
    if 0 < len(shown) <= 4 and max(map(len, lines)) > shutil.get_terminal_size((160, 24)).columns:
        lines = align(list(zip(*cells, strict=True)), [False, *[True] * len(shown)])
    print("\n".join(lines))
    if len(shown) > TABLE_ROWS:
        print(f"Only the first {TABLE_ROWS:,} rows are shown; use --format csv for all.", file=sys.stderr)


def align(cells: Sequence[Sequence[str]], to_right: Sequence[bool]) -> list[str]:
    """Pad rows of text into columns."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, to_right, strict=True)
        ).rstrip()
        for row in cells
    ]


def format_cell(value: Any) -> str:
    """Spell a value for people, with control characters in users' text made harmless."""
    if value is None:
        return "NULL"
    if isinstance(value, float):
        return f"{value:.2f}" if abs(value) >= 100 else f"{value:.5g}"
    return _CONTROL.sub(" ", str(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)
