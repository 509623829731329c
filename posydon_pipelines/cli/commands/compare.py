"""Backtest strategies on the same weather and lives, and print means with paired 95 % intervals."""

import argparse
import sys

from posydon_pipelines.cli.options import STRATEGY_HELP, add_days_option, open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument(
        "--strategies", metavar="A,B", help=f"any of {STRATEGY_HELP} (default: the paper's four)"
    )
    parser.add_argument("--baseline", metavar="S", help="the strategy to compare with (default: the first)")
    parser.add_argument(
        "--seeds", type=int, default=10, metavar="N", help="how many, from planning.seed up (default: 10)"
    )
    add_days_option(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler to send the backtests to")
    parser.add_argument("--jobs", type=int, metavar="N", help="local processes (default: one per core)")
    parser.add_argument("--format", choices=["table", "csv", "json"], default="table")


def execute(args: argparse.Namespace) -> None:
    """Finish the runs and print the comparison."""
    workspace = open_workspace(args, days="backtest.days")

    from posydon_pipelines.backtest.comparison import PAPER_STRATEGIES, compare
    from posydon_pipelines.cli.summaries import comparison_lines
    from posydon_pipelines.formats import WRITERS

    names = (
        [name.strip().lower() for name in args.strategies.split(",")] if args.strategies else PAPER_STRATEGIES
    )
    result = compare(workspace, names, args.seeds, args.baseline, args.scheduler, args.jobs)
    if args.format == "table":
        print("\n".join(comparison_lines(result)))
    else:
        WRITERS[args.format](sys.stdout, result.intervals.columns, result.intervals.iter_rows())
