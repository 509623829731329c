"""A plan knows the past and nothing else, and poor feeds warn or block."""

import pickle
from datetime import timedelta

import numpy as np
import polars as pl
import pytest

from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.forecasts import Archive, draw_scenarios
from posydon_pipelines.forecasts.knowledge import TODAY
from tests.forecasts.sites import (
    DAY,
    START,
    WEATHER,
    add,
    archive,
    blank,
    draw,
    feeds,
    hour,
    issued_utc,
    settings,
    stacked,
    time_utc,
    undated,
)

OBSERVATIONS, FORECASTS, PRICES = feeds()


def known(site, as_of=None, **sections):
    return site.known_on(DAY, settings(**sections), as_of)


def warnings(site, as_of=None):
    return " ".join(known(site, as_of).warnings)


@pytest.mark.parametrize("forecasts", [FORECASTS, undated(FORECASTS)], ids=["dated", "undated"])
def test_changing_every_observation_from_a_day_on_leaves_scenarios_up_to_that_day(forecasts):
    later = time_utc >= START
    observations = add(add(OBSERVATIONS, "wind_speed_ms", 5, later), "wave_height_m", 1, later)
    before = archive(forecasts=forecasts)
    after = archive(observations, forecasts, add(PRICES, "price_usd_mwh", 40, later))
    for offset in (-9, -1, 0, 1):
        old, new = (stacked(draw(site, DAY + timedelta(offset), 5)) for site in (before, after))
        assert (old == new).all(axis=(1, 2)).tolist() == [offset <= 0] * 3


def test_later_issues_are_not_used():
    later = issued_utc > START
    site = archive(forecasts=add(add(FORECASTS, "wind_speed_ms", 5, later), "wave_height_m", 1, later))
    assert np.array_equal(stacked(draw(site, scenarios=5)), stacked(draw(archive(), scenarios=5)))


def test_a_gap_is_not_filled_from_the_future():
    gappy = OBSERVATIONS.filter(~time_utc.is_between(hour(-2), hour(-1)))
    assert np.isnan(known(archive(gappy)).wind.observed[TODAY - 2 :]).all()


def test_a_plan_made_the_evening_before_knows_only_finished_hours_and_earlier_issues():
    knowledge = known(archive(), as_of=hour(-5.5))
    for observed in (knowledge.wind.observed, knowledge.waves.observed, knowledge.prices.observed):
        assert np.flatnonzero(~np.isnan(observed))[-1] == TODAY - 7
    assert knowledge.wind.lead_h[TODAY] == 24


def test_a_plan_made_early_in_the_day_uses_that_mornings_issue_but_not_its_observations():
    late = FORECASTS.with_columns(issued_utc + timedelta(hours=4)).filter(
        issued_utc == hour(4), time_utc >= issued_utc
    )
    knowledge = known(archive(forecasts=late), as_of=hour(4.5))
    assert knowledge.wind.lead_h[TODAY + 4] == 0
    assert np.isnan(knowledge.wind.observed[TODAY:]).all()
    assert np.isfinite(stacked(draw_scenarios(knowledge, settings()))).all()


def test_wind_and_waves_each_take_their_own_latest_issue():
    forecasts = blank(FORECASTS, "wave_height_m", (issued_utc == START) & (time_utc >= hour(12)))
    knowledge = known(archive(forecasts=forecasts))
    assert knowledge.wind.lead_h[TODAY + 12] == 12
    assert knowledge.waves.lead_h[TODAY + 11 : TODAY + 13].tolist() == [11, 36]
    expected = FORECASTS.filter(issued_utc=hour(-24), time_utc=hour(12))["wave_height_m"].item()
    assert knowledge.waves.forecast[TODAY + 12] == expected


def test_one_download_with_past_days_is_enough_to_learn_a_bias():
    download = add(undated(FORECASTS), "wind_speed_ms", 4).with_columns(issued_utc=START)
    corrected = draw(archive(forecasts=download)).wind_speed_ms[:, :24].mean()
    assert corrected == pytest.approx(draw(archive()).wind_speed_ms[:, :24].mean(), abs=0.7)


def test_digest_ignores_appended_data_row_order_and_pickling():
    so_far = Archive(
        OBSERVATIONS.filter(time_utc < START).reverse(),
        FORECASTS.filter(issued_utc <= START).reverse(),
        PRICES.filter(time_utc < START).reverse(),
    )
    assert known(pickle.loads(pickle.dumps(so_far))).digest == known(archive()).digest


def test_digest_notices_a_correction_to_any_feed():
    sites = [
        archive(),
        archive(observations=add(OBSERVATIONS, "wave_height_m", 0.01, time_utc == hour(-100))),
        archive(
            forecasts=add(FORECASTS, "wind_speed_ms", 0.01, (issued_utc == START) & (time_utc == hour(200)))
        ),
        archive(prices=add(PRICES, "price_usd_mwh", 0.01, time_utc == hour(-1))),
    ]
    assert len({known(site).digest for site in sites}) == len(sites)


@pytest.mark.parametrize(("column", "name"), list(zip(WEATHER, ["wind", "wave"], strict=True)))
def test_a_day_with_four_unforecast_hours_is_refused_by_name(column, name):
    forecasts = blank(FORECASTS, column, time_utc.is_between(hour(9), hour(12)))
    with pytest.raises(MissingDataError, match=f"2024-05-10: the {name} forecast .* 4 .* 09:00.*ingest"):
        known(archive(forecasts=forecasts))


def test_empty_tables_are_refused():
    with pytest.raises(MissingDataError, match="wind forecast is missing"):
        known(Archive(pl.DataFrame(), pl.DataFrame(), pl.DataFrame()))


def test_a_three_hourly_forecast_is_interpolated_and_flagged():
    knowledge = known(archive(forecasts=FORECASTS.filter(time_utc.dt.hour() % 3 == 0)))
    first, second, _, fourth = knowledge.waves.forecast[TODAY : TODAY + 4]
    assert second == pytest.approx((2 * first + fourth) / 3)
    assert not np.isnan(knowledge.waves.forecast[TODAY:]).any()
    assert "interpolated" in " ".join(knowledge.warnings)


def test_an_ageing_forecast_first_warns_then_blocks():
    def aged(hours):
        return archive(forecasts=FORECASTS.filter(issued_utc <= hour(-hours)))

    assert "stale" not in warnings(aged(24))
    assert "wind forecast is stale: it is 72 h old" in warnings(aged(72))
    with pytest.raises(MissingDataError, match=r"stale, 96 h old.*forecasts.max_age_hours"):
        known(aged(96))


def test_complete_feeds_give_no_warning():
    assert warnings(archive(prices=PRICES.with_columns(forecast_usd_mwh=27.0))) == ""
    assert warnings(archive()) == ""  # most operators have no price forecast, and need none


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"observations": OBSERVATIONS.clear()}, "no recent wave observations"),
        ({"observations": OBSERVATIONS.filter(time_utc >= hour(-30))}, "little history, 30 h of wind"),
        ({"observations": OBSERVATIONS.filter(time_utc < hour(-48))}, "no wind observations in the 48 h"),
        ({"forecasts": FORECASTS.filter(time_utc < hour(72))}, "climatology stands in for 168 of the 240"),
        ({"prices": PRICES.filter(time_utc == hour(-1))}, "little history, 1 h of prices"),
        ({"prices": PRICES.filter(time_utc < hour(-96))}, "latest price is 4 days old"),
        ({"prices": PRICES.with_columns(time_utc - timedelta(days=1000))}, "latest price is 870 days old"),
        ({"prices": PRICES.with_columns(price_usd_mwh=None, forecast_usd_mwh=30.0)}, "no price history"),
        (
            {"prices": PRICES.with_columns(forecast_usd_mwh=pl.when(time_utc < hour(24)).then(30.0))},
            "price forecast is short",
        ),
    ],
)
def test_thin_feeds_warn_and_still_give_plausible_scenarios(tables, expected):
    site = archive(**tables)
    assert expected in warnings(site)
    wind, waves, price = stacked(draw(site, scenarios=50)).mean(axis=(1, 2))
    assert 7 < wind < 14
    assert 1 < waves < 2.5
    assert 10 < price < 40


def test_no_earlier_price_and_no_forecast_is_refused():
    with pytest.raises(MissingDataError, match=r"2024-05-10: the price feed.*prices.shift_days"):
        known(archive(prices=PRICES.filter(time_utc >= START)))


def test_truth_fills_short_gaps_leaves_long_ones_and_adds_the_incentive():
    times = [hour(offset) for offset in (-1, 3, 8)]
    observations = pl.DataFrame({"time_utc": times, "wind_speed_ms": [2, 10, 4], "wave_height_m": None})
    site = archive(observations, prices=PRICES.with_columns(price_usd_mwh=10.0))
    weather = site.truth(START, 9, settings(prices={"incentive_usd_mwh": 24}))
    np.testing.assert_array_equal(weather.wind_speed_ms, [4, 6, 8, 10, *[np.nan] * 4, 4])
    assert np.isnan(weather.wave_height_m).all()
    assert weather.price_usd_mwh.tolist() == [34] * 9
    assert weather.filled_hours == 3
