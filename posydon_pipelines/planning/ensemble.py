"""One day's scenarios with their F-tables, as arrays and as the rows that are stored."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

import numpy as np
import polars as pl

from posydon_pipelines.forecasts import Scenarios
from posydon_pipelines.planning.grids import grid_rows, hours_from
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import FTables, TurbineModel, f_tables

_VARIABLES = ("wind_speed_ms", "wave_height_m", "price_usd_mwh")


@dataclass(frozen=True)
class Ensemble:
    """Scenarios, and the power and wear that their wind gives at each of the settings' yaw levels."""

    scenarios: Scenarios
    tables: FTables

    @classmethod
    def of(cls, scenarios: Scenarios, model: TurbineModel, settings: Settings) -> Self:
        """Tabulate the scenarios' wind."""
        return cls(scenarios, f_tables(model, scenarios.wind_speed_ms, settings.planning.yaw_deg))


def scenario_rows(scenarios: Scenarios, seed: int, plan_date: date, start_utc: datetime) -> pl.DataFrame:
    """Return rows of the ``scenarios`` table."""
    count, hours = scenarios.wind_speed_ms.shape
    return grid_rows(
        {"scenario": np.arange(count), "time_utc": hours_from(start_utc, hours)},
        {name: getattr(scenarios, name) for name in _VARIABLES},
    ).with_columns(seed=seed, plan_date=plan_date)


def scenarios_from_rows(rows: pl.DataFrame, settings: Settings) -> Scenarios:
    """Rebuild one day's scenarios from its rows, ordered by scenario and time."""
    return Scenarios(*(rows[name].to_numpy().reshape(settings.planning.scenarios, -1) for name in _VARIABLES))


def f_table_rows(tables: FTables, plan_date: date, settings: Settings) -> pl.DataFrame:
    """Return rows of the ``f_tables`` table."""
    periods, _, count = tables.power.shape
    levels = np.array(settings.planning.yaw_deg, dtype=float)
    return grid_rows(
        {"period": np.arange(periods), "yaw_deg": levels, "scenario": np.arange(count)},
        {"power": tables.power, "wear": tables.wear},
    ).with_columns(seed=settings.planning.seed, plan_date=plan_date)


def f_tables_from_rows(rows: pl.DataFrame, settings: Settings) -> FTables:
    """Rebuild one day's F-tables from its rows, ordered by period, yaw and scenario."""
    shape = (-1, len(settings.planning.yaw_deg), settings.planning.scenarios)
    return FTables(power=rows["power"].to_numpy().reshape(shape), wear=rows["wear"].to_numpy().reshape(shape))
