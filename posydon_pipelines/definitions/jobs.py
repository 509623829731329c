"""Jobs: a backtest, a live day, a comparison, and loading the inbox."""

import dagster as dg
from pydantic import Field

from posydon_pipelines.backtest.comparison import PAPER_STRATEGIES, compare
from posydon_pipelines.definitions.resources import WorkspaceResource
from posydon_pipelines.ingest.inbox import empty_inbox

_PUBLISHED = dg.AssetSelection.assets("published_results")

backtest_job = dg.define_asset_job(
    "backtest",
    selection=dg.AssetSelection.assets("run_kpis", "farm_state").upstream() | _PUBLISHED,
    description="Plan and play a range of days on the simulated farm.",
)
daily_plan_job = dg.define_asset_job(
    "daily_plan",
    selection=dg.AssetSelection.assets("live_plan").upstream() | _PUBLISHED,
    description="Load the feeds, plan the live farm and publish.",
)


class CompareConfig(dg.Config):
    """The flags of ``posydon compare``."""

    strategies: list[str] = Field(default=list(PAPER_STRATEGIES))
    seeds: int = 10
    baseline: str | None = None
    scheduler: str | None = Field(default=None, description="Address of a Dask scheduler.")


@dg.op
def run_backtests(
    context: dg.OpExecutionContext, config: CompareConfig, workspace: WorkspaceResource
) -> None:
    """Finish each strategy's run on each seed, and attach the paired intervals."""
    result = compare(workspace.open(), config.strategies, config.seeds, config.baseline, config.scheduler)
    records = [dg.TableRecord(row) for row in result.intervals.iter_rows(named=True)]
    context.add_output_metadata(
        {"intervals": dg.MetadataValue.table(records), "basis": result.kpis["basis"][0]}
    )


@dg.job(name="compare")
def compare_job() -> None:
    """Backtest strategies on the same weather and lives."""
    run_backtests()


@dg.op
def load_files(context: dg.OpExecutionContext, workspace: WorkspaceResource) -> None:
    """Load the complete files, and set bad ones aside in inbox/rejected with the reason."""
    farm = workspace.open()
    with farm.session() as db:
        context.add_output_metadata(vars(empty_inbox(db, farm.inbox, farm.settings)))


@dg.job(name="ingest_inbox")
def inbox_job() -> None:
    """Load what has landed in the inbox."""
    load_files()
