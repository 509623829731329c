"""Arguments that several commands share. Importing this module stays cheap, for ``--help``."""

import argparse
import os
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from posydon_pipelines.settings import Settings
    from posydon_pipelines.workspace import Workspace

STRATEGY_HELP = "posydon, stochos, det, tbs, corrective, hazard or foresight"
RUN_FLAGS = {"strategy": "planning.strategy", "seed": "planning.seed"}


def add_workspace_options(parser: argparse.ArgumentParser) -> None:
    """Add ``--workspace`` and ``--set``."""
    parser.add_argument(
        "--workspace",
        metavar="DIR",
        type=Path,
        default=os.environ.get("POSYDON_WORKSPACE") or None,
        help="the workspace folder (default: POSYDON_WORKSPACE, else the current folder)",
    )
    parser.add_argument(
        "--set",
        dest="overrides",
        metavar="SECTION.KEY=VALUE",
        action="append",
        default=[],
        help="override one setting for this call; may be repeated",
    )


def add_run_options(parser: argparse.ArgumentParser) -> None:
    """Add the flags that name a run; `RUN_FLAGS` gives the settings that they override."""
    parser.add_argument("--strategy", metavar="S", help=f"{STRATEGY_HELP} (default: planning.strategy)")
    parser.add_argument("--seed", type=int, metavar="N", help="the run's seed (default: planning.seed)")


def add_days_option(parser: argparse.ArgumentParser, default: int | None = None) -> None:
    """Add ``--days``, which overrides ``backtest.days``."""
    parser.add_argument(
        "--days",
        type=int,
        default=default,
        metavar="N",
        help=f"days from the start (default: {default or 'backtest.days'})",
    )


def workspace_folder(args: argparse.Namespace) -> Path:
    """Return the folder that the arguments name."""
    return Path(args.workspace or ".")


def open_workspace(args: argparse.Namespace, **flags: str) -> "Workspace":
    """Open the workspace. ``flags`` maps an argument's name to the setting that it overrides."""
    from posydon_pipelines.workspace import Workspace

    given = {setting: getattr(args, flag) for flag, setting in flags.items()}
    from_flags = [f"{setting}={value}" for setting, value in given.items() if value is not None]
    return Workspace.open(workspace_folder(args), [*args.overrides, *from_flags])


def settings_or_defaults(args: argparse.Namespace) -> "Settings":
    """Return the workspace's settings or, where none is named or present, the defaults."""
    from posydon_pipelines.settings.loading import build_settings
    from posydon_pipelines.workspace import SETTINGS_FILE

    if args.workspace or Path(SETTINGS_FILE).is_file():
        return open_workspace(args).settings
    return build_settings({}, args.overrides, folder=Path.cwd())


def iso_date(text: str) -> date:
    """Parse a date argument."""
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 1900 <= day.year <= 2200:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2025-01-31")
    return day


def utc_time(text: str) -> datetime:
    """Parse a time argument to naive UTC, which it is already unless it has an offset."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a time such as 2025-01-31T04:30") from None
    iso_date(moment.date().isoformat())
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
