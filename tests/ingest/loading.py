"""A database in memory, to load small files into."""

from pathlib import Path

from posydon_pipelines.ingest import ingest_files
from posydon_pipelines.settings import Settings
from posydon_pipelines.warehouse import Database, schema
from tests.feeds.samples import write

TABLES = (
    *("ingested_files", "observations_by_file", "forecasts_by_file", "prices_by_file"),
    *("turbines", "condition_readings", "work_log", "actual_yaw", "overrides"),
)


def new_database():
    db = Database(Path(":memory:"))
    schema.create(db)
    schema.upgrade(db)
    return db


class Loader:
    """Empties a database, since making one takes much longer, and loads contents into it."""

    def __init__(self, db, folder):
        self.db, self.folder = db, folder
        db.connection.execute(";".join(f"DELETE FROM {table}" for table in TABLES))

    def __call__(self, *contents, name="file", issued=None, replace=False, **sections):
        paths = [write(self.folder, each, f"{name}{at or ''}") for at, each in enumerate(contents)]
        return ingest_files(self.db, paths, Settings(**sections), issued, replace=replace)

    def sql(self, query):
        return self.db.connection.execute(query).fetchall()

    def column(self, query, name):
        return self.db.query(query)[name].to_list()

    def everything(self):
        return [self.sql(f"FROM {table} ORDER BY ALL") for table in TABLES]
