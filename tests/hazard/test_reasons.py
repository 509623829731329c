import numpy as np
import pytest

from posydon_pipelines.planning.planner import plan_day
from posydon_pipelines.planning.reasons import reason_columns
from posydon_pipelines.settings.planning import STRATEGY_NAMES
from tests.farms import play, sql, synthetic_farm
from tests.hazard.situations import hourly, situation


def reasons(*arguments, **keywords):
    return reason_columns(plan_day(situation(*arguments, **keywords)))


def test_a_failed_turbine_loses_a_days_revenue_by_waiting():
    columns = reasons([0, 60])
    assert [values[0] for values in columns.values()] == pytest.approx([1, 1, 24 * 12 * 50])
    assert np.isnan([values[1] for values in columns.values()]).all()


def test_the_chance_of_finishing_counts_the_scenarios_with_enough_hours():
    waves = hourly(1, (slice(8, 24), 3, 0), scenarios=10)
    assert reasons([0], waves=waves)["finish_probability"] == pytest.approx([0.9])


@pytest.mark.parametrize(("strategy", "yaw_deg"), [("hazard", 15), ("tbs", 0)])
def test_the_chance_of_failure_is_that_of_the_wear_until_the_window_opens(strategy, yaw_deg):
    known = situation(
        [2], 14, hourly(1, (slice(24, 80), 4)), planning={"strategy": strategy}, wear={"exponent": 4}
    )
    wear_days = known.model.wear(14, yaw_deg) * 80 / 24
    expected = 1 - known.life.survival(np.array([wear_days]))
    assert reason_columns(plan_day(known))["failure_probability"] == pytest.approx(expected, abs=0.001)


def test_waiting_is_cheaper_than_a_needless_task():
    columns = reasons([70], planning={"strategy": "tbs", "tbs_interval_days": 5})
    assert columns["waiting_cost_usd"][0] < -5000


def test_every_strategys_stored_tasks_have_reasons(tmp_path):
    workspace = synthetic_farm(
        tmp_path, "planning.seed=100", "planning.tbs_interval_days=5", "backtest.days=8"
    )
    for strategy in STRATEGY_NAMES:
        play(workspace, f"planning.strategy={strategy}")
    tasks = sql(workspace, "FROM maintenance_schedule JOIN runs USING (run_id)")
    assert set(tasks["strategy"]) == set(STRATEGY_NAMES)
    assert tasks.select("failure_probability", "finish_probability", "waiting_cost_usd").null_count().row(
        0
    ) == (0, 0, 0)
