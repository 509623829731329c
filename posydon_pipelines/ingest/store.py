"""Writing one file's rows. Call these within a transaction.

Feeds are kept in layers: every file's rows stay, and the views ``observations``, ``forecasts`` and
``prices`` show each value from the latest file that has one. Taking a file out therefore uncovers what it
had corrected. The operator's tables hold only their current rows.
"""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from posydon_pipelines.feeds.contents import Contents
from posydon_pipelines.reading.columns import ROW
from posydon_pipelines.warehouse import Database

FEED_LAYERS = {
    "observations": "observations_by_file",
    "forecasts": "forecasts_by_file",
    "prices": "prices_by_file",
}
WHOLE_LISTS = ("turbines", "overrides")
"""Tables that each file replaces entirely."""

_KEYS = {
    "observations": ["time_utc"],
    "forecasts": ["issued_utc", "time_utc"],
    "prices": ["time_utc"],
    "turbines": ["turbine"],
    "condition_readings": ["turbine", "time_utc"],
    "work_log": ["turbine", "time_utc", "event"],
    "actual_yaw": ["turbine", "time_utc"],
    "overrides": ["date", "until", "rule", "turbine"],
}


def digest_rows(tables: Mapping[str, pl.DataFrame]) -> str:
    """Return a digest that changes if a file is read differently, as under another shift, node or height."""
    digest = hashlib.sha256()
    for table, rows in tables.items():
        digest.update((table + rows.write_csv(float_precision=9)).encode())
    return digest.hexdigest()


def store(db: Database, path: Path | None, sha256: str, contents: Contents, superseded: Sequence[int]) -> int:
    """Record a file and write its rows, after taking out the loads that it supersedes.

    Args:
        db: The working database.
        path: The file, or None for the synthetic site.
        sha256: Digest of its content.
        contents: Its rows.
        superseded: Ids of the earlier loads to take out.

    Returns:
        How many stored rows were changed or withdrawn.
    """
    file_id = db.value("next_file_id")
    tables = {table: rows.drop(ROW, strict=False) for table, rows in contents.tables.items()}
    before = {table: _stored_near(db, table, rows, superseded) for table, rows in tables.items()}
    if superseded:
        db.execute("delete_files", files=pl.DataFrame({"file_id": superseded}))
    db.execute(
        "record_file",
        file_id=file_id,
        name=stored_name(path) if path else contents.format,
        path=_printable(str(path.absolute())) if path else None,
        format=contents.format,
        sha256=sha256,
        rows_digest=digest_rows(contents.tables),
        rows_read=contents.rows_read,
        issued_utc=contents.issued_utc,
        notes="; ".join(dict.fromkeys(contents.notes)),
        is_synthetic=path is None,
    )
    for table, rows in tables.items():
        if table not in FEED_LAYERS:
            db.execute(f"make_room_in_{table}", incoming=rows)
        db.insert(FEED_LAYERS.get(table, table), rows.with_columns(file_id=file_id))
    return sum(_count_changed(db, table, rows, before[table]) for table, rows in tables.items())


def stored_name(path: Path) -> str:
    """Return a file's name as ``ingested_files`` has it."""
    return _printable(path.name)


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()  # a file's name need not be valid Unicode


def _stored_near(db: Database, table: str, rows: pl.DataFrame, superseded: Sequence[int]) -> pl.DataFrame:
    """Return the stored rows that a load may change: those in its time span, unless it takes rows out."""
    if superseded or table in WHOLE_LISTS:
        return db.query(table)
    times = rows["time_utc"]
    return db.query("rows_between", table=table, first=times.min(), last=times.max())


def _count_changed(db: Database, table: str, rows: pl.DataFrame, before: pl.DataFrame) -> int:
    """Count the earlier rows that are gone, or of which a value is no longer what it was."""
    if before.is_empty():
        return 0
    key = _KEYS[table]
    values = [name for name in rows.columns if name not in (*key, "position")]
    after = _stored_near(db, table, before, ()).select(*key, *values, is_kept=True)
    pairs = before.select(*key, *values).join(after, on=key, how="left", nulls_equal=True)
    differs = [pl.col(name).ne_missing(pl.col(f"{name}_right")) for name in values]
    if table in FEED_LAYERS:  # filling a gap replaces nothing
        differs = [each & pl.col(name).is_not_null() for each, name in zip(differs, values, strict=True)]
    return pairs.filter(pl.any_horizontal(pl.col("is_kept").is_null(), *differs)).height
