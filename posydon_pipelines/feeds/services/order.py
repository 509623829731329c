"""What to download."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from posydon_pipelines.settings import Settings


@dataclass(frozen=True)
class Order:
    """A request for the latest data or, if it has a start, for a range of days.

    Attributes:
        settings: The workspace's settings.
        now_utc: The present.
        start: The first day.
        end: The last day.
    """

    settings: Settings
    now_utc: datetime
    start: date | None
    end: date

    @property
    def stamp(self) -> str:
        """The present, as files' names carry it."""
        return f"{self.now_utc:%Y-%m-%dT%H%M}Z"


def split_by_year(first: date, last: date) -> Iterator[tuple[date, date]]:
    """Yield the first and last day of the range within each calendar year."""
    for year in range(first.year, last.year + 1) if first <= last else ():
        yield max(first, date(year, 1, 1)), min(last, date(year, 12, 31))
