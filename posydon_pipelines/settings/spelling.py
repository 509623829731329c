"""Mending TOML as people type it, wherever only one thing can be meant."""

import re
from datetime import date

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.times import parse_dates

_ASSIGNMENT = r"^([^=#\n]+=[ \t]*)"
_LINE_END = r"(?=[ \t]*(?:#|$))"
_RESPELLINGS = (
    (r"[\xa0\u202f]", " "),
    (r"^[ \t]*(\w+(?: +\w+)+)(?=[ \t]*=)", r'"\1"'),  # a key with spaces
    (_ASSIGNMENT + r"[“„]([^“”\n]*)[”“]", r'\1"\2"'),
    (_ASSIGNMENT + r"(?i:true)" + _LINE_END, r"\1true"),
    (_ASSIGNMENT + r"(?i:false)" + _LINE_END, r"\1false"),
    (_ASSIGNMENT + r"(\d+[-/.]\w+[-/.]\d+)" + _LINE_END, r'\1"\2"'),  # a date
    # A decimal comma. "4,000" is left alone: it could be four, or four thousand.
    (_ASSIGNMENT + r"(-?0|-?\d+(?!,\d{3}\b)),(\d+)" + _LINE_END, r"\1\2.\3"),
)


def respell(text: str) -> str:
    """Return the text with the same lines, in valid TOML where it can be."""
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return text


def read_date(text: str) -> date:
    """Read a date in any of the spellings that tables may use."""
    try:
        day: date = parse_dates(Cells("", "", "", pl.Series([1]), pl.Series([text.strip()])), (), None).item()
    except InputError as error:
        problem = "could be day first or month first" if "date_order" in str(error) else "is not a date"
        raise ValueError(f"{problem}; write it like 2025-01-31") from None
    return day
