import resource
import signal
import subprocess

import pytest

from tests.farms import COMMAND, play, results, sql, synthetic_farm
from tests.kills import Trial


@pytest.mark.parametrize("work", ["ingest", "migration", "publish", "run"])
def test_killed_work_done_again_equals_work_left_alone(tmp_path, work):
    trial = Trial(tmp_path, work)
    codes, outcomes = zip(*(trial.interrupted(share) for share in (0.03, 0.45, 0.8)), strict=True)
    assert -signal.SIGKILL in codes
    assert all(outcome == trial.expected for outcome in outcomes)


def test_ctrl_c_stops_a_run_that_then_resumes(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=100", "planning.scenarios=2")
    with subprocess.Popen([*COMMAND, "run"], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("F-tables") and "100/100" in line)
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert process.returncode == 130
    assert "Interrupted" in rest
    assert "Traceback" not in rest
    play(workspace, "backtest.days=3")
    assert 3 <= sql(workspace, "SELECT days FROM run_kpis").item() < 100


def test_a_full_disk_leaves_the_last_good_state(tmp_path):
    workspace, whole = (
        synthetic_farm(tmp_path / name, "planning.scenarios=200") for name in ("full", "whole")
    )
    play(workspace, "backtest.days=2")
    before = results(workspace)
    most_bytes = workspace.warehouse.working.stat().st_size  # no file may grow past it

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

    failed = subprocess.run(
        [*COMMAND, "run"], cwd=workspace.root, preexec_fn=limit, capture_output=True, text=True
    )
    assert failed.returncode == 1
    assert "keeps its last good state" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert results(workspace) == before
    play(workspace)
    play(whole)
    assert results(workspace) == results(whole)
