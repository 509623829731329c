"""Serve Dagster's UI, schedule and sensor for this workspace on 127.0.0.1."""

import argparse

from posydon_pipelines.cli.options import open_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument("--port", type=int, default=3000, help="default: 3000")


def execute(args: argparse.Namespace) -> None:
    """Hand the process over to Dagster, until Ctrl-C."""
    workspace = open_workspace(args)

    from posydon_pipelines.definitions.launch import serve_ui

    serve_ui(workspace, args.port)
