"""The buoy, NWP and PJM assets, with their checks."""

from collections.abc import Iterator

import dagster as dg

from posydon_pipelines.backtest.loading import ready_backtest
from posydon_pipelines.definitions.partitions import ONE_RUN, selected_days
from posydon_pipelines.definitions.resources import WorkspaceResource
from posydon_pipelines.ingest import health
from posydon_pipelines.ingest.daily import fetch_daily
from posydon_pipelines.ingest.inbox import empty_inbox

_FEEDS = {
    "buoy_feed": ("observations", "Measured wind at hub height and wave height: a row per hour."),
    "nwp_feed": ("forecasts", "Forecast wind and waves: a row per issue and hour."),
    "pjm_feed": ("prices", "Day-ahead prices and any forecast of them: a row per hour."),
}
_CHECKS = {
    "freshness": (
        f"The latest measurement or price is at most {health.MAX_MEASUREMENT_AGE_H} h old, and the latest"
        " forecast no older than forecasts.warn_age_hours."
    ),
    "coverage": f"At least {health.MIN_COVERAGE:.0%} of the hours that the days need have a value.",
    "physical_range": f"Values are plausible, and none repeats for {health.STUCK_HOURS} hours.",
}


class FeedConfig(dg.Config):
    """Whether to download the sources in ``fetch.daily`` first, as the daily schedule does."""

    fetch: bool = False


def feed_assets(partitions: dg.DailyPartitionsDefinition) -> dg.AssetsDefinition:
    """Define the three feeds, which are loaded together."""

    @dg.multi_asset(
        specs=[
            dg.AssetSpec(name, description=f"{text} Table `{table}`.", partitions_def=partitions)
            for name, (table, text) in _FEEDS.items()
        ],
        check_specs=[
            dg.AssetCheckSpec(check, asset=name, description=text)
            for name in _FEEDS
            for check, text in _CHECKS.items()
        ],
        backfill_policy=ONE_RUN,
    )
    def feeds(
        context: dg.AssetExecutionContext, config: FeedConfig, workspace: WorkspaceResource
    ) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        farm, days = workspace.open(), selected_days(context)
        with farm.session() as db:
            if config.fetch:
                fetch_daily(db, farm.settings, farm.downloads)
            inbox = empty_inbox(db, farm.inbox, farm.settings)
            if farm.settings.farm.mode == "simulated":
                ready_backtest(db, farm.settings, days)
            states = {
                name: health.feed_health(db, table, days, farm.settings)
                for name, (table, _) in _FEEDS.items()
            }
            metadata = {
                "synthetic": db.value("has_synthetic_feeds"),
                "files_loaded": len(inbox.loaded),
                "files_rejected": len(inbox.rejected),
            }
        for name, state in states.items():
            yield dg.MaterializeResult(asset_key=name, metadata={"rows_in_range": state.rows, **metadata})
            for check, finding in state.findings.items():
                yield dg.AssetCheckResult(
                    asset_key=name,
                    check_name=check,
                    passed=finding.passed,
                    description=finding.detail,
                    severity=dg.AssetCheckSeverity.WARN,
                )

    return feeds
