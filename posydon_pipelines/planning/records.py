"""What planning reads from the warehouse, and how a run and its days are written to it."""

import hashlib
import json
from dataclasses import dataclass
from datetime import date, datetime

import polars as pl

from posydon_pipelines import __version__
from posydon_pipelines.clock import utc_now
from posydon_pipelines.forecasts import Archive
from posydon_pipelines.planning.plan_rows import Rows
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import TurbineModel
from posydon_pipelines.warehouse import Database

# Settings that cannot change a day's result, or that name the run within its case. Those that apply when
# a file is ingested act through the stored feeds, and the users' tables through the model's digest.
_OUTSIDE_THE_CASE: dict[str, bool | set[str]] = {
    "site": {"name", "latitude", "longitude"},
    "farm": {"mode"},
    "prices": {"node", "shift_days"},
    "turbine": {"hub_height_m", "power_curve"},
    "wear": {"load_table"},
    "planning": {"strategy", "seed"},
    "backtest": {"days", "synthetic_site", "synthetic_seed"},
    "files": True,
    "feeds": True,
    "fetch": True,
    "live": True,
}


def load_archive(db: Database) -> Archive:
    """Index the stored feeds."""
    return Archive(db.query("observations"), db.query("forecasts"), db.query("prices"))


def case_id(settings: Settings, model: TurbineModel) -> str:
    """Fingerprint the settings that runs must share to be compared.

    Settings at their defaults are left out, so that a release which adds one leaves the case as it was.
    """
    chosen = settings.model_dump(mode="json", exclude=_OUTSIDE_THE_CASE, exclude_defaults=True)
    values = {f"{name}.{key}": value for name, section in chosen.items() for key, value in section.items()}
    return hashlib.blake2b(
        json.dumps([values, model.digest], sort_keys=True).encode(), digest_size=4
    ).hexdigest()


@dataclass(frozen=True)
class Run:
    """One history of a simulated farm, or one revision of a live day's plan (which has ``as_of_utc``)."""

    settings: Settings
    case_id: str
    revision: int
    turbines: int
    start_date: date
    as_of_utc: datetime | None = None

    @property
    def run_id(self) -> str:
        """Such as ``posydon-0-1a2b3c4d`` or ``live-2025-01-31-r2``."""
        if self.as_of_utc:
            return f"live-{self.start_date}-r{self.revision}"
        planning = self.settings.planning
        return f"{planning.strategy}-{planning.seed}-{self.case_id}" + f"-r{self.revision}" * (
            self.revision > 1
        )


def dated(rows: Rows, plan_date: date) -> Rows:
    """Add the day to each table's rows."""
    return {table: frame.with_columns(plan_date=plan_date) for table, frame in rows.items()}


def store(db: Database, run: Run, rows: Rows, is_first: bool = True) -> None:
    """Commit dated rows of a run in one transaction.

    Args:
        db: The working database.
        run: Whose rows they are.
        rows: One or more whole days.
        is_first: Whether this is the command's first commit to the run, which also records the run itself
            and the files it reads.
    """
    with db.transaction():
        if is_first:
            _record_run(db, run)
        for table, frame in rows.items():
            db.insert(table, frame.with_columns(run_id=pl.lit(run.run_id)))


def _record_run(db: Database, run: Run) -> None:
    db.execute("record_run_inputs", run_id=run.run_id)
    if db.value("run", run_id=run.run_id):
        return
    row = {
        "run_id": run.run_id,
        "case_id": run.case_id,
        "strategy": run.settings.planning.strategy,
        "seed": run.settings.planning.seed,
        "revision": run.revision,
        "is_simulated": run.as_of_utc is None,
        "has_synthetic_feeds": db.value("has_synthetic_feeds"),
        "turbines": run.turbines,
        "start_date": run.start_date,
        "as_of_utc": run.as_of_utc,
        "settings": run.settings.model_dump_json(),
        "version": __version__,
        "created_utc": utc_now(),
    }
    db.insert("runs", pl.DataFrame([row], schema_overrides={"as_of_utc": pl.Datetime("us")}))
