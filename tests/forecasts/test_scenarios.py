"""The scenarios have the properties of the errors that they were fitted to."""

from datetime import date, timedelta

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import kurtosis

from benchmarks.forecast_skill import PAPER_DAYS, PAPER_START, paper_archive, score
from posydon_pipelines.forecasts import draw_scenarios, point_forecast
from tests.forecasts.sites import (
    DAY,
    START,
    add,
    archive,
    blank,
    draw,
    feeds,
    hour,
    settings,
    stacked,
    time_utc,
    undated,
)

OBSERVATIONS, FORECASTS, PRICES = feeds()
UNDATED = undated(FORECASTS)


def correlation(first, second):
    first, second = (values - values.mean(axis=0) for values in (first, second))
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


def test_the_seed_and_the_day_fix_the_draws():
    def drawn(seed):
        chosen = settings(planning={"seed": seed, "scenarios": 7, "outlook_days": 2})
        return stacked(draw_scenarios(archive().known_on(DAY, chosen), chosen))

    values = drawn(1)
    assert values.shape == (3, 7, 72)
    assert np.array_equal(values, values.round(3))
    assert np.array_equal(values, drawn(1))
    assert not np.array_equal(values, drawn(2))


def test_a_steady_bias_is_corrected():
    biased = add(add(UNDATED, "wind_speed_ms", 3), "wave_height_m", 0.6)
    plain, corrected = (
        stacked(draw(archive(forecasts=feed))).mean(axis=(1, 2)) for feed in (UNDATED, biased)
    )
    assert corrected[:2] == pytest.approx(plain[:2], rel=0.04)


def test_the_latest_error_carries_into_the_morning_and_dies_away():
    windier = add(OBSERVATIONS, "wind_speed_ms", 4, time_utc >= hour(-3))
    usual, raised = (draw(archive(feed, UNDATED)).wind_speed_ms for feed in (OBSERVATIONS, windier))
    change = (raised - usual).mean(axis=0)
    assert change[0] > 1.5
    assert abs(change[48:].mean()) < 0.2


def test_errors_keep_their_correlation_in_time_and_between_wind_and_waves():
    scenarios = draw(archive(forecasts=UNDATED))
    wind, waves = scenarios.wind_speed_ms, scenarios.wave_height_m
    assert correlation(wind[:, 1:], wind[:, :-1]) == pytest.approx(0.77, abs=0.08)
    assert correlation(waves[:, 6:], waves[:, :-6]) == pytest.approx(0.5, abs=0.12)
    assert correlation(wind, waves) == pytest.approx(0.33, abs=0.12)


def test_wave_and_price_errors_grow_with_their_level():
    noise = np.exp(0.15 * np.random.default_rng(0).standard_normal(len(PRICES)))
    prices = PRICES.with_columns(
        forecast_usd_mwh="price_usd_mwh", price_usd_mwh=pl.col("price_usd_mwh") * noise
    )
    for values in stacked(draw(archive(forecasts=UNDATED, prices=prices)))[1:]:
        spread = values.std(axis=0)[values.mean(axis=0).argsort()]
        assert spread[-40:].mean() > 1.4 * spread[:40].mean()


def test_price_errors_are_heavy_tailed():
    assert np.median(kurtosis(draw(archive()).price_usd_mwh)) > 2


def test_spread_grows_with_lead_only_where_the_feed_has_leads():
    dated, flat = (
        draw(archive(forecasts=feed)).wind_speed_ms.std(axis=0).reshape(10, 24).mean(axis=1)
        for feed in (FORECASTS, UNDATED)
    )
    assert 2 * dated[0] > dated[1] > dated[0]
    assert dated[9] > dated[4] > dated[1]
    assert dated[9] > 2 * dated[0]
    assert flat[1:].max() < 1.5 * flat[1:].min()


def test_fading_spares_today_and_turns_the_outlook_into_climatology():
    gale = UNDATED.with_columns(wind_speed_ms=pl.when(time_utc >= START).then(25).otherwise("wind_speed_ms"))
    site = archive(forecasts=gale)
    plain, faded = draw(site).wind_speed_ms, draw(site, forecasts={"fade_days": 2}).wind_speed_ms
    climate = OBSERVATIONS.filter(time_utc < START)["wind_speed_ms"]
    assert np.array_equal(plain[:, :24], faded[:, :24])
    assert plain[:, -24:].mean() > 20
    assert faded[:, -24:].mean() == pytest.approx(climate.mean(), rel=0.1)
    assert faded[:, -24:].std() == pytest.approx(climate.std(), rel=0.25)


def test_hours_beyond_a_calm_wave_forecast_are_not_calm():
    calm = FORECASTS.with_columns(
        wave_height_m=pl.when(time_utc >= START).then(0.3).otherwise("wave_height_m")
    )
    waves = draw(archive(forecasts=blank(calm, "wave_height_m", time_utc >= hour(48)))).wave_height_m
    climate = OBSERVATIONS.filter(time_utc < START)["wave_height_m"]
    assert (waves[:, 12:24] > 1.8).mean() < 0.01
    assert (waves[:, 48:] > 1.8).mean() == pytest.approx((climate > 1.8).mean(), abs=0.07)


def test_prices_without_a_forecast_follow_the_daily_and_weekly_pattern():
    pattern = 30 + 20 * time_utc.dt.hour().is_between(16, 19) - 10 * (time_utc.dt.weekday() >= 6)
    chosen = settings(prices={"incentive_usd_mwh": 24})
    site = archive(prices=PRICES.with_columns(price_usd_mwh=pattern))
    forecast = point_forecast(site.known_on(DAY, chosen), chosen).price_usd_mwh
    assert np.abs(forecast - site.truth(START, 240, chosen).price_usd_mwh).mean() < 2


def test_day_ahead_prices_are_known_today_and_no_further():
    prices = draw(archive(), prices={"day_ahead_known": True}).price_usd_mwh
    assert (prices[:, :24] == archive().truth(START, 24, settings()).price_usd_mwh).all()
    assert prices[:, 24:].std(axis=0).min() > 0.5


def test_the_point_forecast_is_the_middle_of_the_scenarios():
    point = stacked(point_forecast(archive().known_on(DAY, settings()), settings()))
    drawn = stacked(draw(archive()))
    assert point.shape == (3, 1, 240)
    assert (np.abs(point[:, 0] - np.median(drawn, axis=1)) < 0.3 * drawn.std(axis=1)).all()


@given(
    hours=st.sampled_from([0, 1, 2, 25, 200, 3000]),
    missing=st.sampled_from([0, 0.5, 0.95]),
    factor=st.sampled_from([0, 0.01, 1, 3]),
    price=st.sampled_from([None, -50.0, 0.0, 9000.0]),
    outlook_days=st.sampled_from([1, 30]),
    is_dated=st.booleans(),
)
def test_odd_histories_give_finite_non_negative_weather(
    hours, missing, factor, price, outlook_days, is_dated
):
    kept = pl.Series(np.random.default_rng(hours).random(len(OBSERVATIONS)) >= missing)
    scaled = pl.col(pl.Float64) * factor
    prices = PRICES if price is None else PRICES.with_columns(price_usd_mwh=price, forecast_usd_mwh=price)
    site = archive(
        OBSERVATIONS.filter(kept, time_utc >= hour(-hours)).with_columns(scaled),
        (FORECASTS if is_dated else UNDATED).with_columns(scaled),
        prices.filter((kept & (time_utc >= hour(-hours))) | (time_utc == hour(-1))),
    )
    chosen = settings(planning={"scenarios": 5, "outlook_days": outlook_days})
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        values = stacked(draw_scenarios(site.known_on(DAY, chosen), chosen))
    assert np.isfinite(values).all()
    assert values[:2].min() >= 0


def test_scenarios_are_calibrated_at_every_lead_on_the_synthetic_site():
    first_day = date(2024, 3, 1)
    scores, _ = score(archive(), settings(), first_day, 150)
    assert scores["coverage_80"].is_between(0.7, 0.88).all()
    joined = OBSERVATIONS.join(UNDATED, on="time_utc").filter(
        time_utc.is_between(first_day, first_day + timedelta(150))
    )
    point_error = (joined["wind_speed_ms"] - joined["wind_speed_ms_right"]).abs().mean()
    assert scores.filter(variable="wind_speed_ms", lead_day=0)["crps"].item() < 0.7 * point_error


def test_skill_and_coverage_on_the_papers_record(reference_data):
    chosen = settings(planning={"outlook_days": 1})
    scores, _ = score(paper_archive(reference_data), chosen, PAPER_START, PAPER_DAYS)
    for variable, target in {"wind_speed_ms": 1.02, "wave_height_m": 0.15, "price_usd_mwh": 3.40}.items():
        today = scores.row(
            by_predicate=(pl.col("variable") == variable) & (pl.col("lead_day") == 0), named=True
        )
        assert today["crps"] <= target
        assert 0.75 <= today["coverage_80"] <= 0.85
