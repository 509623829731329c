"""`hazard`, which prices the risk of failure, and `foresight`, the same planner told the truth."""

import time
from dataclasses import replace

import numpy as np

from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.beliefs import beliefs_of, estimated_lives, known_lives
from posydon_pipelines.planning.day_builder import build_day
from posydon_pipelines.planning.situation import Hindsight, Situation
from posydon_solver import HOURS, Day, Plan, score
from posydon_solver.hazard import Beliefs, solve_hazard

_USUAL_SHARE = 0.9  # of scenarios, for which crews are booked


def hazard_day(situation: Situation) -> Day:
    """All scenarios and all yaw levels."""
    return _with_usual_missions(build_day(situation, situation.ensemble, situation.life_scenarios), situation)


def foresight_day(situation: Situation) -> Day:
    """The one scenario that came true."""
    truth = _hindsight(situation)
    day = build_day(situation, situation.tabulate(truth.weather), truth.life_days[:, None])
    return _with_usual_missions(day, situation)


def weigh_risk(situation: Situation, day: Day) -> Plan:
    """Plan on the forecasts and the posteriors."""
    started = time.perf_counter()
    beliefs = beliefs_of(situation, situation.ensemble.scenarios, estimated_lives(situation))
    return _plan(situation, day, beliefs, started)


def weigh_truth(situation: Situation, day: Day) -> Plan:
    """Plan on the true weather, prices and lives."""
    truth = _hindsight(situation)
    started = time.perf_counter()
    beliefs = beliefs_of(situation, truth.weather, known_lives(situation, truth.life_days))
    return _plan(situation, day, replace(beliefs, climate=replace(beliefs.climate, noise=0.0)), started)


def _with_usual_missions(day: Day, situation: Situation) -> Day:
    """Book crews for the usual length of a task; the tables price the chance of a longer one.

    Booking for the worst scenario would keep a second crew ashore whenever one scenario in fifty is rough.
    A task of several days books no more of any later day than one crew can work.
    """
    if "usual_crews" in situation.settings.hazard.without:
        return day
    mission = day.today.mission_hours
    usual = np.quantile(mission, _USUAL_SHARE, axis=2, keepdims=True, method="higher")
    shift_hours = day.regular_hours + day.max_overtime_hours
    usual = np.minimum(usual, HOURS - np.arange(HOURS)[:, None, None] + shift_hours)
    later = np.minimum(situation.fleet.work_hours, shift_hours)[:, None]
    return replace(
        day,
        today=replace(day.today, mission_hours=np.minimum(mission, usual)),
        outlook=replace(day.outlook, mission_hours=np.broadcast_to(later, day.outlook.mission_hours.shape)),
    )


def _hindsight(situation: Situation) -> Hindsight:
    if situation.hindsight is None:
        raise InputError("planning.strategy foresight needs the future; choose another for a live farm.")
    return situation.hindsight()


def _plan(situation: Situation, day: Day, beliefs: Beliefs, started: float) -> Plan:
    settings = situation.settings
    dread_usd = (settings.hazard.failure_aversion - 1) * max(day.corrective_usd - day.preventive_usd, 0)
    cautious = replace(day, corrective_usd=day.corrective_usd + dread_usd)
    decisions, status = solve_hazard(cautious, beliefs, settings.planning.time_limit_s)
    seconds = time.perf_counter() - started
    scored = score(day, decisions, paper_rules=False)
    return Plan(decisions, scored.objective_usd, scored.terms_usd, status, seconds)
