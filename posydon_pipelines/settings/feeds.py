"""Settings that apply when a file is read."""

from typing import Literal

from pydantic import Field, field_validator

from posydon_pipelines.reading.zones import is_zone
from posydon_pipelines.settings.base import Section


class Prices(Section):
    """Electricity prices."""

    node: int | str | None = Field(None, examples=["PJM-RTO"])
    """PJM node to keep, by id or name, when a file is ingested."""
    shift_days: int = Field(0, ge=-36500, le=36500)
    """Days added to each price's time when a file is ingested."""
    incentive_usd_mwh: float = Field(0, ge=-1e4, le=1e4)
    """Added to every price."""
    day_ahead_known: bool = False
    """Take the planning day's stored prices as known, as day-ahead auction results are."""


class Files(Section):
    """What a table's own content may leave open."""

    timezone: str | None = Field(None, examples=["America/New_York"])
    """Zone of times that state none: an IANA name, UTC, or a fixed offset such as UTC-5."""
    date_order: Literal["day-first", "month-first"] | None = Field(None, examples=["day-first"])
    """day-first or month-first, for a file whose dates, like 01/02/2025, could be either."""
    decimal: Literal["point", "comma"] | None = Field(None, examples=["comma"])
    """point or comma, for a file whose numbers, like 1.234, could have either as the decimal mark."""
    encoding: str | None = Field(None, examples=["cp1250"])
    """Code page of text files that are not Unicode."""

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, zone: str | None) -> str | None:
        if zone is not None and not is_zone(zone):
            raise ValueError("is neither an IANA time zone such as Europe/Berlin nor an offset such as UTC-5")
        return zone

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            b"\xff".decode(encoding or "utf-8", "replace")
        except (LookupError, ValueError):
            raise ValueError("is not a code page such as cp1252, cp1251 or gbk") from None
        return encoding


class Feeds(Section):
    """Buoy and forecast files."""

    shear_exponent: float = Field(0.11, ge=0, le=0.6)
    """Wind at hub height is the measured wind times (hub height / measuring height) to this power."""
    ndbc_anemometer_m: float = Field(4.1, ge=1, le=400)
    """Height of the anemometer in NDBC files, which do not state it; see the station's page."""
    wind_height_m: float | None = Field(None, ge=1, le=400, examples=[10.0])
    """Height of the wind in your own tables, where the heading states none. Unset, it is hub height."""
    time_column: str | None = Field(None, examples=["Zeit"])
    """Heading of the time in your own buoy table, if it is not recognised."""
    wind_column: str | None = Field(None, examples=["WS_avg"])
    """Heading of the wind speed in your own buoy table, if it is not recognised."""
    wave_column: str | None = Field(None, examples=["H_sig"])
    """Heading of the significant wave height in your own buoy table, if it is not recognised."""
