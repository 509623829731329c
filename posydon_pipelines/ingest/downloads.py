"""Downloading a source into a folder. This needs no database, so no lock is held meanwhile."""

from datetime import date, datetime
from pathlib import Path

from posydon_pipelines.clock import utc_now
from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.services import DOWNLOADERS
from posydon_pipelines.feeds.services.order import Order
from posydon_pipelines.files import replacing
from posydon_pipelines.settings import Settings

_FIRST_DAY = date(1970, 1, 1)
_DAYS_AHEAD = 16


def fetch_source(
    source: str,
    settings: Settings,
    folder: Path,
    start: date | None = None,
    end: date | None = None,
    now_utc: datetime | None = None,
) -> list[Path]:
    """Download a source's latest data, or a range of days, and return the files in the order to ingest them.

    Args:
        source: ``paper``, ``ndbc``, ``open-meteo`` or ``pjm``.
        settings: The workspace's settings.
        folder: Where the files go. Each appears whole or not at all.
        start: The first day of a range.
        end: Its last day; by default, today.
        now_utc: The present, if not the clock's.

    Raises:
        InputError: The service failed, refused, or has no such data.
    """
    now_utc = now_utc or utc_now()
    if source not in DOWNLOADERS:
        raise InputError(f"{source!r} is not a source. Use one of: {', '.join(DOWNLOADERS)}.")
    if end and not start:
        raise InputError("--end needs --start.")
    end = end or now_utc.date()
    if start and not (_FIRST_DAY <= start <= end and (end - now_utc.date()).days <= _DAYS_AHEAD):
        raise InputError(
            f"{start} to {end} is not a range that can be fetched. Give --start from {_FIRST_DAY.year} on, "
            f"and an --end from then to {_DAYS_AHEAD} days ahead."
        )
    paths = []
    for name, content in DOWNLOADERS[source](Order(settings, now_utc, start, end)):
        with replacing(folder / name) as partial:
            partial.write_bytes(content)
        paths.append(folder / name)
    return paths
