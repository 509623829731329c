"""Try everything on a synthetic site: a backtest, a comparison of strategies and a report."""

import argparse
import shutil
import sys

from posydon_pipelines.cli.options import add_days_option, workspace_folder
from posydon_pipelines.errors import InputError

DAYS = 60
SEEDS = 3
STRATEGIES = ("posydon", "hazard", "stochos", "tbs")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    add_days_option(parser, default=DAYS)


def execute(args: argparse.Namespace) -> None:
    """Create the workspace unless it is there, and resume whatever an earlier demo left."""
    from posydon_pipelines.backtest.comparison import compare
    from posydon_pipelines.cli.summaries import comparison_lines, kpi_lines
    from posydon_pipelines.definitions.launch import run_backtest
    from posydon_pipelines.report import write_report
    from posydon_pipelines.scaffold import create_workspace
    from posydon_pipelines.workspace import SETTINGS_FILE, Workspace

    folder = workspace_folder(args)
    if not (folder / SETTINGS_FILE).exists():
        create_workspace(folder, "demo", overrides=args.overrides)
    workspace = Workspace.open(folder, [f"backtest.days={args.days}", *args.overrides])
    if not workspace.settings.backtest.synthetic_site:
        raise InputError(f"{workspace.root} is not a demo workspace; name a new folder with --workspace.")
    print(*kpi_lines(run_backtest(workspace)), "", sep="\n", flush=True)
    print(*comparison_lines(compare(workspace, STRATEGIES, SEEDS)), "", sep="\n", flush=True)
    print(f"Report: {write_report(workspace)}")
    print(f"Next:   {_invocation()} ui --workspace {folder}")


def _invocation() -> str:
    """Return the command as it can be typed here: a virtual environment need not be on the path."""
    return "posydon" if shutil.which("posydon") else sys.argv[0]
