"""A synthetic site: invented observations, forecasts and prices, generated from a seed.

Its coefficients match summary statistics of the paper's New York Bight record from August to April (NYSERDA
buoy E05, RU-WRF, WAVEWATCH III and PJM COMED); docs/forecasts.md lists them. Every source of noise
has its own random stream, read in time order, so a longer series extends a shorter one.
"""

from datetime import datetime, timedelta
from typing import TypeAlias

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.special import log_ndtr

_Floats: TypeAlias = NDArray[np.float64]
_Times: TypeAlias = NDArray[np.datetime64]

_REACH_H = 11 * 24
_SPIN_UP_H = 120  # filters forget their start within this
_SKILL_H = 170.0  # a forecast's correlation with the truth falls to 1/e at this lead


def synthetic_feeds(
    first_utc: datetime, hours: int, seed: int
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """Generate the rows of the ``observations``, ``forecasts`` and ``prices`` tables.

    A forecast is issued at each 00:00 UTC from the first hour's day on, and reaches 11 days. Its errors
    grow with lead. Prices have no forecast.
    """
    midnight = first_utc.replace(hour=0, minute=0, second=0, microsecond=0)
    skipped = (first_utc - midnight) // timedelta(hours=1)
    issues = -(-(skipped + hours) // 24)
    times = np.datetime64(midnight, "us") + np.arange(24 * issues + _REACH_H) * np.timedelta64(1, "h")
    weather_stream, forecast_stream, price_stream = np.random.default_rng([0x517E, seed]).spawn(3)

    anomalies = _weather_anomalies(weather_stream, (len(times),))
    wind, waves = _weather(anomalies, _winter(times))
    observations = pl.DataFrame({"time_utc": times, "wind_speed_ms": wind, "wave_height_m": waves})
    prices = pl.DataFrame({"time_utc": times, "price_usd_mwh": _prices(price_stream, times)})
    prices = prices.with_columns(forecast_usd_mwh=pl.lit(None, dtype=pl.Float64))
    forecasts = _forecasts(forecast_stream, times, anomalies, issues)
    rounded = pl.col(pl.Float64).round(3)
    return (
        observations.slice(skipped, hours).with_columns(rounded),
        forecasts.with_columns(rounded),
        prices.slice(skipped, hours).with_columns(rounded),
    )


def _smooth(series: _Floats, memory_h: float) -> _Floats:
    """Average exponentially over the past, along the last axis."""
    from scipy.signal import lfilter  # takes half a second, which commands on real feeds need not pay

    keep = np.exp(-1 / memory_h)
    return np.asarray(lfilter([1 - keep], [1, -keep], series))


def _noise(stream: np.random.Generator, shape: tuple[int, ...], *memories_h: float) -> _Floats:
    """Return Gaussian noise of unit variance from a new child of the stream, smoothed once per memory."""
    series = stream.spawn(1)[0].standard_normal((*shape[:-1], shape[-1] + _SPIN_UP_H))
    impulse = np.eye(1, 10 * _SPIN_UP_H)[0]
    for memory_h in memories_h:
        series, impulse = _smooth(series, memory_h), _smooth(impulse, memory_h)
    return np.asarray(series[..., _SPIN_UP_H:] / np.linalg.norm(impulse))


def _winter(times: _Times) -> _Floats:
    """Return the seasonal cycle: 1 in early February, -1 in early August."""
    days = (times - np.datetime64("2000-02-08")) / np.timedelta64(1, "D")
    return np.asarray(np.cos(2 * np.pi * days / 365.2425))


def _weather_anomalies(stream: np.random.Generator, shape: tuple[int, ...]) -> _Floats:
    """Return the wind's and the waves' standard normal anomalies. Waves are the wind's wake plus swell."""
    weather_systems = _noise(stream, shape, 6, 6)
    wind = 0.98 * weather_systems + 0.2 * _noise(stream, shape, 1.5)
    wind_sea = _smooth(weather_systems, 3) / 0.943
    waves = 0.76 * wind_sea + 0.64 * _noise(stream, shape, 11, 11) + 0.11 * _noise(stream, shape)
    return np.stack([wind, waves])


def _weather(anomalies: _Floats, winter: _Floats) -> tuple[_Floats, _Floats]:
    """Map anomalies to Weibull wind speeds and lognormal wave heights."""
    wind = (11.1 + 1.3 * winter) * (-log_ndtr(-anomalies[0])) ** (1 / 2.3)
    waves = np.exp(0.28 + 0.27 * winter + 0.45 * anomalies[1])
    return wind, waves


def _forecasts(stream: np.random.Generator, times: _Times, anomalies: _Floats, issues: int) -> pl.DataFrame:
    """Let each issue drift from the truth into weather of its own, and add the errors that issues share."""
    lead_h = np.arange(_REACH_H)
    hour = 24 * np.arange(issues)[:, None] + lead_h
    skill = np.exp(-((lead_h / _SKILL_H) ** 2))
    drifted = skill * anomalies[:, hour] + np.sqrt(1 - skill**2) * _weather_anomalies(stream, hour.shape)
    wind, waves = _weather(drifted, _winter(times)[hour])

    shape = (len(times),)
    wind_error = _noise(stream, shape, 3.6)
    wave_error = 0.4 * wind_error + 0.92 * _noise(stream, shape, 11)
    bursts = np.exp(0.42 * _noise(stream, shape, 12))
    wind = np.maximum(0.92 * wind - 1.68 * (wind_error * bursts)[hour], 0)
    waves = waves * np.exp(-0.155 * wave_error[hour] - 0.012)
    return pl.DataFrame(
        {
            "issued_utc": np.repeat(times[hour[:, 0]], _REACH_H),
            "time_utc": times[hour.ravel()],
            "wind_speed_ms": wind.ravel(),
            "wave_height_m": waves.ravel(),
        }
    )


def _prices(stream: np.random.Generator, times: _Times) -> _Floats:
    """Return prices with morning and evening peaks in UTC, slow swings, and rare spikes and dips."""
    hour = (times - times[0]) / np.timedelta64(1, "h") % 24
    profile = np.interp(hour, [0, 3, 5, 8, 14, 18, 21, 24], [20, 17, 19, 29, 29, 35, 28, 20])
    shape = (len(times),)
    swing = np.exp(0.2 * _noise(stream, shape, 60) + 0.17 * _noise(stream, shape, 6) - 0.035)
    spikes = 45 * np.maximum(_noise(stream, shape, 5, 2) - 1.9, 0) ** 1.5 * profile / 27
    dips = 30 * np.maximum(_noise(stream, shape, 4) - 2, 0)
    return np.asarray(profile * swing * (1 + 0.06 * _winter(times)) + 2 * spikes - dips)
