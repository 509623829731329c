from datetime import date, datetime
from zoneinfo import ZoneInfo

import dagster as dg
import polars as pl
import pytest

from posydon_pipelines.definitions import defs, launch
from posydon_pipelines.definitions.build import build_definitions
from posydon_pipelines.definitions.instance import open_instance
from posydon_pipelines.definitions.partitions import range_tags
from posydon_pipelines.errors import MissingDataError
from tests.farms import farm_for_files, feed_frames, load_feeds, play, posydon, results, sql, synthetic_farm


def materialise(workspace, first, last, job="backtest"):
    return build_definitions(workspace).resolve_job_def(job).execute_in_process(tags=range_tags(first, last))


def tick(workspace, day=date(2024, 10, 1)):
    schedule = build_definitions(workspace).resolve_schedule_def("every_morning")
    at = datetime(day.year, day.month, day.day, 4, 30, tzinfo=ZoneInfo(workspace.settings.site.timezone))
    return schedule(dg.build_schedule_context(scheduled_execution_time=at))


@pytest.mark.parametrize("mode", ["simulated", "live"])
def test_the_code_location_loads_and_describes_its_assets(tmp_path, monkeypatch, mode):
    monkeypatch.setenv("POSYDON_WORKSPACE", str(synthetic_farm(tmp_path, f"farm.mode={mode}").root))
    definitions = defs()
    dg.Definitions.validate_loadable(definitions)
    assert definitions.resolve_asset_graph().toposorted_asset_keys[-1] == dg.AssetKey("published_results")
    assert all(spec.description for spec in definitions.resolve_all_asset_specs())


def test_the_command_line_fills_the_tables_and_dagsters_history(tmp_path, monkeypatch):
    monkeypatch.setattr(launch, "DAYS_PER_RUN", 7)
    workspace, plain = (synthetic_farm(tmp_path / name) for name in ("assets", "plain"))
    reply = posydon("run", workspace)
    play(plain)
    assert results(workspace) == results(plain)
    assert f"{sql(plain, 'SELECT total_cost_usd FROM run_kpis').item():,.0f}" in reply.out
    assert "] 7/7" in reply.err
    assert sql(workspace, "SELECT count(*) FROM scenarios").item() == 12 * 6 * 96
    assert sql(workspace, "SELECT count(*) FROM f_tables").item() == 12 * 6 * 27 * 7
    with dg.DagsterInstance.from_config(str(workspace.dagster_home)) as instance:
        assert len(instance.get_materialized_partitions(dg.AssetKey("schedules"))) == 12
        assert instance.get_runs_count() == 2


def test_ranges_must_follow_each_other(tmp_path):
    workspace = synthetic_farm(tmp_path)
    materialise(workspace, "2024-10-01", "2024-10-02")
    with pytest.raises(MissingDataError, match="2024-10-04 cannot be planned"):
        materialise(workspace, "2024-10-04", "2024-10-05")
    materialise(workspace, "2024-10-02", "2024-10-05")
    assert sql(workspace, "SELECT days FROM run_kpis").item() == 5


def test_the_schedule_advances_a_simulated_farm_by_a_day(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=3")
    assert tick(workspace).tags == range_tags("2024-10-01", "2024-10-01")
    play(workspace, days=slice(2))
    assert tick(workspace).tags == range_tags("2024-10-03", "2024-10-03")
    play(workspace)
    assert "reached its end" in tick(workspace).skip_message


def test_missed_live_days_catch_up_in_order_past_one_that_is_refused(tmp_path):
    workspace, (weather, prices) = farm_for_files(tmp_path, "farm.mode=live"), feed_frames()
    has_forecast = pl.col("time_utc").dt.date() != date(2024, 10, 3)
    load_feeds(workspace, weather.with_columns(pl.when(has_forecast).then("wave_height_m_forecast")), prices)
    (tmp_path / "turbines.csv").write_text("turbine,in_service_utc\nA,2024-09-28\n")
    posydon("ingest", workspace, tmp_path / "turbines.csv")
    assert tick(workspace).tags == range_tags("2024-10-01", "2024-10-01")
    materialise(workspace, "2024-10-01", "2024-10-01", "daily_plan")
    assert tick(workspace, date(2024, 10, 4)).tags == range_tags("2024-10-02", "2024-10-04")
    with pytest.raises(MissingDataError, match="2024-10-03: the wave forecast is missing"):
        materialise(workspace, "2024-10-02", "2024-10-04", "daily_plan")
    assert sql(workspace, "SELECT day(start_date) FROM runs ORDER BY created_utc").to_series().to_list() == [
        1,
        2,
        4,
    ]


def test_checks_flag_stale_patchy_and_stuck_feeds(tmp_path):
    workspace, (weather, prices) = farm_for_files(tmp_path, "farm.mode=live"), feed_frames()
    load_feeds(
        workspace,
        weather.with_columns(wave_height_m_forecast=0.0),
        prices.filter(pl.col("time_utc") < datetime(2024, 9, 27)),
    )
    (workspace.inbox / "turbines.csv").write_text("turbine,in_service_utc\nA,2024-09-28\n")
    result = materialise(
        workspace.with_overrides("live.inbox_settle_s=0"), "2024-10-01", "2024-10-01", "daily_plan"
    )
    failed = {
        (check.asset_key.path[0], check.check_name)
        for check in result.get_asset_check_evaluations()
        if not check.passed
    }
    assert failed == {
        ("nwp_feed", "physical_range"),
        ("pjm_feed", "freshness"),
        ("pjm_feed", "coverage"),
        ("live_plan", "no_warnings"),
    }


def test_the_comparison_is_a_job(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=2")
    config = {"ops": {"run_backtests": {"config": {"strategies": ["tbs"], "seeds": 1}}}}
    assert build_definitions(workspace).resolve_job_def("compare").execute_in_process(config).success
    assert sql(workspace, "SELECT strategy, days FROM run_kpis").rows() == [("tbs", 2)]


def test_a_killed_run_is_closed_by_the_next(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=1")
    job = build_definitions(workspace).resolve_job_def("ingest_inbox")
    with open_instance(workspace.dagster_home) as instance:
        killed = instance.create_run_for_job(
            job, status=dg.DagsterRunStatus.STARTED, tags={"posydon/lock": "held"}
        )
        job.execute_in_process(instance=instance)
        assert instance.get_run_by_id(killed.run_id).is_failure
