"""The workspace's Dagster instance: its configuration and run history."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import Any

import dagster as dg
import sqlalchemy
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage

from posydon_pipelines.files import write_text


class OpenEventLog(SqliteEventLogStorage):
    """Dagster's default event log, on connections that stay open.

    A backtest logs an event per asset and day. The default builds an engine, connects and syncs the disk
    for each of them, which takes longer than all the planning. The files are the same either way.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._engines: dict[str, sqlalchemy.Engine] = {}
        self._tables: dict[str, bool] = {}
        super().__init__(*args, **kwargs)

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "OpenEventLog":
        """Build this class; the parent's method would build the parent."""
        return cls(inst_data=inst_data, **config_value)

    @contextmanager
    def _connect(self, shard: str) -> Iterator[sqlalchemy.Connection]:
        if shard not in self._engines:
            with super()._connect(shard) as connection:  # creates the tables
                url = connection.engine.url
            self._engines[shard] = sqlalchemy.create_engine(url, connect_args={"timeout": 60})
        with self._db_lock, self._engines[shard].begin() as connection:
            connection.exec_driver_sql("PRAGMA synchronous = NORMAL")
            yield connection

    def has_table(self, table_name: str) -> bool:
        """Look a table up once; Dagster asks before every event."""
        if table_name not in self._tables:
            self._tables[table_name] = super().has_table(table_name)
        return self._tables[table_name]

    def dispose(self) -> None:
        """Close the connections."""
        for engine in self._engines.values():
            engine.dispose()
        super().dispose()


def _configure(home: Path) -> Path:
    """Give a Dagster home our ``dagster.yaml``, unless it has one, and return that file."""
    config = home / "dagster.yaml"
    if not config.exists():
        write_text(
            config, (files("posydon_pipelines.dagster_home") / config.name).read_text(encoding="utf-8")
        )
    return config


def open_instance(home: Path) -> dg.DagsterInstance:
    """Open the instance for a run in this process."""
    settings = dg.config_from_files([str(_configure(home))])
    event_log = {
        "module": __name__,
        "class": OpenEventLog.__name__,
        "config": {"base_dir": str(home / "history" / "runs")},
    }
    has_own_storage = settings.keys() & {"storage", "event_log_storage"}
    overrides = {} if has_own_storage else {"event_log_storage": event_log}
    return dg.DagsterInstance.from_ref(InstanceRef.from_dir(str(home), overrides=overrides))
