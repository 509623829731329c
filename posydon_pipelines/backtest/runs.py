"""Backtests in the warehouse: finding where a run stopped, and carrying it on a day at a time."""

import logging
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import polars as pl

from posydon_pipelines.backtest.farm_state import FarmState
from posydon_pipelines.backtest.rolling import Backtest, date_range
from posydon_pipelines.backtest.stored_ensembles import StoredEnsembles
from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.planning.records import Run, store
from posydon_pipelines.progress import progress_bar
from posydon_pipelines.warehouse import Database

logger = logging.getLogger(__name__)

_WARNINGS_SHOWN = 3


@dataclass(frozen=True)
class Position:
    """Where a run stands.

    Attributes:
        run: The run.
        next_date: Its first day not yet played.
        reached_date: The same, for the latest stored revision.
        superseded: An earlier revision that corrected feeds have made stale, and its stale days.
    """

    run: Run
    next_date: date
    reached_date: date
    superseded: tuple[str, list[date]] | None = None

    def dates_through(self, last: date) -> list[date]:
        """Return the days still to play."""
        return date_range(self.next_date, (last - self.next_date).days + 1)


def locate(db: Database, backtest: Backtest) -> Position:
    """Find the backtest's run. If the feeds behind a stored day have changed, it is a new revision."""
    settings = backtest.settings

    def revision(number: int) -> Run:
        return Run(settings, backtest.case_id, number, settings.farm.turbines, backtest.start)

    latest = db.query(
        "latest_backtest",
        case_id=backtest.case_id,
        strategy=settings.planning.strategy,
        seed=settings.planning.seed,
    )
    if latest.is_empty():
        return Position(revision(1), backtest.start, backtest.start)
    run = revision(latest["revision"].item())
    days = db.query("run_days", run_id=run.run_id)
    stale = [day for day, digest in days.iter_rows() if not backtest.rests_on(day, digest)]
    reached = backtest.start + timedelta(days=days.height)
    if stale or latest["stale_from"].item():
        superseded = (run.run_id, stale) if stale else None
        return Position(revision(run.revision + 1), backtest.start, reached, superseded)
    return Position(run, reached, reached)


def retire_superseded(db: Database, position: Position) -> None:
    """Mark the revision that corrected feeds have made stale, and say so. Its rows stay."""
    if position.superseded:
        run_id, days = position.superseded
        with db.transaction():
            db.execute("mark_stale", run_id=run_id, stale_from=days[0])
        logger.warning(
            "The feeds have changed for %d days of run %s, from %s to %s. It is kept and marked stale; run %s"
            " starts afresh.",
            *(len(days), run_id, days[0], days[-1], position.run.run_id),
        )


def state_before(db: Database, backtest: Backtest, run_id: str, plan_date: date) -> FarmState:
    """Return the farm as a day of a stored run found it."""
    if plan_date == backtest.start:
        return backtest.opening_state()
    return FarmState.from_rows(
        db.query("farm_state_after", run_id=run_id, plan_date=plan_date - timedelta(days=1))
    )


def advance(db: Database, backtest: Backtest, dates: list[date]) -> str:
    """Play those of the consecutive days that are not stored, committing each; return the run's id.

    Raises:
        MissingDataError: The day before them has not been played, or they lack feeds or scenarios.
    """
    position = locate(db, backtest)
    retire_superseded(db, position)
    if not backtest.start <= dates[0] <= position.next_date:
        raise MissingDataError(
            f"{dates[0]} cannot be planned: the farm's state after {dates[0] - timedelta(days=1)} is missing"
            f" from run {position.run.run_id}. Start the range at {position.next_date}."
        )
    pending = position.dates_through(dates[-1])
    state = state_before(db, backtest, position.run.run_id, position.next_date)
    warnings: Counter[str] = Counter()
    with progress_bar("Days", len(pending)) as count:
        for day in backtest.play(state, pending, StoredEnsembles(db, backtest, pending)):
            situation = day.planned.situation
            store(db, position.run, day.rows(), is_first=situation.plan_date == pending[0])
            warnings.update(situation.knowledge.warnings)
            count(1)
    for warning, days in warnings.most_common(_WARNINGS_SHOWN):
        logger.warning("%s (%d of %d days; see solves.warnings)", warning, days, len(pending))
    return position.run.run_id


def kpis(db: Database, run_ids: list[str], last_date: date) -> pl.DataFrame:
    """Return a row of KPIs for each run, over its days up to a date."""
    return db.query("kpis_of_runs", run_ids=run_ids, last_date=last_date)


def current_kpis(db: Database, backtest: Backtest, last_date: date) -> dict[str, Any]:
    """Return the KPIs of the backtest's run, over its days up to a date."""
    run_id = locate(db, backtest).run.run_id
    rows = kpis(db, [run_id], last_date)
    if rows.is_empty():
        raise MissingDataError(f"Run {run_id} has no days yet: {backtest.start} has not been played.")
    return rows.row(0, named=True)
