"""Starting Dagster from the command line: one backtest in this process, or the UI and its daemon."""

import gc
import json
import os
import socket
import sys
from typing import Any, NoReturn

import dagster as dg
import sqlalchemy

from posydon_pipelines.backtest import runs
from posydon_pipelines.backtest.loading import load_backtest, ready_backtest
from posydon_pipelines.definitions import OVERRIDES_VARIABLE
from posydon_pipelines.definitions.build import build_definitions
from posydon_pipelines.definitions.instance import open_instance
from posydon_pipelines.definitions.partitions import range_tags
from posydon_pipelines.errors import InputError
from posydon_pipelines.ingest.inbox import empty_inbox
from posydon_pipelines.workspace import Workspace

DAYS_PER_RUN = 366
"""Dagster holds a run's events in memory, so a longer backtest is several runs."""

_HOST = "127.0.0.1"
_SUPERSEDED = "ignore:Function `dev_command`"  # `dg dev` runs the same code, and needs 31 more packages
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def run_backtest(workspace: Workspace) -> dict[str, Any]:
    """Materialise the backtest's days with the assets that the UI uses, and return its KPIs."""
    workspace = workspace.with_overrides("farm.mode=simulated")
    with workspace.warehouse.locked():
        with workspace.session() as db:
            empty_inbox(db, workspace.inbox, workspace.settings)  # its files may set the first day
            dates = ready_backtest(db, workspace.settings).dates  # refuses before a run is logged
        job = build_definitions(workspace).resolve_job_def("backtest")
        try:
            with open_instance(workspace.dagster_home) as instance:
                for first in range(0, len(dates), DAYS_PER_RUN):
                    days = dates[first : first + DAYS_PER_RUN]
                    job.execute_in_process(_QUIET, instance, tags=range_tags(days[0], days[-1]))
                    gc.collect()  # a run's events refer to one another
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
        except sqlalchemy.exc.OperationalError as error:
            raise OSError(f"Dagster's history in {workspace.dagster_home} failed: {error.orig}") from error
        with workspace.session() as db:
            return runs.current_kpis(db, load_backtest(db, workspace.settings), dates[-1])


def serve_ui(workspace: Workspace, port: int) -> NoReturn:
    """Replace this process with Dagster's web server and daemon."""
    try:
        socket.create_server((_HOST, port)).close()
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot serve on port {port}: {error}. Choose another with --port.") from None
    open_instance(workspace.dagster_home).dispose()  # or the server and the daemon would race to create it
    environment = os.environ | {
        "DAGSTER_HOME": str(workspace.dagster_home),
        "POSYDON_WORKSPACE": str(workspace.root),
        OVERRIDES_VARIABLE: json.dumps(workspace.overrides),
    }
    print(f"Dagster will be at http://{_HOST}:{port} in a few seconds. Ctrl-C stops it.", flush=True)
    os.chdir(workspace.dagster_home)
    arguments = ["dev", "-m", "posydon_pipelines.definitions", "--host", _HOST, "--port", str(port)]
    os.execve(sys.executable, [sys.executable, "-W", _SUPERSEDED, "-m", "dagster", *arguments], environment)
