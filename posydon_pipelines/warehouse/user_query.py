"""Queries that users type: they can read the snapshot, and touch nothing else."""

from collections.abc import Iterator
from typing import Any

import duckdb

from posydon_pipelines.errors import InputError
from posydon_pipelines.warehouse.database import Database

_READS = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN)
_BATCH_ROWS = 10_000


def run_user_query(db: Database, query: str) -> tuple[list[str], Iterator[tuple[Any, ...]]]:
    """Return a query's column names and its rows, which stream while ``db`` stays open."""
    try:
        # A read-only connection could still COPY over a file, or attach the working database.
        db.execute("forbid_external_access")
        typed = db.connection.extract_statements(query)
        # DuckDB expands a PIVOT into a CREATE of a temporary type followed by a SELECT.
        if not typed or typed[-1].type not in _READS:
            raise InputError('Only queries can run here, such as "FROM run_kpis"; the results are read-only.')
        result = db.connection.execute(query)
        columns = [column[0] for column in result.description]
        first = result.fetchmany(_BATCH_ROWS)
    except duckdb.Error as error:
        raise _refusal(error) from None
    return columns, _stream(result, first)


def _stream(result: duckdb.DuckDBPyConnection, batch: list[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    try:
        while batch:
            yield from batch
            batch = result.fetchmany(_BATCH_ROWS)
    except duckdb.Error as error:
        raise _refusal(error) from None


def _refusal(error: duckdb.Error) -> InputError:
    return InputError(f"The query failed. {error}")
