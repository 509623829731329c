"""The state of each real turbine, from its readings and the work log. Plans are never taken as done."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import polars as pl

from posydon_pipelines.forecasts import Archive
from posydon_pipelines.live.records import FarmRecords
from posydon_pipelines.live.wear_clock import WearClock
from posydon_pipelines.planning.fleet import Fleet
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import Readings, TurbineModel

_NAMES_SHOWN = 8


@dataclass(frozen=True)
class _Component:
    """The records of one turbine since its last finished repair."""

    in_service_utc: datetime
    work_hours: float
    readings: pl.DataFrame
    events: pl.DataFrame
    yaw: pl.DataFrame

    @property
    def last_read_utc(self) -> datetime:
        return max([self.in_service_utc, *self.readings["time_utc"].tail(1)])

    def has_logged(self, *events: str) -> bool:
        return self.events["event"].is_in(events).any()

    def ages_days(self, clock: WearClock, now_utc: datetime) -> list[float]:
        """Return the equivalent age at the first reading, at the last, and now; NaN without readings.

        Ages count from the latest reading that states its own, or else from the day the component went in.
        Wear ends when the turbine fails or a repair starts.
        """
        stated = self.readings.drop_nulls("equivalent_age_days").select("time_utc", "equivalent_age_days")
        anchors = [(self.in_service_utc, 0.0), *stated.iter_rows()]
        read_utc = self.readings["time_utc"].gather([0, -1]).to_list() if self.readings.height else []
        moments = [*read_utc, max(now_utc, self.last_read_utc)]
        since = [next(anchor for anchor in reversed(anchors) if anchor[0] <= time) for time in moments]
        stopped_utc = min([moments[-1], *self.events["time_utc"].head(1)])
        times = [min(time, stopped_utc) for time in (*moments, *(time for time, _ in since))]
        worn, worn_before = clock.equivalent_days(times, self.yaw).reshape(2, -1)
        ages = worn - worn_before + [age for _, age in since]
        return [np.nan] * (3 - len(ages)) + list(ages)


def live_fleet(
    records: FarmRecords, archive: Archive, model: TurbineModel, settings: Settings, start_utc: datetime
) -> Fleet:
    """Work out the fleet at a day's start. A finished repair resets the turbine's age and posterior."""
    components = list(_components(records, settings))
    first_utc = min(component.in_service_utc for component in components)
    last_utc = max(start_utc, *(component.last_read_utc for component in components))
    clock = WearClock(archive, model, settings, first_utc, last_utc)
    first_age, last_age, age = np.array([component.ages_days(clock, start_utc) for component in components]).T
    first_signal, last_signal = np.array(
        [
            one.readings["signal"].to_numpy()[[0, -1]] if one.readings.height else [np.nan] * 2
            for one in components
        ]
    ).T
    names = tuple(records.turbines["turbine"])
    failed = np.array([component.has_logged("failed") for component in components])
    in_repair = np.array([component.has_logged("started", "paused") for component in components])
    stale_days = settings.live.stale_reading_days
    is_unread = np.array([start_utc - one.last_read_utc > timedelta(days=stale_days) for one in components])
    concerns = {
        f"No condition reading for over {stale_days:g} days": is_unread,
        "The last reading is at or past the threshold, but no failure is logged": (
            last_signal >= settings.degradation.threshold
        ),
    }
    return Fleet(
        names=names,
        age_days=np.maximum([(start_utc - one.in_service_utc) / timedelta(days=1) for one in components], 0),
        equivalent_age_days=age,
        readings=Readings(first_age, first_signal, last_age, last_signal),
        failed=failed,
        in_repair=in_repair,
        work_hours=np.array([component.work_hours for component in components], dtype=float),
        warnings=tuple(
            f"{concern}: {_listed(np.array(names)[running].tolist())}."
            for concern, applies in concerns.items()
            if (running := applies & ~failed & ~in_repair).any()
        ),
    )


def _components(records: FarmRecords, settings: Settings) -> Iterator[_Component]:
    for turbine in records.turbines.iter_rows(named=True):
        readings, log, yaw = (
            table.filter(turbine=turbine["turbine"])
            for table in (records.condition_readings, records.work_log, records.actual_yaw)
        )
        in_service_utc = max([turbine["in_service_utc"], *log.filter(event="finished")["time_utc"]])
        events = log.filter(pl.col("time_utc") > in_service_utc)
        estimates = [turbine["work_hours"] or settings.farm.work_hours, *events["hours_left"].drop_nulls()]
        yield _Component(
            in_service_utc=in_service_utc,
            work_hours=max(estimates[-1], 1),
            readings=readings.filter(pl.col("time_utc") >= in_service_utc),
            events=events,
            yaw=yaw,
        )


def _listed(names: list[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
