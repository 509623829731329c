"""The ``scenarios`` and ``f_tables`` tables: deriving them, and reading them back for the daily loop.

Each seed and day holds one set, stamped with a digest of the settings and feeds behind it.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import polars as pl

from posydon_pipelines.backtest.rolling import Backtest
from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.forecasts import Scenarios, draw_scenarios
from posydon_pipelines.planning import ensemble
from posydon_pipelines.planning.ensemble import Ensemble
from posydon_pipelines.progress import progress_bar
from posydon_pipelines.warehouse import Database

_BATCH_ROWS = 200_000


class StoredEnsembles:
    """The stored scenarios and F-tables of one backtest's seed, over consecutive days."""

    def __init__(self, db: Database, backtest: Backtest, dates: list[date]) -> None:
        self._db, self._backtest, self._settings = db, backtest, backtest.settings
        self._seed = self._settings.planning.seed
        self._digests = {day: f"{backtest.case_id}-{backtest.knowledge_digest(day)}" for day in dates}

    def derive_scenarios(self) -> int:
        """Draw and store the scenarios that are missing or out of date; return how many days were."""
        settings, current = self._settings, self._current()
        missing = [day for day in self._digests if day not in current]
        with progress_bar("Scenarios", len(missing)) as advance:
            for batch in self._batches(missing):
                starts = [settings.site.day_start_utc(day) for day in batch]
                drawn = (
                    draw_scenarios(self._backtest.archive.known_on(day, settings), settings) for day in batch
                )
                rows = map(ensemble.scenario_rows, drawn, [self._seed] * len(batch), batch, starts)
                days = pl.DataFrame(
                    {"plan_date": batch, "start_utc": starts, "inputs_digest": map(self._digests.get, batch)}
                ).with_columns(
                    seed=self._seed, incentive_usd_mwh=settings.prices.incentive_usd_mwh, has_f_tables=False
                )
                with self._db.transaction():
                    for statement in ("forget_scenario_days", "forget_scenarios", "forget_f_tables"):
                        self._db.execute(statement, **self._span(batch))
                    self._db.insert("scenarios", pl.concat(rows))
                    self._db.insert("scenario_days", days)
                advance(len(batch))
        return len(missing)

    def derive_f_tables(self) -> int:
        """Tabulate the stored scenarios that lack F-tables; return how many days did."""
        has_f_tables = self._current()
        self._require("scenarios", set(has_f_tables))
        missing = [day for day in self._digests if not has_f_tables[day]]
        with progress_bar("F-tables", len(missing)) as advance:
            for batch in self._batches(missing):
                tabulated = (
                    Ensemble.of(one, self._backtest.model, self._settings) for one in self._read(batch)
                )
                rows = pl.concat(
                    ensemble.f_table_rows(one.tables, day, self._settings)
                    for one, day in zip(tabulated, batch, strict=True)
                )
                with self._db.transaction():
                    self._db.insert("f_tables", rows)
                    self._db.execute("mark_f_tables", **self._span(batch))
                advance(len(batch))
        return len(missing)

    def __iter__(self) -> Iterator[Ensemble]:
        self._require("f_tables", {day for day, has_f_tables in self._current().items() if has_f_tables})
        for batch in self._batches(list(self._digests)):
            tables = self._db.query("f_tables_between", **self._span(batch)).partition_by("plan_date")
            for scenarios, rows in zip(self._read(batch), tables, strict=True):
                yield Ensemble(scenarios, ensemble.f_tables_from_rows(rows, self._settings))

    def _current(self) -> dict[date, bool]:
        """Return the days whose scenarios are up to date, and whether each has its F-tables."""
        stored = self._db.query("scenario_days", seed=self._seed).iter_rows()
        return {day: has_f_tables for day, digest, has_f_tables in stored if self._digests.get(day) == digest}

    def _require(self, asset: str, present: set[date]) -> None:
        if missing := self._digests.keys() - present:
            raise MissingDataError(
                f"{min(missing)} has no {asset} for the present settings and feeds. Materialise the assets"
                " upstream for that day first, or use `posydon run`."
            )

    def _read(self, batch: list[date]) -> list[Scenarios]:
        days = self._db.query("scenarios_between", **self._span(batch)).partition_by("plan_date")
        return [ensemble.scenarios_from_rows(rows, self._settings) for rows in days]

    def _span(self, batch: list[date]) -> dict[str, Any]:
        return {"seed": self._seed, "first": batch[0], "last": batch[-1]}

    def _batches(self, dates: list[date]) -> Iterator[list[date]]:
        """Split days into unbroken stretches of bounded size."""
        planning = self._settings.planning
        most_days = max(_BATCH_ROWS // (planning.scenarios * planning.horizon_hours), 1)
        batch: list[date] = []
        for day in dates:
            if batch and (len(batch) == most_days or day - batch[-1] > timedelta(days=1)):
                yield batch
                batch = []
            batch.append(day)
        if batch:
            yield batch
