"""Small synthetic sites and settings for the tests of the scenario generator."""

from datetime import date, datetime, timedelta
from functools import cache

import numpy as np
import polars as pl

from posydon_pipelines.feeds.synthetic import synthetic_feeds
from posydon_pipelines.forecasts import Archive, draw_scenarios
from posydon_pipelines.settings import Settings

FIRST = datetime(2024, 1, 1)
DAY = date(2024, 5, 10)
START = datetime(2024, 5, 10)
time_utc, issued_utc = pl.col("time_utc"), pl.col("issued_utc")
WEATHER = ("wind_speed_ms", "wave_height_m")


def settings(**sections):
    return Settings.model_validate({"site": {"timezone": "UTC"}, **sections})


def hour(offset):
    return START + timedelta(hours=offset)


@cache
def feeds():
    return synthetic_feeds(FIRST, 24 * 260, seed=5)


def undated(forecasts):
    """Keep each issue's first day and drop the issue time, as in the paper's feed."""
    return forecasts.filter(time_utc - issued_utc < timedelta(days=1)).with_columns(issued_utc=None)


def archive(observations=None, forecasts=None, prices=None):
    given = (observations, forecasts, prices)
    return Archive(*(usual if own is None else own for usual, own in zip(feeds(), given, strict=True)))


def blank(frame, column, where):
    return frame.with_columns(pl.when(where).then(None).otherwise(column).alias(column))


def add(frame, column, amount, where=True):
    return frame.with_columns(pl.col(column) + pl.when(where).then(amount).otherwise(0))


def draw(site, day=DAY, scenarios=400, **sections):
    chosen = settings(planning={"scenarios": scenarios}, **sections)
    return draw_scenarios(site.known_on(day, chosen), chosen)


def stacked(scenarios):
    return np.stack([scenarios.wind_speed_ms, scenarios.wave_height_m, scenarios.price_usd_mwh])
