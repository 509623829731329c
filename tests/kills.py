"""Commands stopped by a signal part of the way through. Children fork from a server that has the imports."""

import multiprocessing
import os
import shutil
import signal
import sys
import threading
import time

from posydon_pipelines.cli.main import main
from posydon_pipelines.warehouse import scripts
from tests.farms import RESULT_TABLES, farm_for_files, feed_frames, results, write_feeds

TABLES = (*RESULT_TABLES, "observations", "forecasts", "prices", "scenarios", "f_tables")
_PRELOAD = ["tests.kills", "posydon_pipelines.definitions.launch", "posydon_solver.compact"]


def _child(arguments, after_s, signal_number, old_format):
    if old_format:
        known = scripts.migrations()[:old_format]
        scripts.migrations, scripts.views = (
            lambda: known,
            lambda: list(scripts.read_scripts("views_feeds.sql").values()),
        )
    sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: SIM115, PTH123
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if after_s is not None:
        timer = threading.Timer(after_s, os.kill, [os.getpid(), signal_number])
        timer.daemon = True
        timer.start()
    os._exit(main(arguments))


def command(arguments, workspace, after_s=None, signal_number=signal.SIGKILL, old_format=None):
    """Run a command in a child, signalled after some seconds if given; return its exit code and duration."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOAD)
    arguments = [*map(str, arguments), "--workspace", str(workspace.root)]
    child = context.Process(target=_child, args=(arguments, after_s, signal_number, old_format))
    child.start()
    started = time.monotonic()
    child.join()
    return child.exitcode, time.monotonic() - started


class Trial:
    """One kind of work, with the workspace that it starts from and what it leaves when left alone."""

    def __init__(self, folder, work):
        self._folder, self._start = folder, farm_for_files(folder / "start")
        ingest = ["ingest", *write_feeds(folder, *feed_frames())]
        before, self._arguments = {
            "ingest": (None, ingest),
            "migration": (ingest, ["sql", "FROM run_kpis"]),
            "publish": (ingest, ["sql", "FROM run_kpis"]),
            "run": (ingest, ["run"]),
        }[work]
        if before:
            assert command(before, self._start, old_format=2 if work == "migration" else None)[0] == 0
        if work == "publish":
            shutil.rmtree(self._start.warehouse.working.with_name("snapshots"))
        whole = self._copy()
        code, self.seconds = command(self._arguments, whole)
        assert code == 0
        self.expected = results(whole, TABLES)

    def interrupted(self, share, signal_number=signal.SIGKILL):
        """Signal the work at a share of its duration and redo it; return the first exit code and results."""
        workspace = self._copy()
        code, _ = command(self._arguments, workspace, share * self.seconds, signal_number)
        assert command(self._arguments, workspace)[0] == 0
        return code, results(workspace, TABLES)

    def _copy(self):
        shutil.rmtree(self._folder / "copy", ignore_errors=True)
        return self._start.open(shutil.copytree(self._start.root, self._folder / "copy", symlinks=True))
