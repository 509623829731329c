"""A simulated farm's records, fed in as an operator's files, give the backtest's plans."""

from datetime import timedelta

import pytest
from polars.testing import assert_frame_equal

from posydon_pipelines.live.day_plan import publish_plan
from tests.farms import START, play, posydon, sql, synthetic_farm


@pytest.mark.parametrize(("strategy", "has_short_days"), [("posydon", False), ("hazard", True)])
def test_live_plans_from_a_backtests_records_equal_its_plans(tmp_path, strategy, has_short_days):
    workspace = synthetic_farm(
        tmp_path,
        f"planning.strategy={strategy}",
        "site.timezone=America/New_York",
        "backtest.reading_probability=0.7",
        f"access.last_light_hour={10 if has_short_days else 21}",  # so that tasks run into a second day
    )
    simulated = play(workspace)
    assert sql(workspace, "FROM maintenance_schedule WHERE is_resumed = ?", has_short_days).height > 0
    for day in (START + timedelta(days=offset) for offset in range(12)):
        assert posydon("export", workspace, "tables", tmp_path / str(day), "--date", day).code == 0
        assert posydon("ingest", workspace, *(tmp_path / str(day)).iterdir()).code == 0
        live = publish_plan(workspace, day).header["run_id"]
        for table, ignored in (
            ("maintenance_schedule", "run_id, kind"),  # a turbine may fail after the plan, before the task
            ("maintenance_outlook", "run_id"),
            ("yaw_schedule", "run_id"),
            ("rul_posteriors", "run_id"),
            ("objective_terms", "run_id"),
        ):
            query = (
                f"SELECT * EXCLUDE ({ignored}) FROM {table} WHERE run_id = ? AND plan_date = ? ORDER BY ALL"
            )
            assert_frame_equal(
                sql(workspace, query, live, day), sql(workspace, query, simulated, day), rel_tol=1e-7
            )
