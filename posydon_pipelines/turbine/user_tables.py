"""The user's own power curve and load table."""

import logging
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading import Column, read_table
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine.curves import tabulated_power
from posydon_pipelines.turbine.surface import Surface

logger = logging.getLogger(__name__)

WIND = Column(
    "wind_speed_ms",
    aliases=("wind_speed", "wind_ms", "wind", "ws"),
    units={
        "m/s": 1.0,
        "m s-1": 1.0,
        "km/h": 1 / 3.6,
        "kn": 1852 / 3600,
        "knots": 1852 / 3600,
        "mph": 0.44704,
    },
)
YAW = Column(
    "yaw_deg",
    aliases=("yaw_misalignment", "yaw_error", "yaw"),
    units={"deg": 1.0, "degrees": 1.0, "rad": 57.29577951308232},
)
POWER = Column("power_kw", aliases=("active_power", "power"), units={"kW": 1.0, "MW": 1e3, "W": 1e-3})
LOAD = Column("load", aliases=("load_knm", "del"))

MAX_GRID_NODES = 1_000_000
_MOST_LOAD_RATIO = 1e6  # keeps wear finite at any exponent
_RATED_TOLERANCE = 0.02
_CUT_OUT_TOLERANCE_MS = 1.0


def read_power_curve(path: Path, settings: Settings) -> Surface:
    """Read a curve or a wind-by-yaw surface, as shares of rated power.

    Raises:
        InputError: The file is not such a table.
    """
    curve = _read_surface(
        path, replace(YAW, required=False), replace(POWER, minimum=0, maximum=1e9), settings
    )
    peak_kw, turbine = float(curve.values.max()), settings.turbine
    operating_ms = np.linspace(turbine.cut_in_ms, turbine.cut_out_ms)
    if not tabulated_power(curve, operating_ms, np.zeros(1)).any():
        raise InputError(
            f"{path}: power_kw is never above 0 between turbine.cut_in_ms and turbine.cut_out_ms. "
            "Check the columns and their units."
        )
    _refuse_spike(path, curve)
    rated_kw = 1000 * turbine.rated_mw
    if abs(peak_kw / rated_kw - 1) > _RATED_TOLERANCE:
        rated_kw = peak_kw
        logger.warning(
            f"{path} peaks at {peak_kw:,.6g} kW and is scaled to turbine.rated_mw, {turbine.rated_mw:g}. "
            f"Set that to {peak_kw / 1000:.4g} to use the curve as it is."
        )
    producing = curve.wind_ms[curve.values.max(axis=1) > 0]
    if producing[-1] < turbine.cut_out_ms - _CUT_OUT_TOLERANCE_MS:
        rule = (
            "its last value is held"
            if producing[-1] == curve.wind_ms[-1]
            else "the turbine wears for nothing"
        )
        logger.warning(
            f"{path} gives power only up to {producing[-1]:g} m/s; from there to turbine.cut_out_ms {rule}."
        )
    return replace(curve, values=np.minimum(curve.values / rated_kw, 1.0))


def read_load_table(path: Path, settings: Settings) -> Surface:
    """Read loads, in any one unit, by wind speed and yaw.

    Raises:
        InputError: The file is not such a table.
    """
    table = _read_surface(path, YAW, replace(LOAD, minimum=1e-12, maximum=1e15), settings)
    if table.values.max() > _MOST_LOAD_RATIO * table.values.min():
        raise InputError(f"{path}: loads differ over a millionfold. Give loads, not damage, all in one unit.")
    if table.wind_ms[-1] < settings.turbine.cut_out_ms - _CUT_OUT_TOLERANCE_MS:
        logger.warning(
            f"{path} ends at {table.wind_ms[-1]:g} m/s. Its last loads are held up to turbine.cut_out_ms, "
            "which may understate wear."
        )
    return table


def _refuse_spike(path: Path, curve: Surface) -> None:
    """The peak may scale the whole curve, so one mistyped digit there would spoil all of it."""
    power = curve.values.max(axis=1)
    peak = int(power.argmax())
    if (
        0 < peak < power.size - 1
        and power[peak + 1] > 0
        and power[peak] > 2 * power[[peak - 1, peak + 1]].max()
    ):
        raise InputError(
            f"{path}: {power[peak]:,.0f} kW at {curve.wind_ms[peak]:g} m/s is over twice the power on "
            "either side. Correct it."
        )


def _read_surface(path: Path, yaw: Column, value: Column, settings: Settings) -> Surface:
    columns = [replace(WIND, minimum=0, maximum=100), replace(yaw, minimum=-89, maximum=89), value]
    table = read_table(path, columns, settings.files, key=[WIND.name, YAW.name])
    if 0 < table[YAW.name].null_count() < table.height:
        wind = table.filter(pl.col(YAW.name).is_null())[WIND.name][0]
        raise InputError(f"{path}: a row at {wind:g} m/s has no yaw_deg. Fill it in, or remove the row.")
    table = table.fill_null(0.0)
    winds, yaws = table[WIND.name].n_unique(), table[YAW.name].n_unique()
    if winds < 2 or table.height < 2 * yaws:
        raise InputError(
            f"{path}: a table needs two wind speeds or more for each yaw angle. "
            "Put scattered records on a grid first; for power, `posydon fit-power` does so."
        )
    if winds * yaws > MAX_GRID_NODES:
        raise InputError(f"{path}: its grid has over {MAX_GRID_NODES:,} nodes. Use a coarser one.")
    return Surface.from_points(*table.to_numpy().T)
