"""Downloading feeds. Each service's ``download`` yields file names and contents, and writes nothing."""

from collections.abc import Callable, Iterator

from posydon_pipelines.feeds.services import ndbc, open_meteo, paper, pjm
from posydon_pipelines.feeds.services.order import Order

DOWNLOADERS: dict[str, Callable[[Order], Iterator[tuple[str, bytes]]]] = {
    "paper": paper.download,
    "ndbc": ndbc.download,
    "open-meteo": open_meteo.download,
    "pjm": pjm.download,
}
