"""The tables of docs/results.md. Run ``python -m benchmarks.results FOLDER``.

The workspaces stay in the folder, so a second call plays only what is missing. The paper's record is read
from POSYDON_REFERENCE_DATA. Each table is one ``posydon compare``.
"""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.commands import paper_workspace
from posydon_pipelines import api

EXPONENTS = (10, 4)
STRATEGIES = ("posydon", "stochos", "det", "tbs", "hazard", "foresight")
ROWS = {  # label, and what to divide by
    "total_cost_usd": ("Total cost, kUSD", 1e3),
    "life_adjusted_cost_usd": ("Life-adjusted cost, kUSD", 1e3),
    "revenue_loss_usd": ("Revenue loss, kUSD", 1e3),
    "production_loss_mwh": ("Production loss, GWh", 1e3),
    "maintenance_outages": ("Maintenance outages", 1),
    "corrective_outages": ("Of which corrective", 1),
    "vessel_days": ("Vessel days", 1),
}
TRIALS = (  # of hazard against posydon: name, workspace, seeds, overrides
    ("Paper case", "paper-5", 20, ()),
    ("50 turbines", "paper-50", 3, ()),
    ("Synthetic site", "synthetic", 10, ()),
    ("Outlook faded over 4 days", "paper-5", 10, ("forecasts.fade_days=4",)),
    ("True drift 30 % above the prior", "paper-5", 10, ("backtest.true_drift_factor=1.3",)),
)


def print_table(title: str, heading: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a Markdown table."""
    lines = [heading, ["---", *["---:"] * (len(heading) - 1)], *rows]
    print(f"\n{title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)


def cell(comparison: api.Comparison, metric: str, strategy: str, column: str = "mean") -> str:
    """Spell a mean or a paired difference, with its 95 % margin for costs and differences."""
    row = comparison.intervals.filter(metric=metric, strategy=strategy).row(0, named=True)
    scale, digits = ROWS[metric][1], 1 + (metric == "production_loss_mwh" or column == "difference")
    text = f"{row[column] / scale:{'+' if column == 'difference' else ''},.{digits}f}"
    has_margin = column == "difference" or metric.endswith("cost_usd")
    return text + f" ± {row[f'{column}_margin'] / scale:,.{digits}f}" * has_margin


def strategies_table(folder: Path, turbines: int, seeds: int, exponent: int) -> None:
    """Print the metrics of the paper's Tables II and III."""
    workspace = api.Workspace.open(folder / f"paper-{turbines}", [f"wear.exponent={exponent}"])
    result = api.compare(workspace, STRATEGIES, seeds)
    rows = [
        [label, *(cell(result, metric, name) for name in STRATEGIES)] for metric, (label, _) in ROWS.items()
    ]
    paired = (cell(result, "total_cost_usd", name, "difference") for name in STRATEGIES[1:])
    rows.insert(1, ["Paired, minus `posydon`", "", *paired])
    print_table(f"{turbines} turbines, exponent {exponent}, {seeds} seeds", ["", *STRATEGIES], rows)


def hazard_row(folder: Path, trial: tuple[str, str, int, tuple[str, ...]], exponent: int) -> list[str]:
    """Compare hazard with posydon in one trial."""
    name, workspace, seeds, overrides = trial
    farm = api.Workspace.open(folder / workspace, [f"wear.exponent={exponent}", *overrides])
    result, cost = api.compare(farm, ["posydon", "hazard"], seeds), "life_adjusted_cost_usd"
    share = result.intervals.filter(metric=cost, strategy="hazard")["difference_pct"].item()
    totals = dict(result.kpis["strategy", "corrective_outages"].group_by("strategy").sum().iter_rows())
    return [
        *(name, str(exponent), str(seeds), cell(result, cost, "posydon")),
        *(cell(result, cost, "hazard", "difference"), f"{share:+.1f} %"),
        f"{totals['posydon'] / seeds:.2f} to {totals['hazard'] / seeds:.2f}",
    ]


def main() -> None:
    """Create the workspaces if need be, and print every table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    for turbines in (5, 50):
        paper_workspace(folder / f"paper-{turbines}", turbines)
    if not (folder / "synthetic").exists():
        api.create_workspace(folder / "synthetic", "demo")
    heading = ["Trial", "Exponent", "Seeds", "`posydon`, kUSD", "`hazard` minus it", "", "Corrective repairs"]
    rows = [hazard_row(folder, trial, exponent) for trial in TRIALS for exponent in EXPONENTS]
    print_table("Life-adjusted cost", heading, rows)
    for turbines, seeds in ((5, 10), (50, 3)):
        for exponent in EXPONENTS:
            strategies_table(folder, turbines, seeds, exponent)


if __name__ == "__main__":
    main()
