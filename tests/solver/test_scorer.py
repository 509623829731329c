from dataclasses import replace

import numpy as np
import pytest

from posydon_solver import NONE, InfeasiblePlanError, read_day, score
from tests.solver.days import GENTLE, HEALTHY, parse_plan, plain_day, plain_decisions, restricted

DAY_USD = 24 * 250


def terms(day, paper_rules=True, **decisions):
    value = score(day, plain_decisions(day, **decisions), paper_rules)
    assert sum(value.terms_usd.values()) == pytest.approx(value.objective_usd)
    return {name: usd for name, usd in value.terms_usd.items() if usd}


def with_missions(day, today=4, outlook=4):
    day.today.mission_hours[:] = today
    day.outlook.mission_hours[:] = outlook
    return day


def test_proven_optima_are_reproduced_to_the_cent(reference_data):
    paths = sorted((reference_data / "days").glob("*.optimum.json"))
    assert paths
    for path in paths:
        optimum_usd, decisions = parse_plan(path.read_text())
        day = read_day(path.with_name(path.name.replace(".optimum", "")))
        assert score(day, decisions).objective_usd == pytest.approx(optimum_usd, abs=0.0051), path.name


def test_a_healthy_turbine_only_earns():
    assert terms(plain_day([HEALTHY])) == {"today_revenue": DAY_USD, "outlook_revenue": 3 * DAY_USD}


def test_yaw_and_parking_trade_revenue_for_life():
    assert terms(plain_day([HEALTHY]), yaw_level=GENTLE, outlook_yaw_level=NONE) == pytest.approx(
        {"today_revenue": 0.9 * DAY_USD, "life_gained": 30 * (0.25 + 3)}
    )


def test_a_preventive_task_today():
    assert terms(plain_day([3.0]), start_hour=8) == pytest.approx(
        {
            "today_revenue": 20 * 250,
            "outlook_revenue": 3 * DAY_USD,
            "today_repairs": -49 * 4000 / 50,
            "today_crews": -4 * 250,
            "today_vessel": -2500,
            "life_forfeited": -3 * 30,
        }
    )


def test_an_outlook_task_that_comes_too_late_in_one_scenario():
    assert terms(plain_day([[1.5, 3.5]]), outlook_day=2) == pytest.approx(
        {
            "today_revenue": DAY_USD,
            "outlook_revenue": 3 * DAY_USD - 4 * 250 - DAY_USD / 2,
            "outlook_repairs": -49 * 7000 / (49 + 1 + 0.5 + 0.5),
            "outlook_crews": -4 * 250,
            "outlook_vessels": -2500,
            "life_forfeited": -30 * (-1.5 + 0.5) / 2,
        }
    )


def test_a_task_that_runs_past_midnight():
    day = with_missions(plain_day([0.0], crews=1), today=20)
    assert terms(day, start_hour=10, outlook_day=NONE) == pytest.approx(
        {
            "outlook_revenue": 3 * DAY_USD,
            "today_repairs": -10000,
            "today_crews": -11 * 250,
            "today_overtime": -3 * 125,
            "today_vessel": -2500,
            "interruptions": -(4000 + 6 * 500),
        }
    )


def test_a_repair_in_progress_pays_no_second_fee_and_earns_nothing_until_done():
    found = terms(plain_day([HEALTHY], in_repair=np.array([True])), start_hour=8)
    assert "today_repairs" not in found
    assert found["today_revenue"] == 12 * 250


def test_a_turbine_that_failed_at_age_zero_has_a_finite_fee():
    day = plain_day([0.0], age_days=np.zeros(1), criticality=np.ones(1))
    assert terms(day, start_hour=8)["today_repairs"] == -10000


def test_nothing_is_sold_at_a_negative_price():
    day = plain_day([HEALTHY])
    day.today.price[:12] = -100
    assert terms(day)["today_revenue"] == DAY_USD / 2


def test_a_backlog_turbine_earns_only_while_it_lives():
    assert terms(plain_day([2.5]), backlog=(0,)) == {"today_revenue": DAY_USD, "outlook_revenue": DAY_USD}
    assert terms(plain_day([HEALTHY], in_repair=np.array([True])), backlog=(0,)) == {}


def test_unfinished_work_waits_out_a_day_with_no_vessel():
    day = restricted(with_missions(plain_day([0.0]), today=30), crews=[2, 0, 2, 2])
    assert "outlook_overtime" not in terms(day, start_hour=10)


def test_without_the_papers_rules_life_stops_at_zero_and_tasks_are_optional():
    day = plain_day([[1.0, 1.0]])
    day.today.wear[:] = 50
    found = terms(day, paper_rules=False, outlook_day=[[3, NONE]])
    assert found["life_gained"] == -30
    assert found["outlook_revenue"] == 20 * 250 / 2


def stormy(day):
    day.today.wear[:] = 50
    return day


PAPER_VIOLATIONS = [
    (r"\(11\)", stormy(plain_day([5.0])), {"start_hour": 8}),
    (r"\(24\): a task today and another", plain_day([2.0]), {"start_hour": 8, "outlook_day": 1}),
    (r"\(24\): a task in some", plain_day([HEALTHY], 2), {"outlook_day": [[1, NONE]]}),
    (r"\(25\).*turbine 1", plain_day([HEALTHY, 3.9]), {}),
    (r"\(25\)", plain_day([[HEALTHY, 3.9]]), {"outlook_day": [[NONE, 1]]}),
    (r"\(25\)", plain_day([HEALTHY], in_repair=np.array([True])), {}),
    (r"\(25\)", restricted(plain_day([HEALTHY]), pinned_day=[2]), {}),
    ("backlog", plain_day([HEALTHY]), {"backlog": (0,)}),
    ("backlog", plain_day([2.0]), {"start_hour": 8, "backlog": (0,)}),
    ("backlog", plain_day([2.0]), {"backlog": (0, 0)}),
    ("backlog", plain_day([2.0]), {"backlog": (0, 7)}),
]
PHYSICAL_VIOLATIONS = [
    (r"\(8\)", plain_day([HEALTHY]), {"yaw_level": 3}),
    (r"\(9\)", plain_day([HEALTHY]), {"outlook_yaw_level": -2}),
    (r"\(24\)", plain_day([2.0]), {"outlook_day": 0}),
    (r"\(24\)", plain_day([2.0]), {"outlook_day": 4}),
    (r"\(26\)", plain_day([2.0]), {"start_hour": 5}),
    (r"\(26\)", plain_day([2.0]), {"start_hour": 21}),
    (r"\(30\).*hour 11", plain_day([2.0, 2.0], crews=1), {"start_hour": [8, 11]}),
    (r"\(39\)", restricted(plain_day([2.0]), crews=[0, 2, 2, 2]), {"start_hour": 8}),
    (r"\(40\)", restricted(plain_day([2.0]), crews=[2, 2, 0, 2]), {"outlook_day": 2}),
    (r"\(42\)", with_missions(plain_day([2.0], crews=1, max_overtime_hours=1), today=10), {"start_hour": 8}),
    (r"\(43\)", with_missions(plain_day([2.0], crews=1), today=21), {"start_hour": 20}),
    (r"\(44\).*day 2", with_missions(plain_day([2.0, 2.0], crews=1), outlook=8.5), {"outlook_day": 2}),
    ("pinned", restricted(plain_day([2.0]), pinned_day=[2]), {"start_hour": 8}),
    ("pinned", restricted(plain_day([2.0]), pinned_day=[0]), {"outlook_day": 1}),
    ("yaw", restricted(plain_day([HEALTHY]), may_yaw=[False]), {"yaw_level": GENTLE}),
    ("yaw", restricted(plain_day([HEALTHY]), may_yaw=[False]), {"outlook_yaw_level": GENTLE}),
]


@pytest.mark.parametrize(("message", "day", "decisions"), PAPER_VIOLATIONS)
def test_the_papers_rules_are_enforced_unless_waived(message, day, decisions):
    with pytest.raises(InfeasiblePlanError, match=message):
        terms(day, **decisions)
    assert np.isfinite(score(day, plain_decisions(day, **decisions), paper_rules=False).objective_usd)


@pytest.mark.parametrize("paper_rules", [True, False])
@pytest.mark.parametrize(("message", "day", "decisions"), PHYSICAL_VIOLATIONS)
def test_physical_limits_are_always_enforced(message, day, decisions, paper_rules):
    with pytest.raises(InfeasiblePlanError, match=message):
        terms(day, paper_rules, **decisions)


def test_plans_right_at_the_limits_pass():
    day = with_missions(plain_day([2.0, 2.0, 2.0, 2.0, 4.0], crews=1), outlook=8)
    later = [[NONE], [NONE], [2], [2], [NONE]]
    found = terms(day, start_hour=[16, 20, NONE, NONE, NONE], outlook_day=later)
    assert found["outlook_overtime"] == -8 * 125


@pytest.mark.parametrize("wrong", [np.zeros((23, 1), dtype=int), np.zeros((24, 1))])
def test_decisions_of_the_wrong_shape_or_type_are_refused(wrong):
    day = plain_day([HEALTHY])
    with pytest.raises(InfeasiblePlanError, match="yaw_level"):
        score(day, replace(plain_decisions(day), yaw_level=wrong))
