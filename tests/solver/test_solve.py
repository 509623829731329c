"""Days whose best plan is plain by hand, on both formulations."""

from functools import partial

import numpy as np
import pytest

from posydon_solver import NONE, read_day, score, solve
from tests.solver.days import GENTLE, HEALTHY, STRAIGHT, plain_day, restricted


@pytest.fixture(params=["compact", "paper"])
def plan_for(request):
    return partial(solve, formulation=request.param)


def test_one_healthy_turbine_in_one_scenario_just_runs(plan_for):
    day = plain_day([HEALTHY])
    plan = plan_for(day)
    assert plan.objective_usd == pytest.approx(4 * 24 * 250)
    assert plan.terms_usd == score(day, plan.decisions).terms_usd
    assert plan.decisions.start_hour.tolist() == [NONE]
    assert (plan.decisions.yaw_level == STRAIGHT).all()
    assert plan.seconds > 0


def test_the_repair_goes_in_the_calm_window(plan_for):
    day = plain_day([1.5])
    day.today.power[12:16] = 0
    assert plan_for(day).decisions.start_hour.tolist() == [12]


def test_each_scenario_repairs_on_its_own_calm_day(plan_for):
    day = plain_day([3.0], scenarios=2, due_within_days=10)
    day.outlook.power[0, :, :, 0] = day.outlook.power[1, :, :, 1] = 0
    assert plan_for(day).decisions.outlook_day.tolist() == [[1, 2]]


def test_two_due_turbines_share_a_vessel(plan_for):
    day = plain_day([1.5, 3.0], due_within_days=10)
    day.today.mission_hours[:, 1] = 5  # alone, the second would rather go later
    plan = plan_for(day)
    assert (plan.decisions.start_hour != NONE).all()
    assert plan.terms_usd["today_vessel"] + plan.terms_usd["outlook_vessels"] == -2500


def test_a_worn_turbine_yaws_in_a_gale(plan_for):
    day = plain_day([HEALTHY, 4.5])
    day.today.wear[:] = np.array([6.0, 4.0, 1.0])[:, None]
    decisions = plan_for(day).decisions
    assert (decisions.yaw_level[:, 0] == STRAIGHT).all()
    assert (decisions.yaw_level[:, 1] == GENTLE).sum() == 20  # each straight hour costs 1/8 of a day
    assert (decisions.start_hour == NONE).all()
    assert (decisions.outlook_day == NONE).all()


def test_wind_may_differ_by_turbine(plan_for):
    day = plain_day([1.5, 1.5])
    day.today.power[7:11, 0] = day.today.power[15:19, 1] = 0
    assert plan_for(day).decisions.start_hour.tolist() == [7, 15]


@pytest.mark.parametrize("life", [HEALTHY, 4.2])
def test_past_cut_out_or_below_cut_in_the_turbine_waits_at_the_gentlest_level(plan_for, life):
    day = plain_day([life], scenarios=2)
    day.today.power[:6] = day.today.wear[:6] = 0
    day.outlook.power[1] = day.outlook.wear[1] = 0
    decisions = plan_for(day).decisions
    assert (decisions.yaw_level[:6] == GENTLE).all()
    assert (decisions.outlook_yaw_level[1] == GENTLE).all()


def test_when_life_is_free_a_tie_at_rated_power_still_goes_to_the_gentlest_level(plan_for):
    day = plain_day([HEALTHY], life_usd_per_day=0.0)
    day.today.power[:] = 1
    assert (plan_for(day).decisions.yaw_level == GENTLE).all()


def test_a_turbine_parks_at_a_negative_price(plan_for):
    day = plain_day([HEALTHY])
    day.today.price[:12] = -20
    plan = plan_for(day)
    assert plan.decisions.yaw_level[:, 0].tolist() == [NONE] * 12 + [STRAIGHT] * 12
    assert plan.objective_usd == pytest.approx(3.5 * 24 * 250 + 0.5 * 30)


def test_a_failed_turbine_is_repaired_at_first_light(plan_for):
    day = plain_day([0.0])
    day.outlook.mission_hours[:] = 8
    plan = plan_for(day)
    assert plan.decisions.start_hour.tolist() == [6]
    assert plan.objective_usd == pytest.approx((14 + 72) * 250 - 10000 - 1000 - 2500)


def test_a_failure_at_age_zero_is_repaired(plan_for):
    plan = plan_for(plain_day([0.0], age_days=np.zeros(1), criticality=np.ones(1)))
    assert plan.decisions.start_hour.tolist() == [6]
    assert plan.objective_usd == pytest.approx((14 + 72) * 250 - 10000 - 1000 - 2500)


def test_a_repair_in_progress_resumes_at_no_second_fee(plan_for):
    plan = plan_for(plain_day([20.0], in_repair=np.array([True])))
    assert plan.decisions.start_hour.tolist() == [6]
    assert plan.terms_usd["today_repairs"] == 0


def test_with_no_workable_hour_the_repair_waits_for_tomorrow(plan_for):
    day = plain_day([0.0])
    day.today.mission_hours[:] = (24 - np.arange(24) + 4)[:, None, None]
    decisions = plan_for(day).decisions
    assert (decisions.start_hour.tolist(), decisions.outlook_day.tolist()) == ([NONE], [[1]])


def test_with_no_daylight_the_repair_waits_for_tomorrow(plan_for):
    decisions = plan_for(plain_day([0.0], first_light_hour=0, last_light_hour=0)).decisions
    assert (decisions.start_hour.tolist(), decisions.outlook_day.tolist()) == ([NONE], [[1]])


def test_no_task_falls_on_a_day_without_a_vessel(plan_for):
    plan = plan_for(restricted(plain_day([0.0]), crews=[0, 0, 1, 2]))
    assert plan.decisions.outlook_day.tolist() == [[2]]


def test_work_may_run_past_midnight_into_a_day_without_a_vessel(plan_for):
    day = restricted(plain_day([0.0]), crews=[2, 0, 0, 0])
    day.today.mission_hours[:] = 40
    decisions = plan_for(day).decisions
    assert decisions.start_hour[0] != NONE
    assert decisions.backlog == ()


def test_pinned_tasks_keep_their_days(plan_for):
    decisions = plan_for(restricted(plain_day([HEALTHY, 0.0]), pinned_day=[0, 3])).decisions
    assert decisions.start_hour[0] != NONE
    assert decisions.outlook_day.tolist() == [[NONE], [3]]


def test_a_turbine_that_may_not_yaw_runs_straight_or_parks(plan_for):
    day = restricted(plain_day([HEALTHY, HEALTHY]), may_yaw=[False, True])
    day.today.power[:] = 1
    assert (plan_for(day).decisions.yaw_level == [STRAIGHT, GENTLE]).all()


def test_an_overloaded_day_serves_the_most_valuable_tasks_and_lists_the_rest(plan_for):
    day = plain_day([0.0, 0.0, 0.0], outlook_days=1, crews=1, regular_hours=4.0, max_overtime_hours=0.0)
    day.today.mission_hours[18:] = 12
    day.today.power[:, 1] = day.outlook.power[:, 1] = 0.01
    decisions = plan_for(day).decisions
    assert decisions.backlog == (1,)
    assert (decisions.start_hour != NONE).sum() == (decisions.outlook_day != NONE).sum() == 1


def test_a_farm_with_no_crews_still_gets_a_plan(plan_for):
    assert plan_for(plain_day([0.0, HEALTHY], crews=0)).decisions.backlog == (0,)


def test_the_overloaded_reference_day_gets_a_plan_with_a_backlog(plan_for, reference_data):
    day = read_day(reference_data / "days" / "overloaded.json")
    decisions = plan_for(day, time_limit_s=1).decisions
    assert 0 < len(decisions.backlog) < day.turbines
    assert (decisions.start_hour != NONE).any()


def test_with_no_time_at_all_a_plan_still_comes_back(plan_for):
    decisions = plan_for(plain_day([0.0, 2.0], scenarios=2), time_limit_s=0).decisions
    assert ((decisions.start_hour != NONE) | (decisions.outlook_day != NONE).all(axis=1)).all()


def test_an_unknown_formulation_is_named():
    with pytest.raises(ValueError, match="'exact'"):
        solve(plain_day([HEALTHY]), "exact")
