"""The simulated farm between two days."""

from dataclasses import dataclass, fields
from datetime import datetime
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posydon_pipelines.planning.fleet import Fleet
from posydon_pipelines.planning.grids import HOUR, grid_rows
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import Life, Readings, draw_life
from posydon_solver.day import HOURS, Bools, Floats, Ints


def turbine_names(count: int) -> tuple[str, ...]:
    """Return T01, T02 and so on, padded so that they sort in order."""
    return tuple(f"T{number:0{max(2, len(str(count)))}d}" for number in range(1, count + 1))


class Lives:
    """The simulated lives of one seed, which every strategy meets. Each turbine's latest is kept."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._latest: dict[int, tuple[int, Life]] = {}

    def of(self, life_number: Ints) -> list[Life]:
        """Return the given life of each turbine."""
        for turbine, number in enumerate(life_number.tolist()):
            if self._latest.get(turbine, (None,))[0] != number:
                life = draw_life(self._settings.planning.seed, turbine, number, self._settings)
                self._latest[turbine] = number, life
        return [self._latest[turbine][1] for turbine in range(len(life_number))]


@dataclass(frozen=True)
class FarmState:
    """One entry per turbine; the fields are the columns of the ``farm_state`` table."""

    life_number: Ints
    in_service_utc: NDArray[np.datetime64]
    equivalent_age_days: Floats
    true_life_days: Floats
    is_failed: Bools
    is_in_repair: Bools
    work_hours: Floats
    first_reading_age_days: Floats
    first_signal: Floats
    last_reading_age_days: Floats
    last_signal: Floats

    @classmethod
    def opening(cls, lives: Lives, turbines: int, start_utc: datetime, mean_wear: float) -> Self:
        """Start each turbine part of the way through a life, with a reading from then and one from now."""
        first = lives.of(np.zeros(turbines, dtype=np.int64))
        life_days = np.array([life.life_days for life in first])
        age = life_days * [life.initial_wear for life in first]
        hours_in_service = np.maximum(np.rint(age / mean_wear * HOURS), 1).astype(np.int64)
        return cls(
            life_number=np.zeros(turbines, dtype=np.int64),
            in_service_utc=np.datetime64(start_utc, "us") - hours_in_service * HOUR,
            equivalent_age_days=age,
            true_life_days=life_days - age,
            is_failed=np.zeros(turbines, dtype=bool),
            is_in_repair=np.zeros(turbines, dtype=bool),
            work_hours=np.array([life.work_hours for life in first], dtype=float),
            first_reading_age_days=np.zeros(turbines),
            first_signal=np.array([life.signal_at(0.0) for life in first]),
            last_reading_age_days=age,
            last_signal=np.array([life.signal_at(now) for life, now in zip(first, age, strict=True)]),
        )

    @classmethod
    def from_rows(cls, rows: pl.DataFrame) -> Self:
        """Rebuild the state from one day's rows, ordered by turbine."""
        return cls(**{field.name: rows[field.name].to_numpy() for field in fields(cls)})

    @property
    def names(self) -> tuple[str, ...]:
        """The turbines' names."""
        return turbine_names(len(self.life_number))

    def rows(self) -> pl.DataFrame:
        """Return one row per turbine."""
        return grid_rows({"turbine": self.names}, vars(self))

    def as_seen(self, start_utc: datetime) -> Fleet:
        """Return the part that a planner can know, which leaves out the true life."""
        return Fleet(
            names=self.names,
            age_days=(np.datetime64(start_utc, "us") - self.in_service_utc) / (HOURS * HOUR),
            equivalent_age_days=self.equivalent_age_days,
            readings=Readings(
                self.first_reading_age_days, self.first_signal, self.last_reading_age_days, self.last_signal
            ),
            failed=self.is_failed,
            in_repair=self.is_in_repair,
            work_hours=self.work_hours,
        )
