"""Remaining life through the backtests, with their tasks."""

from dataclasses import dataclass
from datetime import date, timedelta

import polars as pl

from posydon_pipelines.report.charts.canvas import Image
from posydon_pipelines.report.charts.lives import MOST_LINES, life_lines, life_maps
from posydon_pipelines.report.selection import Study
from posydon_pipelines.warehouse import Database

MOST_DAYS = 730
MOST_MAP_ROWS = 60


@dataclass(frozen=True)
class LivesSection:
    """Each strategy on the lead run's seed, from ``first_date`` on.

    Attributes:
        lines: The first ``line_count`` turbines.
        maps: The first ``map_rows`` turbines, if the lines leave any out.
    """

    first_date: date
    lines: Image
    line_count: int
    maps: Image | None
    map_rows: int


def read_lives(db: Database, study: Study) -> LivesSection:
    """Read the histories, or their last `MOST_DAYS` days."""
    first = study.last_date - timedelta(days=min(study.days, MOST_DAYS) - 1)
    histories = {
        run.strategy: db.query("report_lives", run_id=run.run_id, first=first, last=study.last_date)
        .with_columns(pl.col("true_life_days").clip(0))
        .pipe(_first_turbines, MOST_MAP_ROWS)
        for run in study.runs
        if run.seed == study.lead.seed
    }
    turbines = study.lead.turbines
    return LivesSection(
        first_date=first,
        lines=life_lines({name: _first_turbines(rows, MOST_LINES) for name, rows in histories.items()}),
        line_count=min(turbines, MOST_LINES),
        maps=life_maps(histories) if turbines > MOST_LINES else None,
        map_rows=min(turbines, MOST_MAP_ROWS),
    )


def _first_turbines(history: pl.DataFrame, count: int) -> pl.DataFrame:
    return history.filter(pl.col("turbine").rle_id() < count)
