"""Means over seeds, and paired differences from a baseline, with 95 % Student intervals."""

import math

import polars as pl
from scipy.special import stdtrit

METRICS = {
    "total_cost_usd": "Total cost, USD",
    "life_adjusted_cost_usd": "Life-adjusted cost, USD",
    "revenue_loss_usd": "Revenue loss, USD",
    "production_loss_mwh": "Production loss, MWh",
    "downtime_h": "Downtime, h",
    "maintenance_outages": "Maintenance outages",
    "corrective_outages": "Of which corrective",
    "vessel_days": "Vessel days",
}
"""The columns of ``run_kpis`` that are compared: those of Tables II and III, and two more."""


def paired_intervals(kpis: pl.DataFrame, baseline: str) -> pl.DataFrame:
    """Summarise runs, given a row for each strategy and seed.

    Returns:
        A row for each metric and strategy, with its ``mean`` and the ``difference`` from the baseline on the
        same seeds. ``mean_margin`` and ``difference_margin`` are half-widths, null on one seed.
    """
    values = kpis.select("strategy", "seed", pl.col(METRICS).cast(pl.Float64)).unpivot(
        index=["strategy", "seed"], variable_name="metric"
    )
    reference = values.filter(strategy=baseline).select("metric", "seed", reference="value")
    pairs = values.join(reference, on=["metric", "seed"], maintain_order="left")
    rows = []
    for (metric, strategy), group in pairs.group_by("metric", "strategy", maintain_order=True):
        mean, mean_margin = _interval(group["value"])
        difference, difference_margin = _interval(group["value"] - group["reference"])
        baseline_mean, _ = _interval(group["reference"])
        rows.append(
            {
                "metric": metric,
                "strategy": strategy,
                "baseline": baseline,
                "seeds": group.height,
                "mean": mean,
                "mean_margin": mean_margin,
                "difference": difference,
                "difference_margin": difference_margin,
                "difference_pct": 100 * difference / abs(baseline_mean) if baseline_mean else None,
            }
        )
    optional = dict.fromkeys(("mean_margin", "difference_margin", "difference_pct"), pl.Float64)
    return pl.DataFrame(rows, schema_overrides=optional)


def _interval(series: pl.Series) -> tuple[float, float | None]:
    values = series.to_numpy()
    if len(values) < 2:
        return float(values.mean()), None
    standard_error = values.std(ddof=1) / math.sqrt(len(values))
    return float(values.mean()), float(stdtrit(len(values) - 1, 0.975) * standard_error)
