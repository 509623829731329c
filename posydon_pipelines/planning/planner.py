"""Planning one day with the strategy that the settings name."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.planning.strategies import STRATEGIES
from posydon_solver import NONE, Day, Plan
from posydon_solver.day import Floats


@dataclass(frozen=True)
class PlannedDay:
    """A plan, with the situation it was made in and the day as its strategy saw it."""

    situation: Situation
    day: Day
    plan: Plan

    @property
    def yaw_deg(self) -> Floats:
        """(24, I) today's misalignment; NaN where the turbine is parked."""
        level = self.plan.decisions.yaw_level
        return np.where(level == NONE, np.nan, self.day.yaw_deg[level])


def plan_day(situation: Situation) -> PlannedDay:
    """Plan the day."""
    strategy = STRATEGIES[situation.settings.planning.strategy]
    day = strategy.view(situation)
    return PlannedDay(situation, day, strategy.decide(situation, day))
