"""Score the scenarios against what happened, and time them: ``python -m benchmarks.forecast_skill``.

The synthetic site always runs. The paper's record and the PJM prices need POSYDON_REFERENCE_DATA.
"""

import argparse
import os
import time
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl

from posydon_pipelines.feeds.synthetic import synthetic_feeds
from posydon_pipelines.forecasts import Archive, draw_scenarios
from posydon_pipelines.forecasts.hourly import Floats
from posydon_pipelines.settings import Settings

VARIABLES = ("wind_speed_ms", "wave_height_m", "price_usd_mwh")
PAPER_START, PAPER_DAYS = date(2019, 8, 27), 238


def utc_settings(seed: int = 0) -> Settings:
    """Return the default settings on a site that keeps UTC, as the paper's does."""
    return Settings.model_validate({"site": {"timezone": "UTC"}, "planning": {"seed": seed}})


def paper_archive(reference: Path) -> Archive:
    """Read the paper's two files, pairing their rows as the authors do."""
    weather = pl.read_csv(reference / "ny-bight/weather_ocean_data_new.csv")
    prices = pl.read_csv(reference / "ny-bight/True_n_LEAR_el_prices_da_comed.csv")
    hours = weather.select(time_utc=pl.col("time").str.slice(0, 19).str.to_datetime())
    return Archive(
        hours.with_columns(
            wind_speed_ms=weather["NYE05.wind_speed_100m"], wave_height_m=weather["NYE05.wave_height"]
        ),
        hours.with_columns(
            issued_utc=None,
            wind_speed_ms=weather["RUWRF.wind_speed_100m"],
            wave_height_m=weather["NOAA.wave_height"],
        ),
        hours.with_columns(price_usd_mwh=prices["Real price"], forecast_usd_mwh=prices["LEAR 56"]),
    )


def pjm_archive(reference: Path) -> Archive:
    """Put three years of PJM prices, without a forecast, beside synthetic weather."""
    real = pl.read_csv(reference / "feeds/epftoolbox/PJM.csv").to_series(1)
    observations, forecasts, prices = synthetic_feeds(datetime(2013, 1, 1), len(real), seed=0)
    return Archive(observations, forecasts, prices.with_columns(price_usd_mwh=real))


def crps(members: Floats, truth: Floats) -> Floats:
    """Return the unbiased ensemble estimate of the CRPS of each hour (column)."""
    size = len(members)
    rank_weights = (2 * np.arange(size) - size + 1) / (size * (size - 1))
    return np.asarray(np.abs(members - truth).mean(axis=0) - rank_weights @ np.sort(members, axis=0))


def score(archive: Archive, settings: Settings, first_day: date, days: int) -> tuple[pl.DataFrame, float]:
    """Return the scores by variable and lead day, and the CPU milliseconds a day to fit and draw."""
    rows, seconds = [], 0.0
    for day in (first_day + timedelta(days=offset) for offset in range(days)):
        started = time.process_time()
        scenarios = draw_scenarios(archive.known_on(day, settings), settings)
        seconds += time.process_time() - started
        weather = archive.truth(settings.site.day_start_utc(day), settings.planning.horizon_hours, settings)
        for variable in VARIABLES:
            members, truth = getattr(scenarios, variable), getattr(weather, variable)
            low, high = np.quantile(members, [0.1, 0.9], axis=0)
            hourly = {
                "variable": variable,
                "lead_day": np.arange(len(truth)) // 24,
                "crps": crps(members, truth),
                "bias": members.mean(axis=0) - truth,
                "coverage_80": (low <= truth) & (truth <= high),
            }
            rows.append(pl.DataFrame(hourly).filter(~np.isnan(truth)))
    scores = pl.concat(rows).group_by("variable", "lead_day").mean().sort("variable", "lead_day")
    return scores, 1000 * seconds / days


def _report(title: str, scores: pl.DataFrame, ms_per_day: float) -> None:
    print(f"\n{title}: {ms_per_day:.1f} ms of CPU a day")
    with pl.Config(tbl_rows=-1, float_precision=3, tbl_hide_dataframe_shape=True):
        print(scores.filter(pl.col("lead_day").is_in([0, 3, 9])))


def main() -> None:
    """Print the scores of each case."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="seed of the scenarios")
    settings = utc_settings(parser.parse_args().seed)
    synthetic = Archive(*synthetic_feeds(datetime(2024, 1, 1), 24 * 390, seed=0))
    _report("Synthetic site, 365 days", *score(synthetic, settings, date(2024, 1, 15), 365))
    if folder := os.environ.get("POSYDON_REFERENCE_DATA"):
        paper = paper_archive(Path(folder))
        _report("The paper's record, 238 days", *score(paper, settings, PAPER_START, PAPER_DAYS))
        scores, ms_per_day = score(pjm_archive(Path(folder)), settings, date(2015, 1, 1), 365)
        _report("PJM prices of 2015, no forecast", scores.filter(variable="price_usd_mwh"), ms_per_day)


if __name__ == "__main__":
    main()
