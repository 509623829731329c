"""`hazard`, which prices the risk of failure, and `foresight`, the same planner told the truth."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.beliefs import beliefs_of, estimated_lives
from posydon_pipelines.planning.day_builder import build_day
from posydon_pipelines.planning.situation import Hindsight, Situation
from posydon_solver import Day, Plan, score
from posydon_solver.hazard import Beliefs, Lives, solve_hazard

USUAL_SHARE = 0.9
SURE_SHARE = 0.9


def hazard_day(situation: Situation) -> Day:
    """All scenarios and all yaw levels."""
    day = build_day(situation, situation.ensemble, situation.life_scenarios)
    if "usual_crews" in situation.settings.hazard.without:
        return day
    return _with_usual_missions(day, situation)


def _with_usual_missions(day: Day, situation: Situation) -> Day:
    mission = day.today.mission_hours
    usual = np.quantile(mission, USUAL_SHARE, axis=2, keepdims=True, method="higher")
    later = np.broadcast_to(situation.fleet.work_hours[:, None], day.outlook.mission_hours.shape)
    return replace(
        day,
        today=replace(day.today, mission_hours=np.minimum(mission, usual)),
        outlook=replace(day.outlook, mission_hours=later),
    )


def foresight_day(situation: Situation) -> Day:
    """The one scenario that came true."""
    truth = _hindsight(situation)
    day = build_day(situation, situation.tabulate(truth.weather), truth.life_days[:, None])
    return _with_usual_missions(day, situation)


def weigh_risk(situation: Situation, day: Day) -> Plan:
    """Plan on the forecasts and the posteriors."""
    scenarios = situation.ensemble.scenarios
    return _plan(situation, day, lambda: beliefs_of(situation, scenarios, estimated_lives(situation)))


def weigh_truth(situation: Situation, day: Day) -> Plan:
    """Plan on the true weather, prices and lives."""
    truth = _hindsight(situation)
    life_days = np.maximum(truth.life_days, 0)
    lives = Lives(
        mean_days=life_days,
        noise=np.zeros(day.turbines),
        wear_days=np.outer(life_days, [0, SURE_SHARE, 1]),
        survival=np.outer(life_days > 0, [1.0, 1.0, 0.0]),
        work_hours=situation.fleet.work_hours,
    )

    def believe() -> Beliefs:
        beliefs = beliefs_of(situation, truth.weather, lives)
        return replace(beliefs, climate=replace(beliefs.climate, noise=0.0))

    return _plan(situation, day, believe)


def _hindsight(situation: Situation) -> Hindsight:
    if situation.hindsight is None:
        raise InputError("planning.strategy foresight needs the future; choose another for a live farm.")
    return situation.hindsight()


def _plan(situation: Situation, day: Day, believe: Callable[[], Beliefs]) -> Plan:
    started = time.perf_counter()
    decisions, status = solve_hazard(day, believe(), situation.settings.planning.time_limit_s)
    seconds = time.perf_counter() - started
    scored = score(day, decisions, paper_rules=False)
    return Plan(decisions, scored.objective_usd, scored.terms_usd, status, seconds)
