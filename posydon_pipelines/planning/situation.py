"""Everything a strategy may look at when it plans a day."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from posydon_pipelines.forecasts import Knowledge, Scenarios, draw_scenarios, point_forecast
from posydon_pipelines.planning.ensemble import Ensemble
from posydon_pipelines.planning.fleet import Fleet
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import RemainingLife, TurbineModel, remaining_life
from posydon_solver import Restrictions
from posydon_solver.day import Floats

_LIFE_STREAM = 0x7E57  # keeps draws of remaining life apart from others made from the same seed


@dataclass(frozen=True)
class Hindsight:
    """The truth over the horizon, which only the ``foresight`` yardstick asks for.

    Attributes:
        weather: One scenario: what was observed.
        life_days: (I) true remaining life in equivalent days.
    """

    weather: Scenarios
    life_days: Floats


@dataclass(frozen=True)
class Situation:
    """What is known when a day is planned. Derived parts are computed when first asked for.

    Attributes:
        plan_date: The day to plan.
        settings: The run's settings.
        model: Power and wear.
        knowledge: Forecasts, and past observations and prices.
        fleet: The turbines.
        restrictions: The planner's overrides.
        earliest_start_hour: Hours before it had passed when the plan was made.
        stored_ensemble: The day's scenarios and F-tables, if an asset has derived them.
        hindsight: Reveals the truth; a live farm has none.
    """

    plan_date: date
    settings: Settings
    model: TurbineModel
    knowledge: Knowledge
    fleet: Fleet
    restrictions: Restrictions | None = None
    earliest_start_hour: int = 0
    stored_ensemble: Ensemble | None = None
    hindsight: Callable[[], Hindsight] | None = None

    @cached_property
    def ensemble(self) -> Ensemble:
        """Scenarios of wind, waves and price, with their F-tables."""
        return self.stored_ensemble or self.tabulate(draw_scenarios(self.knowledge, self.settings))

    @cached_property
    def point_ensemble(self) -> Ensemble:
        """The point forecast as a single scenario."""
        return self.tabulate(point_forecast(self.knowledge, self.settings))

    @cached_property
    def life(self) -> RemainingLife:
        """The distribution of each turbine's remaining life."""
        fleet = self.fleet
        return remaining_life(
            fleet.readings, fleet.equivalent_age_days, fleet.failed, self.settings.degradation
        )

    @cached_property
    def life_scenarios(self) -> Floats:
        """(I, S) draws of nominal remaining life, lambda^0."""
        planning = self.settings.planning
        rng = np.random.default_rng([_LIFE_STREAM, planning.seed, self.plan_date.toordinal()])
        return self.life.sample(rng, planning.scenarios)

    def tabulate(self, scenarios: Scenarios) -> Ensemble:
        """Add F-tables to scenarios."""
        return Ensemble.of(scenarios, self.model, self.settings)
