"""Write a stored day as a day file for `solve`, or a simulated farm's history as an operator's tables."""

import argparse
from pathlib import Path

from posydon_pipelines.cli.options import RUN_FLAGS, add_run_options, iso_date, open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument(
        "what",
        choices=["day", "live-day", "tables"],
        help="the day file of a backtest or of a live plan, or a backtest's readings and work log",
    )
    parser.add_argument("output", type=Path, help="the JSON file to write or, for tables, a folder")
    parser.add_argument("--date", type=iso_date, required=True, metavar="D", help="the planning day")
    add_run_options(parser)


def execute(args: argparse.Namespace) -> None:
    """Export from the run that the settings and flags name."""
    workspace = open_workspace(args, **RUN_FLAGS)

    from posydon_pipelines.backtest import export
    from posydon_pipelines.backtest.loading import load_backtest
    from posydon_pipelines.files import replacing, write_text
    from posydon_pipelines.live.day_plan import stored_live_day
    from posydon_solver import write_day

    with workspace.warehouse.reader() as db:
        if args.what == "tables":
            tables = export.operator_tables(db, load_backtest(db, workspace.settings), args.date)
            for name, rows in tables.items():
                write_text(args.output / f"simulated_{name}.csv", rows.write_csv(datetime_format="%F %T"))
        else:
            if args.what == "day":
                day = export.stored_day(db, load_backtest(db, workspace.settings), args.date)
            else:
                day = stored_live_day(db, workspace.settings, args.date)
            with replacing(args.output) as partial:
                write_day(day, partial)
    print(f"Wrote {args.output}")
