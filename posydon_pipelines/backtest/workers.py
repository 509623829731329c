"""Whole backtests on other processes: this machine's cores, or a Dask cluster. Workers write nothing."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl
from threadpoolctl import threadpool_limits

from posydon_pipelines import __version__
from posydon_pipelines.backtest.farm_state import FarmState
from posydon_pipelines.backtest.rolling import Backtest
from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.plan_rows import Rows

logger = logging.getLogger(__name__)

_CONNECT_TIMEOUT_S = 10
_WORKER_WAIT_S = 120


@dataclass(frozen=True)
class Job:
    """Days of one backtest, with all that it takes to play them."""

    backtest: Backtest
    state: FarmState
    dates: list[date]
    version: str = __version__


def play_job(job: Job) -> Rows:
    """Play the days and return their rows."""
    if job.version != __version__:
        raise InputError(f"A worker has posydon-pipelines {__version__}; install {job.version} there.")
    tables: dict[str, list[pl.DataFrame]] = {}
    with threadpool_limits(1):
        for day in job.backtest.play(job.state, job.dates):
            for table, rows in day.rows().items():
                tables.setdefault(table, []).append(rows)
    return {table: pl.concat(parts, rechunk=True) for table, parts in tables.items()}


def play_locally(jobs: Sequence[Job], processes: int | None = None) -> Iterator[tuple[int, Rows]]:
    """Yield each job's index and rows as it ends, using every core unless told otherwise."""
    processes = min(processes or _usable_cores(), len(jobs))
    if processes <= 1:
        yield from enumerate(map(play_job, jobs))
        return
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _serve_parent) as pool:
        try:
            futures = {pool.submit(play_job, job): index for index, job in enumerate(jobs)}
            for future in as_completed(futures):
                yield futures.pop(future), future.result()
        except BrokenProcessPool:
            raise OSError("A worker process was killed; finished runs are kept, so run it again") from None
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()


def play_on_cluster(jobs: Sequence[Job], scheduler: str) -> Iterator[tuple[int, Rows]]:
    """As `play_locally`, on a Dask cluster. The scheduler hands a lost worker's job to another."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: run `pip install ".[dask]"` in the project folder.'
        ) from None
    dask: Any = distributed  # its functions carry no annotations
    try:
        client = dask.Client(scheduler, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_WAIT_S)
            futures = {client.submit(play_job, job, pure=False): index for index, job in enumerate(jobs)}
            for future, rows in dask.as_completed(futures, with_results=True, loop=client.loop):
                yield futures.pop(future), rows
        except (dask.KilledWorker, dask.client.FutureCancelledError, OSError, ImportError) as error:
            raise InputError(
                f"The Dask cluster at {scheduler} could not finish: {error}. It needs running workers with"
                " posydon-pipelines installed. Finished runs are kept."
            ) from None


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
