"""Queries that users type: they can read the snapshot, and touch nothing else."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import duckdb
import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.warehouse.database import Database

# MULTI is what a PIVOT parses as. This list only words the refusal: the connection is the guard.
_READS = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN, duckdb.StatementType.MULTI)
_BATCH_ROWS = 10_000


@contextmanager
def user_rows(db: Database, query: str) -> Iterator[tuple[list[str], Iterator[tuple[Any, ...]]]]:
    """Yield a query's column names and its rows, which stream."""
    with _guarded(db, query):
        result = db.connection.execute(query)
        batches = iter(lambda: result.fetchmany(_BATCH_ROWS), [])
        yield [column[0] for column in result.description], (row for batch in batches for row in batch)


def user_frame(db: Database, query: str, parameters: Sequence[object]) -> pl.DataFrame:
    """Return a query's result."""
    with _guarded(db, query):
        return db.frame(query, list(parameters))


@contextmanager
def _guarded(db: Database, query: str) -> Iterator[None]:
    try:
        # A read-only connection could still COPY over a file, or attach the working database.
        db.execute("forbid_external_access")
        typed = db.connection.extract_statements(query)
        if not typed or typed[-1].type not in _READS:
            raise InputError('Only queries can run here, such as "FROM run_kpis"; the results are read-only.')
        yield
    except duckdb.Error as error:
        raise InputError(f"The query failed. {error}") from None
