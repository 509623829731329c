import json
import socket
import subprocess
import sys
import threading
import time

import polars as pl
import pytest

from posydon_pipelines.backtest import workers
from posydon_pipelines.backtest.comparison import compare
from posydon_pipelines.backtest.intervals import METRICS, paired_intervals
from posydon_pipelines.settings.planning import STRATEGY_NAMES
from tests.farms import play, posydon, results, sql, synthetic_farm

TWO = ["posydon", "tbs"]


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    workspace = synthetic_farm(tmp_path_factory.mktemp("local"))
    compare(workspace, TWO, seeds=3, processes=2)
    return workspace


def test_paired_intervals_worked_by_hand():
    costs = {"a": [100, 200, 300], "b": [90, 180, 270]}
    kpis = pl.DataFrame(
        {"strategy": name, "seed": seed, **dict.fromkeys(METRICS, cost)}
        for name, by_seed in costs.items()
        for seed, cost in enumerate(by_seed)
    )
    row = paired_intervals(kpis, "a").filter(metric="total_cost_usd", strategy="b").row(0, named=True)
    assert (row["mean"], row["difference"], row["difference_pct"]) == (180, -20, -10)
    assert row["mean_margin"] == pytest.approx(4.3027 * 90 / 3**0.5, rel=1e-4)
    assert row["difference_margin"] == pytest.approx(4.3027 * 10 / 3**0.5, rel=1e-4)
    assert paired_intervals(kpis.filter(seed=0), "a")["difference_margin"].null_count() == 2 * len(METRICS)


def test_a_compared_run_equals_the_same_run_day_by_day(local, tmp_path):
    workspace = synthetic_farm(tmp_path)
    run_id = play(workspace, "planning.seed=1")
    for table, rows in results(workspace).items():
        assert sql(local, f"FROM {table} WHERE run_id = ? ORDER BY ALL", run_id).rows() == rows


def test_finished_runs_are_not_repeated_and_short_ones_are_finished(local, tmp_path):
    workspace = synthetic_farm(tmp_path)
    play(workspace, "backtest.days=4")
    compare(workspace, TWO, seeds=3, processes=1)
    solves = sql(workspace, "FROM solves ORDER BY ALL")
    compare(workspace, TWO, seeds=3, processes=1)
    assert sql(workspace, "FROM solves ORDER BY ALL").equals(solves)
    assert results(workspace) == results(local)


def test_a_shorter_comparison_counts_only_its_days(local):
    reply = posydon(
        "compare", local, "--strategies", "posydon,tbs", "--seeds", 3, "--days", 6, "--format", "json"
    )
    means = {
        row["strategy"]: row["mean"] for row in json.loads(reply.out) if row["metric"] == "total_cost_usd"
    }
    ledger = "SELECT sum(cost_usd) / 3 FROM cost_ledger WHERE run_id LIKE 'p%' AND day(plan_date) <= 6"
    assert means["posydon"] == pytest.approx(sql(local, ledger).item())


def test_the_printed_comparison_names_its_baseline_and_basis(local):
    reply = posydon("compare", local, "--strategies", "posydon", "--baseline", "tbs", "--seeds", 3)
    assert "Paired, minus tbs" in reply.out
    assert "synthetic feeds, simulated lives" in reply.out


def test_all_strategies_meet_the_same_lives_and_give_reasons(tmp_path):
    workspace = synthetic_farm(tmp_path, "planning.tbs_interval_days=8")
    compare(workspace, STRATEGY_NAMES, seeds=1, processes=1)
    lives = sql(
        workspace,
        "SELECT count(DISTINCT round(true_life_days + equivalent_age_days, 6)) AS lengths,"
        " max(life_number) AS life FROM farm_state GROUP BY turbine, life_number",
    )
    assert lives["lengths"].max() == 1
    assert lives["life"].max() > 0
    tasks = sql(workspace, "FROM maintenance_schedule JOIN runs USING (run_id)")
    assert set(tasks["strategy"]) == set(STRATEGY_NAMES)
    assert set(tasks.filter(strategy="corrective")["kind"]) == {"corrective"}
    assert tasks.select("failure_probability", "finish_probability", "waiting_cost_usd").null_count().row(
        0
    ) == (0, 0, 0)
    yaws = sql(
        workspace, "SELECT DISTINCT strategy FROM yaw_schedule JOIN runs USING (run_id) WHERE yaw_deg <> 0"
    )
    assert set(yaws["strategy"]) == {"posydon", "det", "hazard", "foresight"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def test_a_cluster_that_loses_a_worker_gives_the_local_results(local, tmp_path):
    distributed = pytest.importorskip("distributed")
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--port", str(port), *common]] + [
        ["worker", address, "--name", name, "--nthreads", "1", "--no-nanny", *common] for name in "ab"
    ]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *command], cwd=tmp_path, stderr=subprocess.DEVNULL)
        for command in commands
    ]
    killed_while_busy = threading.Event()

    def kill_b_midway(client):
        (b,) = (at for at, worker in client.scheduler_info()["workers"].items() if worker["name"] == "b")
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and not killed_while_busy.is_set():
            if client.processing()[b]:
                processes[2].kill()
                killed_while_busy.set()
            time.sleep(0.05)

    try:
        with distributed.Client(address, timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
            killer = threading.Thread(target=kill_b_midway, args=[client], daemon=True)
            killer.start()
            workspace = synthetic_farm(tmp_path / "farm")
            reply = posydon(
                "compare", workspace, "--strategies", "posydon,tbs", "--seeds", 3, "--scheduler", address
            )
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert reply.code == 0, reply.err
    assert killed_while_busy.is_set()
    assert results(workspace) == results(local)


def test_an_absent_scheduler_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "_CONNECT_TIMEOUT_S", 0.2)
    with socket.socket() as ours:  # bound, so that nothing else is there, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        reply = posydon("compare", synthetic_farm(tmp_path), "--scheduler", address, "--seeds", 1)
    assert (reply.code, f"No Dask scheduler answers at {address}" in reply.err) == (2, True)
