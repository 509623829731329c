"""A workspace: the folder that holds one farm's settings, database, inbox and reports."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from posydon_pipelines.errors import InputError
from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.loading import load_settings
from posydon_pipelines.warehouse import Database, Warehouse

SETTINGS_FILE = "farm.toml"


@dataclass(frozen=True)
class Workspace:
    """A workspace folder, and its settings after any ``section.key=value`` overrides."""

    root: Path
    settings: Settings
    overrides: tuple[str, ...] = ()

    @classmethod
    def open(cls, folder: str | Path, overrides: Iterable[str] = ()) -> Self:
        """Load the settings of an existing workspace."""
        root, overrides = Path(folder).expanduser().resolve(), tuple(overrides)
        if not (root / SETTINGS_FILE).is_file():
            raise InputError(
                f"{root} has no {SETTINGS_FILE}. Name a workspace with --workspace, or create one with"
                f" `posydon init --workspace {folder}`."
            )
        return cls(root, load_settings(root / SETTINGS_FILE, overrides), overrides)

    def with_overrides(self, *overrides: str) -> Self:
        """Return the same workspace with further overrides."""
        return self.open(self.root, (*self.overrides, *overrides))

    @property
    def warehouse(self) -> Warehouse:
        """The working database and its published snapshots."""
        return Warehouse(self.root)

    def session(self) -> AbstractContextManager[Database]:
        """Open the working database, alone, and publish what is committed on the way out."""
        return self.warehouse.session()

    @property
    def inbox(self) -> Path:
        """Files dropped here are ingested."""
        return self.root / "inbox"

    @property
    def downloads(self) -> Path:
        """Where fetched files are kept."""
        return self.root / "downloads"

    @property
    def plans(self) -> Path:
        """Where live plans are written as CSV."""
        return self.root / "plans"

    @property
    def reports(self) -> Path:
        """Where HTML reports are written."""
        return self.root / "reports"

    @property
    def dagster_home(self) -> Path:
        """Dagster's configuration and run history."""
        return self.root / "dagster_home"
