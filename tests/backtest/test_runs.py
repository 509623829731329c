from datetime import date, datetime

import polars as pl
import pytest

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.loading import load_backtest
from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.settings.planning import STRATEGY_NAMES
from posydon_solver import read_day, solve
from tests.farms import farm_for_files, feed_frames, load_feeds, play, posydon, results, sql, synthetic_farm


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    workspace = synthetic_farm(tmp_path_factory.mktemp("whole"))
    play(workspace)
    return workspace


def test_a_resumed_run_equals_an_uninterrupted_one(whole, tmp_path):
    workspace = synthetic_farm(tmp_path)
    for days in (1, 5, 5, 12):
        play(workspace, f"backtest.days={days}")
    assert results(workspace) == results(whole)
    assert sql(workspace, "FROM solves").height == 12


def test_kpis_add_up_from_the_ledger(whole):
    kpis = sql(whole, "FROM run_kpis").row(0, named=True)
    ledger, outcomes, tasks = (
        sql(whole, f"FROM {name}") for name in ("cost_ledger", "outcomes", "maintenance_schedule")
    )
    assert kpis["maintenance_outages"] == tasks.filter(is_resumed=False).height > 0
    assert kpis["corrective_outages"] == tasks.filter(is_resumed=False, kind="corrective").height
    assert kpis["vessel_days"] == tasks["plan_date"].n_unique()
    assert kpis["total_cost_usd"] == pytest.approx(ledger["cost_usd"].sum())
    assert kpis["revenue_loss_usd"] == pytest.approx(ledger.filter(unit="MWh")["cost_usd"].sum())
    assert kpis["production_loss_mwh"] == pytest.approx(ledger.filter(unit="MWh")["quantity"].sum(), abs=1e-3)
    assert kpis["time_availability"] == pytest.approx(1 - outcomes["downtime_h"].sum() / (3 * 12 * 24))
    assert kpis["production_availability"] == pytest.approx(
        1 - kpis["production_loss_mwh"] / outcomes["ideal_mwh"].sum()
    )
    for view, column, total in (
        ("monthly_kpis", "total_cost_usd", "total_cost_usd"),
        ("turbine_kpis", "life_adjusted_cost_usd", "life_adjusted_cost_usd"),
        ("turbine_kpis", "vessel_days", "vessel_days"),
        ("cost_by_cause", "cost_usd", "total_cost_usd"),
        ("lost_energy_by_cause", "lost_mwh", "production_loss_mwh"),
    ):
        assert sql(whole, f"FROM {view}")[column].sum() == pytest.approx(kpis[total], abs=0.01)


def test_life_adjusted_cost_prices_the_change_in_true_life(whole):
    with whole.warehouse.reader() as db:
        at_start = load_backtest(db, whole.settings).opening_state().true_life_days.sum()
    at_end = sql(whole, "SELECT sum(true_life_days) FROM farm_state WHERE plan_date = '2024-10-12'").item()
    adjustment = sql(whole, "SELECT life_adjusted_cost_usd - total_cost_usd FROM run_kpis").item()
    assert adjustment == pytest.approx((at_start - at_end) * 8000 / 10, abs=0.01)


def test_the_objective_is_the_sum_of_its_stored_terms(whole):
    gaps = sql(
        whole,
        "SELECT abs(objective_usd - sum(value_usd)) AS gap FROM solves"
        " JOIN objective_terms USING (run_id, plan_date) GROUP BY plan_date, objective_usd",
    )
    assert gaps.height == 12
    assert gaps["gap"].max() < 1e-6


def test_an_exported_day_solves_to_the_stored_objective(whole, tmp_path):
    assert posydon("export", whole, "day", tmp_path / "day.json", "--date", "2024-10-07").code == 0
    stored = sql(whole, "SELECT objective_usd FROM solves WHERE plan_date = '2024-10-07'").item()
    assert solve(read_day(tmp_path / "day.json")).objective_usd == pytest.approx(stored, abs=1e-6)
    refusal = posydon("export", whole, "day", tmp_path / "day.json", "--date", "2025-01-01")
    assert (refusal.code, "2025-01-01 is not in run" in refusal.err) == (2, True)


def test_a_day_without_its_previous_state_is_refused_by_name(tmp_path):
    workspace = synthetic_farm(tmp_path)
    play(workspace, days=slice(0, 2))
    with pytest.raises(MissingDataError, match=r"2024-10-05 .* after 2024-10-04 is missing.* at 2024-10-03"):
        play(workspace, days=slice(4, 6))
    assert sql(workspace, "SELECT max(plan_date) FROM solves").item() == date(2024, 10, 2)


def test_a_day_is_not_planned_on_the_scenarios_of_other_settings(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=2")
    play(workspace)
    other = workspace.with_overrides("wear.exponent=10")
    with pytest.raises(MissingDataError, match="2024-10-01 has no f_tables"), other.session() as db:
        backtest = load_backtest(db, other.settings)
        runs.advance(db, backtest, backtest.dates)


@pytest.mark.parametrize(
    ("column", "feed"), [("wave_height_m", "waves"), ("wind_speed_ms_forecast", "wind forecast")]
)
def test_a_day_with_a_hole_in_a_feed_is_refused_by_name(tmp_path, column, feed):
    workspace, (weather, prices) = farm_for_files(tmp_path), feed_frames()
    kept = pl.col("time_utc").dt.date() != date(2024, 10, 4)
    load_feeds(workspace, weather.with_columns(pl.when(kept).then(column).alias(column)), prices)
    reply = posydon("run", workspace)
    assert reply.code == 2
    assert "2024-10-04" in reply.err
    assert feed in reply.err
    assert sql(workspace, "FROM solves WHERE plan_date >= '2024-10-04'").is_empty()


def test_a_short_gap_is_filled_and_flagged(tmp_path):
    workspace, (weather, prices) = farm_for_files(tmp_path, "backtest.days=2"), feed_frames()
    load_feeds(workspace, weather, prices.filter(pl.col("time_utc") != datetime(2024, 10, 2, 9)))
    play(workspace)
    flagged = sql(workspace, "SELECT plan_date FROM solves WHERE warnings LIKE '%measurements for 1 h%'")
    assert flagged.rows() == [(date(2024, 10, 2),)]


def test_changed_settings_start_a_new_run_and_irrelevant_ones_do_not(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=2")
    first = play(workspace)
    assert play(workspace, "site.name=Renamed", "live.schedule_time=05:00") == first
    assert play(workspace, "costs.vessel_usd_per_day=9000") != first
    stored = sql(workspace, "SELECT (settings->>'$.costs.vessel_usd_per_day')::DOUBLE FROM runs ORDER BY 1")
    assert stored.to_series().to_list() == [2500, 9000]
    assert sql(workspace, "FROM run_inputs").height == 2


def test_a_corrected_feed_restarts_the_run_and_names_the_stale_days(tmp_path, caplog):
    weather, prices = feed_frames()
    is_corrected = pl.col("time_utc") == datetime(2024, 10, 3, 12)
    corrected = weather.with_columns(pl.col("wind_speed_ms") + 3 * is_corrected)
    workspace, fresh = (farm_for_files(tmp_path / name, "backtest.days=5") for name in ("old", "fresh"))
    load_feeds(workspace, weather, prices)
    first = play(workspace)
    load_feeds(workspace, corrected, prices, "-corrected")
    second = play(workspace)

    assert "3 days of run" in caplog.text
    assert "from 2024-10-03 to 2024-10-05" in caplog.text
    assert sql(workspace, "SELECT run_id, stale_from FROM runs ORDER BY revision").rows() == [
        (first, date(2024, 10, 3)),
        (second, None),
    ]
    load_feeds(fresh, corrected, prices)
    play(fresh)
    restarted = sql(workspace, "SELECT * EXCLUDE run_id FROM outcomes WHERE run_id = ? ORDER BY ALL", second)
    assert restarted.equals(sql(fresh, "SELECT * EXCLUDE run_id FROM outcomes ORDER BY ALL"))


def test_later_feeds_extend_a_run(tmp_path):
    workspace, (weather, prices) = farm_for_files(tmp_path), feed_frames()
    early = pl.col("time_utc") < datetime(2024, 10, 8)
    load_feeds(workspace, weather.filter(early), prices.filter(early))
    first = play(workspace, "backtest.days=3")
    load_feeds(workspace, weather.filter(~early), prices.filter(~early), "-later")
    assert play(workspace) == first


@pytest.mark.parametrize("strategy", [name for name in STRATEGY_NAMES if name != "foresight"])
def test_plans_do_not_depend_on_observations_from_their_day_on(tmp_path, strategy):
    weather, prices = feed_frames()
    is_later = pl.col("time_utc") >= datetime(2024, 10, 5)
    other_weather = weather.with_columns(pl.col("wind_speed_ms", "wave_height_m") + 1.5 * is_later)
    other_prices = prices.with_columns(pl.col("price_usd_mwh") + 40 * is_later)
    plans = []
    for name, feeds in (("a", (weather, prices)), ("b", (other_weather, other_prices))):
        workspace = farm_for_files(tmp_path / name, "backtest.days=6", f"planning.strategy={strategy}")
        load_feeds(workspace, *feeds)
        play(workspace)
        tables = ("objective_terms", "yaw_schedule", "maintenance_outlook", "rul_posteriors")
        plans.append(
            [
                [
                    sql(workspace, f"FROM {table} WHERE plan_date {test} ORDER BY ALL").rows()
                    for table in tables
                ]
                for test in ("<= '2024-10-05'", "> '2024-10-05'")
            ]
        )
    assert plans[0][0] == plans[1][0]
    assert plans[0][1] != plans[1][1]


def test_the_printed_formulation_runs_a_backtest_too(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=1", "planning.scenarios=1", "farm.turbines=1")
    play(workspace)
    play(workspace, "planning.formulation=paper")
    compact, printed = sql(workspace, "SELECT objective_usd FROM solves")["objective_usd"]
    assert printed == pytest.approx(compact, abs=5)


def test_the_last_days_of_the_papers_record_can_be_played(reference_data, tmp_path):
    assert posydon("init", tmp_path, "--case", "paper").code == 0
    assert posydon("ingest", tmp_path, *reference_data.glob("ny-bight/*.csv")).code == 0
    reply = posydon("run", tmp_path, "--days", 2, "--set", "backtest.start=2020-04-19")
    assert reply.code == 0
    assert "5 turbines, 2 days (ingested feeds, simulated lives)" in reply.out
