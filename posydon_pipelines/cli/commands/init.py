"""Create a workspace with a commented farm.toml."""

import argparse

from posydon_pipelines.cli.options import workspace_folder

_NEXT_STEP = {
    "farm": "edit farm.toml, fill in the tables in templates/, then `posydon ingest` them and your feeds",
    "demo": "posydon run --workspace {folder}",
    "paper": "posydon fetch paper --workspace {folder}, or `posydon ingest` the paper's two files",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument(
        "--case",
        choices=list(_NEXT_STEP),
        default="farm",
        help="your own farm (default), the synthetic demo site, or the paper's case",
    )
    parser.add_argument("--turbines", type=int, metavar="N", help="turbines of the simulated farm")


def execute(args: argparse.Namespace) -> None:
    """Write the settings, the inbox and the templates; an existing farm.toml is never overwritten."""
    from posydon_pipelines.scaffold import create_workspace

    folder = workspace_folder(args)
    workspace = create_workspace(folder, args.case, args.turbines, args.overrides)
    print(f"Created {workspace.root}\nNext: {_NEXT_STEP[args.case].format(folder=folder)}")
