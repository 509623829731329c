"""Settings of daily operation."""

from pydantic import Field

from posydon_pipelines.settings.base import Section


class Live(Section):
    """Daily operation."""

    schedule_time: str = Field("04:30", pattern=r"^([01]?\d|2[0-3]):[0-5]\d$")
    """Local clock time of the daily schedule."""
