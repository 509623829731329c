"""Strategies by seeds, on the same weather and the same component lives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import polars as pl

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.intervals import paired_intervals
from posydon_pipelines.backtest.loading import ready_backtest
from posydon_pipelines.backtest.rolling import Backtest
from posydon_pipelines.backtest.stored_ensembles import StoredEnsembles
from posydon_pipelines.backtest.workers import Job, play_locally, play_on_cluster
from posydon_pipelines.errors import InputError
from posydon_pipelines.limits import MAX_SEEDS
from posydon_pipelines.planning.plan_rows import Rows
from posydon_pipelines.planning.records import store
from posydon_pipelines.progress import progress_bar
from posydon_pipelines.settings.planning import STRATEGY_NAMES
from posydon_pipelines.warehouse import Database
from posydon_pipelines.workspace import Workspace

PAPER_STRATEGIES = ("posydon", "stochos", "det", "tbs")


@dataclass(frozen=True)
class Comparison:
    """The outcome of a comparison.

    Attributes:
        strategies: In the order asked for.
        kpis: A row of ``run_kpis`` for each strategy and seed.
        intervals: Means and paired differences, a row for each metric and strategy.
    """

    strategies: list[str]
    kpis: pl.DataFrame
    intervals: pl.DataFrame


def compare(
    workspace: Workspace,
    strategies: Sequence[str] = PAPER_STRATEGIES,
    seeds: int = 10,
    baseline: str | None = None,
    scheduler: str | None = None,
    processes: int | None = None,
) -> Comparison:
    """Finish each strategy's run on each seed. Stored days are not played again.

    Workers draw their own scenarios; only the first seed's are stored, for the verification view.

    Args:
        workspace: The farm and its feeds.
        strategies: Their names.
        seeds: How many, from ``planning.seed`` up.
        baseline: The strategy that differences are taken from; by default the first. It is run too.
        scheduler: Address of a Dask scheduler to use in place of this machine's cores.
        processes: Local processes; by default one per core.
    """
    names = list(dict.fromkeys([*strategies, *filter(None, [baseline])]))
    _check_request(names, seeds, processes)
    first_seed = workspace.settings.planning.seed
    play = (
        partial(play_on_cluster, scheduler=scheduler)
        if scheduler
        else partial(play_locally, processes=processes)
    )
    with workspace.session() as db:
        backtest = ready_backtest(db, workspace.settings)
        variants = [backtest.variant(name, first_seed + n) for n in range(seeds) for name in names]
        kpis = runs.kpis(db, _finish(db, variants, play), backtest.dates[-1])
        StoredEnsembles(db, backtest, backtest.dates).derive_scenarios()
    return Comparison(names, kpis, paired_intervals(kpis, baseline or names[0]))


def _check_request(strategies: list[str], seeds: int, processes: int | None) -> None:
    for name in strategies or [""]:
        if name not in STRATEGY_NAMES:
            raise InputError(f"{name!r} is not a strategy; choose from {', '.join(STRATEGY_NAMES)}.")
    if not 1 <= seeds <= MAX_SEEDS:
        raise InputError(f"--seeds must be from 1 to {MAX_SEEDS:,}; it is {seeds}.")
    if processes is not None and processes < 1:
        raise InputError(f"--jobs must be at least 1; it is {processes}.")


def _finish(
    db: Database, backtests: list[Backtest], play: Callable[[list[Job]], Iterator[tuple[int, Rows]]]
) -> list[str]:
    """Play what is missing, commit each run as it arrives, and return all the runs' ids."""
    run_ids, unfinished, jobs = [], [], []
    for backtest in backtests:
        position = runs.locate(db, backtest)
        runs.retire_superseded(db, position)
        run_ids.append(position.run.run_id)
        if dates := position.dates_through(backtest.dates[-1]):
            unfinished.append(position.run)
            jobs.append(Job(backtest, runs.state_before(db, backtest, run_ids[-1], dates[0]), dates))
    with progress_bar("Backtests", len(jobs)) as advance:
        for index, rows in play(jobs):
            store(db, unfinished[index], rows)
            advance(1)
    return run_ids
