"""The synthetic site resembles the New York Bight record, and repeats."""

from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from posydon_pipelines.feeds.synthetic import synthetic_feeds

LEAD_DAY = (pl.col("time_utc") - pl.col("issued_utc")).dt.total_days()


@pytest.fixture(scope="module")
def pairs():
    observations, forecasts, prices = synthetic_feeds(datetime(2010, 1, 1), 24 * 2600, seed=0)
    return observations.join(prices, on="time_utc").join(forecasts, on="time_utc", suffix="_forecast")


@pytest.fixture(scope="module")
def season(pairs):
    """The months that the record covers, with the forecast of the same day."""
    in_summer = pl.col("time_utc").dt.ordinal_day().is_between(121, 223)
    return pairs.filter(LEAD_DAY == 0, ~in_summer).sort("time_utc")


def autocorrelation(series):
    return [np.corrcoef(series[lag:], series[:-lag])[0, 1] for lag in (1, 6, 24)]


@pytest.mark.parametrize(
    ("column", "mean", "memory", "bias", "error_sd", "error_memory"),
    [
        ("wind_speed_ms", 10.246, [0.97, 0.72, 0.12], 0.81, 2.09, [0.74, 0.21, 0.05]),
        ("wave_height_m", 1.616, [0.98, 0.87, 0.27], 0.0, 0.30, [0.88, 0.52, 0.15]),
    ],
)
def test_weather_matches_the_record(season, column, mean, memory, bias, error_sd, error_memory):
    error = season[column] - season[f"{column}_forecast"]
    assert season[column].mean() == pytest.approx(mean, rel=0.03)
    assert autocorrelation(season[column]) == pytest.approx(memory, abs=0.06)
    assert error.mean() == pytest.approx(bias, abs=0.05 * error_sd)
    assert error.std() == pytest.approx(error_sd, rel=0.08)
    assert autocorrelation(error) == pytest.approx(error_memory, abs=0.1)
    assert error.kurtosis() > 1


def test_access_matches_the_record_and_its_seasons(season):
    workable = (season["wind_speed_ms"] < 15) & (season["wave_height_m"] < 1.8)
    month = season["time_utc"].dt.month()
    assert np.corrcoef(season["wind_speed_ms"], season["wave_height_m"])[0, 1] == pytest.approx(
        0.69, abs=0.04
    )
    assert workable.mean() == pytest.approx(0.657, abs=0.03)
    assert workable.filter(month == 8).mean() == pytest.approx(0.90, abs=0.08)
    assert workable.filter(month == 3).mean() == pytest.approx(0.55, abs=0.08)


def test_prices_match_the_record(season):
    prices, hour = season["price_usd_mwh"], season["time_utc"].dt.hour()
    assert (prices.mean(), prices.std()) == pytest.approx((27.1, 12.7), rel=0.1)
    assert [prices.filter(hour == at).mean() for at in (3, 18)] == pytest.approx([17, 35], rel=0.1)
    assert 0 < (prices < 0).mean() < 0.01
    assert season["forecast_usd_mwh"].is_null().all()


@pytest.mark.parametrize("column", ["wind_speed_ms", "wave_height_m"])
def test_errors_grow_over_eleven_days_of_lead(pairs, column):
    error = (pl.col(column) - pl.col(f"{column}_forecast")).abs().mean()
    by_lead = pairs.group_by(lead=LEAD_DAY).agg(error).sort("lead")[column]
    assert len(by_lead) == 11
    assert by_lead[::2].is_sorted()
    assert by_lead[-1] > 2 * by_lead[0]
    assert pairs[f"{column}_forecast"].min() >= 0


def test_a_longer_series_extends_a_shorter_one_and_the_seed_changes_it():
    first = datetime(2024, 3, 1, 5)
    short, long, other = (synthetic_feeds(first, *case) for case in [(100, 1), (1000, 1), (100, 2)])
    assert short[0]["time_utc"].to_list() == [first + timedelta(hours=hour) for hour in range(100)]
    assert short[1]["issued_utc"].unique().sort().to_list() == [datetime(2024, 3, day) for day in range(1, 6)]
    for part, whole, different in zip(short, long, other, strict=True):
        assert_frame_equal(part, whole.head(len(part)), check_exact=True)
        assert not part.equals(different)
