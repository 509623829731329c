"""Fit a yaw-dependent power curve to your SCADA records.

FILE has the columns wind_speed_ms, yaw_deg (misalignment) and power_kw. Stopped records are dropped, the
rest are fitted by local regression, and the result is checked against the method of bins.
"""

import argparse
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from posydon_pipelines.cli.options import settings_or_defaults
from posydon_pipelines.cli.output import print_table
from posydon_pipelines.errors import InputError

if TYPE_CHECKING:
    from posydon_pipelines.turbine.fitting.power_surface import PowerFit

logger = logging.getLogger(__name__)

SHOWN_YAW_DEG = (-15, -10, -5, 0, 5, 10, 15)
_STILL_RISING = 0.01  # of the peak, over the last m/s


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the records and where to write the curve."""
    parser.add_argument("file", metavar="FILE", type=Path, help="the SCADA records")
    parser.add_argument("--output", metavar="CSV", type=Path, help="write the table for turbine.power_curve")


def execute(args: argparse.Namespace) -> None:
    """Print the curve and its held-back error, and write it if asked."""
    from posydon_pipelines.turbine.fitting.power_checks import FOLDS, cross_validate
    from posydon_pipelines.turbine.fitting.power_surface import fit_power_surface
    from posydon_pipelines.turbine.fitting.scada import read_scada, write_power_curve

    if args.output and args.output.resolve() == args.file.resolve():
        raise InputError(f"--output would overwrite the records in {args.file}. Choose another file.")
    scada = read_scada(args.file, settings_or_defaults(args).files)
    dropped = ", ".join(f"{count:,} {reason}" for reason, count in scada.dropped.items() if count) or "none"
    tally = f"Kept {scada.records.wind_ms.size:,} records; dropped {dropped}."
    try:
        fit, errors = fit_power_surface(scada.records), cross_validate(scada.records)
    except InputError as error:
        raise InputError(f"{args.file}: {error}. {tally}") from None
    if args.output:
        write_power_curve(fit, args.output)

    print(tally)
    _print_curve(fit)
    print(
        f"Held-back RMSE over {FOLDS} folds: local regression {errors.local_regression_kw:,.1f} kW, "
        f"method of bins {errors.bins_kw:,.1f} kW."
    )
    if not scada.has_yaw:
        logger.warning(f"{args.file} has no yaw_deg: the whole effect of yaw is the cosine law's.")
    _warn_if_short_of_rated(fit)
    if args.output:
        print(f"Wrote {args.output}. Name it as turbine.power_curve in farm.toml.")
    else:
        print("Add --output CSV to keep the curve.")


def _print_curve(fit: "PowerFit") -> None:
    surface = fit.surface
    shown = [surface.yaw_deg.tolist().index(yaw) for yaw in SHOWN_YAW_DEG]
    rows = [
        [wind, *(f"{power[at]:.0f}{'' if is_fitted[at] else '*'}" for at in shown)]
        for wind, power, is_fitted in zip(
            surface.wind_ms.tolist(), surface.values, fit.is_fitted, strict=True
        )
        if wind.is_integer()
    ]
    print_table(["wind_speed_ms", *(f"kW at {yaw}" for yaw in SHOWN_YAW_DEG)], rows)
    print(
        f"* Data is thin, so the cosine law is used: at {(~fit.is_fitted).sum():,} of {fit.is_fitted.size:,} "
        f"nodes from {surface.yaw_deg[0]:g} to {surface.yaw_deg[-1]:g} degrees."
    )


def _warn_if_short_of_rated(fit: "PowerFit") -> None:
    import numpy as np

    last_ms = fit.surface.wind_ms[-1]
    before, last = fit.surface.at(np.array([last_ms - 1, last_ms]), np.zeros(1))
    if last - before > _STILL_RISING * last:
        logger.warning(
            f"the records end at {last_ms:g} m/s with power still rising. Add rows up to rated power to the "
            f"curve, or its last value, {last:,.0f} kW, will pass for rated power."
        )
