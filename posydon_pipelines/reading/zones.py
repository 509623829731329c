"""The two ways to name a time zone in a setting."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

_OFFSET = re.compile(r"(?:UTC|GMT|Z)?(?:([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)?", re.IGNORECASE)


def fixed_offset(zone: str) -> timedelta | None:
    """Return the offset of a zone such as ``UTC``, ``UTC-5`` or ``+05:30``, and None for any other name."""
    match = _OFFSET.fullmatch(zone) if zone else None
    if match is None:
        return None
    size = timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0))
    return -size if match[1] == "-" else size


def is_zone(zone: str) -> bool:
    """Tell whether this is a fixed offset or an IANA name."""
    try:
        return fixed_offset(zone) is not None or bool(ZoneInfo(zone))
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False


def standard_time(zone: str) -> str:
    """Return a zone's offset outside summer time, as a name such as ``UTC-05:00``."""
    if fixed_offset(zone) is not None:
        return zone
    winter = min(
        (datetime(2020, month, 15, tzinfo=ZoneInfo(zone)) for month in (1, 7)),
        key=lambda moment: moment.utcoffset() or timedelta(),
    )
    return f"UTC{winter.isoformat()[-6:]}"
