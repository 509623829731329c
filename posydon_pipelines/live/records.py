"""The operator's tables, as they stood at one moment."""

from dataclasses import dataclass
from datetime import datetime
from typing import Self

import polars as pl

from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.warehouse import Database


@dataclass(frozen=True)
class FarmRecords:
    """Rows of the tables of the same names, in time order."""

    turbines: pl.DataFrame
    condition_readings: pl.DataFrame
    work_log: pl.DataFrame
    actual_yaw: pl.DataFrame
    overrides: pl.DataFrame

    @classmethod
    def known_at(cls, db: Database, as_of_utc: datetime) -> Self:
        """Load the tables, leaving out whatever happened after a moment."""
        turbines = db.query("turbines")
        if turbines.is_empty():
            raise MissingDataError(
                "The farm has no turbines. Fill in templates/turbines.csv and load it with `posydon ingest`."
            )
        past = (
            db.query(table).filter(pl.col("time_utc") <= as_of_utc).sort("time_utc", maintain_order=True)
            for table in ("condition_readings", "work_log", "actual_yaw")
        )
        return cls(turbines, next(past), next(past), next(past), db.query("overrides"))
