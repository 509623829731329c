"""The PJM table of the epftoolbox price-forecasting benchmark."""

from posydon_pipelines.feeds.contents import Contents, FeedFile
from posydon_pipelines.feeds.formats.series import assumed_zone, read_series
from posydon_pipelines.feeds.hourly import PRICE, PRICE_UNITS, TIME, hourly_prices
from posydon_pipelines.reading.columns import Column

_HEADING = "Zonal COMED price"


def parse(file: FeedFile) -> Contents | None:
    """Return the prices. Every day has 24 rows, so the stamps cannot be those of a clock that changes."""
    zone = assumed_zone(file)
    columns = (
        Column(TIME, "time", ("date", "unnamed: 0", ""), timezone=zone),
        Column(PRICE, aliases=(_HEADING,), allow_blank=True, units=PRICE_UNITS),
    )
    notes = [f"times taken as {zone} (see files.timezone)"]
    rows = read_series(file, columns, notes, sign=_HEADING)
    if rows is None:
        return None
    return Contents(
        "epftoolbox prices", rows.height, {"prices": hourly_prices(rows, file.settings, notes)}, notes
    )
