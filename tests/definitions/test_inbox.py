import sys

import pytest

from posydon_pipelines.ingest.inbox import empty_inbox, settled_files
from posydon_pipelines.scaffold import create_workspace
from tests.farms import sql

BUOY = "time_utc,wind_speed_ms\n2025-01-01 00:00,{}\n"


def test_files_still_arriving_are_left_alone(tmp_path):
    for name in ("a.csv", "b.csv.part", ".c.csv", "~$d.xlsx"):
        (tmp_path / name).write_text("x")
    assert settled_files(tmp_path, settle_s=60) == []
    assert settled_files(tmp_path, settle_s=0) == [tmp_path / "a.csv"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells how a file is open")
def test_a_file_open_for_writing_waits_however_quiet_it_is(tmp_path):
    with (tmp_path / "a.csv").open("w"):
        assert settled_files(tmp_path, settle_s=0) == []


def test_a_bad_file_is_set_aside_and_a_repeated_name_overwrites_nothing(tmp_path):
    workspace = create_workspace(tmp_path, overrides=["live.inbox_settle_s=0"])
    for wind in ("7", "strong", "9"):
        (workspace.inbox / "buoy.csv").write_text(BUOY.format(wind))
        with workspace.session() as db:
            empty_inbox(db, workspace.inbox, workspace.settings)
    assert sorted(path.name for path in (workspace.inbox / "loaded").iterdir()) == ["2-buoy.csv", "buoy.csv"]
    assert "'strong'" in (workspace.inbox / "rejected" / "buoy.csv.reason.txt").read_text()
    assert sql(workspace, "SELECT wind_speed_ms FROM observations").item() == 9
