import json
import subprocess
import sys

import pytest

from posydon_pipelines.cli.main import main
from posydon_solver import score, write_day
from tests.solver.days import HEALTHY, parse_plan, plain_day

DAY = plain_day([0.0, HEALTHY])


@pytest.fixture(autouse=True)
def day_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_day(DAY, "day.json")


@pytest.mark.parametrize("formulation", ["compact", "paper"])
def test_the_plan_alone_is_printed_and_its_objective_follows_from_its_decisions(formulation, capfd):
    assert main(["solve", "day.json", "--formulation", formulation, "--time-limit", "30"]) == 0
    text = capfd.readouterr().out
    plan = json.loads(text)
    assert (plan["start_hour"], plan["outlook_day"], plan["backlog"]) == ([6, None], [[None], [None]], [])
    assert plan["status"] and plan["seconds"] > 0
    objective_usd, decisions = parse_plan(text)
    assert objective_usd == score(DAY, decisions).objective_usd == sum(plan["terms_usd"].values())


def test_the_model_is_exported_under_any_name(tmp_path):
    assert main(["solve", "day.json", "--mps", "model.txt"]) == 0
    assert "crew_limit_6_0" in (tmp_path / "model.txt").read_text()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["absent.json"], "absent.json"),
        (["day.json", "--time-limit", "-1"], "--time-limit"),
        (["day.json", "--time-limit", "nan"], "--time-limit"),
        (["day.json", "--mps", "absent/day.mps"], "--mps"),
        (["day.json", "--mps", "day.json"], "--mps"),
    ],
)
def test_bad_input_exits_2_with_one_message(arguments, named, capfd):
    assert main(["solve", *arguments]) == 2
    out, err = capfd.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert named in err


def test_solving_loads_neither_dagster_nor_duckdb():
    script = (
        "import sys; from posydon_pipelines.cli.main import main; "
        "sys.exit(main(['solve', 'day.json']) or sorted({'dagster', 'duckdb'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
