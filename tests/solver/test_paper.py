"""What is particular to the printed model: proven optima, statuses, tolerances and the MPS export."""

from functools import partial

import highspy
import pytest
from pyscipopt import SCIP_EVENTTYPE

from posydon_solver import NONE, read_day, solve
from posydon_solver.paper import build_model, search, write_mps
from posydon_solver.paper.constraints import FAMILIES
from tests.solver.days import HEALTHY, parse_plan, plain_day, random_day


def on_first_solution(monkeypatch, action):
    """Have SCIP call `action` on its model as soon as it holds a solution."""

    def build(day, deadline):
        model = build_model(day, deadline)
        model.scip.attachEventHandlerCallback(lambda scip, _: action(scip), [SCIP_EVENTTYPE.BESTSOLFOUND])
        return model

    monkeypatch.setattr(search, "build_model", build)


@pytest.mark.parametrize("name", ["day-000", "day-012", "day-016"])
def test_the_printed_model_finds_the_proven_optimum(reference_data, name):
    optimum_usd, _ = parse_plan((reference_data / "days" / f"{name}.optimum.json").read_text())
    plan = solve(read_day(reference_data / "days" / f"{name}.json"), "paper")
    assert (plan.status, plan.objective_usd) == ("optimal", pytest.approx(optimum_usd, abs=0.02))


def test_highs_finds_the_same_optimum_in_the_exported_model_and_scip_prints_nothing(tmp_path, capfd):
    day = plain_day([[0.5, 2.5], [4.5, 3.5]], outlook_days=2)
    write_mps(day, tmp_path / "day.mps")
    plan = solve(day, "paper")
    assert capfd.readouterr() == ("", "")
    highs = highspy.Highs()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(tmp_path / "day.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(plan.objective_usd, abs=0.02)


def test_a_limit_returns_the_best_plan_so_far(monkeypatch):
    on_first_solution(monkeypatch, lambda scip: scip.setParam("limits/time", 0.0))
    assert solve(random_day(1), "paper").status == "time_limit"


def test_an_interrupt_stops_the_caller_too(monkeypatch):
    on_first_solution(monkeypatch, lambda scip: scip.interruptSolve())
    with pytest.raises(KeyboardInterrupt):
        solve(random_day(1), "paper")


@pytest.mark.parametrize(
    ("make_day", "time_limit_s", "status"),
    [
        (partial(plain_day, [0.0], crews=0), 60, "paper_infeasible_used_compact"),
        (partial(plain_day, [0.0]), 0, "paper_time_limit_used_compact"),
        (partial(plain_day, [HEALTHY] * 100, scenarios=100), 60, "paper_too_large_used_compact"),
    ],
)
def test_the_status_says_when_the_plan_is_not_the_printed_models(make_day, time_limit_s, status):
    assert solve(make_day(), "paper", time_limit_s).status == status


@pytest.mark.parametrize("short_by_days", [0, 5e-7, 2e-6, 2e-5])
def test_life_a_hair_short_of_the_threshold_is_topped_up(short_by_days):
    plan = solve(plain_day([30 - short_by_days], due_within_days=30.0), "paper")
    assert plan.status == "optimal"
    assert (plan.decisions.outlook_day == NONE).all()
    assert 24000 - 25 <= plan.objective_usd <= 24000  # at most one hour of yaw


def test_the_formulation_page_names_every_family_of_constraints(pytestconfig):
    page = (pytestconfig.rootpath / "docs" / "formulation.md").read_text(encoding="utf-8")
    assert [family.__name__ for family in FAMILIES if f"`{family.__name__}`" not in page] == []
