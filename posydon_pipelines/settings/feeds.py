"""Settings that apply when a file is read."""

from pydantic import Field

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


class Feeds(Section):
    """Buoy and forecast files."""
