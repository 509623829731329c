"""Settings of the daily optimisation and of backtests."""

from datetime import date
from typing import Literal, Self, TypeAlias, get_args

from pydantic import Field, field_validator, model_validator

from posydon_pipelines.limits import MAX_BACKTEST_DAYS, MAX_OUTLOOK_DAYS, MAX_SCENARIOS, MAX_YAW_LEVELS
from posydon_pipelines.settings.base import Section
from posydon_pipelines.settings.spelling import read_date

StrategyName: TypeAlias = Literal["posydon", "stochos", "det", "tbs", "corrective", "hazard", "foresight"]
STRATEGY_NAMES: tuple[StrategyName, ...] = get_args(StrategyName)


class Planning(Section):
    """The daily optimisation."""

    strategy: StrategyName = "posydon"
    """posydon, stochos, det, tbs, corrective, hazard, or (in backtests only) foresight."""
    seed: int = Field(0, ge=0, le=2_000_000_000)
    """Seed of the scenarios and, in a backtest, of the simulated lives."""
    scenarios: int = Field(50, ge=1, le=MAX_SCENARIOS)
    """Scenarios of wind, waves, price and remaining life."""
    outlook_days: int = Field(9, ge=1, le=MAX_OUTLOOK_DAYS)
    """Days planned after today."""
    yaw_deg: tuple[float, ...] = Field((-15, -10, -5, 0, 5, 10, 15), max_length=MAX_YAW_LEVELS)
    """Yaw misalignment levels; 0 must be one of them."""
    formulation: Literal["compact", "paper"] = "compact"
    """compact, or the paper's equations as printed (minutes a day)."""
    time_limit_s: float = Field(60, gt=0)
    """A solve that reaches this returns the best plan found."""
    tbs_interval_days: int = Field(60, ge=1)
    """Days between tasks of the time-based strategy."""

    @field_validator("yaw_deg")
    @classmethod
    def _usable_levels(cls, levels: tuple[float, ...]) -> tuple[float, ...]:
        if 0 not in levels or len(set(levels)) < len(levels) or max(map(abs, levels)) > 45:
            raise ValueError("must hold distinct levels within 45 degrees, 0 among them")
        return tuple(sorted(levels))

    @property
    def horizon_hours(self) -> int:
        """Hours that a plan looks at, today's included."""
        return 24 * (self.outlook_days + 1)


class Backtest(Section):
    """The simulated farm."""

    start: date | None = Field(None, ge=date(1900, 1, 1), le=date(2200, 1, 1), examples=[date(2025, 1, 15)])
    """First day of a backtest. Unset, it is two weeks into the stored observations."""
    days: int = Field(238, ge=1, le=MAX_BACKTEST_DAYS)
    """Length of a backtest."""
    synthetic_site: bool = False
    """Generate synthetic feeds when the workspace has no others."""
    synthetic_seed: int = Field(0, ge=0, le=2_000_000_000)
    """Seed of the synthetic feeds."""
    min_work_hours: int = Field(4, ge=1, le=24)
    """Shortest simulated repair."""
    max_work_hours: int = Field(8, ge=1, le=24)
    """Longest simulated repair."""
    max_initial_wear: float = Field(0.85, ge=0, lt=1)
    """Each turbine starts up to this share of the way through its life."""
    true_drift_factor: float = Field(1, ge=0.1, le=10)
    """Mean drift of the simulated signals over the prior's mean, which is all the planner knows."""
    reading_probability: float = Field(1, ge=0, le=1)
    """Chance that a turbine's daily condition reading arrives."""

    @field_validator("start", mode="before")
    @classmethod
    def _any_spelling(cls, start: object) -> object:
        return read_date(str(start)) if isinstance(start, str | int) else start

    @model_validator(mode="after")
    def _ordered_hours(self) -> Self:
        if self.min_work_hours > self.max_work_hours:
            raise ValueError("backtest.min_work_hours must not exceed backtest.max_work_hours")
        return self
