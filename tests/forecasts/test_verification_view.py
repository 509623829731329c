"""The view ``forecast_verification`` on cases worked by hand."""

import duckdb
import polars as pl
import pytest

from posydon_pipelines.warehouse.scripts import read_scripts
from tests.forecasts.sites import DAY, START, hour


def verify(members):
    """Score the same members in hours 0, 23 and 24, whose measurements are 2, 10 and 2."""
    times = pl.DataFrame({"time_utc": [hour(0), hour(23), hour(24)], "measured": [2.0, 10.0, 2.0]})
    scenarios = times.join(pl.DataFrame({"member": members}).with_row_index("scenario"), how="cross")
    tables = {
        "observations": times.select(
            "time_utc", wind_speed_ms="measured", wave_height_m=pl.lit(None, pl.Float64)
        ),
        "prices": times.head(1).select("time_utc", price_usd_mwh=pl.col("measured") - 24),
        "scenario_days": pl.select(seed=3, plan_date=DAY, start_utc=START, incentive_usd_mwh=24.0),
        "scenarios": scenarios.select(
            "scenario",
            "time_utc",
            seed=3,
            plan_date=DAY,
            wind_speed_ms="member",
            wave_height_m="member",
            price_usd_mwh="member",
        ),
    }
    with duckdb.connect() as connection:
        for name, table in tables.items():
            connection.register(name, table.to_arrow())
        connection.execute(*read_scripts(r"views_verification\.sql").values())
        rows = connection.sql("FROM forecast_verification").fetchall()
    return {row[:3]: row[3:] for row in rows}


def test_three_scenarios():
    # The members are 1 from 2 and 23/3 from 10 on average, and 2 from each other.
    assert verify([4.0, 1.0, 2.0]) == {
        (3, "price_usd_mwh", 0): pytest.approx((1, 0, 1 / 3, 1)),
        (3, "wind_speed_ms", 0): pytest.approx((2, 10 / 3, -11 / 3, 0.5)),
        (3, "wind_speed_ms", 1): pytest.approx((1, 0, 1 / 3, 1)),
    }


def test_one_scenario_scores_its_absolute_error():
    assert verify([5.0])[3, "wind_speed_ms", 0] == pytest.approx((2, 4, -1, 0))
