"""The assets of a backtest: scenarios, F-tables, the day-by-day loop, and KPIs."""

from collections.abc import Iterator
from datetime import date

import dagster as dg

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.loading import load_backtest
from posydon_pipelines.backtest.stored_ensembles import StoredEnsembles
from posydon_pipelines.definitions.partitions import ONE_RUN, selected_days
from posydon_pipelines.definitions.resources import WorkspaceResource

_YESTERDAYS_STATE = dg.AssetDep(
    "farm_state", partition_mapping=dg.TimeWindowPartitionMapping(start_offset=-1, end_offset=-1)
)
# Only the state declares its dependency on yesterday: Dagster would take any other for a cycle.
_LOOP = [
    dg.AssetSpec(
        "rul_posteriors",
        deps=["f_tables"],
        description="Bayesian posterior of each turbine's simulated signal, and its remaining life.",
    ),
    dg.AssetSpec(
        "schedules",
        deps=["rul_posteriors", "f_tables", "scenarios"],
        description="The solver's plan: `maintenance_schedule`, `maintenance_outlook`, `yaw_schedule`.",
    ),
    dg.AssetSpec(
        "outcomes",
        deps=["schedules"],
        description="The plan played against the weather and simulated lives: `outcomes`, `cost_ledger`.",
    ),
    dg.AssetSpec(
        "farm_state",
        deps=["outcomes", _YESTERDAYS_STATE],
        description="Each simulated turbine at the day's end, from which the next day starts.",
    ),
]


def backtest_assets(partitions: dg.DailyPartitionsDefinition) -> list[dg.AssetsDefinition]:
    """Define the assets over a workspace's days."""

    @dg.asset(
        deps=["buoy_feed", "nwp_feed", "pjm_feed"],
        partitions_def=partitions,
        backfill_policy=ONE_RUN,
    )
    def scenarios(
        context: dg.AssetExecutionContext, workspace: WorkspaceResource
    ) -> dg.MaterializeResult[None]:
        """Wind, waves and price from a temporal Gaussian process: a row per seed, day, scenario and hour."""
        farm = workspace.open()
        with farm.session() as db:
            drawn = StoredEnsembles(
                db, load_backtest(db, farm.settings), selected_days(context)
            ).derive_scenarios()
        planning = farm.settings.planning
        return dg.MaterializeResult(
            metadata={"days_drawn": drawn, "scenarios": planning.scenarios, "seed": planning.seed}
        )

    @dg.asset(deps=[scenarios], partitions_def=partitions, backfill_policy=ONE_RUN)
    def f_tables(
        context: dg.AssetExecutionContext, workspace: WorkspaceResource
    ) -> dg.MaterializeResult[None]:
        """Wear and yaw-dependent power: a row per seed, day, scenario, period and yaw level."""
        farm = workspace.open()
        with farm.session() as db:
            days = StoredEnsembles(
                db, load_backtest(db, farm.settings), selected_days(context)
            ).derive_f_tables()
        return dg.MaterializeResult(
            metadata={"days_tabulated": days, "exponent": farm.settings.wear.exponent}
        )

    @dg.multi_asset(specs=_LOOP, partitions_def=partitions, backfill_policy=ONE_RUN)
    def daily_loop(
        context: dg.AssetExecutionContext, workspace: WorkspaceResource
    ) -> Iterator[dg.MaterializeResult[None]]:
        farm = workspace.open()
        with farm.session() as db:
            run_id = runs.advance(db, load_backtest(db, farm.settings), selected_days(context))
            metadata = db.query("solve_summary", run_id=run_id).row(0, named=True)
        for spec in _LOOP:
            yield dg.MaterializeResult(asset_key=spec.key, metadata=metadata)

    return [scenarios, f_tables, daily_loop, run_kpis]


@dg.asset(deps=["outcomes"])
def run_kpis(workspace: WorkspaceResource) -> dg.MaterializeResult[None]:
    """Costs, losses and availability summed from the ledger: `run_kpis`, `monthly_kpis`, `turbine_kpis`."""
    farm = workspace.open()
    with farm.session() as db:
        return dg.MaterializeResult(
            metadata=runs.current_kpis(db, load_backtest(db, farm.settings), date.max)
        )
