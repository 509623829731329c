"""One DuckDB connection, spoken to through named statements and Polars frames."""

import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

import duckdb
import polars as pl

from posydon_pipelines.warehouse.scripts import statements

_CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.2.0",  # analysts' older clients can open the snapshots
}
WRITER_MEMORY_LIMIT = "320MB"


class Database:
    """An open database. Close it by using it as a context manager."""

    def __init__(self, path: Path, read_only: bool = False) -> None:
        config = _CONFIG if read_only else {**_CONFIG, "memory_limit": WRITER_MEMORY_LIMIT}
        self.connection = duckdb.connect(path, read_only=read_only, config=config)
        self.connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
        self._in_transaction = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Commit the block's changes together, or not at all. A nested block joins the outer one."""
        if self._in_transaction:
            yield
            return
        self.connection.begin()
        self._in_transaction = True
        try:
            yield
            self.execute("stamp_revision", revision=time.time_ns())
            self.connection.commit()
        except BaseException:
            with suppress(duckdb.Error):  # a failed commit has already rolled back
                self.connection.rollback()
            raise
        finally:
            self._in_transaction = False

    def query(self, name: str, /, **parameters: Any) -> pl.DataFrame:
        """Return the result of a named statement. A frame among the parameters is visible as a table."""
        with self._bound(parameters) as values:
            return self.frame(statements()[name], values)

    def frame(self, sql: str, parameters: Collection[Any]) -> pl.DataFrame:
        """Return the result of any query."""
        rows: pl.DataFrame = self.connection.sql(sql, params=parameters or None).pl()
        return rows

    def value(self, name: str, /, **parameters: Any) -> Any:
        """Return the first value of a named statement's result, or None if it has no row."""
        with self._bound(parameters) as values:
            rows = self.connection.execute(statements()[name], values).fetchall()
        return rows[0][0] if rows else None

    def execute(self, name: str, /, **parameters: Any) -> None:
        """Run a named statement that changes data; call it within a transaction."""
        self.value(name, **parameters)

    def insert(self, table: str, rows: pl.DataFrame) -> None:
        """Append rows to a table, matching columns by name; call it within a transaction."""
        if rows.height:
            with self._bound({"new_rows": rows}):
                self.connection.execute(f'INSERT INTO "{table}" BY NAME FROM new_rows').fetchall()

    @contextmanager
    def _bound(self, parameters: dict[str, Any]) -> Iterator[dict[str, Any]]:
        frames = {name: value for name, value in parameters.items() if isinstance(value, pl.DataFrame)}
        try:
            for name, frame in frames.items():
                self.connection.register(name, frame.to_arrow())
            yield {name: value for name, value in parameters.items() if name not in frames}
        finally:
            for name in frames:
                with suppress(duckdb.Error):  # after a failure, the rollback drops it
                    self.connection.unregister(name)
