"""`posydon ui` with the real daemon: files land in the inbox, the schedule ticks, and SQL shows the plan."""

import contextlib
import socket
import subprocess
import time
from datetime import datetime, timedelta

import httpx
import polars as pl
import psutil

from posydon_pipelines.clock import utc_now
from posydon_pipelines.feeds.synthetic import synthetic_feeds
from posydon_pipelines.scaffold import create_workspace
from tests.farms import COMMAND, sql
from tests.ingest.mock_service import Reply, serving


def wait_for(what, condition, log):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline, f"{what} did not happen:\n{log.read_text()[-4000:]}"
        time.sleep(1)


@contextlib.contextmanager
def ui(workspace, log, *arguments):
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
    with log.open("a") as output:
        command = [*COMMAND, "ui", "--workspace", workspace.root, "--port", str(port), *arguments]
        process = psutil.Popen(command, stdout=output, stderr=subprocess.STDOUT)
    try:
        yield f"http://127.0.0.1:{port}"
    finally:
        for each in [*process.children(recursive=True), process]:
            with contextlib.suppress(psutil.NoSuchProcess):
                each.kill()
        process.wait()


def test_the_daemon_loads_the_inbox_and_plans_today(tmp_path):
    now, log = utc_now(), tmp_path / "ui.log"
    today = datetime(now.year, now.month, now.day)
    observed, forecasts, prices = synthetic_feeds(today - timedelta(days=10), 24 * 25, 0)
    with serving() as buoy_service:
        buoy_service.replies = [Reply(status=404)]
        overrides = [
            "site.timezone=UTC",
            "planning.scenarios=5",
            "live.inbox_settle_s=1",
            "fetch.daily=['ndbc']",
        ]
        # The daemon needs a while to start, and only makes up for ticks that fall after that.
        tick = f"live.schedule_time='{now + timedelta(seconds=120):%H:%M}'"
        workspace = create_workspace(
            tmp_path / "farm", overrides=[*overrides, tick, f"fetch.ndbc_url={buoy_service.url}"]
        )
        files = {
            "buoy.csv": observed.filter(pl.col("time_utc") < today).write_csv(),
            "forecast.csv": forecasts.filter(pl.col("issued_utc") <= today).write_csv(),
            "prices.csv": prices.drop("forecast_usd_mwh").write_csv(),
            "log.csv": f"turbine,time_utc,event\nA,{today - timedelta(hours=3)},failed\n",
            "turbines.csv": f"turbine,in_service_utc\nA,{today - timedelta(days=40)}\n",
            "notes.txt": "Remember the sandwiches.\n",
        }
        for name, text in files.items():
            (workspace.inbox / name).write_text(text)
        with ui(workspace, log) as url:
            wait_for("Loading the inbox", lambda: not list(workspace.inbox.glob("*.*")), log)
            wait_for("The plan", lambda: sql(workspace, "FROM live_plans").height, log)
            graph = httpx.post(
                f"{url}/graphql",
                json={"query": "{assetNodes {assetKey {path}}}"},
                trust_env=False,
                timeout=60,
            )
    assert '"live_plan"' in graph.text
    assert buoy_service.requests
    assert sql(workspace, "SELECT turbine, is_failed FROM rul_posteriors").rows() == [("A", True)]
    assert sql(workspace, "FROM yaw_schedule").height == 24
    assert "notes.txt" in (workspace.inbox / "rejected" / "notes.txt.reason.txt").read_text()
    assert len(list((workspace.inbox / "loaded").iterdir())) == 5
