"""PJM day-ahead prices: Data Miner 2 as CSV or JSON, and gridstatus tables."""

from dataclasses import replace
from typing import Any

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.contents import Contents, FeedFile, counted
from posydon_pipelines.feeds.formats.series import without_repeats
from posydon_pipelines.feeds.hourly import PRICE, PRICE_UNITS, TIME, hourly_prices
from posydon_pipelines.reading.cells import Cells
from posydon_pipelines.reading.columns import ROW, Column
from posydon_pipelines.reading.headers import Header, find_header
from posydon_pipelines.reading.table import parse_table
from posydon_pipelines.reading.times import parse_times
from posydon_pipelines.reading.typed import json_sheet

_EASTERN = "America/New_York"

_BEGINNING = Column("datetime_beginning_utc", "text", ("datetime_beginning_ept",))
_LMP = Column("total_lmp_da", allow_blank=True, units=PRICE_UNITS)
_DATA_MINER = (
    _BEGINNING,
    _LMP,
    Column("node_id", "text", ("pnode_id",), required=False),
    Column("node_name", "text", ("pnode_name",), required=False),
    Column("row_is_current", "boolean", required=False),
    Column("version_nbr", required=False),
)
_GRIDSTATUS = (
    Column(TIME, "time", ("interval_start_utc", "interval_start", "time"), timezone=_EASTERN),
    Column("lmp", allow_blank=True, units=PRICE_UNITS),
    Column("market", "text", required=False),
    Column("node_id", "text", ("location_id", "location"), required=False),
    Column("node_name", "text", ("location_name", "location"), required=False),
    Column("short_name", "text", ("location_short_name",), required=False),
)
_NODES_SHOWN = 8


def parse_data_miner(file: FeedFile) -> Contents | None:
    """Return one node's current prices from the feed ``da_hrl_lmps``."""
    notes: list[str] = []
    document = file.document
    if items := _json_items(file, notes):
        fields = {name: [item.get(name) for item in items] for name in list(items[0])[:50]}
        document = replace(document, sheets=[json_sheet(fields)])
    header = find_header(document.sheets, [_LMP])
    if header is None:
        return None
    read = parse_table(document, _DATA_MINER, header).rename({_LMP.name: PRICE})
    of_node = _one_node(read, ["node_id", "node_name"], file, notes)
    current = of_node.filter(pl.col("row_is_current").fill_null(True))
    version = pl.col("version_nbr").fill_null(0)
    latest = current.with_columns(_beginnings(current, header, file)).filter(
        version == version.max().over(TIME)
    )
    notes += counted(of_node.height - latest.height, "superseded row", "skipped")
    return _prices("PJM Data Miner prices", read.height, latest, file, notes)


def parse_gridstatus(file: FeedFile) -> Contents | None:
    """Return one node's day-ahead prices from a saved gridstatus frame."""
    header = find_header(file.document.sheets, _GRIDSTATUS)
    if header is None:
        return None
    read = parse_table(file.document, _GRIDSTATUS, header).rename({"lmp": PRICE})
    day_ahead = read.filter(pl.col("market").str.contains("(?i)^day.?ahead").fill_null(True))
    if read.height and day_ahead.is_empty():
        raise InputError(f"{file} has only the market {read['market'][0]!r}. Export DAY_AHEAD_HOURLY.")
    notes = counted(read.height - day_ahead.height, "row", "of other markets skipped")
    rows = _one_node(day_ahead, ["node_id", "node_name", "short_name"], file, notes)
    return _prices("gridstatus prices", read.height, rows, file, notes)


def _prices(name: str, rows_read: int, rows: pl.DataFrame, file: FeedFile, notes: list[str]) -> Contents:
    rows = without_repeats(rows.select(ROW, TIME, PRICE), [TIME], file, notes)
    return Contents(name, rows_read, {"prices": hourly_prices(rows, file.settings, notes)}, notes)


def _json_items(file: FeedFile, notes: list[str]) -> list[dict[str, Any]]:
    """Return the records of a reply, or of the bare list that a JSON download holds."""
    reply = file.document.json
    items = reply
    if isinstance(reply, dict):
        if "errors" in reply:
            raise InputError(f"{file} is an error reply: {str(reply['errors'])[:200]!r}. Download it again.")
        items, total = reply.get("items"), reply.get("totalRows")
        if total == 0:
            raise InputError(f"{file} is a PJM reply with no rows. Ask for another node or other dates.")
        if isinstance(items, list) and isinstance(total, int) and total > len(items):
            notes.append(f"one page of a reply of {total:,} rows")
    return items if isinstance(items, list) and all(isinstance(item, dict) for item in items) else []


def _beginnings(rows: pl.DataFrame, header: Header, file: FeedFile) -> pl.Series:
    """Read the times once one node is left, when the order of Eastern stamps tells the two 1 AMs apart."""
    heading = header.headings[header.positions(_BEGINNING)[0]].strip()
    cells = Cells(str(file), heading, "", rows[ROW], rows[_BEGINNING.name])
    is_as_exported = cells.values.str.contains("(?i):00 [AP]M$").any()  # else a spreadsheet has rewritten it
    date_order = "month-first" if is_as_exported else file.settings.files.date_order
    return parse_times(cells, [], date_order, _EASTERN).alias(TIME)


def _one_node(rows: pl.DataFrame, labels: list[str], file: FeedFile, notes: list[str]) -> pl.DataFrame:
    """Return the rows of ``prices.node``, which may be unset if the file has only one."""
    rows = rows.with_columns(pl.col("node_id").str.strip_suffix(".0"))
    wanted = file.settings.prices.node
    chosen = rows
    if wanted is not None and any(rows[label].count() for label in labels):
        name = str(wanted).strip().lower()
        is_named = pl.any_horizontal(pl.col(labels).str.to_lowercase() == name)
        chosen = rows.filter(is_named.any().over(pl.coalesce("node_id", "node_name")))  # nodes get renamed
        if chosen.is_empty():
            raise InputError(
                f"{file} has no node {wanted!r}. Set prices.node to one of: {_list_nodes(rows)}."
            )
    nodes = _nodes(chosen)
    if len(nodes) > 1:
        raise InputError(
            f"{file} has {len(nodes):,} nodes. Set prices.node to one of: {_list_nodes(chosen)}."
        )
    notes += [f"node {node}" for node in nodes]
    notes += counted(rows.height - chosen.height, "row", "of other nodes skipped")
    return chosen


def _nodes(rows: pl.DataFrame) -> list[str]:
    identity = pl.coalesce("node_id", "node_name")
    nodes = rows.filter(identity.is_not_null(), identity.is_first_distinct()).select(identity, "node_name")
    return [f"{node} ({name})" if name and name != node else node for node, name in nodes.iter_rows()]


def _list_nodes(rows: pl.DataFrame) -> str:
    nodes = _nodes(rows)
    return ", ".join(nodes[:_NODES_SHOWN]) + (", ..." if len(nodes) > _NODES_SHOWN else "")
