"""Settings of daily operation."""

from pydantic import Field

from posydon_pipelines.settings.base import Section


class Live(Section):
    """Daily operation."""

    schedule_time: str = Field("04:30", pattern=r"^([01]?\d|2[0-3]):[0-5]\d$")
    """Local clock time of the daily schedule."""
    stale_reading_days: float = Field(7, gt=0, le=3650)
    """A plan warns of a running turbine whose last condition reading is older than this."""
    catch_up_days: int = Field(14, ge=0, le=366)
    """The schedule first plans up to this many missed days, in order."""
    inbox_settle_s: float = Field(15, ge=0, le=3600)
    """A file in inbox/ is loaded once it has stayed unchanged this long."""
