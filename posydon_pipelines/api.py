"""The application's public Python interface; docs/python.md describes it. Everything else may change."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from posydon_pipelines.backtest.comparison import Comparison, compare
from posydon_pipelines.definitions.launch import run_backtest
from posydon_pipelines.errors import InputError, MissingDataError
from posydon_pipelines.ingest import ingest_files
from posydon_pipelines.live.day_plan import publish_plan
from posydon_pipelines.live.handout import Handout
from posydon_pipelines.report import write_report
from posydon_pipelines.scaffold import create_workspace
from posydon_pipelines.warehouse.user_query import user_frame
from posydon_pipelines.workspace import Workspace

__all__ = [
    "Comparison",
    "Handout",
    "InputError",
    "MissingDataError",
    "Workspace",
    "compare",
    "create_workspace",
    "ingest",
    "publish_plan",
    "query",
    "run_backtest",
    "write_report",
]


def ingest(workspace: Workspace, paths: Iterable[str | Path]) -> list[str]:
    """Load files, all or none, and return a line on each."""
    with workspace.session() as db:
        return [report.summary for report in ingest_files(db, paths, workspace.settings)]


def query(workspace: Workspace, sql: str, *parameters: object) -> pl.DataFrame:
    """Run a read-only query on the published results, with a value for each ``?`` in it."""
    with workspace.warehouse.reader() as db:
        return user_frame(db, sql, parameters)
