"""Storing the synthetic site's feeds, labelled as such."""

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents
from posydon_pipelines.ingest.store import digest_rows, store
from posydon_pipelines.warehouse import Database


def ingest_synthetic(
    db: Database, observations: pl.DataFrame, forecasts: pl.DataFrame, prices: pl.DataFrame
) -> None:
    """Store a synthetic series in place of any earlier one, unless that already holds all of it.

    Raises:
        InputError: The workspace has measured feeds.
    """
    tables = {"observations": observations, "forecasts": forecasts, "prices": prices}
    if db.value("has_measured_feeds"):
        raise InputError(
            "Synthetic feeds cannot join this workspace's measured ones. "
            "Set backtest.synthetic_site to false, or use a new workspace."
        )
    if all(_is_stored(db, table, rows) for table, rows in tables.items()):
        return
    contents = Contents("synthetic site", observations.height, tables, ["generated, not measured"])
    with db.transaction():
        store(db, None, digest_rows(tables), contents, db.query("synthetic_files")["file_id"].to_list())


def _is_stored(db: Database, table: str, rows: pl.DataFrame) -> bool:
    stored = db.query(table).select(rows.columns).cast(rows.schema)
    return rows.join(stored, on=rows.columns, how="anti", nulls_equal=True).is_empty()
