"""Fit the degradation settings to your components' histories.

FILE has the columns unit, time (since the unit was new) and value. Units that have not failed count too.
The output is TOML to paste into farm.toml, with a leave-one-unit-out check in its comments.
"""

import argparse
import logging
import math
from pathlib import Path
from typing import TYPE_CHECKING

from posydon_pipelines.cli.options import settings_or_defaults
from posydon_pipelines.errors import InputError

if TYPE_CHECKING:
    from posydon_pipelines.turbine.fitting.life_checks import LeftOut

logger = logging.getLogger(__name__)

UNITS_PER_DAY = {"seconds": 86400.0, "minutes": 1440.0, "hours": 24.0, "days": 1.0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the file, the threshold and the unit of time."""
    parser.add_argument("file", metavar="FILE", type=Path, help="the histories")
    parser.add_argument("--threshold", metavar="X", type=float, required=True, help="the value at failure")
    unit = parser.add_mutually_exclusive_group()
    unit.add_argument("--time-unit", choices=UNITS_PER_DAY, default="days", help="default: days")
    unit.add_argument(
        "--units-per-day", metavar="N", type=float, help="for cycles and the like: how many make a day's wear"
    )


def execute(args: argparse.Namespace) -> None:
    """Print the settings and their check, and warn where the model does not fit."""
    from posydon_pipelines.turbine.fitting.histories import read_histories
    from posydon_pipelines.turbine.fitting.life_checks import leave_one_out, misfits
    from posydon_pipelines.turbine.fitting.priors import fit_priors

    per_day = UNITS_PER_DAY[args.time_unit] if args.units_per_day is None else args.units_per_day
    if not 1e-9 <= per_day <= 1e12:
        raise InputError("--units-per-day must be a number from 1e-9 to 1e12.")
    if not math.isfinite(args.threshold):
        raise InputError("--threshold must be a finite number.")
    histories = read_histories(args.file, settings_or_defaults(args).files, per_day, args.threshold)
    try:
        priors = fit_priors(histories, args.threshold)
    except InputError as error:
        raise InputError(f"{args.file}: {error}.") from None

    failed = sum(history.failure_age_days(args.threshold) is not None for history in histories)
    print(f"# Fitted to {len(histories)} units: {failed} failed, {len(histories) - failed} censored.")
    print(f"# Mean life: {priors.mean_life_days:,.6g} days. If that is far off, check --time-unit.")
    print("[degradation]")
    # Levels are rounded against the rise to the threshold, which may be small beside their size.
    decimals = 6 - math.floor(math.log10(priors.threshold - priors.level_mean))
    for name, value in priors.model_dump().items():
        rounded = float(f"{value:.6g}") if name.endswith("_day") else round(value, decimals) + 0.0
        print(f"{name} = {rounded}")
    _print_check(leave_one_out(histories, args.threshold))
    if found := misfits(histories, priors):
        logger.warning(
            f"the linear model does not fit: {'; '.join(found)}. Do not trust its remaining lives. "
            "Try a transformed signal, such as its logarithm, or only the stage in which it rises."
        )


def _print_check(check: "LeftOut") -> None:
    import numpy as np

    from posydon_pipelines.turbine.fitting.life_checks import INTERVAL

    if not check.signal_covered.size:
        print("# Too few units to leave one out: these settings are unchecked.")
        return
    print(f"# Leaving one unit out at a time, {INTERVAL:.0%} intervals held:")
    for what, covered in (("last reading", check.signal_covered), ("remaining life", check.life_covered)):
        if covered.size:
            print(f"#   the {what} in {covered.sum():.0f} of {covered.size} cases ({covered.mean():.0%})")
    if check.life_error.size:
        error = np.median(np.abs(check.life_error))
        print(f"# Median error of the predicted failure time: {error:.1%} of life.")
