"""Loading files: all of them, or none."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.formats import parse_file
from posydon_pipelines.ingest.issue_time import choose_issue_time
from posydon_pipelines.ingest.report import IngestReport, report_load, report_no_change
from posydon_pipelines.ingest.store import FEED_LAYERS, WHOLE_LISTS, digest_rows, store, stored_name
from posydon_pipelines.reading.columns import ROW
from posydon_pipelines.reading.document import open_document
from posydon_pipelines.settings import Settings
from posydon_pipelines.warehouse import Database


@dataclass(frozen=True)
class _Parsed:
    path: Path
    sha256: str
    contents: Contents

    @property
    def is_empty(self) -> bool:
        return not any(rows.height for rows in self.contents.tables.values())


def ingest_files(
    db: Database,
    paths: Iterable[Path | str],
    settings: Settings,
    issued_utc: datetime | None = None,
    *,
    replace: bool = False,
) -> list[IngestReport]:
    """Recognise each file by its content, and load them all in one transaction.

    Later files correct earlier ones. Lists of turbines are loaded first, since other tables name them.

    Args:
        db: The working database.
        paths: The files.
        settings: The workspace's settings.
        issued_utc: The issue time of forecasts that state none.
        replace: First take out all that earlier files of the same name and format gave.

    Returns:
        A report for each path, in their order.

    Raises:
        InputError: A file is bad. Nothing has been loaded.
    """
    files = [_parse(db, Path(path), settings, issued_utc) for path in paths]
    # An empty template of overrides goes early too, so that it cannot withdraw its neighbour's.
    order = sorted(
        range(len(files)), key=lambda at: not (files[at].is_empty or "turbines" in files[at].contents.tables)
    )
    with db.transaction():
        replaceable_before = db.value("next_file_id") if replace else 0
        reports = {at: _load(db, files[at], replaceable_before) for at in order}
    return [reports[at] for at in range(len(files))]


def _parse(db: Database, path: Path, settings: Settings, issued_utc: datetime | None) -> _Parsed:
    document = open_document(path, settings.files)
    issued = choose_issue_time(issued_utc, path, db.value("last_issue_time", sha256=document.sha256))
    return _Parsed(path, document.sha256, parse_file(FeedFile(document, settings, issued)))


def _load(db: Database, file: _Parsed, replaceable_before: int) -> IngestReport:
    contents = file.contents
    earlier = db.query(
        "earlier_loads",
        sha256=file.sha256,
        name=stored_name(file.path),
        format=contents.format,
        issued_utc=contents.issued_utc,
        replaceable_before=replaceable_before,
    )
    is_same = (earlier["sha256"] == file.sha256) & (earlier["rows_digest"] == digest_rows(contents.tables))
    is_loaded = bool(earlier.height) and is_same.all()
    if whole_list := next((table for table in contents.tables if table in WHOLE_LISTS), None):
        current = db.query(whole_list)["file_id"]
        is_loaded = is_loaded and current.is_in(earlier["file_id"].implode()).any()
        has_effect = not file.is_empty or (whole_list == "overrides" and len(current) > 0)
    else:
        has_effect = not file.is_empty or (replaceable_before > 0 and earlier.height > 0)
    if is_loaded or not has_effect:
        return report_no_change(file.path, contents, "only a header" if file.is_empty else "loaded before")
    _check_fits(db, file)
    replaced = store(db, file.path, file.sha256, contents, earlier["file_id"].to_list())
    notes = ["takes the place of its earlier load"] if earlier.height and not whole_list else []
    return report_load(file.path, contents, replaced, [*notes, *_unlisted_turbines(db, contents)])


def _check_fits(db: Database, file: _Parsed) -> None:
    """Refuse measured feeds among synthetic ones, and turbines that are not listed."""
    for table, rows in file.contents.tables.items():
        if table in FEED_LAYERS and db.value("has_synthetic_feeds"):
            raise InputError(
                f"{file.path} cannot join this workspace's synthetic feeds. "
                "Create a workspace for measured data with `posydon init --workspace DIR`."
            )
        if table != "turbines" and "turbine" in rows.columns:
            _check_turbines(rows, db.query("turbines")["turbine"].to_list(), file.path)


def _check_turbines(rows: pl.DataFrame, listed: list[str], path: Path) -> None:
    unknown = rows.filter(~pl.col("turbine").is_in(pl.Series(listed, dtype=pl.String).implode())).sort(ROW)
    if unknown.is_empty():
        return
    name = unknown["turbine"][0]
    by_spelling = {turbine.casefold().lstrip("0"): turbine for turbine in listed}
    similar = difflib.get_close_matches(name[:100].casefold().lstrip("0"), by_spelling, n=1)
    hint = f" (is it {by_spelling[similar[0]]!r}?)" if similar else ""
    raise InputError(
        f"{path}, row {unknown[ROW][0]}: the turbine {name[:100]!r} is not in the turbines table{hint}. "
        "Correct the name, or ingest a turbines file that lists it."
    )


def _unlisted_turbines(db: Database, contents: Contents) -> list[str]:
    names = db.query("unlisted_turbines")["turbine"].to_list() if "turbines" in contents.tables else []
    return [f"no longer listed, though their records are kept: {', '.join(names[:10])}"] if names else []
