"""Settings of downloads."""

from posydon_pipelines.settings.base import Section


class Fetch(Section):
    """Services that feeds are downloaded from."""
