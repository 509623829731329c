"""What each ingredient of ``hazard`` is worth: ``python -m benchmarks.hazard_ablation --workspace W``.

The runs are stored in the workspace, and stored runs are not played again.
"""

import argparse

import polars as pl

from posydon_pipelines.backtest.comparison import compare
from posydon_pipelines.backtest.intervals import paired_intervals
from posydon_pipelines.cli.output import print_table
from posydon_pipelines.settings.hazard import INGREDIENTS
from posydon_pipelines.workspace import Workspace

COST = "life_adjusted_cost_usd"
OVERRIDES: dict[str, str] = {name: f'hazard.without=["{name}"]' for name in INGREDIENTS}
OVERRIDES["failure_aversion"] = "hazard.failure_aversion=1"


def play(workspace: Workspace, ingredients: list[str], seeds: int, jobs: int | None) -> pl.DataFrame:
    """Return the KPIs of the three strategies, and of ``hazard`` without each ingredient in turn."""
    kpis = [compare(workspace, ["posydon", "hazard", "foresight"], seeds, processes=jobs).kpis]
    for name in ingredients:
        lacking = workspace.with_overrides(OVERRIDES[name])
        runs = compare(lacking, ["hazard"], seeds, processes=jobs).kpis
        kpis.append(runs.with_columns(strategy=pl.lit(f"without {name}")))
    return pl.concat(kpis)


def summary(kpis: pl.DataFrame) -> pl.DataFrame:
    """Return a row for each variant, with paired 95 % margins."""
    against_paper, against_hazard = (paired_intervals(kpis, name) for name in ("posydon", "hazard"))
    cost, contribution = against_paper.filter(metric=COST), against_hazard.filter(metric=COST)
    distance_usd = cost.filter(strategy="foresight")["difference"].item()
    return cost.select(
        variant="strategy",
        life_adjusted_usd=pl.col("mean").round().cast(int),
        vs_posydon_pct=pl.col("difference_pct").round(1),
        margin_pct=(100 * pl.col("difference_margin") / (pl.col("mean") - pl.col("difference")).abs()).round(
            1
        ),
        vs_hazard_usd=contribution["difference"].round().cast(int),
        margin_usd=contribution["difference_margin"].round().cast(int),
        distance_closed_pct=(100 * pl.col("difference") / distance_usd).round().cast(int, strict=False),
        corrective_outages=against_paper.filter(metric="corrective_outages")["mean"],
    )


def main() -> None:
    """Play the runs and print the summary."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workspace", required=True)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--set", action="append", default=[], metavar="SECTION.KEY=VALUE")
    parser.add_argument("--ingredients", nargs="*", choices=OVERRIDES, default=list(OVERRIDES))
    parser.add_argument("--jobs", type=int, help="local processes (default: one per core)")
    args = parser.parse_args()
    workspace = Workspace.open(args.workspace, [*args.set, f"planning.seed={args.first_seed}"])
    table = summary(play(workspace, args.ingredients, args.seeds, args.jobs))
    print(f"Simulated lives, seeds {args.first_seed} to {args.first_seed + args.seeds - 1}.")
    print_table(table.columns, table.iter_rows())


if __name__ == "__main__":
    main()
