"""Settings of the site, the farm, its costs and its crews (Table I of the paper)."""

from datetime import date, datetime, time, timedelta
from typing import Literal, Self
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, field_validator, model_validator

from posydon_pipelines.limits import MAX_TURBINES
from posydon_pipelines.settings.base import Section


class Site(Section):
    """Where the farm stands."""

    name: str = "My wind farm"
    """Shown on plans and reports."""
    timezone: str = "America/New_York"
    """IANA name. A planning day is 24 hours of this zone's standard time."""
    latitude: float = Field(39.97, ge=-90, le=90)
    """Degrees north, for fetching forecasts."""
    longitude: float = Field(-72.72, ge=-180, le=180)
    """Degrees east, for fetching forecasts."""
    weibull_shape: float = Field(2.26, ge=1, le=10)
    """Shape of the long-term wind climate at hub height."""
    weibull_scale_ms: float = Field(11.58, ge=2, le=30)
    """Scale of the long-term wind climate at hub height."""
    mean_wave_height_m: float = Field(1.6, gt=0, le=10)
    """Long-term mean of the significant wave height."""

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError("is not an IANA time zone such as America/New_York") from None
        return name

    def day_start_utc(self, day: date) -> datetime:
        """Return midnight of a day in standard time, as a naive UTC time on the feeds' whole hours."""
        zone = ZoneInfo(self.timezone)
        winter_and_summer = (datetime(day.year, month, 15, tzinfo=zone) for month in (1, 7))
        offset = min(moment.utcoffset() or timedelta() for moment in winter_and_summer)
        return datetime.combine(day, time()) - timedelta(hours=offset // timedelta(hours=1))

    def day_at(self, moment_utc: datetime) -> date:
        """Return the planning day that a naive UTC time falls in."""
        offset = datetime.combine(moment_utc.date(), time()) - self.day_start_utc(moment_utc.date())
        return (moment_utc + offset).date()


class Farm(Section):
    """The turbines and who repairs them."""

    mode: Literal["live", "simulated"] = "live"
    """What the daily schedule does: plan the operator's farm, or advance a simulated one by a day."""
    turbines: int = Field(5, ge=1, le=MAX_TURBINES)
    """Turbines in a backtest. A live farm takes its turbines from the operator's table."""
    crews: int = Field(2, ge=1, le=MAX_TURBINES)
    """Crews that can work at once."""
    regular_hours: float = Field(8, gt=0, le=24)
    """Hours a crew works in a day before overtime."""
    max_overtime_hours: float = Field(8, ge=0)
    """Overtime hours in a day, all crews together."""
    work_hours: int = Field(6, ge=1, le=24)
    """Work hours of a live farm's repair, where the turbine table gives none."""


class Access(Section):
    """When a crew can work."""

    max_wind_ms: float = Field(15, gt=0)
    """Crews work only below this wind speed at hub height."""
    max_wave_m: float = Field(1.8, gt=0)
    """Crews work only below this significant wave height."""
    first_light_hour: int = Field(6, ge=0, le=23)
    """First hour of work, in standard time."""
    last_light_hour: int = Field(21, ge=1, le=24)
    """Work ends at this hour, in standard time."""

    @model_validator(mode="after")
    def _has_daylight(self) -> Self:
        if self.first_light_hour >= self.last_light_hour:
            raise ValueError("access.first_light_hour must come before access.last_light_hour")
        return self


class Costs(Section):
    """Prices of maintenance."""

    preventive_usd: float = Field(4000, ge=0, le=1e9)
    """Fee for a repair before failure."""
    corrective_usd: float = Field(10000, ge=0, le=1e9)
    """Fee for a repair after failure."""
    crew_usd_per_h: float = Field(250, ge=0, le=1e9)
    """Rate of one crew, working or waiting for the weather."""
    overtime_usd_per_h: float = Field(125, ge=0, le=1e9)
    """Added to the crew rate in overtime."""
    vessel_usd_per_day: float = Field(2500, ge=0, le=1e9)
    """Vessel hire for a day with any task."""
    life_usd_per_day: float = Field(30, ge=0, le=1e9)
    """Value of a day of remaining life in the paper's model."""
