"""A stored backtest's day, for use elsewhere: as a day file, or as the tables an operator would have kept."""

from datetime import date, timedelta

import numpy as np
import polars as pl

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.farm_state import FarmState, Lives
from posydon_pipelines.backtest.rolling import Backtest
from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.grids import grid_rows
from posydon_pipelines.planning.strategies import STRATEGIES
from posydon_pipelines.warehouse import Database
from posydon_solver import Day


def stored_day(db: Database, backtest: Backtest, plan_date: date) -> Day:
    """Rebuild a day as the run's strategy saw it, from the stored state and the run's seed."""
    _, state = _run_and_state(db, backtest, plan_date)
    return STRATEGIES[backtest.settings.planning.strategy].view(backtest.situation(plan_date, state))


def operator_tables(db: Database, backtest: Backtest, plan_date: date) -> dict[str, pl.DataFrame]:
    """Return the simulated turbines, readings, work log and yaw as they stood when a day began."""
    run_id, state = _run_and_state(db, backtest, plan_date)
    opening, site = backtest.opening_state(), backtest.settings.site
    history = {"run_id": run_id, "plan_date": plan_date}
    start_utc = np.full(len(state.names), np.datetime64(site.day_start_utc(backtest.start), "us"))
    # The wind before the run is not part of the simulation, so the opening readings state their age.
    readings = [
        grid_rows({"turbine": state.names}, {"time_utc": time, "signal": signal, "equivalent_age_days": age})
        for time, signal, age in (
            (opening.in_service_utc, opening.first_signal, opening.first_reading_age_days),
            (start_utc, opening.last_signal, opening.last_reading_age_days),
        )
    ]
    daily = db.query("simulated_readings", **history)
    day_ends = [site.day_start_utc(day + timedelta(days=1)) for day in daily["plan_date"]]
    daily = daily.drop("plan_date").with_columns(time_utc=pl.Series(day_ends, dtype=pl.Datetime("us")))
    work_hours = np.array([life.work_hours for life in Lives(backtest.settings).of(state.life_number)])
    return {
        "turbines": grid_rows(
            {"turbine": state.names}, {"in_service_utc": opening.in_service_utc, "work_hours": work_hours}
        ),
        "condition_readings": pl.concat([*readings, daily], how="diagonal"),
        "work_log": db.query("simulated_work_log", **history),
        "actual_yaw": db.query("simulated_yaw", **history),
    }


def _run_and_state(db: Database, backtest: Backtest, plan_date: date) -> tuple[str, FarmState]:
    position = runs.locate(db, backtest)
    run_id = position.run.run_id
    if not backtest.start <= plan_date <= position.next_date:
        raise InputError(
            f"{plan_date} is not in run {run_id}, which starts on {backtest.start} and has reached"
            f" {position.next_date}. Use `posydon run` with the same settings, or choose another --date."
        )
    return run_id, runs.state_before(db, backtest, run_id, plan_date)
