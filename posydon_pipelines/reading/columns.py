"""What a caller asks of a table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

ROW = "row"
"""Name of the column that holds each row's number in its file, counted as a spreadsheet does."""


class ReadOptions(Protocol):
    """The ``[files]`` settings. Each applies only where a file's own content leaves the matter open."""

    @property
    def encoding(self) -> str | None:
        """Code page of text that is not Unicode."""

    @property
    def timezone(self) -> str | None:
        """Zone of times that state none."""

    @property
    def date_order(self) -> str | None:
        """``day-first`` or ``month-first``."""

    @property
    def decimal(self) -> str | None:
        """``point`` or ``comma``."""


@dataclass(frozen=True)
class Column:
    """One wanted column.

    Attributes:
        name: Its name in the result. Headings match whatever their case, spaces and punctuation.
        kind: Numbers become Float64, and times naive UTC.
        aliases: Other headings that it may have, the most specific first.
        required: Whether the file must have it. An absent optional column comes back all null.
        allow_blank: Whether a required column may have empty cells. An optional one always may.
        blank_words: Words, in lower case, that count as an empty cell besides the usual ones such as NaN.
        minimum: A smaller number is refused.
        maximum: A larger number is refused.
        units: Factors to the wanted unit, by the unit that the file states.
        timezone: The format's own convention for times that state no zone. It outranks the setting.
        date_order: The format's own convention for dates such as 1/2/2025. It outranks the setting.
    """

    name: str
    kind: Literal["text", "number", "time", "date", "boolean"] = "number"
    aliases: tuple[str, ...] = ()
    required: bool = True
    allow_blank: bool = False
    blank_words: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    units: Mapping[str, float] | None = None
    timezone: str | None = None
    date_order: Literal["day-first", "month-first"] | None = None
