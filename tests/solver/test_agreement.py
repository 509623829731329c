"""The two formulations against each other, and against relabelled copies of a day."""

import numpy as np
import pytest

from posydon_solver import NONE, solve
from tests.solver.days import avoidable_usd, random_day, restricted, select


def tiny_day(seed):
    """Small enough for SCIP to prove the printed model's optimum in about a second."""
    return random_day(seed, turbines=2, scenarios=1 + seed % 2, outlook_days=2, own_wind=seed % 3 == 0)


def assert_formulations_agree(day):
    proven, fast = solve(day, "paper"), solve(day, "compact")
    assert proven.status == "optimal"
    assert fast.decisions.backlog == ()
    shortfall_usd = proven.objective_usd - fast.objective_usd
    assert -0.05 <= shortfall_usd <= 0.01 * avoidable_usd(day, proven.objective_usd)


@pytest.mark.parametrize("seed", range(12))
def test_the_formulations_agree_on_random_days(seed):
    assert_formulations_agree(tiny_day(seed))


@pytest.mark.parametrize("seed", range(12, 16))
def test_the_formulations_agree_under_restrictions(seed):
    pin = seed % 3
    crews = np.ones(3, dtype=int)
    crews[pin - 1] = 0
    assert_formulations_agree(
        restricted(tiny_day(seed), crews=crews, pinned_day=[pin, NONE], may_yaw=[True, seed % 2 == 0])
    )


@pytest.mark.parametrize(
    ("formulation", "day"),
    [("paper", random_day(0, 2, 2, 2, own_wind=True))]
    + [("compact", random_day(seed, 5, 6, 5, own_wind=True)) for seed in range(6)],
)
def test_relabelling_turbines_or_scenarios_leaves_the_objective_unchanged(formulation, day):
    objective_usd = solve(day, formulation).objective_usd
    for relabelled in (
        select(day, turbines=np.roll(range(day.turbines), 1)),
        select(day, scenarios=np.roll(range(day.scenarios), 1)),
    ):
        assert solve(relabelled, formulation).objective_usd == pytest.approx(objective_usd, abs=0.05)
