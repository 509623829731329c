"""NDBC's files for one buoy: past years, this year's months, and the last 45 days."""

import logging
import re
from collections.abc import Iterator
from datetime import date, timedelta

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.formats.ndbc import HEADER
from posydon_pipelines.feeds.services.http import RefusedError, Service
from posydon_pipelines.feeds.services.order import Order, split_by_year

log = logging.getLogger(__name__)

_GAP_S = 2.0
_REALTIME_DAYS = 45
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def download(order: Order) -> Iterator[tuple[str, bytes]]:
    """Yield the realtime file first, so that reviewed files correct it. Skip periods without a file."""
    fetch, today = order.settings.fetch, order.now_utc.date()
    station = str(fetch.ndbc_station)
    with Service("NDBC", fetch.ndbc_url, fetch.timeout_s, _GAP_S) as service:
        site = _Site(service, fetch.ndbc_url.rstrip("/"), station.lower())
        files = []
        if order.end >= today - timedelta(days=_REALTIME_DAYS):
            files += site.find(f"ndbc-{station}-{order.stamp}.txt", f"data/realtime2/{station.upper()}.txt")
        for first, last in split_by_year(order.start, min(order.end, today)) if order.start else ():
            files += site.archive(first, last, today)
    if not files:
        raise InputError(f"NDBC has no data of station {station} for those days. Check fetch.ndbc_station.")
    yield from files


class _Site:
    def __init__(self, service: Service, url: str, station: str) -> None:
        self._service, self._url, self._station = service, url, station

    def archive(self, first: date, last: date, today: date) -> list[tuple[str, bytes]]:
        """Return a year's file or, until that is published, its finished months."""
        name = f"{self._station}h{first.year}.txt.gz"
        files = self.find(name, f"data/historical/stdmet/{name}") if first.year < today.year else []
        if files or first.year < today.year - 1:
            return files
        for month in range(first.month, last.month + 1):
            if (first.year, month) < (today.year, today.month):
                name = f"{self._station}{month:x}{first.year}.txt"  # October to December are a, b and c
                folder = f"data/stdmet/{_MONTHS[month - 1]}/"
                places = f"view_text_file.php?filename={name}.gz&dir={folder}", f"{folder}{self._station}.txt"
                files += self.find(name, *places)
        return files

    def find(self, name: str, *paths: str) -> list[tuple[str, bytes]]:
        """Return the first of the paths that holds buoy data; a missing file may come as a page of text."""
        for path in paths:
            try:
                content = self._service.get(f"{self._url}/{path}")
            except RefusedError as error:
                if error.status not in (404, 410):
                    raise
                continue
            if content.startswith(b"\x1f\x8b") or re.search(HEADER, content[:5000].decode(errors="replace")):
                return [(name, content)]
        log.warning("NDBC has no data at %s", paths[0])
        return []
