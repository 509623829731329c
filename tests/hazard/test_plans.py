from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.planner import plan_day
from posydon_pipelines.planning.reasons import reason_columns
from posydon_pipelines.planning.situation import Hindsight
from posydon_pipelines.settings.hazard import INGREDIENTS
from posydon_solver import NONE, Restrictions, score
from tests.hazard.situations import hourly, situation

CALM_AFTERNOON = hourly(12, (slice(12, 18), 2))
STORM_FROM_TOMORROW = {"wind": hourly(8, (slice(24, None), 20)), "waves": hourly(1, (slice(24, None), 4))}


def decisions(*arguments, **keywords):
    return plan_day(situation(*arguments, **keywords)).plan.decisions


def restricted(known, crews=(2, 2, 2, 2), pins=None, may_yaw=True):
    count = len(known.fleet.names)
    rules = Restrictions(np.array(crews), np.array(pins or [NONE] * count), np.full(count, may_yaw))
    return replace(known, restrictions=rules)


def test_a_sound_farm_is_left_alone():
    plan = decisions([70, 50], CALM_AFTERNOON)
    assert (plan.start_hour == NONE).all()
    assert (plan.outlook_day == NONE).all()


def test_a_worn_turbine_is_repaired_when_the_wind_or_the_price_is_low():
    assert decisions([4], CALM_AFTERNOON).start_hour.tolist() == [12]
    assert decisions([4], price=hourly(90, (slice(9, 15), -5))).start_hour.tolist() == [9]
    plan = decisions([4], hourly(12, (slice(54, 60), 2)))
    assert (plan.start_hour[0], plan.outlook_day[0, 0]) == (NONE, 2)


def test_a_turbine_that_would_not_outlast_the_storm_is_repaired_before_it():
    assert decisions([4], **STORM_FROM_TOMORROW).start_hour[0] != NONE
    assert decisions([40], **STORM_FROM_TOMORROW).start_hour[0] == NONE


def test_a_cautious_operator_repairs_sooner():
    def longest_life_repaired(aversion):
        settings = {"hazard": {"failure_aversion": aversion}, **STORM_FROM_TOMORROW}
        return max(life for life in range(4, 20, 2) if decisions([life], **settings).start_hour[0] != NONE)

    assert longest_life_repaired(1) < longest_life_repaired(1000)


def test_a_neighbour_is_repaired_early_only_because_the_vessel_is_going():
    assert decisions([0, 17, 70], hourly(12, (slice(6, 12), 2))).start_hour.tolist() == [6, 6, NONE]
    assert decisions([70, 17, 70], hourly(12, (slice(6, 12), 2))).start_hour.tolist() == [NONE] * 3


def test_a_visit_that_may_not_finish_waits_for_a_surer_day():
    doubtful = hourly(1, (slice(14, 24), 3, slice(3)), scenarios=10)
    wind = hourly(12, (slice(12, 18), 2), (slice(0, 12), 16))
    assert decisions([6], wind).start_hour.tolist() == [12]
    assert decisions([6], wind, doubtful).start_hour.tolist() == [NONE]
    assert decisions([6], wind, doubtful, hazard={"without": ["finish_risk"]}).start_hour.tolist() == [12]


def test_one_rough_scenario_in_fifty_does_not_keep_the_second_crew_ashore():
    waves = hourly(1, (slice(0, 24), 3, 0), scenarios=50)
    assert decisions([0, 0], waves=waves).start_hour.tolist() == [6, 6]


def test_a_turbine_gives_up_revenue_to_reach_the_next_window():
    weather = {"wind": 11, "waves": hourly(1, (slice(0, 72), 4)), "wear": {"exponent": 4}}

    def yaw_deg(life):
        return plan_day(situation([life], **weather)).yaw_deg

    assert (yaw_deg(60) == 0).all()
    assert (yaw_deg(0.3) != 0).all()


def test_past_cut_out_in_every_scenario_it_runs_at_the_gentlest_level():
    assert (plan_day(situation([60], wind=30)).yaw_deg == 15).all()


def test_a_failed_turbine_is_repaired_at_once_or_listed_in_the_backlog():
    assert decisions([0, 60]).start_hour.tolist() == [6, NONE]
    shut_out = decisions([0, 60, 30], waves=4, in_repair=[2])
    assert (shut_out.start_hour == NONE).all()
    assert shut_out.backlog == (0, 2)


def test_a_repair_of_several_days_is_begun():
    assert decisions([0], work_hours=40).start_hour.tolist() == [6]
    assert decisions([0], waves=hourly(1, (slice(0, 24), 4)), work_hours=40).outlook_day.tolist() == [[1]]


def test_more_failures_than_the_crews_can_serve_fill_every_day():
    plan = decisions([0] * 12, farm={"crews": 1}, access={"last_light_hour": 18})
    assert (plan.start_hour != NONE).sum() == 2
    assert np.bincount(plan.outlook_day[plan.outlook_day != NONE]).tolist() == [0, 2, 2, 2]
    assert len(plan.backlog) == 4


def test_it_obeys_crews_pins_yaw_bans_and_the_hour():
    plan = plan_day(restricted(situation([0]), crews=(0, 0, 2, 2))).plan.decisions
    assert (plan.start_hour[0], plan.outlook_day[0, 0]) == (NONE, 2)
    plan = plan_day(
        restricted(situation([70, 0], waves=hourly(1, (slice(0, 24), 4))), pins=[0, 3])
    ).plan.decisions
    assert (plan.start_hour[0] != NONE, plan.outlook_day[1, 0]) == (True, 3)
    assert (plan_day(restricted(situation([60], wind=18), may_yaw=False)).yaw_deg == 0).all()
    assert plan_day(replace(situation([0]), earliest_start_hour=11)).plan.decisions.start_hour.tolist() == [
        11
    ]


def test_lives_of_thousands_of_days_are_used_nearly_to_their_end():
    slow = {
        "drift_mean_per_day": 1 / 4000,
        "drift_sd_per_day": 0.2 / 4000,
        "sigma_per_sqrt_day": 0.1 / 4000**0.5,
    }
    assert decisions([8, 3000], CALM_AFTERNOON, degradation=slow).start_hour.tolist() == [12, NONE]
    assert decisions([400], CALM_AFTERNOON, degradation=slow).start_hour.tolist() == [NONE]


def test_hazard_reads_neither_the_future_nor_the_simulators_settings():
    def peek():
        raise AssertionError("hazard asked for the truth")

    known = situation([4, 17, 0], CALM_AFTERNOON)
    blind = replace(known, hindsight=peek, settings=known.settings.model_copy(update={"backtest": None}))
    np.testing.assert_equal(astuple(plan_day(blind).plan.decisions), astuple(plan_day(known).plan.decisions))


def test_foresight_acts_on_the_true_life_and_needs_a_backtest():
    known = situation([60], wind=14, planning={"strategy": "foresight"})
    with pytest.raises(InputError, match="needs the future"):
        plan_day(known)
    told = replace(known, hindsight=lambda: Hindsight(known.ensemble.scenarios, np.array([0.2])))
    assert plan_day(told).plan.decisions.start_hour[0] != NONE


@given(
    seed=st.integers(0, 10**6),
    scenarios=st.sampled_from([1, 4]),
    days=st.sampled_from([2, 5]),
    drift=st.sampled_from([20, 0.1, 1 / 75, 1e-6]),
    costs=st.dictionaries(
        st.sampled_from(["preventive_usd", "corrective_usd", "vessel_usd_per_day", "crew_usd_per_h"]),
        st.sampled_from([0, 1e7]),
    ),
    max_wave_m=st.sampled_from([0.01, 1.8, 99]),
    work_hours=st.sampled_from([0.5, 6, 24]),
    without=st.sets(st.sampled_from(INGREDIENTS), max_size=2),
)
def test_any_farm_gets_a_scored_plan_with_reasons(
    seed, scenarios, days, drift, costs, max_wave_m, work_hours, without
):
    rng = np.random.default_rng(seed)
    wind, waves, price = (
        rng.uniform(*span, (scenarios, 24 * days)) for span in [(0, 28), (0, 2.5), (-20, 90)]
    )
    degradation = {
        "drift_mean_per_day": drift,
        "drift_sd_per_day": drift / 5,
        "sigma_per_sqrt_day": drift**0.5 / 10,
    }
    known = situation(
        np.array([0, 0.01, 0.1, 0.9]) / drift,
        wind,
        waves,
        price,
        in_repair=[1],
        work_hours=work_hours,
        degradation=degradation,
        costs=costs,
        access={"max_wave_m": max_wave_m},
        hazard={"without": sorted(without)},
    )
    with np.errstate(all="raise", under="ignore"):
        planned = plan_day(known)
        failure, finish, waiting = reason_columns(planned).values()
    plan = planned.plan
    assert plan.objective_usd == score(planned.day, plan.decisions, paper_rules=False).objective_usd
    has_task = plan.decisions.start_hour != NONE
    assert np.isfinite(waiting[has_task]).all()
    assert all(((chance >= 0) & (chance <= 1))[has_task].all() for chance in (failure, finish))
