"""Assembles a workspace's definitions, and nothing else."""

import dagster as dg

from posydon_pipelines.definitions.automation import daily_schedule, inbox_sensor
from posydon_pipelines.definitions.backtest_assets import backtest_assets
from posydon_pipelines.definitions.feed_assets import feed_assets
from posydon_pipelines.definitions.jobs import backtest_job, compare_job, daily_plan_job, inbox_job
from posydon_pipelines.definitions.live_assets import live_plan_asset, published_results_asset
from posydon_pipelines.definitions.partitions import daily_partitions
from posydon_pipelines.definitions.resources import WorkspaceResource
from posydon_pipelines.workspace import Workspace


def build_definitions(workspace: Workspace) -> dg.Definitions:
    """Return the assets, jobs, schedule and sensor. Only a live farm has the live plan."""
    days = daily_partitions(workspace)
    is_live = workspace.settings.farm.mode == "live"
    return dg.Definitions(
        assets=[
            feed_assets(days),
            *backtest_assets(days),
            *([live_plan_asset(days)] if is_live else []),
            published_results_asset(["run_kpis", "live_plan"] if is_live else ["run_kpis"]),
        ],
        jobs=[backtest_job, compare_job, inbox_job, *([daily_plan_job] if is_live else [])],
        schedules=[daily_schedule(workspace)],
        sensors=[inbox_sensor(workspace)],
        resources={
            "workspace": WorkspaceResource(folder=str(workspace.root), overrides=list(workspace.overrides)),
            "io_manager": dg.mem_io_manager,  # steps pass data through the warehouse alone
        },
        executor=dg.in_process_executor,
    )
