"""The paper's two files, from a pinned commit of its authors' repository."""

import hashlib
from collections.abc import Iterator

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.services.http import Service
from posydon_pipelines.feeds.services.order import Order

COMMIT = "1d82689313d3a6d26c6de282bc1a6ae075c7a0ad"
SHA256 = {
    "weather_ocean_data_new.csv": "afacbd31c5aa2881023446476d924232ebd739473004a3251cead916518712b5",
    "True_n_LEAR_el_prices_da_comed.csv": "bac1fa6caf7300807978e5f855e21be4d7aa7c064d442984bf5b8227860c688b",
}


def download(order: Order) -> Iterator[tuple[str, bytes]]:
    """Yield each file once its checksum is right."""
    fetch = order.settings.fetch
    if order.start:
        raise InputError("The paper's files cover fixed dates. Leave out --start and --end.")
    with Service("The paper's repository", fetch.paper_url, fetch.timeout_s) as service:
        for name, sha256 in SHA256.items():
            content = service.get(f"{fetch.paper_url.rstrip('/')}/{COMMIT}/{name}")
            if hashlib.sha256(content).hexdigest() != sha256:
                raise InputError(
                    f"{name} does not have the checksum of the paper's file. "
                    "Check fetch.paper_url and any proxy, then try again."
                )
            yield name, content
