"""The inbox: files are loaded once they are complete, then moved to ``loaded/`` or ``rejected/``."""

import logging
import time
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import psutil

from posydon_pipelines.errors import InputError
from posydon_pipelines.files import write_text
from posydon_pipelines.ingest.files import ingest_files
from posydon_pipelines.settings import Settings
from posydon_pipelines.warehouse import Database

logger = logging.getLogger(__name__)

_UNFINISHED_SUFFIXES = (".tmp", ".part", ".partial", ".filepart", ".crdownload")


@dataclass
class InboxResult:
    """A line for each file loaded, and the reason for each set aside."""

    loaded: list[str] = field(default_factory=list)
    rejected: list[str] = field(default_factory=list)


def settled_files(inbox: Path, settle_s: float) -> list[Path]:
    """List, oldest first, the files that have stopped changing and that no process has open for writing."""
    settled = {}
    for path in inbox.glob("*"):
        if path.name.startswith((".", "~")) or path.name.lower().endswith(_UNFINISHED_SUFFIXES):
            continue
        with suppress(FileNotFoundError):
            status = path.stat()
            # A copy may carry any modification time; the status change time is this machine's.
            touched = max(status.st_ctime, status.st_mtime if status.st_mtime < time.time() else 0)
            if path.is_file() and time.time() - touched >= settle_s:
                settled[path] = status.st_mtime, path.name
    being_written = _open_for_writing() if settled else set()
    return sorted(
        (path for path in settled if str(path.resolve()) not in being_written), key=settled.__getitem__
    )


def empty_inbox(db: Database, inbox: Path, settings: Settings) -> InboxResult:
    """Load each settled file on its own, so that a bad one holds up no other.

    A refused file is tried again after the rest, since it may name turbines that a later file lists.
    """
    result = InboxResult()
    waiting = settled_files(inbox, settings.live.inbox_settle_s)
    for is_last_try in (False, True):
        refused = []
        for path in waiting:
            try:
                (report,) = ingest_files(db, [path], settings)
            except InputError as error:
                refused.append(path)
                if is_last_try:
                    result.rejected.append(_reject(path, str(error)))
            else:
                logger.info("%s", report.summary)
                result.loaded.append(report.summary)
                path.rename(_free_name(inbox / "loaded", path.name))
        waiting = refused
    return result


def _reject(path: Path, reason: str) -> str:
    target = _free_name(path.parent / "rejected", path.name)
    write_text(target.with_name(f"{target.name}.reason.txt"), reason + "\n")
    path.rename(target)
    logger.warning("Set aside as %s: %s", target, reason)
    return reason


def _free_name(folder: Path, name: str) -> Path:
    folder.mkdir(exist_ok=True)
    names = (f"{number}-{name}" if number > 1 else name for number in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def _open_for_writing() -> set[str]:
    """Return what this machine's visible processes are writing. Only Linux tells the mode."""
    if not psutil.LINUX:
        return set()
    files = (
        file for process in psutil.process_iter(["open_files"]) for file in process.info["open_files"] or ()
    )
    return {file.path for file in files if file.mode != "r"}
