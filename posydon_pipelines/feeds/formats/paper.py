"""The two files of the POSYDON paper's New York Bight case."""

import polars as pl

from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.formats.series import read_series
from posydon_pipelines.feeds.hourly import (
    ISSUED,
    PRICE,
    PRICE_FORECAST,
    PRICE_UNITS,
    TIME,
    hourly_prices,
    hourly_weather,
)
from posydon_pipelines.reading.columns import Column

_WIND_HEIGHT_M = 100.0
_TIME = Column(TIME, "time", ("time", "date", "datetime", "unnamed: 0", ""), timezone="UTC")
_OBSERVED = ("NYE05.wind_speed_100m", "NYE05.wave_height")
_FORECAST = ("RUWRF.wind_speed_100m", "NOAA.wave_height")
_WEATHER = (_TIME, *(Column(name, allow_blank=True) for name in (*_OBSERVED, *_FORECAST)))
_PRICES = (
    _TIME,
    Column(PRICE, aliases=("Real price",), allow_blank=True, units=PRICE_UNITS),
    Column(PRICE_FORECAST, aliases=("LEAR 56",), allow_blank=True, units=PRICE_UNITS),
)


def parse_weather(file: FeedFile) -> Contents | None:
    """Return the buoy's observations, and the forecasts, which have no issue time."""
    notes: list[str] = []
    rows = read_series(file, _WEATHER, notes, sign=_OBSERVED[0])
    if rows is None:
        return None
    observed, forecast = (
        hourly_weather(rows, {_WIND_HEIGHT_M: wind}, wave, file.settings, notes)
        for wind, wave in (_OBSERVED, _FORECAST)
    )
    tables = {
        "observations": observed,
        "forecasts": forecast.select(pl.lit(None, pl.Datetime("us")).alias(ISSUED), pl.all()),
    }
    return Contents("the paper's weather", rows.height, tables, [*notes, "forecasts have no issue time"])


def parse_prices(file: FeedFile) -> Contents | None:
    """Return prices and their LEAR forecasts. Like the authors, take the stamps as UTC."""
    notes: list[str] = []
    rows = read_series(file, _PRICES, notes, sign="LEAR 56")
    if rows is None:
        return None
    return Contents(
        "the paper's prices", rows.height, {"prices": hourly_prices(rows, file.settings, notes)}, notes
    )
