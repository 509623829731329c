"""The days that a workspace's assets are partitioned by."""

from datetime import date, timedelta

import dagster as dg

from posydon_pipelines.backtest.loading import first_day
from posydon_pipelines.clock import utc_now
from posydon_pipelines.workspace import Workspace

ONE_RUN = dg.BackfillPolicy.single_run()
"""A range of days is one run, in which each asset loops over the days itself."""


def daily_partitions(workspace: Workspace) -> dg.DailyPartitionsDefinition:
    """Return the backtest's days or, for a live farm, the days from its first feeds until tomorrow."""
    settings, today = workspace.settings, utc_now().date()
    start = settings.backtest.start
    if start is None:
        with workspace.warehouse.reader() as db:
            start = first_day(db, settings) or today
    if settings.farm.mode == "live":
        start = min(start, today - timedelta(days=settings.live.catch_up_days + 1))
        return dg.DailyPartitionsDefinition(str(start), timezone=settings.site.timezone, end_offset=2)
    end = start + timedelta(days=settings.backtest.days)
    # Dagster stops at today unless told to go on, and a synthetic backtest may run past it.
    return dg.DailyPartitionsDefinition(str(start), str(end), end_offset=max((end - today).days + 1, 0))


def selected_days(context: dg.AssetExecutionContext) -> list[date]:
    """Return the run's days, in order."""
    return [date.fromisoformat(key) for key in context.partition_keys]


def range_tags(first: date, last: date) -> dict[str, str]:
    """Return the tags that make a run cover a range of days."""
    return {
        "dagster/asset_partition_range_start": str(first),
        "dagster/asset_partition_range_end": str(last),
    }
