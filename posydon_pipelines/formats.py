"""Rows as CSV that is safe to open in a spreadsheet, and as JSON."""

import csv
import json
import math
from collections.abc import Iterable, Sequence
from datetime import date, time
from decimal import Decimal
from typing import Any, TextIO

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(file: TextIO, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write a header and rows. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(_as_text, columns))
    writer.writerows(map(_as_text, row) for row in rows)


def write_json(file: TextIO, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write a list of row objects. NaN and infinity, which JSON lacks, become null."""
    keys: list[str] = []
    for name in columns:
        keys.append(f"{name}_{len(keys) + 1}" if name in keys else name)
    file.write("[")
    for number, row in enumerate(rows):
        file.write(
            ("," if number else "") + "\n" + json.dumps(dict(zip(keys, map(_plain, row), strict=True)))
        )
    file.write("\n]\n")


WRITERS = {"csv": write_csv, "json": write_json}


def _as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def _plain(value: Any) -> Any:
    match value:
        case None | bool() | int() | str():
            return value
        case float() | Decimal():
            return float(value) if math.isfinite(value) else None
        case date() | time():
            return value.isoformat()
        case list() | tuple():
            return [_plain(item) for item in value]
        case dict():
            return {str(key): _plain(item) for key, item in value.items()}
        case _:
            return str(value)
