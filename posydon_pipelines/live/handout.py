"""A stored plan in the site's clock time, for people: as tables to print, and as CSV files."""

import io
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any, Self

import polars as pl

from posydon_pipelines.files import write_text
from posydon_pipelines.formats import write_csv
from posydon_pipelines.warehouse import Database


@dataclass(frozen=True)
class Handout:
    """One day of one run.

    Attributes:
        plan_date: The day.
        header: The run's row, with the solve's status and warnings.
        tasks: Who goes where and when, and why.
        yaw: Yaw by turbine and hour; null is parked.
        outlook: The chance of a task by turbine and later day.
        lives: Remaining life by turbine.
        backlog: Turbines that are due and cannot be served.
    """

    plan_date: date
    header: dict[str, Any]
    tasks: pl.DataFrame
    yaw: pl.DataFrame
    outlook: pl.DataFrame
    lives: pl.DataFrame
    backlog: list[str]

    @classmethod
    def load(cls, db: Database, run_id: str, plan_date: date, timezone: str) -> Self:
        """Read a stored plan and add clock times and crew numbers."""

        def rows(name: str) -> pl.DataFrame:
            return db.query(f"plan_{name}", run_id=run_id, plan_date=plan_date)

        def local(column: str) -> pl.Expr:
            return pl.col(column).dt.replace_time_zone("UTC").dt.convert_time_zone(timezone)

        tasks = rows("tasks")
        return cls(
            plan_date=plan_date,
            header=rows("header").row(0, named=True),
            tasks=tasks.select(_crew_numbers(tasks), local("start_utc").alias("start_local"), pl.all()),
            yaw=rows("yaw").select(local("time_utc").alias("time_local"), pl.all()),
            outlook=rows("outlook"),
            lives=rows("lives"),
            backlog=rows("backlog")["turbine"].to_list(),
        )

    def write_csv(self, folder: Path) -> None:
        """Write the tasks, yaw and outlook under the run's name, so that earlier revisions stay."""
        run_id = self.header["run_id"]
        for name, table in (("tasks", self.tasks), ("yaw", self.yaw), ("outlook", self.outlook)):
            text = io.StringIO()
            write_csv(text, table.columns, table.iter_rows())
            write_text(folder / f"{run_id}-{name}.csv", "\ufeff" + text.getvalue())  # Excel needs the mark


def _crew_numbers(tasks: pl.DataFrame) -> pl.Series:
    """Give each task, in order of start, to the first crew that its work hours would have set free."""
    free_from: list[datetime] = []
    numbers = []
    for start, work_hours in tasks.select("start_utc", "work_hours").iter_rows():
        free = [crew for crew, time in enumerate(free_from) if time <= start]
        crew = min(free, key=free_from.__getitem__) if free else len(free_from)
        free_from[crew : crew + 1] = [start + timedelta(hours=work_hours)]
        numbers.append(crew + 1)
    return pl.Series("crew", numbers, dtype=pl.Int64)
