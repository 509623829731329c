"""Open-Meteo's forecasts for the site: the latest wind and waves, or an archive of wind."""

import json
from collections.abc import Iterator
from datetime import date

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.services.http import Key, RefusedError, Service
from posydon_pipelines.feeds.services.order import Order, split_by_year

KEY = Key("OPEN_METEO_API_KEY", parameter="apikey")

_WINDS = ",".join(f"wind_speed_{height_m}m" for height_m in (10, 80, 100, 120, 180))
_PREVIOUS_WINDS = ",".join(f"wind_speed_100m_previous_day{days}" for days in range(1, 8))
_MAX_DAYS = 16
_DOCUMENTED_MARINE_DAYS = 8


def download(order: Order) -> Iterator[tuple[str, bytes]]:
    """Yield the replies. The stamp in the name of a latest forecast becomes its issue time."""
    if order.start:
        yield from _previous_runs(order, order.start)
        return
    fetch = order.settings.fetch
    # A site's day may start before midnight UTC, and tomorrow may be planned today.
    span = {"past_days": 1, "forecast_days": min(order.settings.planning.outlook_days + 3, _MAX_DAYS)}
    wind = _ask(order, fetch.open_meteo_url, hourly=_WINDS, wind_speed_unit="ms", **span)
    try:
        waves = _ask(order, fetch.open_meteo_marine_url, hourly="wave_height", **span)
    except RefusedError as error:
        if error.status != 400 or span["forecast_days"] <= _DOCUMENTED_MARINE_DAYS:
            raise
        span["forecast_days"] = _DOCUMENTED_MARINE_DAYS
        waves = _ask(order, fetch.open_meteo_marine_url, hourly="wave_height", **span)
    yield f"open-meteo-wind-{order.stamp}.json", wind
    yield f"open-meteo-waves-{order.stamp}.json", waves


def _previous_runs(order: Order, start: date) -> Iterator[tuple[str, bytes]]:
    url = order.settings.fetch.open_meteo_previous_runs_url
    for first, last in split_by_year(start, order.end):
        span = {"start_date": first.isoformat(), "end_date": last.isoformat()}
        reply = _ask(order, url, hourly=_PREVIOUS_WINDS, wind_speed_unit="ms", **span)
        yield f"open-meteo-previous-runs-{first}_{last}.json", reply


def _ask(order: Order, url: str, **parameters: str | int) -> bytes:
    site = order.settings.site
    place = {"latitude": site.latitude, "longitude": site.longitude}
    with Service("Open-Meteo", url, order.settings.fetch.timeout_s, key=KEY) as service:
        reply = service.get_json(url, {**place, "cell_selection": "sea", "timezone": "GMT", **parameters})
        if reply.get("error") or not reply.get("hourly"):
            raise InputError(
                f"Open-Meteo sent no forecast, but {service.quote(json.dumps(reply))}. "
                "Check site.latitude and site.longitude."
            )
    reply.pop("generationtime_ms", None)  # so that the same forecast is the same file
    return json.dumps(reply).encode()
