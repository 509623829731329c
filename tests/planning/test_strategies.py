from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from posydon_pipelines.forecasts import Scenarios
from posydon_pipelines.planning.fleet import Fleet
from posydon_pipelines.planning.planner import plan_day
from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.planning.strategies import STRATEGIES
from posydon_pipelines.settings.loading import build_settings
from posydon_pipelines.turbine import Readings, TurbineModel
from posydon_solver import NONE


def situation(strategy, ages, failed=(), closed_hours=()):
    """A steady 12 m/s and 50 USD/MWh, known for certain; waves close the given hours."""
    settings = build_settings({"planning": {"strategy": strategy, "scenarios": 1, "outlook_days": 3}})
    ages = np.array(ages, dtype=float)
    fleet = Fleet(
        names=tuple(map(str, range(len(ages)))),
        age_days=ages,
        equivalent_age_days=ages,
        readings=Readings(ages * 0, ages * 0, ages, ages / 150),
        failed=np.isin(np.arange(len(ages)), failed),
        in_repair=np.zeros(len(ages), dtype=bool),
        work_hours=np.full(len(ages), 6.0),
    )
    waves = np.where(np.isin(np.arange(96), closed_hours), 3.0, 1.0)[None]
    known = Situation(date(2024, 10, 1), settings, TurbineModel.from_settings(settings), None, fleet)
    ensemble = known.tabulate(Scenarios(np.full((1, 96), 12.0), waves, np.full((1, 96), 50.0)))
    known = replace(known, stored_ensemble=ensemble)
    vars(known)["point_ensemble"] = ensemble
    return known


def test_the_days_interruption_costs_worked_by_hand():
    day = STRATEGIES["posydon"].view(situation("posydon", [0.2, 30], closed_hours=range(24, 33)))
    assert day.interruption_usd == pytest.approx([2500 + 6 * 600])
    assert day.interruption_usd_per_h == pytest.approx([(600 + 250) * 1.2])
    assert day.outlook.mission_hours[:, 0, 0] == pytest.approx([7.2, 6, 6])
    assert day.criticality.tolist() == [1, 30]


def test_stochos_cannot_yaw_and_det_doubles_its_margin():
    assert STRATEGIES["stochos"].view(situation("stochos", [30])).yaw_deg.tolist() == [0]
    assert STRATEGIES["det"].view(situation("det", [30])).due_within_days == 8


def test_tbs_repairs_at_the_interval_and_after_failure():
    planned = plan_day(situation("tbs", [60, 58, 10, 10], failed=[3]))
    decisions = planned.plan.decisions
    assert decisions.start_hour.tolist() == [6, NONE, NONE, 6]
    assert decisions.outlook_day[:, 0].tolist() == [NONE, 2, NONE, NONE]
    assert (planned.yaw_deg[:, 1:3] == 0).all()
    assert np.flatnonzero(np.isnan(planned.yaw_deg[:, 0])).tolist() == list(range(6, 12))
    assert np.flatnonzero(np.isnan(planned.yaw_deg[:, 3])).tolist() == list(range(12))


def test_tbs_waits_for_a_window_that_holds_the_whole_task():
    assert plan_day(situation("tbs", [70], closed_hours=range(12))).plan.decisions.start_hour.tolist() == [12]
    decisions = plan_day(situation("tbs", [70], closed_hours=range(10, 48))).plan.decisions
    assert (decisions.start_hour[0], decisions.outlook_day[0, 0]) == (NONE, 2)


def test_tbs_fills_the_crews_day_with_failed_turbines_first():
    decisions = plan_day(situation("tbs", [90, 80, 70, 65, 5], failed=[4])).plan.decisions
    assert decisions.start_hour.tolist() == [6, 12, 12, NONE, 6]
    assert decisions.outlook_day[3, 0] == 1


def test_corrective_ignores_age_and_lists_what_the_weather_shuts_out():
    assert plan_day(situation("corrective", [140, 5], failed=[1])).plan.decisions.start_hour.tolist() == [
        NONE,
        6,
    ]
    assert plan_day(situation("corrective", [5], [0], closed_hours=range(96))).plan.decisions.backlog == (0,)
