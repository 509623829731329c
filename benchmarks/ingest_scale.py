"""Time and memory of ingesting thirty years of synthetic 10-minute buoy data, in each layout.

Run as ``python -m benchmarks.ingest_scale``. Each load is a whole ``posydon ingest`` in a new process.
"""

import gzip
import tempfile
from datetime import datetime
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.commands import measure
from posydon_pipelines.scaffold import create_workspace

TARGET_S, TARGET_MB = 30, 2000
NDBC_HEADER = (
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC  degC  degC   mi    ft\n"
)


def write_files(folder: Path) -> None:
    """Write one record in several layouts, a folder for each."""
    times = pl.datetime_range(datetime(1995, 1, 1), datetime(2025, 1, 1), "10m", closed="left", eager=True)
    random = np.random.default_rng(0)
    table = pl.DataFrame(
        {
            "time_utc": times,
            "wind_speed_ms": (8 * random.weibull(2.2, len(times))).round(1),
            "wave_height_m": random.gamma(4, 0.4, len(times)).round(2),
        }
    )
    line = pl.format(
        "{}  91 {}  7.1 {}  8.33  4.96 152 1006.2   9.5   8.0   7.3 99.0 99.00",
        pl.col("time_utc").dt.strftime("%Y %m %d %H %M"),
        "wind_speed_ms",
        "wave_height_m",
    )
    lines = table.select(line=line, year=pl.col("time_utc").dt.year())

    def place(layout: str, name: str) -> Path:
        (folder / layout).mkdir(exist_ok=True)
        return folder / layout / name

    def pack(rows: pl.DataFrame) -> bytes:
        return gzip.compress((NDBC_HEADER + "\n".join(rows["line"])).encode(), compresslevel=1)

    place("NDBC, one file", "buoy.txt.gz").write_bytes(pack(lines))
    for (year,), rows in lines.group_by("year"):
        place("NDBC, a file a year", f"{year}.txt.gz").write_bytes(pack(rows))
    table.write_parquet(place("Parquet", "buoy.parquet"))
    table.write_csv(place("CSV", "buoy.csv"), datetime_format="%Y-%m-%d %H:%M:%S")
    table.with_columns(pl.lit(1006.2).alias(f"other_{number}") for number in range(14)).write_csv(
        place("CSV, quoted, day first, decimal commas", "buoy.csv"),
        separator=";",
        decimal_comma=True,
        quote_style="always",
        datetime_format="%d.%m.%Y %H:%M",
    )


def main() -> None:
    """Print a row for each layout, and fail if one misses a target."""
    is_met = True
    with tempfile.TemporaryDirectory() as scratch:
        # In a process of its own, because a child's peak memory starts from its parent's.
        with get_context("spawn").Pool(1) as pool:
            pool.apply(write_files, (Path(scratch),))
        print(f"{'Layout':42}{'s':>6}{'CPU s':>7}{'MB':>7}   (targets: {TARGET_S} s, {TARGET_MB} MB)")
        for layout in sorted(Path(scratch).iterdir()):
            files = sorted(layout.iterdir())
            workspace = create_workspace(layout / "workspace")
            seconds, cpu_s, peak_mb = measure("ingest", "--workspace", workspace.root, *files)
            print(f"{layout.name:42}{seconds:6.1f}{cpu_s:7.1f}{peak_mb:7.0f}", flush=True)
            is_met &= seconds < TARGET_S and peak_mb < TARGET_MB
    if not is_met:
        raise SystemExit("A target was missed.")


if __name__ == "__main__":
    main()
