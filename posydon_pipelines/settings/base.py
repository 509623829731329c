"""What all sections of ``farm.toml`` share."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """An immutable table of settings that rejects unknown keys, NaN and infinity.

    The docstring under each field becomes its comment in ``farm.toml`` and its row in docs/settings.md.
    """

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )
