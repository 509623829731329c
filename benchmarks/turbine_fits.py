"""The figures of docs/turbine.md, and the time that the turbine physics takes in a day's plan.

Run ``python -m benchmarks.turbine_fits``. Real records are read from POSYDON_REFERENCE_DATA.
"""

import os
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

from posydon_pipelines.cli.output import print_table
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import Readings, TurbineModel, draw_life, f_tables, remaining_life
from posydon_pipelines.turbine.curves import built_in_log_load
from posydon_pipelines.turbine.fitting.histories import read_histories
from posydon_pipelines.turbine.fitting.life_checks import leave_one_out, misfits
from posydon_pipelines.turbine.fitting.power_checks import cross_validate
from posydon_pipelines.turbine.fitting.priors import fit_priors
from posydon_pipelines.turbine.fitting.scada import read_scada

SETTINGS = Settings()
INTERVALS = np.array([0.5, 0.8, 0.9])
THRESHOLDS = {"gaas_laser": 10.0, "alloy_a_crack": 1.6, "virkler_crack": 49.8, "femto_bearing_rms": 1.0}
SCADA_FILES = ("scada/la_haute_borne.csv", "loads/iea15mw_hawc2_runs.csv")


def interval_coverage(settings: Settings, reading_probability: float, lives: int) -> dict[float, float]:
    """Return how often each central RUL interval holds the truth, for simulated lives at random ages.

    Wear varies from day to day, and each day's reading arrives with the given chance.
    """
    rng = np.random.default_rng(0)
    mean_life_days = settings.degradation.mean_life_days
    rows = []
    for turbine in range(lives):
        life = draw_life(0, turbine, 0, settings)
        ages = rng.exponential(1, rng.integers(1, int(1.3 * mean_life_days))).cumsum()
        if ages[-1] < life.life_days:
            read = ages[rng.random(ages.size) < reading_probability]
            first, last = read[[0, -1]] if read.size else (np.nan, np.nan)
            rows.append((first, life.signal_at(first), last, life.signal_at(last), ages[-1], life.life_days))
    *readings, age, life_days = np.array(rows).T
    estimate = remaining_life(Readings(*readings), age, np.zeros(age.size, dtype=bool), settings.degradation)
    truth = (life_days - age)[:, None]
    low, high = estimate.quantiles((1 - INTERVALS) / 2), estimate.quantiles((1 + INTERVALS) / 2)
    return dict(
        zip(INTERVALS.tolist(), ((low <= truth) & (truth <= high)).mean(axis=0).tolist(), strict=True)
    )


def print_simulated_coverage() -> None:
    """Print the intervals' coverage as readings get scarcer."""
    rows = [[chance, *interval_coverage(SETTINGS, chance, 20_000).values()] for chance in (1.0, 0.1, 0.0)]
    print_table(["chance of a reading", *(f"{level:.0%} interval" for level in INTERVALS)], rows)


def print_times() -> None:
    """Print the CPU time of each step at the size of a 50-turbine day."""
    rng = np.random.default_rng(0)
    model, wind = TurbineModel.from_settings(SETTINGS), 11 * rng.weibull(2, (50, 240))
    age = rng.uniform(0, 70, 50)
    readings = Readings(0 * age, 0 * age, age, age / 75)
    life = remaining_life(readings, age, age < 0, SETTINGS.degradation)
    wear_days = rng.uniform(0, 30, (50, 20_000))
    steps: dict[str, Callable[[], object]] = {
        "F-tables, 50 x 240 x 7": lambda: f_tables(model, wind, SETTINGS.planning.yaw_deg),
        "5 quantiles, 50 turbines": lambda: life.quantiles([0.05, 0.1, 0.5, 0.9, 0.95]),
        "survival, a million points": lambda: life.survival(wear_days),
    }
    rows = [
        [name, 1e3 * np.median(timeit.repeat(step, timer=time.process_time, repeat=21, number=1))]
        for name, step in steps.items()
    ]
    print_table(["step", "CPU ms"], rows)


def print_load_error(data: Path) -> None:
    """Print the built-in load formula's worst error against the table that it was fitted to."""
    wind, yaw, load = np.loadtxt(data / "loads/iea15mw_flap_del.csv", delimiter=",", skiprows=1).T
    error = np.abs(np.exp(built_in_log_load(wind, yaw)) / load - 1)
    print(f"Built-in loads: worst error {error.max():.1%}, mean {error.mean():.1%}")


def print_life_fits(data: Path) -> None:
    """Print the leave-one-unit-out check of each set of histories."""
    for name, threshold in THRESHOLDS.items():
        histories = read_histories(data / f"degradation/{name}.csv", SETTINGS.files, 1, threshold)
        check, found = (
            leave_one_out(histories, threshold),
            misfits(histories, fit_priors(histories, threshold)),
        )
        print(
            f"{name}, {len(histories)} units: last reading held {check.signal_covered.mean():.0%}, "
            f"life held {check.life_covered.sum():.0f} of {check.life_covered.size}, "
            f"median error {np.median(np.abs(check.life_error)):.0%}; {'; '.join(found) or 'no warning'}"
        )


def print_power_fits(data: Path) -> None:
    """Print the held-back errors of each set of SCADA records."""
    rows = []
    for name in SCADA_FILES:
        records = read_scada(data / name, SETTINGS.files).records
        errors = cross_validate(records)
        rows.append([name, records.wind_ms.size, errors.local_regression_kw, errors.bins_kw])
    print_table(["records", "kept", "local regression RMSE kW", "bins RMSE kW"], rows)


def main() -> None:
    """Print every figure that the available data allows."""
    print_simulated_coverage()
    print_times()
    folder = os.environ.get("POSYDON_REFERENCE_DATA")
    if not folder:
        print("POSYDON_REFERENCE_DATA is unset, so the checks on real records are skipped.")
        return
    for report in (print_load_error, print_life_fits, print_power_fits):
        report(Path(folder))


if __name__ == "__main__":
    main()
