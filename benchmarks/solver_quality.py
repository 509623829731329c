"""How far the compact formulation falls short of proven optima: the figures of docs/fast-path.md.

Run ``python -m benchmarks.solver_quality``. The days are read from POSYDON_REFERENCE_DATA. ``--fresh N`` also
draws N variations of them and proves their optima on the printed model, which takes seconds for each.
"""

import argparse
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from posydon_pipelines.cli.output import print_table
from posydon_solver import Day, read_day, solve
from tests.solver.days import avoidable_usd, parse_plan, select

WORST_PCT, MEAN_PCT = 1.0, 0.2
REPEATED_SCENARIOS = 50
PROOF_LIMIT_S = 12.0


def proven_days(folder: Path) -> Iterator[tuple[Day, float]]:
    """Each reference day that has a proven optimum, with its objective."""
    for path in sorted(folder.glob("*.optimum.json")):
        yield read_day(path.with_name(path.name.replace(".optimum", ""))), parse_plan(path.read_text())[0]


def variation(days: list[Day], seed: int) -> Day:
    """Two to four turbines of one reference day, with new lives, ages, crews and price levels."""
    rng = np.random.default_rng(seed)
    day = days[rng.integers(len(days))]
    day = select(day, turbines=rng.integers(day.turbines, size=rng.integers(2, 5)))
    life = rng.uniform(0.3, 1.2 * day.due_within_days, (day.turbines, 1))
    age = rng.integers(20, 90, day.turbines).astype(float)
    today, outlook = (
        replace(periods, price=periods.price * rng.lognormal(0, 0.4)) for periods in (day.today, day.outlook)
    )
    return replace(
        day,
        nominal_life_days=life * rng.lognormal(0, 0.3, day.nominal_life_days.shape),
        age_days=age,
        criticality=age,
        in_repair=rng.random(day.turbines) < 0.05,
        crews=int(rng.integers(1, 3)),
        today=today,
        outlook=outlook,
    )


def fresh_days(days: list[Day], count: int) -> Iterator[tuple[Day, float]]:
    """Those of ``count`` variations whose optimum the printed model proves in time."""
    for seed in range(count):
        day = variation(days, seed)
        plan = solve(day, "paper", PROOF_LIMIT_S)
        if plan.status == "optimal":
            yield day, plan.objective_usd


def repeated(day: Day) -> Day:
    """The day with each scenario repeated, to about 50 in all. Its optimum is at least the original's."""
    return select(day, scenarios=np.tile(np.arange(day.scenarios), REPEATED_SCENARIOS // day.scenarios))


def shortfall_pct(day: Day, optimum_usd: float) -> float:
    """The compact plan's distance below the optimum, as a share of avoidable cost."""
    return 100 * max(optimum_usd - solve(day).objective_usd, 0.0) / avoidable_usd(day, optimum_usd)


def main() -> None:
    """Print the shortfalls, and fail if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fresh", type=int, default=0, metavar="N", help="variations to draw and prove")
    fresh = parser.parse_args().fresh
    if "POSYDON_REFERENCE_DATA" not in os.environ:
        raise SystemExit("Set POSYDON_REFERENCE_DATA to the folder of reference data.")
    proven = list(proven_days(Path(os.environ["POSYDON_REFERENCE_DATA"], "days")))
    sets = {"reference": proven, "variations": list(fresh_days([day for day, _ in proven], fresh))}
    sets |= {f"{name}, repeated": [(repeated(day), usd) for day, usd in days] for name, days in sets.items()}
    shortfalls = {
        name: np.array([shortfall_pct(*case) for case in days]) for name, days in sets.items() if days
    }
    print_table(
        ["days", "count", "worst %", "mean %"],
        [(name, len(pct), f"{pct.max():.4f}", f"{pct.mean():.4f}") for name, pct in shortfalls.items()],
    )
    if any(pct.max() > WORST_PCT or pct.mean() > MEAN_PCT for pct in shortfalls.values()):
        raise SystemExit(f"Missed: at most {WORST_PCT} % on each day and {MEAN_PCT} % on average.")


if __name__ == "__main__":
    main()
