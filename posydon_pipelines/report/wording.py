"""Numbers and dates as the report spells them."""

from datetime import date

_MINUS, _NO_BREAK = "\N{MINUS SIGN}", "\N{NO-BREAK SPACE}"
UNKNOWN = "n/a"


def number(value: float | None, digits: int = 0, signed: bool = False) -> str:
    """Return such as ``1,234.5``; what rounds to zero has no sign."""
    if value is None:
        return UNKNOWN
    sign = "+" if signed and round(value, digits) else ""
    return f"{value:{sign}z,.{digits}f}".replace("-", _MINUS)


def percent(share: float | None, digits: int = 0, signed: bool = False) -> str:
    """Return a share of 1 as a percentage."""
    return UNKNOWN if share is None else f"{number(100 * share, digits, signed)}{_NO_BREAK}%"


def counted(count: int, noun: str) -> str:
    """Return such as ``1 task`` or ``2 tasks``."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def day(value: date) -> str:
    """Return such as ``3 Oct 2024``."""
    return f"{value.day} {value:%b %Y}"
