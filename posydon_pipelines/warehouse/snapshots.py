"""Published copies of the working database.

Each snapshot has a name of its own and never changes, so a reader's open connection neither blocks the
next one nor sees it half written. ``results.duckdb`` always leads to the newest.
"""

import logging
import os
import shutil
from contextlib import suppress
from pathlib import Path

from posydon_pipelines.files import replacing

logger = logging.getLogger(__name__)


def newest(folder: Path) -> Path | None:
    """Return the newest complete snapshot."""
    return max(folder.glob("results-*.duckdb"), default=None)


def publish(working: Path, revision: int, folder: Path, link: Path) -> None:
    """Copy the closed working database, unless that revision is published, and drop older snapshots."""
    snapshot = folder / f"results-{revision:020d}.duckdb"
    is_new = not snapshot.exists()
    if is_new:
        with replacing(snapshot) as partial:
            shutil.copyfile(working, partial)
    if is_new or not link.exists() or link.stat().st_mtime_ns != snapshot.stat().st_mtime_ns:
        _point(link, snapshot)
    for old in folder.iterdir():
        if not old.name.startswith(snapshot.name):
            with suppress(OSError):  # Windows keeps a file that a reader has open; it goes next time
                old.unlink()


def _point(link: Path, snapshot: Path) -> None:
    try:
        with replacing(link) as partial:
            try:
                partial.symlink_to(os.path.relpath(snapshot, link.parent))
            except (OSError, NotImplementedError):
                shutil.copy2(snapshot, partial)
            # A reader who wrote to the old file left a log that would corrupt the view of the new one.
            link.with_name(f"{link.name}.wal").unlink(missing_ok=True)
    except PermissionError:
        logger.warning("%s is held open and stays as it was; the new results are in %s", link, snapshot)
