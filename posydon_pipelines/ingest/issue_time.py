"""The issue time of a forecast whose content states none."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import IssueTime
from posydon_pipelines.reading.times import EARLIEST, LATEST

_STAMP = re.compile(
    r"(?<!\d)((?:19|20|21)\d\d)-?(\d\d)-?(\d\d)"
    r"[T_ -]?(\d\d)(?:[:h-]?(\d\d)(?:[:-]?\d\d)?)?(?:z|utc)?(?![a-z\d])",
    re.IGNORECASE,
)
_DATE_RANGE = re.compile(r"(?<!\d)(?:19|20)\d\d-?[01]\d-?[0-3]\d[_ -](?:19|20)\d\d-?[01]\d-?[0-3]\d(?!\d)")


def choose_issue_time(given: datetime | None, path: Path, remembered: datetime | None) -> IssueTime | None:
    """Return the time given, else a UTC stamp in the file's name, else that of its content's last load."""
    if given is not None:
        if not EARLIEST <= given.replace(tzinfo=None) <= LATEST:
            raise InputError(f"--issued must lie between {EARLIEST.year} and {LATEST.year}, not {given}.")
        return IssueTime(given.astimezone(UTC).replace(tzinfo=None) if given.tzinfo else given, "as given")
    if stamp := _STAMP.search(_DATE_RANGE.sub("", path.name)):
        year, month, day, hour, minute = map(int, stamp.groups("0"))
        with suppress(ValueError):
            return IssueTime(datetime(year, month, day, hour, minute), "from its name")
    return IssueTime(remembered, "as when last loaded") if remembered else None
