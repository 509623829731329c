"""The wheel, unpacked away from the source and used from another folder."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from tests.farms import SMALL

ROOT = Path(__file__).parent.parent
SOURCES = ("posydon_pipelines", "solver", "sql", "dagster_home")
RUN_FROM_THE_WHEEL = """
import sys
import posydon_pipelines.sql
from posydon_pipelines.cli.main import main
assert "site" in posydon_pipelines.sql.__file__.split("/")
sys.exit(main(sys.argv[1:]))
"""


def test_the_wheel_holds_two_packages_and_runs_the_demo(tmp_path):
    for name in SOURCES:
        shutil.copytree(ROOT / name, tmp_path / "source" / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path / "source")
    build = "from setuptools.build_meta import build_wheel; build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path / "source", check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert {path.name for path in (tmp_path / "site").iterdir() if path.suffix != ".dist-info"} == {
        "posydon_pipelines",
        "posydon_solver",
    }

    (tmp_path / "elsewhere").mkdir()
    demo = [
        sys.executable,
        "-c",
        RUN_FROM_THE_WHEEL,
        "demo",
        "--days=4",
        *(f"--set={one}" for one in SMALL if "days=12" not in one),
    ]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(demo, cwd=tmp_path / "elsewhere", env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Total cost" in done.stdout
    assert "synthetic" in (tmp_path / "elsewhere" / "reports" / "report.html").read_text(encoding="utf-8")
