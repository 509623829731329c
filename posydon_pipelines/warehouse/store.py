"""Who may touch a workspace's database, and when: one writer at a time, and readers on snapshots."""

import logging
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from posydon_pipelines.errors import InputError
from posydon_pipelines.files import replacing
from posydon_pipelines.warehouse import schema, scripts, snapshots
from posydon_pipelines.warehouse.database import Database

logger = logging.getLogger(__name__)

LOCK_WAIT_S = 1800


@contextmanager
def _plain_failures() -> Iterator[None]:
    """Report a full or failing disk as OSError, and Ctrl-C as itself, whichever way DuckDB wraps them."""
    try:
        yield
    except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise OSError(f"The database could not be read or written: {error}") from error
    except RuntimeError as error:
        if "interrupted" in str(error):
            raise KeyboardInterrupt from error
        raise


@dataclass(frozen=True)
class Warehouse:
    """The database files under a workspace's root."""

    root: Path

    @property
    def working(self) -> Path:
        """The private database that commands write to."""
        return self.root / "warehouse" / "private.db"

    @property
    def results(self) -> Path:
        """The file for analysts to open: the newest snapshot."""
        return self.root / "results.duckdb"

    @property
    def _snapshots(self) -> Path:
        return self.working.with_name("snapshots")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other commands out, queueing behind the one at work. The same thread may lock again."""
        lock = FileLock(self.working.with_name("lock"), is_singleton=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            logger.warning("Another command is writing to %s; waiting for it to finish.", self.root)
            try:
                lock.acquire(timeout=LOCK_WAIT_S)
            except Timeout:
                raise InputError(
                    f"Another command has held {self.root} for {LOCK_WAIT_S // 60} minutes."
                    " Let it finish or stop it, then try again."
                ) from None
        try:
            yield
        finally:
            lock.release()

    @contextmanager
    def session(self) -> Iterator[Database]:
        """Open the working database at the current format, and publish what is committed afterwards.

        Days that were committed before a refusal are published too.
        """
        with self.locked(), _plain_failures():
            db = self._open_current()
            try:
                yield db
            except InputError:
                self._publish(db)
                raise
            else:
                self._publish(db)
            finally:
                db.connection.close()

    def publish(self) -> None:
        """Make sure that the snapshot holds all that is committed, in this release's format."""
        with self.session():
            pass

    @contextmanager
    def reader(self) -> Iterator[Database]:
        """Open the newest snapshot read-only, without waiting for a writer."""
        with _plain_failures(), ExitStack() as stack:
            db = self._open_snapshot(stack)
            if db is None or not schema.is_current(db):
                stack.close()
                with self.locked():
                    self.publish()
                    db = self._open_snapshot(stack)
            if db is None:
                raise InputError(f"Nothing can be read from {self._snapshots}; remove it and try again.")
            yield db

    def _open_snapshot(self, stack: ExitStack) -> Database | None:
        snapshot = snapshots.newest(self._snapshots)
        if snapshot is None:
            return None
        with suppress(duckdb.IOException, duckdb.ConnectionException):
            return stack.enter_context(Database(snapshot, read_only=True))
        # An analyst's shell has it open for writing, or a newer snapshot has just replaced it.
        copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / snapshot.name
        with suppress(FileNotFoundError, duckdb.IOException):
            shutil.copyfile(snapshots.newest(self._snapshots) or snapshot, copy)
            return stack.enter_context(Database(copy, read_only=True))
        return None

    def _open_current(self) -> Database:
        if not self.working.exists():
            self._create()
        with ExitStack() as stack:
            db = stack.enter_context(self._open_working())
            if not schema.is_current(db):
                version = schema.stored_format(db)
                if version < len(scripts.migrations()):
                    self._back_up(db, version)
                    db = stack.enter_context(self._open_working())
                schema.upgrade(db)
            stack.pop_all()
        return db

    def _open_working(self) -> Database:
        try:
            return Database(self.working)
        except duckdb.IOException as error:
            raise InputError(
                f"Cannot open {self.working}: {error}. That file is private: close any program that holds it"
                f" and open {self.results} instead. If it is damaged, move it away to go on from there."
            ) from None

    def _create(self) -> None:
        with replacing(self.working) as partial:
            for path in (partial, self.working):
                path.with_name(f"{path.name}.wal").unlink(missing_ok=True)
            if snapshot := snapshots.newest(self._snapshots):
                logger.warning("%s is missing; restoring it from the published results.", self.working)
                shutil.copyfile(snapshot, partial)
                return
            with Database(partial) as db:
                schema.create(db)
                schema.upgrade(db)
                db.execute("checkpoint")

    def _back_up(self, db: Database, version: int) -> None:
        backup = self.working.with_name("backups") / f"format-{version}.db"
        db.execute("checkpoint")
        db.connection.close()
        with replacing(backup) as partial:
            shutil.copyfile(self.working, partial)
        logger.warning("Migrating the database from format %d; the old one is kept as %s", version, backup)

    def _publish(self, db: Database) -> None:
        revision = db.value("revision")
        db.execute("checkpoint")
        db.connection.close()
        snapshots.publish(self.working, revision, self._snapshots, self.results)
