"""Setting up a new workspace."""

from collections.abc import Iterable
from pathlib import Path

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.templates import operator_templates
from posydon_pipelines.files import write_text
from posydon_pipelines.settings.cases import case_tables
from posydon_pipelines.settings.loading import build_settings
from posydon_pipelines.settings.writing import render_settings
from posydon_pipelines.workspace import SETTINGS_FILE, Workspace


def create_workspace(
    folder: str | Path, case: str = "farm", turbines: int | None = None, overrides: Iterable[str] = ()
) -> Workspace:
    """Write the inbox, templates of the operator's tables and, last of all, ``farm.toml``."""
    root = Path(folder).expanduser()
    if (root / SETTINGS_FILE).exists():
        raise InputError(f"{root / SETTINGS_FILE} already exists; edit it, or choose another --workspace.")
    if root.exists() and not root.is_dir():
        raise InputError(f"{root} is a file; choose a folder for --workspace.")
    settings = build_settings(case_tables(case, turbines), overrides)
    Workspace(root, settings).inbox.mkdir(parents=True, exist_ok=True)
    for name, text in operator_templates().items():
        if not (template := root / "templates" / name).exists():
            write_text(template, text)
    write_text(root / SETTINGS_FILE, render_settings(settings))
    return Workspace.open(root)
