"""Timing whole ``posydon`` commands, each in a new process."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    """What one command took. The peak is that of its largest process."""

    seconds: float
    cpu_s: float
    peak_mb: float


def measure(*arguments: object) -> Usage:
    """Run a command with its output hidden, and stop the benchmark if it fails."""
    command = [str(Path(sys.executable).with_name("posydon")), *map(str, arguments)]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed.")
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Usage(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_mb)


def paper_workspace(folder: Path, turbines: int = 5) -> Path:
    """Create the paper's case from the record in POSYDON_REFERENCE_DATA, unless it is there."""
    if "POSYDON_REFERENCE_DATA" not in os.environ:
        raise SystemExit("Set POSYDON_REFERENCE_DATA to the folder that holds ny-bight/.")
    if not folder.exists():
        record = Path(os.environ["POSYDON_REFERENCE_DATA"]).glob("ny-bight/*.csv")
        measure("init", "--workspace", folder, "--case", "paper", "--turbines", turbines)
        measure("ingest", "--workspace", folder, *record)
    return folder
