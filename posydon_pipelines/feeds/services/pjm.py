"""PJM Data Miner 2's day-ahead prices at one node."""

import json
import logging
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.services.http import Key, Service
from posydon_pipelines.feeds.services.order import Order, split_by_year

log = logging.getLogger(__name__)

KEY = Key("PJM_API_KEY", header="Ocp-Apim-Subscription-Key")

_NODE_IDS = {"PJM-RTO": 1, "AECO": 51291, "JCPL": 51295, "PSEG": 51301, "NEW JERSEY HUB": 4669664}
_PAGE_ROWS = 50_000
_ARCHIVED_AFTER_DAYS = 731
_RECENT_DAYS = 7
_Query = dict[str, str | int]


def download(order: Order) -> Iterator[tuple[str, bytes]]:
    """Yield a file for each range of days that the service accepts; by default, a week up to tomorrow."""
    fetch, today = order.settings.fetch, order.now_utc.date()
    if not KEY.read():
        raise InputError(f"PJM needs a Data Miner 2 key. Put it in the environment variable {KEY.variable}.")
    node = _node_id(order.settings.prices.node)
    first, last = (
        (order.start, order.end) if order.start else (today - timedelta(_RECENT_DAYS), today + timedelta(1))
    )
    first_current = today - timedelta(days=_ARCHIVED_AFTER_DAYS - 1)
    has_rows = False
    with Service("PJM", fetch.pjm_url, fetch.timeout_s, 60 / fetch.pjm_requests_per_minute, KEY) as service:
        # No query may cross New Year or the archive's edge, and the archive filters only by type of node.
        ranges: list[tuple[tuple[date, date], _Query]] = []
        if archived := list(split_by_year(first, min(last, first_current - timedelta(days=1)))):
            by_type: _Query = {"type": _node_type(service, node, today)}
            ranges += [(days, by_type) for days in archived]
        ranges += [(days, {"pnode_id": node}) for days in split_by_year(max(first, first_current), last)]
        for (start, end), query in ranges:
            items = [
                item for item in _items(service, start, end, query) if str(item.get("pnode_id")) == str(node)
            ]
            if items:
                has_rows = True
                yield f"pjm-{node}-{start}_{end}.json", json.dumps({"items": items}).encode()
            else:
                log.warning("PJM has no prices of node %s from %s to %s", node, start, end)
    if not has_rows:
        raise InputError(f"PJM has no prices of node {node} from {first} to {last}. Check prices.node.")


def _node_id(node: int | str | None) -> int:
    name = str(node).strip().upper()
    if not name.isdecimal() and name not in _NODE_IDS:
        raise InputError(
            f"To fetch from PJM, set prices.node to a pnode id or to one of: {', '.join(_NODE_IDS)}."
        )
    return _NODE_IDS.get(name) or int(name)


def _node_type(service: Service, node: int, today: date) -> str:
    yesterday = today - timedelta(days=1)
    for item in _items(service, yesterday, yesterday, {"pnode_id": node}):
        if str(item.get("pnode_id")) == str(node) and item.get("type"):
            return str(item["type"])
    raise InputError(
        f"PJM has no current prices of node {node}, so its archive cannot be searched. Check prices.node."
    )


def _items(service: Service, first: date, last: date, query: _Query) -> Iterator[dict[str, Any]]:
    """Yield the rows of every page; refuse a reply that ends short of its stated total."""
    days = f"{first:%m/%d/%Y} 00:00to{last:%m/%d/%Y} 23:59"
    page: _Query = {
        "startRow": 1,
        "rowCount": _PAGE_ROWS,
        "row_is_current": "TRUE",
        "datetime_beginning_ept": days,
    }
    reply = service.get_json("", {**page, **query})
    received, followed = 0, set()
    while True:
        items, total = _page_items(service, reply), reply["totalRows"]
        yield from items
        received += len(items)
        link = _next_link(reply)
        if received >= total or not items or link is None or link in followed:
            break
        if not service.is_home(link):
            raise InputError(
                "PJM's next page is on another host, which may not have the key. Check fetch.pjm_url."
            )
        followed.add(link)
        reply = service.get_json(link)
    if received < total:
        raise InputError(
            f"PJM sent only {received:,} of {total:,} rows for {first} to {last}. Try again later."
        )


def _page_items(service: Service, reply: dict[str, Any]) -> list[dict[str, Any]]:
    items = reply.get("items") or []
    is_page = isinstance(reply.get("totalRows"), int) and isinstance(items, list)
    if "errors" in reply or not is_page or not all(isinstance(item, dict) for item in items):
        said = service.quote(json.dumps(reply.get("errors", reply)))
        raise InputError(f"PJM sent no prices, but {said}. Check prices.node and the dates.")
    return list(items)


def _next_link(reply: dict[str, Any]) -> str | None:
    links = reply.get("links")
    for link in links if isinstance(links, list) else ():
        if isinstance(link, dict) and link.get("rel") == "next" and isinstance(link.get("href"), str):
            return str(link["href"])
    return None
