"""Kill a run, an ingest, a migration and a publish at many moments, and check that doing it again mends it.

Run ``python -m benchmarks.kill_points``. The test suite keeps three moments of each.
"""

import signal
import tempfile
from pathlib import Path

from tests.kills import Trial

POINTS = {"run": 30, "ingest": 16, "migration": 12, "publish": 12}


def main() -> None:
    """Print how many kills landed before the work ended, and fail if any changed the results."""
    damaged = 0
    for work, points in POINTS.items():
        with tempfile.TemporaryDirectory() as scratch:
            trial = Trial(Path(scratch), work)
            outcomes = [trial.interrupted((point + 0.5) / points) for point in range(points)]
        killed = sum(code == -signal.SIGKILL for code, _ in outcomes)
        different = sum(results != trial.expected for _, results in outcomes)
        print(f"{work}: {killed} of {points} kills landed; {different} changed the results", flush=True)
        damaged += different
    if damaged:
        raise SystemExit("A kill changed the results.")


if __name__ == "__main__":
    main()
