"""Settings of the turbine's power, wear and degradation."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from posydon_pipelines.settings.base import Section


class Turbine(Section):
    """The turbine type."""

    rated_mw: float = Field(12, gt=0, le=100)
    """Rated power."""
    hub_height_m: float = Field(100, ge=10, le=400)
    """Feeds' wind is lifted to this height when a file is ingested."""
    cut_in_ms: float = Field(3, ge=0)
    """The turbine runs from this wind speed."""
    rated_ms: float = Field(11, gt=0)
    """The built-in curve reaches rated power at this wind speed."""
    cut_out_ms: float = Field(25, gt=0, le=60)
    """The turbine stops above this wind speed."""
    power_curve: Path | None = Field(None, examples=["power_curve.csv"])
    """Your own power curve (wind_speed_ms, power_kw, optionally yaw_deg), in place of the built-in one."""

    @model_validator(mode="after")
    def _ordered_speeds(self) -> Self:
        if not self.cut_in_ms < self.rated_ms <= self.cut_out_ms:
            raise ValueError("turbine.rated_ms must lie between turbine.cut_in_ms and turbine.cut_out_ms")
        return self


class Wear(Section):
    """How load uses up life."""

    exponent: float = Field(10, ge=0.1, le=20)
    """Exponent of the S-N curve: wear is (load / nominal load) to this power."""
    nominal: Literal["site", "paper"] = "site"
    """site: mean wear at zero yaw is 1 over the wind climate. paper: wear is 1 at 10 m/s."""
    load_table: Path | None = Field(None, examples=["loads.csv"])
    """Your own blade-root loads (wind_speed_ms, yaw_deg, load), in place of the built-in formula."""


class Degradation(Section):
    """The condition signal: a Wiener process in equivalent days."""

    threshold: float = Field(1.0, ge=-1e12, le=1e12)
    """The component fails when its signal reaches this."""
    level_mean: float = Field(0.0, ge=-1e12, le=1e12)
    """Prior mean of a new component's signal."""
    level_sd: float = Field(0.01, ge=0)
    """Prior standard deviation of a new component's signal."""
    drift_mean_per_day: float = Field(1 / 75, gt=0)
    """Prior mean of the signal's rise in an equivalent day."""
    drift_sd_per_day: float = Field(0.2 / 75, ge=0)
    """Prior standard deviation of the drift."""
    sigma_per_sqrt_day: float = Field(0.1 / 75**0.5, gt=0)
    """Brownian noise of the signal."""

    @model_validator(mode="after")
    def _describes_a_life(self) -> Self:
        margin = self.threshold - self.level_mean
        if margin <= 0:
            raise ValueError("degradation.threshold must be above degradation.level_mean")
        if not 0.01 <= self.mean_life_days <= 1e7:
            raise ValueError(
                f"degradation.drift_mean_per_day gives a mean life of {self.mean_life_days:.3g} days; "
                "it must give 0.01 to 10 million"
            )
        spreads = {
            "level_sd": self.level_sd,
            "drift_sd_per_day": self.drift_sd_per_day * self.mean_life_days,
            "sigma_per_sqrt_day": self.sigma_per_sqrt_day * self.mean_life_days**0.5,
        }
        for name, spread in spreads.items():
            if spread > 100 * margin:
                raise ValueError(f"degradation.{name} swamps the rise to the threshold; check its unit")
        if spreads["sigma_per_sqrt_day"] < 1e-12 * margin:
            raise ValueError("degradation.sigma_per_sqrt_day is too small to compute with; raise it")
        return self

    @property
    def mean_life_days(self) -> float:
        """Equivalent days from new to failure at the prior's mean drift."""
        return (self.threshold - self.level_mean) / self.drift_mean_per_day
