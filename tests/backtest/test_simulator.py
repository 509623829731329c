"""Days worked by hand. At 12 m/s a turbine makes 12 MW, and each MWh earns 50 USD."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from posydon_pipelines.backtest.farm_state import FarmState, Lives
from posydon_pipelines.backtest.ledger import cycle_usd_per_day, ledger_rows, outcome_rows
from posydon_pipelines.backtest.simulator import Orders, Simulator
from posydon_pipelines.forecasts import Weather
from posydon_pipelines.settings.loading import build_settings
from posydon_pipelines.turbine import TurbineModel
from posydon_solver import NONE

MIDNIGHT = np.datetime64("2024-10-01T00:00", "us")


class Farm:
    def __init__(self, turbines=1, work_hours=6, life_days=50.0, overrides=()):
        self.settings = build_settings({"farm": {"turbines": turbines}}, overrides)
        self.model = TurbineModel.from_settings(self.settings)
        self.simulator = Simulator(self.settings, self.model, Lives(self.settings))
        opening = FarmState.opening(self.simulator.lives, turbines, datetime(2024, 10, 1), 1.0)
        self.state = replace(
            opening,
            work_hours=np.full(turbines, float(work_hours)),
            true_life_days=np.full(turbines, life_days),
        )

    def play(self, starts=(NONE,), wind=12.0, waves=1.0, price=50.0, yaw=0.0):
        weather = Weather(*(np.broadcast_to(value, 24).astype(float) for value in (wind, waves, price)), 0)
        orders = Orders(np.array(starts), np.broadcast_to(yaw, (24, len(starts))).astype(float))
        self.played = self.simulator.play(self.state, orders, weather, MIDNIGHT)
        self.state = self.played.after
        self.ledger = ledger_rows(self.played, self.settings)
        self.outcomes = outcome_rows(self.played, self.settings, MIDNIGHT)
        totals = self.ledger["cause", "cost_usd"].group_by("cause").sum()
        return dict(zip(totals["cause"], totals["cost_usd"].round(6), strict=True))


def test_a_quiet_day_costs_nothing_and_wears_the_turbine():
    farm = Farm()
    assert farm.play() == {}
    wear = farm.model.wear(np.array(12.0), np.array(0.0))
    assert farm.state.true_life_days[0] == pytest.approx(50 - wear)
    assert farm.outcomes["life_adjustment_usd"][0] == pytest.approx(wear * 8000 / 75)


def test_a_preventive_task_stops_the_turbine_for_its_work_hours():
    farm = Farm()
    assert farm.play([8]) == {"repair": 6 * 600, "preventive_fee": 4000, "crew": 6 * 250, "vessel": 2500}
    assert farm.state.life_number[0] == 1
    assert farm.outcomes["finished_utc"][0] == datetime(2024, 10, 1, 14)
    assert farm.outcomes["downtime_h"][0] == 6


def test_a_turbine_fails_when_its_life_is_used_and_is_then_repaired_at_the_corrective_fee():
    farm = Farm()
    wear_per_hour = float(farm.model.wear(np.array(12.0), np.array(0.0))) / 24
    farm.state = replace(farm.state, true_life_days=np.array([10.5 * wear_per_hour]))
    assert farm.play() == {"failure": 13.5 * 600}
    assert farm.state.is_failed[0]
    assert abs((farm.outcomes["failed_utc"][0] - datetime(2024, 10, 1, 10, 30)).total_seconds()) <= 1

    assert farm.play() == {"failure": 24 * 600}
    assert farm.outcomes["failed_utc"][0] is None

    costs = farm.play([6])
    assert costs == {"failure": 3600, "repair": 3600, "corrective_fee": 10000, "crew": 1500, "vessel": 2500}
    assert not farm.state.is_failed[0]


def test_a_failure_before_the_crew_arrives_makes_the_task_corrective():
    assert "corrective_fee" in Farm(life_days=1e-4).play([8])


def test_a_task_is_carried_overnight_without_a_second_fee():
    farm = Farm()
    costs = farm.play([17])  # four hours of light, then three of night
    assert costs == {
        "repair": 2400,
        "weather_wait": 1800,
        "preventive_fee": 4000,
        "crew": 1000,
        "vessel": 2500,
    }
    assert (farm.state.is_in_repair[0], farm.state.work_hours[0]) == (True, 2)
    life_at_stop = farm.state.true_life_days[0]

    assert farm.play() == {"weather_wait": 24 * 600}
    assert farm.state.true_life_days[0] == life_at_stop

    assert farm.play([6]) == {"weather_wait": 3600, "repair": 1200, "crew": 500, "vessel": 2500}
    assert not farm.state.is_in_repair[0]


def test_work_pauses_in_high_waves_while_the_crew_is_paid():
    waves = np.where(np.isin(np.arange(24), [9, 10]), 2.5, 1.0)
    costs = Farm().play([8], waves=waves)
    assert (costs["repair"], costs["weather_wait"], costs["crew"]) == (3600, 1200, 8 * 250)


def test_no_more_crews_work_than_exist_and_overtime_is_shared():
    farm = Farm(turbines=3)
    costs = farm.play([6, 6, 6])
    assert farm.played.crews.done_hour.tolist() == [12, 12, 18]
    assert (costs["vessel"], costs["crew"], costs["overtime"]) == (2500, 18 * 250, 2 * 125)


def test_crews_go_home_when_their_overtime_is_spent():
    farm = Farm(work_hours=12, overrides=["farm.crews=1", "farm.max_overtime_hours=2"])
    farm.play([6])
    assert farm.state.work_hours[0] == 2


def test_yaw_and_parking_are_losses_and_a_parked_turbine_does_not_wear():
    yawed_share = np.cos(np.radians(15)) ** 1.88
    farm = Farm()
    farm.play(wind=8.0, yaw=15.0)
    outcome = farm.outcomes.row(0, named=True)
    assert farm.ledger["cause"].to_list() == ["yaw"]
    assert outcome["produced_mwh"] / outcome["ideal_mwh"] == pytest.approx(yawed_share, rel=0.01)

    farm = Farm()
    assert farm.play(yaw=np.nan) == {"parking": 24 * 600}
    assert (farm.state.true_life_days[0], farm.outcomes["downtime_h"][0]) == (50, 0)


def test_no_revenue_is_lost_at_a_negative_price():
    assert Farm().play(price=-20.0, yaw=np.nan) == {"parking": 0}


def test_a_day_of_life_costs_a_cycle_over_the_mean_life():
    assert cycle_usd_per_day(build_settings({})) == pytest.approx((4000 + 6 * 250 + 2500) / 75)


def test_a_lost_reading_leaves_the_last_one_standing():
    farm = Farm(overrides=["backtest.reading_probability=0"])
    before = farm.state
    farm.play()
    assert farm.state.last_signal == before.last_signal
    assert farm.state.equivalent_age_days > before.equivalent_age_days


@given(
    starts=st.lists(st.sampled_from([NONE, *range(6, 21)]), min_size=4, max_size=4),
    life_days=st.floats(0, 3),
    seed=st.integers(0, 1000),
)
def test_lost_energy_by_cause_adds_up_in_any_weather(starts, life_days, seed):
    rng = np.random.default_rng(seed)
    farm = Farm(turbines=4, life_days=life_days)
    yaw = rng.choice([np.nan, -15, 0, 15], size=(24, 4))
    farm.play(starts, wind=rng.uniform(0, 28, 24), waves=rng.uniform(0, 2.5, 24), yaw=yaw)
    lost_mwh = (farm.outcomes["ideal_mwh"] - farm.outcomes["produced_mwh"]).sum()
    assert farm.ledger.filter(unit="MWh")["quantity"].sum() == pytest.approx(lost_mwh)
    assert farm.played.crews.on_duty.sum(axis=1).max() <= 2
    assert (farm.state.true_life_days >= 0).all()
