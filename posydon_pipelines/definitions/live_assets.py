"""The live farm's plan, and the snapshot that analysts read."""

from collections.abc import Iterator

import dagster as dg

from posydon_pipelines.definitions.partitions import ONE_RUN, selected_days
from posydon_pipelines.definitions.resources import WorkspaceResource
from posydon_pipelines.live.day_plan import publish_plans


def live_plan_asset(partitions: dg.DailyPartitionsDefinition) -> dg.AssetsDefinition:
    """Define the asset over a workspace's days."""

    @dg.asset(
        deps=["buoy_feed", "nwp_feed", "pjm_feed"],
        partitions_def=partitions,
        backfill_policy=ONE_RUN,
        check_specs=[
            dg.AssetCheckSpec("no_warnings", asset="live_plan", description="The plan rests on sound data.")
        ],
    )
    def live_plan(
        context: dg.AssetExecutionContext, workspace: WorkspaceResource
    ) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        """The real farm's tasks and yaw, from its own readings and work log. View `live_plans`."""
        handout = publish_plans(workspace.open(), selected_days(context))
        header, tasks = handout.header, handout.tasks["start_local", "turbine"].rows()
        yield dg.MaterializeResult(
            metadata={
                "run_id": header["run_id"],
                "status": header["status"],
                "tasks": [f"{time:%H:%M} {turbine}" for time, turbine in tasks],
                "backlog": handout.backlog,
            }
        )
        yield dg.AssetCheckResult(
            passed=not header["warnings"], description=header["warnings"], severity=dg.AssetCheckSeverity.WARN
        )

    return live_plan


def published_results_asset(upstream: list[str]) -> dg.AssetsDefinition:
    """Define the last asset of every job."""

    @dg.asset(deps=upstream)
    def published_results(workspace: WorkspaceResource) -> dg.MaterializeResult[None]:
        """A snapshot of the warehouse for `posydon sql` and DuckDB shells, which never block a run."""
        warehouse = workspace.open().warehouse
        warehouse.publish()
        return dg.MaterializeResult(
            metadata={
                "path": dg.MetadataValue.path(warehouse.results),
                "size_mb": round(warehouse.results.stat().st_size / 1e6, 1),
            }
        )

    return published_results
