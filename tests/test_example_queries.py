import io
import json

import pytest

from posydon_pipelines.backtest.comparison import compare
from posydon_pipelines.warehouse.scripts import read_scripts
from tests.farms import posydon, sql, synthetic_farm

EXAMPLES = read_scripts(r"example_.*\.sql")


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    workspace = synthetic_farm(tmp_path_factory.mktemp("farm"))
    compare(workspace, ["posydon", "corrective"], seeds=2, processes=1)
    return workspace


@pytest.fixture
def example(farm, monkeypatch):
    def rows(name):
        monkeypatch.setattr("sys.stdin", io.StringIO(EXAMPLES[name]))
        reply = posydon("sql", farm, "-", "--format", "json")
        assert reply.code == 0, reply.err
        return json.loads(reply.out)

    return rows


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_says_what_it_is_for_and_returns_rows(example, name):
    assert EXAMPLES[name].startswith("-- ")
    assert example(name)


def test_strategies_are_listed_cheapest_first_with_their_mean_cost(farm, example):
    kpis = sql(farm, "FROM run_kpis")
    rows = example("example_strategy_costs.sql")
    means = [kpis.filter(strategy=row["strategy"])["life_adjusted_cost_usd"].mean() for row in rows]
    assert [row["life_adjusted_cost_usd"] for row in rows] == pytest.approx(means, abs=0.5)
    assert means[0] < means[1]


def test_the_causes_of_lost_energy_add_up_to_the_production_loss(farm, example):
    rows = example("example_lost_energy.sql")
    totals = {row["run_id"]: sum(value for key, value in row.items() if key != "run_id") for row in rows}
    expected = dict(sql(farm, "SELECT run_id, production_loss_mwh FROM run_kpis").rows())
    assert totals == pytest.approx(expected, abs=0.3)


def test_the_costliest_turbines_agree_with_their_kpis(farm, example):
    costs = {
        row[:2]: row[2]
        for row in sql(farm, "SELECT run_id, turbine, total_cost_usd FROM turbine_kpis").rows()
    }
    for row in example("example_costliest_turbines.sql"):
        run_cost = sum(usd for (run_id, _), usd in costs.items() if run_id == row["run_id"])
        assert row["total_cost_usd"] == pytest.approx(costs[row["run_id"], row["turbine"]], abs=0.51)
        assert row["share_pct"] == pytest.approx(100 * row["total_cost_usd"] / run_cost, abs=0.6)


def test_turbines_due_are_those_of_one_last_day(example):
    rows = example("example_turbines_due.sql")
    assert {row["plan_date"] for row in rows} == {"2024-10-12"}
    assert len({row["turbine"] for row in rows}) == len(rows) == 3
