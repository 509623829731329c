import csv
import io
import json
import pkgutil
import socket
import subprocess
import sys

import pytest

from posydon_pipelines.cli import commands
from posydon_pipelines.cli.main import main
from tests.farms import COMMAND, play, posydon, results, synthetic_farm


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    workspace = synthetic_farm(tmp_path_factory.mktemp("farm"), "backtest.days=2")
    play(workspace)
    return workspace


def test_init_never_overwrites(tmp_path):
    assert posydon("init", tmp_path, "--case", "paper", "--turbines", 50).code == 0
    written = (tmp_path / "farm.toml").read_text()
    assert "\nturbines = 50\n" in written
    assert (tmp_path / "inbox").is_dir()
    assert (tmp_path / "templates" / "work_log.csv").is_file()
    reply = posydon("init", tmp_path)
    assert (reply.code, (tmp_path / "farm.toml").read_text()) == (2, written)
    assert "already exists" in reply.err


def test_the_workspace_may_come_from_the_environment(farm, tmp_path, monkeypatch):
    monkeypatch.setenv("POSYDON_WORKSPACE", str(farm.root))
    reply = subprocess.run(
        [*COMMAND, "sql", "--format=csv", "SELECT days FROM run_kpis"], cwd=tmp_path, capture_output=True
    )
    assert reply.stdout.split() == [b"days", b"2"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "--strategy", "best"], "planning.strategy should be 'posydon'"),
        (["run", "--days", 0], "backtest.days should be greater than or equal to 1"),
        (["run", "--seed", -1], "planning.seed"),
        (["run", "--set", "wear.power=1"], "wear.power is not a setting"),
        (["run", "--set", "wear.load_table=absent.csv"], "absent.csv cannot be read"),
        (["compare", "--strategies", "posydon,best"], "'best' is not a strategy"),
        (["compare", "--seeds", 0], "--seeds must be from 1"),
        (["plan"], "no turbines"),
        (["sql", "FROM nowhere"], "nowhere"),
        (["sql", "SELEC 1"], "syntax error"),
        (["sql", ""], "Only queries"),
    ],
)
def test_bad_input_exits_2_with_a_message(farm, arguments, message):
    reply = posydon(arguments[0], farm, *arguments[1:])
    assert (reply.code, reply.out) == (2, "")
    assert message in reply.err


def test_a_folder_without_settings_or_feeds_is_named(tmp_path):
    assert "has no farm.toml" in posydon("run", tmp_path).err
    posydon("init", tmp_path, "--case", "paper")
    reply = posydon("run", tmp_path)
    assert (reply.code, "2019-08-27" in reply.err) == (2, True)
    assert "not a demo workspace" in posydon("demo", tmp_path).err


def test_ui_names_a_port_that_is_taken(farm):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        assert "Choose another with --port" in posydon("ui", farm, "--port", ours.getsockname()[1]).err


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM cost_ledger",
        "DROP VIEW run_kpis; SELECT 1",
        "COPY (SELECT 1) TO '{root}/farm.toml'; SELECT 1",
        "ATTACH '{root}/warehouse/private.db' AS w (READ_WRITE); DELETE FROM w.cost_ledger; SELECT 1",
        "SET enable_external_access = true; SELECT 1",
        "EXPLAIN ANALYZE DELETE FROM cost_ledger",
    ],
)
def test_sql_cannot_change_the_workspace(farm, statement):
    before = results(farm), (farm.root / "farm.toml").read_text()
    assert posydon("sql", farm, statement.format(root=farm.root)).code == 2
    farm.warehouse.publish()
    assert (results(farm), (farm.root / "farm.toml").read_text()) == before


def test_sql_formats_keep_values_and_defuse_formulas(farm):
    query = "SELECT '=1+1' AS t, -2.5 AS d, 'nan'::DOUBLE AS n, NULL AS z, DATE '2025-01-31' AS day, [1] AS t"
    assert json.loads(posydon("sql", farm, query, "--format", "json").out) == [
        {"t": "=1+1", "d": -2.5, "n": None, "z": None, "day": "2025-01-31", "t_6": [1]}
    ]
    rows = list(csv.reader(io.StringIO(posydon("sql", farm, query, "--format", "csv").out)))
    assert rows[1] == ["'=1+1", "-2.5", "nan", "", "2025-01-31", "[1]"]
    assert json.loads(posydon("sql", farm, "FROM backlog WHERE false", "--format", "json").out) == []


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("FROM run_kpis", "life_adjusted_cost_usd"),
        ("SHOW TABLES", "yaw_schedule"),
        ("DESCRIBE solves", "objective_usd"),
        ("SUMMARIZE solves", "seconds"),
        ("PIVOT rul_posteriors ON turbine USING max(age_days) GROUP BY plan_date", "T03"),
        ("SELECT TIMESTAMPTZ '2025-01-31 07:00+02'", "05:00"),
    ],
)
def test_sql_prints_tables(farm, query, expected):
    assert expected in posydon("sql", farm, query).out


@pytest.mark.parametrize(
    "command", [None, *(found.name for found in pkgutil.iter_modules(commands.__path__))]
)
def test_every_help_prints(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*filter(None, [command and command.replace("_", "-")]), "--help"])
    assert "usage: posydon" in capsys.readouterr().out


def test_help_imports_nothing_heavy():
    code = (
        "import sys; from posydon_pipelines.cli.main import build_parser; build_parser(); print(*sys.modules)"
    )
    modules = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"dagster", "duckdb", "polars", "numpy", "pydantic"} & set(modules)
