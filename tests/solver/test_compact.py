import itertools
from dataclasses import fields, replace

import numpy as np
import pytest

from benchmarks.solver_quality import MEAN_PCT, WORST_PCT, proven_days, repeated, shortfall_pct
from posydon_solver import NONE, Periods, score, solve
from posydon_solver.compact.values.fronts import best_levels
from tests.solver.days import HEALTHY, plain_day, plain_decisions, random_day, restricted


@pytest.mark.parametrize("enlarge", [lambda day: day, repeated], ids=["as given", "repeated"])
def test_reference_days_come_within_the_target_of_their_proven_optima(reference_data, enlarge):
    shortfalls = [shortfall_pct(enlarge(day), usd) for day, usd in proven_days(reference_data / "days")]
    assert max(shortfalls) <= WORST_PCT
    assert np.mean(shortfalls) <= MEAN_PCT


@pytest.mark.parametrize("seed", range(10))
def test_a_front_finds_the_best_levels_within_a_limit_of_wear(seed):
    rng = np.random.default_rng(seed)
    usd, wear = rng.uniform(0, 100, (1, 5, 4)), rng.exponential(1, (1, 5, 4))
    usd[:, :, -1] = wear[:, :, -1] = 0
    limit, days = rng.uniform(0, 4), np.arange(5)
    every = np.array(list(itertools.product(range(4), repeat=5)))
    (levels,) = best_levels(usd, wear, np.array([limit]))
    assert wear[0, days, levels].sum() <= limit
    assert (
        usd[0, days, levels].sum() == usd[0, days, every].sum(1)[wear[0, days, every].sum(1) <= limit].max()
    )


def test_it_parks_the_cheapest_hours_that_keep_a_task_from_falling_due():
    day = restricted(plain_day([4 - 2.5 / 24]), may_yaw=[False])
    day.today.price[[3, 10, 17]] = 20
    assert np.flatnonzero(solve(day).decisions.yaw_level == NONE).tolist() == [3, 10, 17]


def test_only_a_healthy_farm_is_called_optimal():
    day = plain_day([HEALTHY, HEALTHY])
    assert solve(day).status == "optimal"
    assert solve(day).objective_usd == score(day, plain_decisions(day)).objective_usd
    assert solve(plain_day([HEALTHY, 1.5])).status == "converged"


def test_a_crowded_day_serves_everyone_and_repeats_exactly():
    day = replace(random_day(1, turbines=16, scenarios=6, outlook_days=5), crews=3)
    one, other = solve(day).decisions, solve(day).decisions
    assert one.backlog == ()
    assert all(np.array_equal(getattr(one, f.name), getattr(other, f.name)) for f in fields(one))


def test_strided_read_only_and_integer_arrays_give_the_same_plan():
    def awkward(values):
        values = np.asfortranarray(values)
        values.flags.writeable = False
        return values

    def awkward_periods(periods):
        return Periods(*(awkward(getattr(periods, field.name)) for field in fields(periods)))

    day = random_day(3)
    day = replace(day, nominal_life_days=day.nominal_life_days.round())
    other = replace(
        day,
        nominal_life_days=awkward(day.nominal_life_days.astype(int)),
        age_days=day.age_days.astype(int),
        life_usd_per_day=30,
        regular_hours=8,
        today=replace(awkward_periods(day.today), mission_hours=day.today.mission_hours.astype(int)),
        outlook=awkward_periods(day.outlook),
    )
    assert solve(other).objective_usd == pytest.approx(solve(day).objective_usd, abs=1e-6)


def odd_day(seed):
    """A random day with some of its numbers at an edge, erratic tables, or restrictions."""
    rng = np.random.default_rng(seed)
    turbines, scenarios, days = rng.integers(1, [7, 4, 6]).tolist()
    day = random_day(seed, turbines, scenarios, days, own_wind=bool(seed % 2))
    edges = {
        "life_usd_per_day": [0.0, 500.0],
        "due_within_days": [0.0, 0.5, 2.0 * days + 2],
        "crews": [0, 3],
        "regular_hours": [0.0, 24.0],
        "max_overtime_hours": [0.0, 2.5],
        "vessel_usd_per_day": [0.0],
        "overtime_usd_per_h": [0.0],
        "preventive_usd": [0.0, 20000.0],
        "age_days": [np.zeros(turbines)],
        "nominal_life_days": [day.nominal_life_days.round()],
        "today": [replace(day.today, wear=day.today.wear**6), replace(day.today, price=day.today.price - 40)],
        "outlook": [replace(day.outlook, wear=rng.exponential(2, day.outlook.wear.shape))],
    }
    day = replace(day, **{k: v[rng.integers(len(v))] for k, v in edges.items() if rng.random() < 0.2})
    if seed % 3:
        return day
    pins = np.where(rng.random(turbines) < 0.3, rng.integers(days + 1, size=turbines), NONE)
    return restricted(
        day, crews=rng.integers(3, size=days + 1), pinned_day=pins, may_yaw=rng.random(turbines) < 0.7
    )


@pytest.mark.parametrize("seed", range(40))
def test_odd_days_get_a_plan_that_the_scorer_accepts_and_time_never_makes_it_worse(seed):
    hurried, full = solve(odd_day(seed), time_limit_s=0), solve(odd_day(seed))
    assert hurried.decisions.backlog or not full.decisions.backlog
    assert hurried.decisions.backlog or full.objective_usd >= hurried.objective_usd - 1
