"""What a format's parser is given, and what it returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import polars as pl

from posydon_pipelines.reading.document import Document
from posydon_pipelines.settings import Settings


@dataclass(frozen=True)
class IssueTime:
    """When a forecast was issued, and how that is known."""

    utc: datetime
    basis: str


@dataclass(frozen=True)
class FeedFile:
    """An open file, with what is known about it from outside.

    Attributes:
        document: Its content.
        settings: The workspace's settings.
        issued: The issue time to use if it is a forecast that states none.
    """

    document: Document
    settings: Settings
    issued: IssueTime | None = None

    def __str__(self) -> str:
        return str(self.document.path)


@dataclass(frozen=True)
class Contents:
    """A parsed file.

    Attributes:
        format: The format's name, for people.
        rows_read: Data rows in the file.
        tables: Rows for each table that it feeds.
        notes: What was skipped, converted or assumed.
        issued_utc: The issue time that its forecasts were given, if it states none itself.
    """

    format: str
    rows_read: int
    tables: dict[str, pl.DataFrame]
    notes: Sequence[str] = ()
    issued_utc: datetime | None = None


def counted(count: float, noun: str, remark: str = "") -> list[str]:
    """Return a note such as ``3 rows skipped``, or no note if the count is 0."""
    return [f"{int(count):,} {noun}{'' if count == 1 else 's'} {remark}".strip()] if count else []
