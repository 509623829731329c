import ast
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# A module may import from lower layers and from itself, but not from a neighbour in its own layer.
LAYERS = [
    {"cli", "api"},
    {"definitions"},
    {"report", "scaffold"},
    {"backtest", "live"},
    {"planning", "ingest", "workspace"},
    {"feeds", "forecasts", "turbine", "warehouse"},
    {"settings"},
    {"reading"},
    {"clock", "errors", "files", "formats", "limits", "progress"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
CONFINED = {"dagster": "definitions", "duckdb": "warehouse", "matplotlib": "report", "httpx": "feeds"}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from ((path, [*node.module.split("."), alias.name]) for alias in node.names)


def owner(path):
    return path.relative_to(ROOT / "posydon_pipelines").parts[0].removesuffix(".py")


def test_imports_point_down_the_layers():
    upward = {
        f"{path.relative_to(ROOT)} imports {module[1]}"
        for path, module in imports("posydon_pipelines")
        if module[0] == "posydon_pipelines"
        and module[1] not in (owner(path), "__version__")
        and DEPTH[module[1]] <= DEPTH[owner(path)]
    }
    assert not upward


@pytest.mark.parametrize(("library", "package"), CONFINED.items())
def test_a_library_stays_in_its_package(library, package):
    assert {owner(path) for path, module in imports("posydon_pipelines") if module[0] == library} == {package}


def test_the_solver_stands_alone():
    assert not {module[0] for _, module in imports("solver")} & {
        "posydon_pipelines",
        "dagster",
        "duckdb",
        "polars",
    }


def test_every_package_is_listed_for_the_wheel():
    config = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    found = {
        ".".join([package, *path.parent.relative_to(ROOT / folder).parts])
        for package, folder in config["package-dir"].items()
        for path in (ROOT / folder).rglob("__init__.py")
    }
    assert set(config["packages"]) == found
