"""Plan one day of the live farm, print it in local time, and write it as CSV."""

import argparse

from posydon_pipelines.cli.options import RUN_FLAGS, add_run_options, iso_date, open_workspace, utc_time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument("--date", type=iso_date, metavar="D", help="the day to plan (default: today)")
    parser.add_argument(
        "--as-of",
        type=utc_time,
        metavar="TIME",
        help="use only what was known then; UTC without an offset (default: now, or a past day's start)",
    )
    add_run_options(parser)


def execute(args: argparse.Namespace) -> None:
    """Store the plan as a new revision if anything has changed, and show it."""
    workspace = open_workspace(args, **RUN_FLAGS)

    from posydon_pipelines.cli.plan_text import plan_lines
    from posydon_pipelines.live.day_plan import publish_plan

    handout = publish_plan(workspace, args.date, args.as_of)
    print("\n".join(plan_lines(handout, workspace.settings.site)))
    print(f"\nWritten as {workspace.plans / handout.header['run_id']}-{{tasks,yaw,outlook}}.csv")
