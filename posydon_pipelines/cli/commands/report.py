"""Write the latest plan and the backtests' results as one HTML file that works offline."""

import argparse
from pathlib import Path

from posydon_pipelines.cli.options import open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help="where to write (default: the workspace's reports/report.html)",
    )
    parser.add_argument(
        "--run", metavar="RUN_ID", help="the backtest or live plan to show (default: the latest plan)"
    )


def execute(args: argparse.Namespace) -> None:
    """Write the report and print its path."""
    workspace = open_workspace(args)

    from posydon_pipelines.report import write_report

    print(write_report(workspace, args.output, args.run))
