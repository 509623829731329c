"""The backtests' costs: means, paired differences and causes."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.intervals import METRICS, paired_intervals
from posydon_pipelines.report.charts import comparison as charts
from posydon_pipelines.report.charts.canvas import Image
from posydon_pipelines.report.selection import Study
from posydon_pipelines.warehouse import Database

_RANKED_BY = "life_adjusted_cost_usd"
_LOST_ENERGY = {
    "yaw": "Yaw",
    "parking": "Parking",
    "repair": "Repair",
    "weather_wait": "Weather wait",
    "failure": "Failure",
}
_CHARGES = {
    "preventive_fee": "Preventive fees",
    "corrective_fee": "Corrective fees",
    "crew": "Crew hours",
    "overtime": "Overtime",
    "vessel": "Vessel hire",
}
_SHARES = {
    "time_availability": "Time-based availability",
    "production_availability": "Production-based availability",
    "vessel_utilisation": "Days with a vessel",
    "crew_utilisation": "Paid crew hours at work",
}


@dataclass(frozen=True)
class ComparisonSection:
    """A study's results. Each table maps a row's label to a value for each strategy, in the study's order.

    Attributes:
        lead_means: The lead strategy's mean KPIs.
        verdict: The cheapest strategy's row of `paired_intervals` against the next cheapest, if there is one.
        metrics: Rows of `paired_intervals` against the lead strategy.
        shares: Mean availability and utilisation.
        cost_usd: Mean cost by cause.
        lost_mwh: Mean energy lost by cause.
    """

    lead_means: dict[str, Any]
    verdict: dict[str, Any] | None
    metrics: dict[str, list[dict[str, Any]]]
    shares: dict[str, list[float | None]]
    cost_usd: dict[str, list[float]]
    lost_mwh: dict[str, list[float]]
    means_chart: Image | None
    differences_chart: Image | None
    causes_chart: Image


def read_comparison(db: Database, study: Study) -> ComparisonSection:
    """Sum each run over the study's common days, and compare the strategies seed by seed."""
    order = pl.col("strategy").cast(pl.Enum(study.strategies))
    kpis = runs.kpis(db, study.run_ids, study.last_date).sort(order, "seed")
    means = kpis.group_by("strategy", maintain_order=True).agg(pl.col(*METRICS, *_SHARES).mean())
    intervals = paired_intervals(kpis, study.lead.strategy)
    costs, has_rivals = intervals.filter(metric=_RANKED_BY), len(study.strategies) > 1
    causes = db.query("report_causes", run_ids=study.run_ids, last_date=study.last_date, seeds=study.seeds)
    cost_usd, lost_mwh = (_by_cause(causes, column, study.strategies) for column in ("cost_usd", "lost_mwh"))
    labels = {cause: f"Revenue lost: {label.lower()}" for cause, label in _LOST_ENERGY.items()} | _CHARGES
    return ComparisonSection(
        lead_means=means.filter(strategy=study.lead.strategy).row(0, named=True),
        verdict=verdict(kpis),
        metrics={label: intervals.filter(metric=metric).to_dicts() for metric, label in METRICS.items()},
        shares={label: means[column].to_list() for column, label in _SHARES.items()},
        cost_usd={label: cost_usd[cause] for cause, label in labels.items()},
        lost_mwh={label: lost_mwh[cause] for cause, label in _LOST_ENERGY.items()},
        means_chart=charts.mean_costs(costs) if has_rivals else None,
        differences_chart=charts.cost_differences(costs) if has_rivals else None,
        causes_chart=charts.cost_by_cause(study.strategies, cost_usd),
    )


def verdict(kpis: pl.DataFrame) -> dict[str, Any] | None:
    """Pair the two cheapest strategies that a farm could follow, which rules out ``foresight``."""
    usable = kpis.filter(pl.col("strategy") != "foresight")
    means = usable.group_by("strategy", maintain_order=True).agg(pl.col(_RANKED_BY).mean())
    if means.height < 2:
        return None
    best, second = means.sort(_RANKED_BY, maintain_order=True)["strategy"].head(2)
    return paired_intervals(usable, second).filter(metric=_RANKED_BY, strategy=best).row(0, named=True)


def _by_cause(causes: pl.DataFrame, column: str, strategies: list[str]) -> dict[str, list[float]]:
    """The ledger has no row for a cause that cost nothing."""
    found = {(cause, name): value for cause, name, value in causes.select("cause", "strategy", column).rows()}
    return {
        cause: [found.get((cause, name), 0.0) for name in strategies] for cause in _LOST_ENERGY | _CHARGES
    }
