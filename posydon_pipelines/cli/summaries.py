"""KPIs and comparisons as text."""

from typing import Any

from posydon_pipelines.backtest.comparison import Comparison
from posydon_pipelines.backtest.intervals import METRICS
from posydon_pipelines.cli.output import align


def kpi_lines(kpis: dict[str, Any]) -> list[str]:
    """Lay out one row of ``run_kpis``."""
    rows = [[label, f"{kpis[name]:,.0f}"] for name, label in METRICS.items()]
    for name, label in (("time", "Time-based"), ("production", "Production-based")):
        share = kpis[f"{name}_availability"]
        rows.append([f"{label} availability", "n/a" if share is None else f"{share:.2%}"])
    return [f"Run {kpis['run_id']}: {kpis['strategy']}, {_scope(kpis)}", *align(rows, [False, True])]


def comparison_lines(comparison: Comparison) -> list[str]:
    """Lay out the means, then the paired differences from the baseline."""
    kpis, intervals, strategies = comparison.kpis, comparison.intervals, comparison.strategies
    cells = {(row["metric"], row["strategy"]): row for row in intervals.iter_rows(named=True)}
    baseline, seeds = intervals["baseline"][0], intervals["seeds"][0]

    def table(title: str, column: str, sign: str, shown: list[str]) -> list[str]:
        rows = [
            [label, *(_with_margin(cells[metric, name], column, sign) for name in shown)]
            for metric, label in METRICS.items()
        ]
        return ["", *align([[title, *shown], *rows], [False] + [True] * len(shown))] if shown else []

    margins = "with 95 % intervals" if seeds > 1 else "without intervals, which need two or more"
    return [
        f"{_scope(kpis.row(0, named=True))}; {seeds} seed{'s' * (seeds > 1)}, {margins}",
        *table("Mean", "mean", "", strategies),
        *table(
            f"Paired, minus {baseline}", "difference", "+", [one for one in strategies if one != baseline]
        ),
    ]


def _scope(kpis: dict[str, Any]) -> str:
    return f"{kpis['turbines']} turbines, {kpis['days']} days ({kpis['basis']})"


def _with_margin(row: dict[str, Any], column: str, sign: str) -> str:
    digits = 0 if row["metric"].endswith(("_usd", "_mwh")) else 1
    text, margin = f"{row[column]:{sign},.{digits}f}", row[f"{column}_margin"]
    if margin is not None:
        text += f" +/- {margin:,.{digits}f}"
    if column == "difference" and row["metric"].endswith("cost_usd") and row["difference_pct"] is not None:
        text += f" ({row['difference_pct']:+.1f} %)"
    return text
