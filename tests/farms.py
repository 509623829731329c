"""Small synthetic workspaces, and ways to look into them."""

import contextlib
import io
import sys
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import polars as pl

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.loading import load_backtest, supply_synthetic_feeds
from posydon_pipelines.backtest.stored_ensembles import StoredEnsembles
from posydon_pipelines.cli.main import main
from posydon_pipelines.feeds.synthetic import synthetic_feeds
from posydon_pipelines.scaffold import create_workspace

COMMAND = [sys.executable, "-m", "posydon_pipelines.cli"]
START = date(2024, 10, 1)

# Lives of about ten days, so that a short run has tasks, failures and new lives in it.
SMALL = (
    "farm.turbines=3",
    "planning.strategy=posydon",
    "planning.scenarios=6",
    "planning.outlook_days=3",
    "backtest.days=12",
    "wear.exponent=4",
    "degradation.drift_mean_per_day=0.1",
    "degradation.drift_sd_per_day=0.02",
    "degradation.sigma_per_sqrt_day=0.03",
)
RESULT_TABLES = (
    "rul_posteriors",
    "maintenance_schedule",
    "maintenance_outlook",
    "yaw_schedule",
    "objective_terms",
    "outcomes",
    "cost_ledger",
    "farm_state",
    "run_kpis",
)


@dataclass
class Reply:
    code: int
    out: str
    err: str


def posydon(command, workspace, *arguments):
    """Run the command line in this process."""
    folder = workspace if isinstance(workspace, Path) else workspace.root
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([command, "--workspace", str(folder), *map(str, arguments)])
    return Reply(code, out.getvalue(), err.getvalue())


def synthetic_farm(folder, *overrides):
    return create_workspace(folder, "demo", overrides=[*SMALL, *overrides])


def farm_for_files(folder, *overrides):
    """A workspace that waits for its feeds as files."""
    return synthetic_farm(folder, "backtest.synthetic_site=false", "prices.incentive_usd_mwh=0", *overrides)


def feed_frames(first_utc=datetime(2024, 9, 15), days=40):
    """Synthetic weather with one undated forecast per hour, and prices."""
    observed, forecasts, prices = synthetic_feeds(first_utc, 24 * days, 0)
    latest = forecasts.sort("issued_utc").group_by("time_utc").last()
    return observed.join(latest, on="time_utc", suffix="_forecast").sort("time_utc"), prices


def write_feeds(folder, weather, prices, tag=""):
    """Write feeds in the layout of the paper's two files."""
    paths = folder / f"weather{tag}.csv", folder / f"prices{tag}.csv"
    weather.select(
        pl.col("time_utc").dt.strftime("%F %T+00:00").alias("time"),
        pl.col("wind_speed_ms").alias("NYE05.wind_speed_100m"),
        pl.col("wave_height_m").alias("NYE05.wave_height"),
        pl.col("wind_speed_ms_forecast").alias("RUWRF.wind_speed_100m"),
        pl.col("wave_height_m_forecast").alias("NOAA.wave_height"),
    ).write_csv(paths[0])
    rows = prices.select(pl.col("time_utc").dt.strftime("%F %T"), "price_usd_mwh", forecast=pl.lit(27.0))
    paths[1].write_text(",Real price,LEAR 56\n" + rows.write_csv(include_header=False))
    return paths


def load_feeds(workspace, weather, prices, tag=""):
    reply = posydon("ingest", workspace, *write_feeds(workspace.root, weather, prices, tag))
    assert reply.code == 0, reply.err


def play(workspace, *overrides, days=slice(None)):
    """Do what the backtest's assets do, without Dagster, and return the run's id."""
    workspace = workspace.with_overrides(*overrides)
    with workspace.session() as db:
        supply_synthetic_feeds(db, workspace.settings)
        backtest = load_backtest(db, workspace.settings)
        ensembles = StoredEnsembles(db, backtest, backtest.dates[days])
        ensembles.derive_scenarios()
        ensembles.derive_f_tables()
        return runs.advance(db, backtest, backtest.dates[days])


def sql(workspace, query, *parameters):
    with workspace.warehouse.reader() as db:
        return db.frame(query, list(parameters))


def results(workspace, tables=RESULT_TABLES):
    """Everything that two equal histories must share, to the last bit."""
    return {table: sql(workspace, f"FROM {table} ORDER BY ALL").rows() for table in tables}
