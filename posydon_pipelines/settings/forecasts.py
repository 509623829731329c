"""Settings of the scenario generator."""

from pydantic import Field

from posydon_pipelines.settings.base import Section


class Forecasts(Section):
    """How point forecasts become scenarios."""

    max_gap_hours: int = Field(3, ge=0, le=24)
    """Gaps up to this long are interpolated for planning, and flagged."""
    warn_age_hours: float = Field(24, gt=0)
    """A plan warns when its day's wind or wave forecast is older than this."""
    max_age_hours: float = Field(72, gt=0)
    """A plan is refused when its day's wind or wave forecast is older than this."""
    fade_days: float | None = Field(None, gt=0, examples=[4.0])
    """For forecasts without issue times: fade the outlook into climatology on this time scale."""
