"""Time and memory of whole commands, against their targets.

Run ``python -m benchmarks.pipeline [NAME ...]``. The paper's record is read from POSYDON_REFERENCE_DATA.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.commands import Usage, measure, paper_workspace

USUAL_DAYS = 238
FLAT_RATIO = 1.25


def _help(_: Path) -> Usage:
    return sorted(measure("--help") for _ in range(5))[2]


def _synthetic_run(folder: Path, days: int) -> Usage:
    measure("init", "--workspace", folder, "--case", "demo")
    return measure("run", "--workspace", folder, "--days", days)


# What to run, and its targets in seconds and megabytes.
CASES: dict[str, tuple[Callable[[Path], Usage], float, float]] = {
    "help": (_help, 0.5, float("inf")),
    "demo": (lambda folder: measure("demo", "--workspace", folder), 90, float("inf")),
    "run": (lambda folder: measure("run", "--workspace", paper_workspace(folder)), 120, 2000),
    "run-50": (lambda folder: measure("run", "--workspace", paper_workspace(folder, 50)), 360, 3000),
    "compare": (lambda folder: measure("compare", "--workspace", paper_workspace(folder)), 600, float("inf")),
}


def long_run(folder: Path) -> bool:
    """Compare a backtest of the usual length with one ten times as long, on the synthetic site."""
    usual, long = (_synthetic_run(folder / str(days), days) for days in (USUAL_DAYS, 10 * USUAL_DAYS))
    for days, usage in ((USUAL_DAYS, usual), (10 * USUAL_DAYS, long)):
        print(f"{days} days: {1000 * usage.seconds / days:.0f} ms a day, {usage.peak_mb:.0f} MB", flush=True)
    return max(long.seconds / 10 / usual.seconds, long.peak_mb / usual.peak_mb) < FLAT_RATIO


def main() -> None:
    """Print a line for each case, and fail if one misses its target."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*CASES, "long"], help=f"any of {', '.join(CASES)}, long")
    missed = []
    for name in parser.parse_args().names:
        with tempfile.TemporaryDirectory() as scratch:
            if name == "long":
                is_met = long_run(Path(scratch))
            else:
                run, target_s, target_mb = CASES[name]
                usage = run(Path(scratch) / name)
                print(
                    f"{name}: {usage.seconds:.2f} s (target {target_s}), {usage.cpu_s:.1f} CPU s,"
                    f" {usage.peak_mb:.0f} MB",
                    flush=True,
                )
                is_met = usage.seconds < target_s and usage.peak_mb < target_mb
        missed += [] if is_met else [name]
    if missed:
        raise SystemExit(f"Missed: {', '.join(missed)}.")


if __name__ == "__main__":
    main()
