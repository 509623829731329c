from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from posydon_pipelines.backtest.crews import UNFINISHED, work_tasks
from posydon_pipelines.planning.beliefs import beliefs_of, estimated_lives
from posydon_pipelines.planning.strategies.hazard import hazard_day
from posydon_solver.hazard import Climate, Hours
from posydon_solver.hazard.long_run import LongRun
from posydon_solver.hazard.visits import Windows, outage_usd
from tests.hazard.situations import hourly, situation

KNOWN = situation([30])
DAY = hazard_day(KNOWN)


def beliefs(known):
    return beliefs_of(known, known.ensemble.scenarios, estimated_lives(known))


def weather(*spells):
    return Hours(hourly(0, *((spell, 1) for spell in spells)) > 0, hourly(100))


def test_a_visit_carried_over_a_closed_day_worked_by_hand():
    visits = Windows(weather(slice(6, 10), slice(56, 60)), DAY).visits(6, beyond_usd=1e6)
    crew_hours, stopped_hours = 15 + 2, 58 - 6
    assert visits.running_usd[0, 0, 6] == crew_hours * 250 + stopped_hours * 100 + 2500
    assert visits.stopped_usd[0, 0, 6] == visits.running_usd[0, 0, 6] + 6 * 100
    assert visits.running_usd[0, 2, 8] == (13 + 2) * 250 + (96 - 56) * 100 + 1e6


@given(st.lists(st.booleans(), min_size=15, max_size=15), st.integers(6, 20), st.integers(1, 8))
def test_a_visit_costs_what_the_simulator_charges(daylight, start, work_hours):
    workable = np.zeros(24, dtype=bool)
    workable[6:21] = daylight
    crews = work_tasks(np.array([start]), np.array([work_hours]), workable, KNOWN.settings)
    visits = Windows(Hours(workable[None], hourly(100, hours=24)), DAY).visits(work_hours, beyond_usd=1e6)
    if crews.done_hour[0] == UNFINISHED:
        assert visits.running_usd[0, 0, start] > 1e6
    else:
        assert visits.running_usd[0, 0, start] == 250 * crews.on_duty.sum() + 100 * (
            crews.done_hour[0] - start
        )


def test_a_standing_turbine_waits_only_for_a_repair_that_is_cheaper_by_more_than_it_loses():
    assert outage_usd(np.array([[50.0, 10, 9]]), np.array([[5.0, 5, 5]]), 99).tolist() == [[15, 10, 9, 99]]


def steady_climate(noise):
    days = Hours(np.tile(hourly(0, (slice(6, 21), 1), hours=24) > 0, 4), hourly(100))
    return Climate(days, np.ones(4), new_life_days=80, noise=noise, work_hours=6, vessel_usd=2500)


def test_without_risk_a_day_of_life_costs_a_cycle_over_a_life():
    cycle_usd = 4000 + 2500 + 6 * (250 + 100)
    assert LongRun.of(steady_climate(0), DAY).life_usd_per_day == pytest.approx(cycle_usd / 79, rel=0.01)


def test_the_price_of_life_matches_the_best_simulated_threshold():
    rng, noise = np.random.default_rng(0), 1.5
    life = 80 - np.cumsum(1 + noise * rng.standard_normal((3000, 200)), axis=1)
    before = np.column_stack([np.full(len(life), 80), life[:, :-1]])
    fails = rng.random(life.shape) < np.exp(-2 * np.maximum(before * life, 0) / noise**2)

    def usd_per_day(threshold):
        end = (fails | (life < threshold)).argmax(axis=1)
        failed = fails[np.arange(len(end)), end]
        return (8600 + failed.mean() * (6000 + 18 * 100)) / (end + 1).mean()

    best = min(map(usd_per_day, range(1, 15)))
    assert LongRun.of(steady_climate(noise), DAY).life_usd_per_day == pytest.approx(best, rel=0.02)


def test_a_rough_season_makes_life_and_a_worn_turbine_dearer():
    mostly_closed = np.repeat([1.0, *[4.0] * 9], 24)
    fair, rough = (
        LongRun.of(beliefs(situation([30], past_waves=w)).climate, DAY) for w in (1.0, mostly_closed)
    )
    assert rough.life_usd_per_day > fair.life_usd_per_day
    assert rough.worth_usd(np.array(2.0)) < fair.worth_usd(np.array(2.0)) - 1000


def test_a_missing_record_is_not_a_calm_season():
    unseen, left_out = situation([30]), situation([30], past_waves=1.0, hazard={"without": ["season"]})
    assert np.array_equal(beliefs(unseen).climate.days.workable, beliefs(left_out).climate.days.workable)


def test_only_spread_beyond_todays_will_be_known_on_the_day():
    spread = np.repeat([1.0, 1.0, 2.0, 0.5], 24)
    wind = 10 + np.outer([-1, 1], spread)
    assert beliefs(situation([30], wind)).resolved == pytest.approx([0, 0.75**0.5, 0])


def test_a_flat_price_of_life_can_be_imposed():
    assert LongRun.of(replace(steady_climate(1), life_usd_per_day=30), DAY).life_usd_per_day == 30
