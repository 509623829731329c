"""Download a source's feeds and ingest them.

Without --start, this takes the latest data. The files are kept in the workspace's downloads/ folder.
PJM needs a key in PJM_API_KEY.
"""

import argparse

from posydon_pipelines.cli.options import iso_date, open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("source", metavar="SOURCE", help="paper, ndbc, open-meteo or pjm")
    parser.add_argument("--start", type=iso_date, metavar="DATE", help="first day of the history to fetch")
    parser.add_argument("--end", type=iso_date, metavar="DATE", help="its last day (default: today)")


def execute(args: argparse.Namespace) -> None:
    """Download first, then take the workspace's lock only to load."""
    from posydon_pipelines.ingest import fetch_source, ingest_files

    workspace = open_workspace(args)
    paths = fetch_source(args.source, workspace.settings, workspace.downloads, args.start, args.end)
    with workspace.session() as db:
        reports = ingest_files(db, paths, workspace.settings)
    print("\n".join(report.summary for report in reports))
