"""Putting the sections together as one HTML file."""

from importlib.resources import files
from pathlib import Path

import jinja2

from posydon_pipelines import __version__
from posydon_pipelines.errors import InputError
from posydon_pipelines.files import write_text
from posydon_pipelines.report import wording
from posydon_pipelines.report.sections.checks import read_checks
from posydon_pipelines.report.sections.comparison import read_comparison
from posydon_pipelines.report.sections.lives import read_lives
from posydon_pipelines.report.sections.plan import read_plan
from posydon_pipelines.report.sections.turbine import read_turbine
from posydon_pipelines.report.selection import select_runs
from posydon_pipelines.workspace import Workspace


def write_report(workspace: Workspace, path: Path | None = None, run_id: str | None = None) -> Path:
    """Write the report from the published results, whole or not at all, and return its path.

    Args:
        workspace: The farm.
        path: A file whose name ends in ``.html``; by default ``reports/report.html`` in the workspace.
        run_id: The backtest or live plan to show; by default the latest plan.

    Raises:
        InputError: Nothing has been planned, there is no such run, or the path is no HTML file.
    """
    path = Path(path or workspace.reports / "report.html").expanduser()
    if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The report cannot be written to {path}; give --output a file that ends in .html.")
    with workspace.warehouse.reader() as db:
        selection = select_runs(db, workspace.settings, run_id)
        planned, study = selection.planned, selection.study
        html = _page_template().render(
            site_name=workspace.settings.site.name,
            version=__version__,
            planned=planned,
            study=study,
            plan=read_plan(db, planned),
            comparison=study and read_comparison(db, study),
            lives=study and read_lives(db, study),
            turbine=read_turbine(planned),
            checks=read_checks(db, selection),
        )
    write_text(path, html)
    return path


def _page_template() -> jinja2.Template:
    folder = files("posydon_pipelines.report.templates")
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (folder / name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=wording.number, percent=wording.percent, counted=wording.counted, day=wording.day
    )
    return environment.get_template("page.jinja")
