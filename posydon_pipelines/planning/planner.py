"""Planning one day with the strategy that the settings name."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.planning.strategies import STRATEGIES
from posydon_solver import HOURS, NONE, Day, Plan
from posydon_solver.day import Floats


@dataclass(frozen=True)
class PlannedDay:
    """A plan, with the situation it was made in and the day as its strategy saw it."""

    situation: Situation
    day: Day
    plan: Plan

    @property
    def yaw_deg(self) -> Floats:
        """(24, I) today's misalignment; NaN where the turbine is parked.

        The model is free to give any level to a turbine that cannot run, so those hours are parked here.
        """
        decisions, fleet, hour = self.plan.decisions, self.situation.fleet, np.arange(HOURS)[:, None]
        start_hour = np.where(decisions.start_hour == NONE, HOURS, decisions.start_hour)
        stands = (fleet.failed | fleet.in_repair | (hour >= start_hour)) & (
            hour < start_hour + fleet.work_hours
        )
        return np.where(stands | (decisions.yaw_level == NONE), np.nan, self.day.yaw_deg[decisions.yaw_level])


def plan_day(situation: Situation) -> PlannedDay:
    """Plan the day."""
    strategy = STRATEGIES[situation.settings.planning.strategy]
    day = strategy.view(situation)
    return PlannedDay(situation, day, strategy.decide(situation, day))
