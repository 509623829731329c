"""Settings as a commented ``farm.toml``."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

import tomlkit

from posydon_pipelines.settings.model import Settings


def render_settings(settings: Settings) -> str:
    """Return every setting under its comment; unset ones appear as commented-out examples."""
    lines = ["# Settings of this workspace. Override one for a single call with --set section.key=value."]
    for name, section in settings:
        lines += ["", "", f"[{name}]  # {(section.__doc__ or '').splitlines()[0]}"]
        for key, field in type(section).model_fields.items():
            value = getattr(section, key)
            lines += ["", f"# {field.description}"]
            if value is not None:
                lines.append(f"{key} = {toml_value(value)}")
            elif field.examples:
                lines.append(f"# {key} = {toml_value(field.examples[0])}")
    return "\n".join(lines) + "\n"


def toml_value(value: Any) -> str:
    """Spell one value in TOML, on one line."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update(value)
        return table.as_string()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(tomlkit.item(value.as_posix() if isinstance(value, PurePath) else value).as_string())
