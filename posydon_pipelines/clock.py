"""The present, in the form that the warehouse keeps times."""

from datetime import UTC, datetime


def utc_now() -> datetime:
    """Return the present as a naive UTC time."""
    return datetime.now(UTC).replace(tzinfo=None)
