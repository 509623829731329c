"""Run a rolling backtest through the Dagster assets, resuming where it stopped, and print its KPIs."""

import argparse

from posydon_pipelines.cli.options import RUN_FLAGS, add_days_option, add_run_options, open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    add_run_options(parser)
    add_days_option(parser)


def execute(args: argparse.Namespace) -> None:
    """Materialise the backtest's days."""
    workspace = open_workspace(args, **RUN_FLAGS, days="backtest.days")

    from posydon_pipelines.cli.summaries import kpi_lines
    from posydon_pipelines.definitions.launch import run_backtest

    print("\n".join(kpi_lines(run_backtest(workspace))))
