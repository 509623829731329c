"""Solve one day file and print the plan as JSON."""

import argparse
import math
from pathlib import Path
from typing import TYPE_CHECKING

from posydon_pipelines.errors import InputError

if TYPE_CHECKING:
    from posydon_solver import Day


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the day file and the solver's options."""
    parser.add_argument("day", type=Path, metavar="DAY.json", help="the day to plan")
    parser.add_argument(
        "--formulation",
        choices=("compact", "paper"),
        default="compact",
        help="compact, the fast path (default), or paper, the model as printed",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        default=60.0,
        metavar="S",
        help="seconds after which the best plan so far is printed (default: 60)",
    )
    parser.add_argument("--mps", type=Path, metavar="FILE", help="also write the printed model as MPS")


def execute(args: argparse.Namespace) -> None:
    """Read the day, export it if asked, and print its plan."""
    from posydon_solver import DayFileError, plan_to_json, read_day, solve

    if not 0 <= args.time_limit < math.inf:
        raise InputError(f"--time-limit must be a number of seconds from 0 up, not {args.time_limit:g}")
    try:
        day = read_day(args.day)
    except DayFileError as error:
        raise InputError(str(error)) from None
    if args.mps is not None:
        _export(day, args.day, args.mps)
    print(plan_to_json(solve(day, args.formulation, args.time_limit)))


def _export(day: "Day", day_path: Path, mps_path: Path) -> None:
    from posydon_solver.paper import ModelTooLargeError, write_mps

    try:
        if mps_path.exists() and mps_path.samefile(day_path):
            raise InputError(f"--mps {mps_path} is the day file itself; choose another name")
        write_mps(day, mps_path)
    except ModelTooLargeError as error:
        raise InputError(f"{day_path}: {error}") from None
    except OSError as error:
        raise InputError(f"--mps {mps_path} cannot be written ({error.strerror}); check the path") from None
