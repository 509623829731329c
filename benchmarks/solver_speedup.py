"""How much sooner the compact formulation reaches its objective than the printed model does.

Run as ``python -m benchmarks.solver_speedup [DAY.json] [--time-limit S]``. Every solver gets one thread.
The comparison favours the printed model: its time leaves out building it, and the compact time does not.
"""

import argparse
import math
import os
import statistics
import time
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import highspy
import numpy as np
from threadpoolctl import threadpool_limits

from posydon_solver import Day, DayFileError, Periods, read_day, solve
from posydon_solver.day import Floats
from posydon_solver.paper import build_model, write_mps
from tests.solver.days import select

SCENARIOS = 50
REPEATS = 5
CENT = 0.01


@dataclass(frozen=True)
class Attempt:
    """One solver's run at the target; `objective_usd` is minus infinity if it found no plan."""

    seconds: float
    objective_usd: float


def derived_day(reference_data: Path) -> Day:
    """The first reference day, 5 turbines, widened to 50 distinct scenarios by seeded synthetic noise."""
    small = read_day(reference_data / "days" / "day-000.json")
    day = select(small, scenarios=np.arange(SCENARIOS) % small.scenarios)
    rng = np.random.default_rng(0)

    def noise(*shape: int) -> Floats:
        return rng.lognormal(0.0, 0.2, (*shape, SCENARIOS))

    def perturbed(periods: Periods) -> Periods:
        count = len(periods.price)
        gust = noise(count, 1, 1)
        power = np.minimum(periods.power * gust, 1.0)
        return replace(periods, price=periods.price * noise(count), power=power, wear=periods.wear * gust)

    life = day.nominal_life_days * noise(day.turbines)
    return replace(day, nominal_life_days=life, today=perturbed(day.today), outlook=perturbed(day.outlook))


def run_compact(day: Day) -> Attempt:
    """The median of a few solves, after one that loads the compiled kernels."""
    solve(day)
    plans = [solve(day) for _ in range(REPEATS)]
    return Attempt(statistics.median(plan.seconds for plan in plans), plans[0].objective_usd)


def run_scip(day: Day, target_usd: float, time_limit_s: float) -> Attempt:
    """SCIP on the printed model, until it holds a plan worth the target."""
    scip = build_model(day).scip
    print(f"Printed model: {scip.getNVars():,} variables, {scip.getNConss():,} rows", flush=True)
    scip.setParams({"limits/time": time_limit_s, "limits/primal": target_usd})
    started = time.perf_counter()
    scip.optimize()
    seconds = time.perf_counter() - started
    if scip.getStatus() == "userinterrupt":
        raise KeyboardInterrupt
    return Attempt(seconds, scip.getObjVal() if scip.getNSols() else -math.inf)


def run_highs(day: Day, target_usd: float, time_limit_s: float) -> Attempt:
    """HiGHS on the exported MPS file, until it holds a plan worth the target."""
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": time_limit_s}
    for name, value in {**options, "objective_target": target_usd}.items():
        highs.setOptionValue(name, value)
    with TemporaryDirectory() as folder:
        path = Path(folder, "day.mps")
        write_mps(day, path)
        highs.readModel(str(path))
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    return Attempt(seconds, highs.getObjectiveValue() if highs.getSolution().value_valid else -math.inf)


def verdict(attempt: Attempt, compact: Attempt) -> str:
    """The speed-up, or its lower bound if the target was not reached."""
    ratio = attempt.seconds / compact.seconds
    if attempt.objective_usd >= compact.objective_usd - CENT:
        return f"{attempt.objective_usd:,.2f} USD in {attempt.seconds:.1f} s; speed-up {ratio:,.0f}"
    short_usd = compact.objective_usd - attempt.objective_usd
    found = f"{short_usd:,.2f} USD short" if math.isfinite(short_usd) else "no plan"
    return f"{found} after {attempt.seconds:.1f} s; speed-up at least {ratio:,.0f}"


def main() -> None:
    """Time the three solvers on one day."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("day", nargs="?", type=Path, help="a day file (default: derived from reference days)")
    parser.add_argument("--time-limit", type=float, default=400.0, metavar="S", help="for each baseline")
    args = parser.parse_args()
    reference_data = os.environ.get("POSYDON_REFERENCE_DATA", "")
    if not (args.day or reference_data):
        parser.error("name a day file, or set POSYDON_REFERENCE_DATA")
    try:
        day = read_day(args.day) if args.day else derived_day(Path(reference_data))
    except DayFileError as error:
        parser.error(str(error))
    source = args.day or "A reference day with synthetic noise"
    print(f"{source}: {day.turbines} turbines, {day.scenarios} scenarios")
    with threadpool_limits(1):
        compact = run_compact(day)
        print(f"Compact: {compact.objective_usd:,.2f} USD in {compact.seconds:.4f} s", flush=True)
        for name, run in (("SCIP", run_scip), ("HiGHS", run_highs)):
            attempt = run(day, compact.objective_usd - CENT, args.time_limit)
            print(f"{name}: {verdict(attempt, compact)}", flush=True)


if __name__ == "__main__":
    main()
