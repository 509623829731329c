"""The daily schedule and the inbox sensor. They read the snapshot, so they never wait for a run."""

import hashlib
from datetime import date

import dagster as dg

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.loading import load_backtest
from posydon_pipelines.definitions.feed_assets import FeedConfig
from posydon_pipelines.definitions.jobs import backtest_job, daily_plan_job, inbox_job
from posydon_pipelines.definitions.partitions import range_tags
from posydon_pipelines.ingest.inbox import settled_files
from posydon_pipelines.live.day_plan import first_unplanned_day
from posydon_pipelines.workspace import Workspace

_SENSOR_INTERVAL_S = 10


def daily_schedule(workspace: Workspace) -> dg.ScheduleDefinition:
    """Define the schedule, at ``live.schedule_time`` on the site's clock."""
    is_live = workspace.settings.farm.mode == "live"
    hour, minute = map(int, workspace.settings.live.schedule_time.split(":"))

    @dg.schedule(
        cron_schedule=f"{minute} {hour} * * *",
        job=daily_plan_job if is_live else backtest_job,
        execution_timezone=workspace.settings.site.timezone,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def every_morning(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Fetch, plan any missed days and then today, and publish; or advance a simulated farm by a day."""
        farm = workspace.with_overrides()
        return (
            _live_days(farm, context.scheduled_execution_time.date())
            if is_live
            else _next_simulated_day(farm)
        )

    return every_morning


def _live_days(farm: Workspace, today: date) -> dg.RunRequest:
    with farm.warehouse.reader() as db:
        first = first_unplanned_day(db, farm.settings, today)
    return dg.RunRequest(
        tags=range_tags(first, today), run_config=dg.RunConfig(ops={"feeds": FeedConfig(fetch=True)})
    )


def _next_simulated_day(farm: Workspace) -> dg.RunRequest | dg.SkipReason:
    with farm.warehouse.reader() as db:
        backtest = load_backtest(db, farm.settings)
        position = runs.locate(db, backtest)
    if position.next_date > backtest.dates[-1]:
        return dg.SkipReason(
            "The backtest has reached its end; raise backtest.days and restart `posydon ui`."
        )
    return dg.RunRequest(tags=range_tags(position.next_date, min(position.reached_date, backtest.dates[-1])))


def inbox_sensor(workspace: Workspace) -> dg.SensorDefinition:
    """Define the sensor that watches ``inbox/``."""

    @dg.sensor(
        job=inbox_job,
        minimum_interval_seconds=_SENSOR_INTERVAL_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def inbox() -> dg.RunRequest | dg.SkipReason:
        """Start a load when files in inbox/ have stopped changing."""
        files = settled_files(workspace.inbox, workspace.with_overrides().settings.live.inbox_settle_s)
        if not files:
            return dg.SkipReason("No complete file is waiting.")
        arrivals = [(path.name, path.stat().st_ctime_ns) for path in files]
        return dg.RunRequest(run_key=hashlib.sha256(repr(arrivals).encode()).hexdigest())

    return inbox
