import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs.generate import pages
from posydon_pipelines.workspace import Workspace
from tests.farms import sql

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S | re.M
    )


def test_the_settings_and_tables_pages_match_the_code():
    for path, text in pages().items():
        assert path.read_text(encoding="utf-8") == text, f"{path.name} is out of date: run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_operators_walk_through_gives_a_plan(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    script = "".join(blocks("daily-operation.md", "sh"))
    done = subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert re.findall(r"Vessel: (\w+)", done.stdout) == ["hire", "none"]
    assert sql(Workspace.open(tmp_path / "my-farm"), "SELECT revision FROM live_plans").rows() == [(1,), (2,)]


def test_the_python_page_runs_and_lists_the_public_names(tmp_path):
    import posydon_pipelines.api
    import posydon_solver

    script = "".join(blocks("python.md", "python"))
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    public = [*posydon_pipelines.api.__all__, *posydon_solver.__all__]
    assert [name for name in public if not re.search(rf"`{name}\b", page)] == []
