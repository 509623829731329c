"""Bringing a database to this release's format: migrations, then views and comments."""

import hashlib

from posydon_pipelines.errors import InputError
from posydon_pipelines.warehouse import scripts
from posydon_pipelines.warehouse.database import Database


def stored_format(db: Database) -> int:
    """Return the database's format version, refusing one that a later release wrote."""
    version: int = db.value("format_version")
    latest = len(scripts.migrations())
    if version > latest:
        raise InputError(
            f"This workspace's database has format {version}, newer than this release's {latest}."
            " Upgrade posydon-pipelines to open it."
        )
    return version


def is_current(db: Database) -> bool:
    """Tell whether the tables, views and comments are those of this release."""
    return stored_format(db) == len(scripts.migrations()) and db.value("views_digest") == _views_digest()


def create(db: Database) -> None:
    """Give an empty database format 0, which holds nothing but its version."""
    db.execute("create_warehouse_format")


def upgrade(db: Database) -> None:
    """Apply each missing migration in its own transaction, then define the views and comments afresh."""
    version = stored_format(db)
    for number, script in enumerate(scripts.migrations()[version:], start=version + 1):
        with db.transaction():
            db.connection.execute(script)
            db.execute("set_format_version", version=number)
    with db.transaction():
        for script in scripts.views():
            db.connection.execute(script)
        _write_comments(db)
        db.execute("set_views_digest", digest=_views_digest())


def _write_comments(db: Database) -> None:
    tables, columns = scripts.catalog()
    comments = {}
    for table, kind, column in db.query("schema_columns").select("name", "kind", "column_name").iter_rows():
        comments[f'{kind} "{table}"'] = tables.get(table)
        comments[f'COLUMN "{table}"."{column}"'] = columns.get(f"{table}.{column}", columns.get(column))
    for target, text in comments.items():
        if text is not None:
            quoted = text.replace("'", "''")  # COMMENT ON takes no bound parameters
            db.connection.execute(f"COMMENT ON {target} IS '{quoted}'")


def _views_digest() -> str:
    return hashlib.sha256(repr((scripts.views(), scripts.catalog())).encode()).hexdigest()
