"""SCADA records in, and the fitted power curve out."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading import Column, ReadOptions, read_table
from posydon_pipelines.turbine.fitting.power_surface import PowerFit, Records
from posydon_pipelines.turbine.user_tables import POWER, WIND, YAW

MOST_WIND_MS = 60
MOST_YAW_DEG = 45
STOPPED_SHARE = 0.05  # of the median power at that wind speed
_SPIKE_FACTOR = 3  # times both that median and the 99th percentile of all power
_COLUMNS = (
    replace(WIND, allow_blank=True),
    replace(YAW, required=False),
    replace(POWER, allow_blank=True),
    Column("turbine", "text", required=False),
    Column("time_utc", "text", aliases=("time", "timestamp"), required=False),
)


@dataclass(frozen=True, eq=False)
class Scada:
    """The usable records of a file, and how many others were dropped, by reason."""

    records: Records
    dropped: dict[str, int]
    has_yaw: bool


def read_scada(path: Path, options: ReadOptions) -> Scada:
    """Keep the records of a running turbine. With no yaw in the file, all are taken as aligned."""
    table = read_table(path, _COLUMNS, options)
    wind, yaw, power = pl.col(WIND.name), pl.col(YAW.name), pl.col(POWER.name)
    has_yaw = table[YAW.name].null_count() < table.height
    table = table.with_columns((yaw + 180) % 360 - 180 if has_yaw else yaw.fill_null(0.0))
    usual = power.filter(power > 0).median().over(wind.round())
    keep_if = {
        "repeated": pl.col("time_utc").is_null() | pl.struct(pl.all()).is_first_distinct(),
        "incomplete": (wind + yaw + power).is_not_null(),
        "stopped": (power > 0) & (power >= STOPPED_SHARE * usual),
        "out of range": wind.is_between(0, MOST_WIND_MS)
        & (yaw.abs() <= MOST_YAW_DEG)
        & (power <= _SPIKE_FACTOR * pl.max_horizontal(usual, power.quantile(0.99))),
    }
    dropped = {}
    for reason, condition in keep_if.items():
        kept = table.filter(condition)
        dropped[reason], table = table.height - kept.height, kept
    return Scada(Records(*(table[column.name].to_numpy() for column in (WIND, YAW, POWER))), dropped, has_yaw)


def write_power_curve(fit: PowerFit, path: Path) -> None:
    """Write a table for ``turbine.power_curve``, whole or not at all. ``source`` marks the thin nodes."""
    wind, yaw = np.meshgrid(fit.surface.wind_ms, fit.surface.yaw_deg, indexing="ij")
    table = pl.DataFrame(
        {
            WIND.name: wind.ravel(),
            YAW.name: yaw.ravel(),
            POWER.name: fit.surface.values.ravel(),
            "source": np.where(fit.is_fitted.ravel(), "local regression", "cosine law"),
        }
    ).with_columns(pl.col(POWER.name).round_sig_figs(6))
    partial = path.parent / f"{path.name}.partial"
    try:
        partial.write_text(table.write_csv(), encoding="utf-8")
        partial.replace(path)
    except OSError as error:
        if partial.is_file():
            partial.unlink()
        raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another --output.") from None
