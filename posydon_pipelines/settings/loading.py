"""From ``farm.toml`` and ``--set`` arguments to validated settings."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.text import read_text
from posydon_pipelines.settings.model import Settings
from posydon_pipelines.settings.spelling import respell


def load_settings(path: Path, overrides: Iterable[str] = ()) -> Settings:
    """Read a settings file and apply ``section.key=value`` overrides."""
    text = respell(read_text(path))
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}.{_syntax_hint(text, str(error))}") from None
    if not tables:
        raise InputError(f"{path} is empty. Restore it, or delete it and run `posydon init`.")
    return build_settings(tables, overrides, folder=path.parent, source=str(path))


def build_settings(
    tables: Mapping[str, Any],
    overrides: Iterable[str] = (),
    folder: Path | None = None,
    source: str = "settings",
) -> Settings:
    """Validate settings given as nested tables; relative paths are taken from ``folder``."""
    merged = _lower_keys(tables, source)
    for name, section in merged.items():
        if isinstance(section, Mapping):
            merged[name] = _lower_keys(section, source)
    overridden = set()
    for override in overrides:
        name, key, value = _parse_override(override)
        if isinstance(merged.setdefault(name, {}), dict):
            merged[name][key] = value
        overridden |= {(name, key)} | ({(name,)} if name not in Settings.model_fields else set())
    try:
        settings = Settings.model_validate(merged)
    except ValidationError as error:
        faults = (
            f"{'--set' if fault['loc'][:2] in overridden else source}: {_describe(fault)}"
            for fault in error.errors()
        )
        raise InputError("; ".join(dict.fromkeys(faults))) from None
    return settings if folder is None else _anchor_paths(settings, folder)


def _lower_keys(table: Mapping[str, Any], source: str) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        name = re.sub(r"[\s-]+", "_", key.strip().lower())
        if name in lowered:
            raise InputError(f"{source}: {name} is given twice; remove one.")
        lowered[name] = value
    return lowered


def _parse_override(override: str) -> tuple[str, str, Any]:
    match = re.fullmatch(r"\s*(\w+)\.(\w+)\s*=(.*)", override, re.DOTALL)
    if not match:
        raise InputError(f"--set {override}: write section.key=value, for example wear.exponent=4.")
    try:
        value = tomllib.loads(f"value = {match[3]}")["value"]
    except (ValueError, RecursionError):
        value = match[3].strip()
    return match[1].lower(), match[2].lower(), value


def _syntax_hint(text: str, message: str) -> str:
    at = re.search(r"line (\d+)", message)
    line = text.split("\n")[int(at[1]) - 1].strip() if at else ""
    if not line:
        return ""
    return (
        f" The line reads: {line[:120]} (write numbers without thousands separators, dates as 2025-01-31,"
        " text in quotes, and paths with forward slashes)."
    )


def _describe(fault: ErrorDetails) -> str:
    name = ".".join(str(part) for part in fault["loc"][:2])
    if fault["type"] == "extra_forbidden":
        close = difflib.get_close_matches(name, _known_names(), n=1)
        remedy = f"did you mean {close[0]}?" if close else "remove it"
        return f"{name} is not a setting; {remedy}"
    reason = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if isinstance(fault["input"], Mapping) and fault["type"] == "value_error":
        return reason if "." in reason or not name else f"[{name}] {reason}"
    return f"{name} {reason[0].lower()}{reason[1:]} (it is {fault['input']!r:.80})"


def _known_names() -> list[str]:
    return [f"{name}.{key}" for name, section in Settings() for key in type(section).model_fields] + list(
        Settings.model_fields
    )


def _anchor_paths(settings: Settings, folder: Path) -> Settings:
    def anchored(section: BaseModel) -> BaseModel:
        paths = {key: folder / value for key, value in section if isinstance(value, Path)}
        return section.model_copy(update=paths)

    return settings.model_copy(update={name: anchored(section) for name, section in settings})
