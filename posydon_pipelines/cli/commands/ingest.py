"""Load feeds and the operator's tables, recognising each file by its content.

If one file is bad, none is loaded. Loading a file again changes nothing.
"""

import argparse
from pathlib import Path

from posydon_pipelines.cli.options import open_workspace, utc_time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="later files correct earlier ones"
    )
    parser.add_argument(
        "--issued",
        type=utc_time,
        metavar="TIME",
        help="issue time of Open-Meteo replies, in UTC unless it has an offset",
    )
    parser.add_argument(
        "--replace", action="store_true", help="first take out what earlier files of the same name gave"
    )


def execute(args: argparse.Namespace) -> None:
    """Load the files and print a line on each."""
    from posydon_pipelines.ingest import ingest_files

    workspace = open_workspace(args)
    with workspace.session() as db:
        reports = ingest_files(db, args.files, workspace.settings, args.issued, replace=args.replace)
    for report in reports:
        print(report.summary)
