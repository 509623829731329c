"""Run a read-only query on the published results."""

import argparse
import sys

from posydon_pipelines.cli.options import open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument("query", help='for example "FROM run_kpis" or "SHOW TABLES"; - reads standard input')
    parser.add_argument(
        "--format", choices=["table", "csv", "json"], default="table", help="json is a list of row objects"
    )


def execute(args: argparse.Namespace) -> None:
    """Print the query's rows."""
    from posydon_pipelines.cli.output import print_table
    from posydon_pipelines.formats import WRITERS
    from posydon_pipelines.warehouse.user_query import user_rows

    query = sys.stdin.read() if args.query == "-" else args.query
    with open_workspace(args).warehouse.reader() as db, user_rows(db, query) as (columns, rows):
        if args.format == "table":
            print_table(columns, rows)
        else:
            WRITERS[args.format](sys.stdout, columns, rows)
