"""The compact formulation's times over the paper's 238 days, on crowded days and at ten times the size.

Run ``python -m benchmarks.solver_scaling [--days N]``. The record is read from POSYDON_REFERENCE_DATA.
Times are CPU seconds, and include the scorer's check. Memory is the peak that Python traces during a solve,
which covers its arrays and leaves out SCIP's small model.
"""

import argparse
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.commands import paper_workspace
from posydon_pipelines.backtest.loading import load_backtest
from posydon_pipelines.workspace import Workspace
from posydon_solver import Day, solve
from tests.solver.days import select

EXPONENTS = (4, 10)
TARGETS_S = {5: (0.1, 2.0), 50: (1.0, 10.0)}
"""Mean and worst seconds a day, by number of turbines."""

SAMPLE_EVERY = 30
GROWTH, GROWTH_TARGET = 10, 15.0


def planning_days(folder: Path, turbines: int, exponent: int, count: int) -> Iterator[Day]:
    """The days that a ``posydon`` backtest of the paper case meets."""
    root = paper_workspace(folder / str(turbines), turbines)
    workspace = Workspace.open(root, [f"wear.exponent={exponent}"])
    with workspace.warehouse.reader() as db:
        backtest = load_backtest(db, workspace.settings)
    return (day.planned.day for day in backtest.play(backtest.opening_state(), backtest.dates[:count]))


def seconds(day: Day) -> float:
    """CPU time of one solve."""
    started = time.process_time()
    solve(day)
    return time.process_time() - started


def peak_mb(day: Day) -> float:
    """Peak traced memory of one solve."""
    tracemalloc.start()
    solve(day)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def half_at_risk(day: Day) -> Day:
    """The day with every other turbine old, and given a synthetic life of 1 to 10 days."""
    rng = np.random.default_rng(0)
    life, age = day.nominal_life_days.copy(), day.age_days.copy()
    life[::2] = rng.uniform(1, 10, life[::2, :1].shape) * rng.lognormal(0, 0.3, life[::2].shape)
    age[::2] = rng.integers(50, 90, age[::2].shape)
    return replace(day, nominal_life_days=life, age_days=age, criticality=np.maximum(age, 1))


def enlarged(day: Day, turbines: int = 1, scenarios: int = 1) -> Day:
    """The day with so many times the turbines and crews, or scenarios. Noisy lives set copies apart."""
    large = select(
        day, np.tile(np.arange(day.turbines), turbines), np.tile(np.arange(day.scenarios), scenarios)
    )
    noise = np.random.default_rng(0).lognormal(0, 0.05, large.nominal_life_days.shape)
    return replace(large, crews=day.crews * turbines, nominal_life_days=large.nominal_life_days * noise)


def report_times(name: str, times: list[float], mean_target_s: float, worst_target_s: float) -> bool:
    """Print a line, and return whether both targets hold."""
    mean, worst = float(np.mean(times)), max(times)
    print(
        f"{name}: mean {mean:.3f} s (target {mean_target_s}), worst {worst:.2f} s (target {worst_target_s})"
    )
    return mean <= mean_target_s and worst <= worst_target_s


def report_growth(name: str, base: list[Day], large: list[Day]) -> bool:
    """Print how time and memory grow, and return whether both stay within the target."""
    base_s, large_s = (float(np.mean([seconds(day) for day in days])) for days in (base, large))
    base_mb, large_mb = (max(map(peak_mb, days)) for days in (base, large))
    print(
        f"{name}: {large_s:.2f} s, {large_s / base_s:.1f} times as long;"
        f" {large_mb:.0f} MB, {large_mb / base_mb:.1f} times as much (target {GROWTH_TARGET})"
    )
    return max(large_s / base_s, large_mb / base_mb) <= GROWTH_TARGET


def main() -> None:
    """Print a line for each case, and fail if one misses its target."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=238, help="length of each backtest")
    count = parser.parse_args().days
    met, sample = [], []
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        for turbines, targets in TARGETS_S.items():
            for exponent in EXPONENTS:
                times = []
                for number, day in enumerate(planning_days(Path(folder), turbines, exponent, count)):
                    times.append(seconds(day))
                    if turbines == max(TARGETS_S) and number % SAMPLE_EVERY == 0:
                        sample.append(day)
                met.append(report_times(f"{turbines} turbines, exponent {exponent}", times, *targets))
        crowded = [seconds(half_at_risk(day)) for day in sample]
        met.append(report_times("50 turbines, half at risk", crowded, *TARGETS_S[50]))
        met.append(report_growth("500 turbines", sample, [enlarged(day, turbines=GROWTH) for day in sample]))
        met.append(
            report_growth("500 scenarios", sample, [enlarged(day, scenarios=GROWTH) for day in sample])
        )
    if not all(met):
        raise SystemExit("A target was missed.")


if __name__ == "__main__":
    main()
