"""All of ``farm.toml`` as one validated object."""

from typing import Any, Self

from pydantic import Field, model_validator

from posydon_pipelines.limits import MAX_TURBINE_SCENARIOS
from posydon_pipelines.settings.base import Section
from posydon_pipelines.settings.farm import Access, Costs, Farm, Site
from posydon_pipelines.settings.feeds import Feeds, Files, Prices
from posydon_pipelines.settings.fetch import Fetch
from posydon_pipelines.settings.forecasts import Forecasts
from posydon_pipelines.settings.hazard import Hazard
from posydon_pipelines.settings.live import Live
from posydon_pipelines.settings.planning import Backtest, Planning
from posydon_pipelines.settings.turbine import Degradation, Turbine, Wear


class Settings(Section):
    """The settings of one workspace."""

    site: Site = Field(default_factory=Site)
    farm: Farm = Field(default_factory=Farm)
    access: Access = Field(default_factory=Access)
    costs: Costs = Field(default_factory=Costs)
    prices: Prices = Field(default_factory=Prices)
    turbine: Turbine = Field(default_factory=Turbine)
    wear: Wear = Field(default_factory=Wear)
    degradation: Degradation = Field(default_factory=Degradation)
    forecasts: Forecasts = Field(default_factory=Forecasts)
    planning: Planning = Field(default_factory=Planning)
    hazard: Hazard = Field(default_factory=Hazard)
    backtest: Backtest = Field(default_factory=Backtest)
    files: Files = Field(default_factory=Files)
    feeds: Feeds = Field(default_factory=Feeds)
    fetch: Fetch = Field(default_factory=Fetch)
    live: Live = Field(default_factory=Live)

    def updated(self, section: str, **values: Any) -> Self:
        """Return a copy with values of one section replaced. They are trusted, not validated."""
        return self.model_copy(update={section: getattr(self, section).model_copy(update=values)})

    @model_validator(mode="after")
    def _within_size(self) -> Self:
        if self.farm.turbines * self.planning.scenarios > MAX_TURBINE_SCENARIOS:
            raise ValueError(
                f"farm.turbines times planning.scenarios must be at most {MAX_TURBINE_SCENARIOS:,}"
            )
        return self
