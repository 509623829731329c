import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import duckdb
import polars as pl
import pytest

from posydon_pipelines.errors import InputError
from posydon_pipelines.warehouse import scripts, store
from tests.farms import play, posydon, results, sql, synthetic_farm

SHELL = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
for query in sys.stdin:
    print(connection.execute(query).fetchall(), flush=True)
"""
DAYS = "SELECT days FROM run_kpis"


@contextmanager
def analysts_shell(path, read_only):
    command = [sys.executable, "-c", SHELL, str(path), str(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as shell:

        def ask(query):
            print(query, file=shell.stdin, flush=True)
            return shell.stdout.readline().strip()

        yield ask


@pytest.fixture
def farm(tmp_path):
    workspace = synthetic_farm(tmp_path, "backtest.days=2")
    play(workspace)
    return workspace


def refuse_links(monkeypatch):
    def refuse(*_):
        raise OSError("symbolic links are not allowed")

    monkeypatch.setattr(Path, "symlink_to", refuse)


@pytest.mark.parametrize(("read_only", "has_links"), [(True, True), (False, True), (False, False)])
def test_an_open_shell_blocks_nothing_and_keeps_its_view(farm, monkeypatch, read_only, has_links):
    if not has_links:
        refuse_links(monkeypatch)
    play(farm, "backtest.days=3")
    assert farm.warehouse.results.is_symlink() == has_links
    with analysts_shell(farm.warehouse.results, read_only) as ask:
        assert ask(DAYS) == "[(3,)]"
        if not read_only:
            ask("CREATE TABLE notes AS SELECT 1")
        assert sql(farm, DAYS).item() == 3
        play(farm, "backtest.days=4")
        assert ask(DAYS) == "[(3,)]"
        with analysts_shell(farm.warehouse.results, read_only=True) as ask_anew:
            assert ask_anew(DAYS) == "[(4,)]"
    assert len(list((farm.root / "warehouse" / "snapshots").iterdir())) == 1


def test_a_day_that_fails_half_way_leaves_no_rows(farm):
    before = results(farm)
    with pytest.raises(duckdb.Error), farm.session() as db, db.transaction():
        db.insert("outcomes", sql(farm, "FROM outcomes"))
        db.insert("farm_state", pl.DataFrame({"run_id": ["no other columns"]}))
    farm.warehouse.publish()
    assert results(farm) == before


def test_readers_do_not_wait_for_a_writer_and_writers_queue(farm, monkeypatch, caplog):
    is_writing, may_finish = threading.Event(), threading.Event()

    def write():
        with farm.session():
            is_writing.set()
            may_finish.wait(60)

    writer = threading.Thread(target=write)
    writer.start()
    is_writing.wait(60)
    assert sql(farm, DAYS).item() == 2
    with monkeypatch.context() as impatient, pytest.raises(InputError, match="Another command has held"):
        impatient.setattr(store, "LOCK_WAIT_S", 0.05)
        play(farm)
    threading.Timer(0.3, may_finish.set).start()
    play(farm, "backtest.days=3")
    writer.join()
    assert "waiting for it to finish" in caplog.text
    assert sql(farm, DAYS).item() == 3


def test_an_older_format_is_migrated_after_a_backup(farm, monkeypatch):
    before, current = results(farm), scripts.migrations()
    monkeypatch.setattr(
        scripts, "migrations", lambda: [*current, "ALTER TABLE solves ADD COLUMN note VARCHAR"]
    )
    assert "note" in sql(farm, "FROM solves").columns
    assert results(farm) == before
    with duckdb.connect(
        farm.root / "warehouse" / "backups" / f"format-{len(current)}.db", read_only=True
    ) as backup:
        assert backup.execute("SELECT format_version, days FROM warehouse_format, run_kpis").fetchall() == [
            (len(current), 2)
        ]


def test_a_migration_that_fails_changes_nothing(farm, monkeypatch):
    before, current = results(farm), scripts.migrations()
    with monkeypatch.context() as broken, pytest.raises(duckdb.Error):
        broken.setattr(scripts, "migrations", lambda: [*current, "DELETE FROM outcomes; FROM nowhere"])
        farm.warehouse.publish()
    farm.warehouse.publish()
    assert results(farm) == before


@pytest.mark.parametrize("arguments", [["sql", "SELECT 1"], ["run"]])
def test_a_newer_format_is_refused(farm, arguments):
    with farm.session() as db, db.transaction():
        db.execute("set_format_version", version=999)
    reply = posydon(arguments[0], farm, *arguments[1:])
    assert reply.code == 2
    assert "format 999, newer than this release" in reply.err


def test_a_lost_working_database_is_not_published_over_the_results(farm):
    before = results(farm)
    farm.warehouse.working.unlink()
    farm.warehouse.publish()
    assert results(farm) == before


def test_every_table_view_and_column_has_a_comment(farm):
    with farm.warehouse.reader() as db:
        columns = db.query("schema_columns")
    assert columns.filter(pl.col("comment").is_null() | pl.col("column_comment").is_null()).rows() == []
    tables, described = scripts.catalog()
    assert set(tables) == set(columns["name"])
    assert set(described) <= {*columns["column_name"], *(columns["name"] + "." + columns["column_name"])}
