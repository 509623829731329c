"""The paper's three optimising strategies: one model, given three views of the day."""

from dataclasses import replace

from posydon_pipelines.planning.day_builder import build_day, without_yaw
from posydon_pipelines.planning.situation import Situation
from posydon_solver import Day, Plan, solve


def posydon_day(situation: Situation) -> Day:
    """All scenarios and all yaw levels."""
    return build_day(situation, situation.ensemble, situation.life_scenarios)


def stochos_day(situation: Situation) -> Day:
    """All scenarios; a turbine faces the wind or parks."""
    return without_yaw(posydon_day(situation))


def det_day(situation: Situation) -> Day:
    """The point forecasts and mean life, with the authors' doubled margin in place of uncertainty."""
    day = build_day(situation, situation.point_ensemble, situation.life.mean_days[:, None])
    return replace(day, due_within_days=2 * day.due_within_days)


def solve_milp(situation: Situation, day: Day) -> Plan:
    """Solve the paper's model in the formulation that the settings name."""
    planning = situation.settings.planning
    return solve(day, planning.formulation, planning.time_limit_s)
