"""``farm.toml``: its sections, how it is loaded and how it is written."""

from posydon_pipelines.settings.model import Settings

__all__ = ["Settings"]
