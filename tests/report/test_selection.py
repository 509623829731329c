from datetime import date, datetime, timedelta

import polars as pl

from posydon_pipelines.report.selection import StoredRun, largest_study, select_runs
from tests.farms import START, farm_for_files, feed_frames, load_feeds, play, synthetic_farm


def run(strategy, seed, days, stale_from=None):
    last = START + timedelta(days=days - 1)
    name = f"{strategy}-{seed}"
    return StoredRun(
        name, "case", strategy, seed, 1, True, True, 5, START, last, days, None, stale_from, "{}"
    )


def block(strategies, seeds, days):
    return [run(strategy, seed, days) for strategy in strategies for seed in range(seeds)]


def selected(workspace, run_id=None):
    with workspace.warehouse.reader() as db:
        return select_runs(db, workspace.settings, run_id)


def test_a_short_lone_run_does_not_shrink_a_comparison_unless_it_is_asked_for():
    lone = run("hazard", 0, 5)
    case = [*block(["posydon", "tbs"], 3, 100), lone]
    study = largest_study(case, lone)
    assert (study.strategies, study.seeds, study.days, study.left_out) == (["posydon", "tbs"], 3, 100, [lone])
    study = largest_study(case, lone, is_required=True)
    assert (study.strategies, study.seeds, study.days) == (["posydon", "tbs", "hazard"], 1, 5)
    assert study.lead == lone


def test_a_short_comparison_is_preferred_to_a_long_single_run():
    case = [run("posydon", 0, 238), run("posydon", 1, 10), *block(["tbs"], 3, 10)]
    study = largest_study(case, case[0])
    assert study.run_ids == ["posydon-0", "posydon-1", "tbs-0", "tbs-1"]
    assert study.last_date == date(2024, 10, 10)


def test_strategies_without_a_seed_in_common_are_not_compared():
    case = [run("posydon", 0, 10), run("tbs", 1, 10)]
    assert largest_study(case, case[1]).run_ids == ["tbs-1"]


def test_the_case_of_the_present_settings_comes_before_the_newest(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=1", "planning.strategy=tbs")
    present, newest = play(workspace), play(workspace, "wear.exponent=6")
    assert selected(workspace).study.run_ids == [present]
    assert selected(workspace.with_overrides("wear.exponent=8")).study.run_ids == [newest]
    assert selected(workspace, newest).planned.run_id == newest


def test_runs_from_before_a_correction_of_the_feeds_are_flagged_and_never_mixed_with_later_ones(tmp_path):
    workspace = farm_for_files(tmp_path, "backtest.days=3", "planning.strategy=tbs")
    weather, prices = feed_frames()
    load_feeds(workspace, weather, prices)
    before = [play(workspace), play(workspace, "planning.strategy=corrective")]
    assert selected(workspace).planned.stale_from is None

    is_corrected = pl.col("time_utc") == datetime(2024, 10, 2, 12)
    load_feeds(workspace, weather.with_columns(pl.col("wind_speed_ms") + is_corrected), prices, "-corrected")
    study = selected(workspace).study
    assert (study.run_ids, study.lead.stale_from) == (before, date(2024, 10, 2))

    repeated = play(workspace)
    assert selected(workspace).study.run_ids == [repeated]
