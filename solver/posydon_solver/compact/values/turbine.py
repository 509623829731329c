"""One turbine's slice of a day, as dollars and days of life for each yaw level."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.workload import Workload
from posydon_solver.day import HOURS, NONE, Bools, Day, Floats, Ints

ROUNDING_DAYS = 1e-9


@dataclass(frozen=True)
class Wind:
    """What the wind at a turbine offers at each of its L levels.

    Levels run from the gentlest over the whole day file to the harshest, and end with parked. Every search
    takes the first of equal levels, so a tie goes to the one that would wear least, and never to parking.

    Attributes:
        levels: (L) their indices in the day's ``yaw_deg``, and NONE.
        today_usd: (24, L, S) revenue of an hour, (34).
        today_wear: (24, L, S) days of life that the hour uses.
        outlook_usd: (S, D, L) revenue of a day, (35).
        outlook_wear: (S, D, L) days of life that the day uses.
        peak_usd_per_h: (S, D) revenue at the best of all levels, for (38).
    """

    levels: Ints
    today_usd: Floats
    today_wear: Floats
    outlook_usd: Floats
    outlook_wear: Floats
    peak_usd_per_h: Floats


@dataclass(frozen=True)
class Turbine:
    """A turbine, with wear counted only in the periods that its nominal life reaches, as in (10).

    Attributes:
        index: Its place in the farm.
        work: The day and its workload.
        wind: Revenue by level.
        today_wear: (24, L, S) days of life that an hour uses.
        outlook_wear: (S, D, L) days of life that a day uses.
        run_usd: (S, D, L) a day's revenue less the value of its wear.
        budget_days: (S) its life if it were parked throughout; any wear comes off this.
    """

    index: int
    work: Workload
    wind: Wind
    today_wear: Floats
    outlook_wear: Floats
    run_usd: Floats
    budget_days: Floats

    @property
    def day(self) -> Day:
        """The inputs."""
        return self.work.day

    @property
    def in_repair(self) -> bool:
        """Whether a task is under way, so that it earns nothing until it is served and owes no second fee."""
        return bool(self.day.in_repair[self.index])

    @property
    def nominal_life_days(self) -> Floats:
        """(S) lambda^0."""
        return dense(self.day.nominal_life_days[self.index])

    @cached_property
    def task_usd(self) -> Floats:
        """(S, D, L) as ``run_usd``, on the day of a task (38)."""
        hours_left = np.maximum(HOURS - self.work.outlook_hours[self.index], 0.0)
        revenue = np.minimum(self.wind.outlook_usd, (self.wind.peak_usd_per_h * hours_left)[:, :, None])
        return dense(revenue - self.day.life_usd_per_day * self.outlook_wear)

    @cached_property
    def _today_wear_usd(self) -> Floats:
        return dense(self.day.life_usd_per_day * self.today_wear.mean(axis=2))

    def hourly_usd(self, available: Bools) -> Floats:
        """(..., 24, L) expected revenue less the value of wear, selling when (..., 24, S) ``available``."""
        revenue = np.einsum("tls,...ts->...tl", self.wind.today_usd, available / self.day.scenarios)
        return dense(revenue - self._today_wear_usd)

    def worn_days(self, yaw: Ints) -> Floats:
        """(..., S) life that the (..., 24) levels of today use."""
        return dense(self.today_wear[np.arange(HOURS), yaw].sum(axis=-2))

    def revenue_usd(self, yaw: Ints) -> Floats:
        """(..., 24, S) what the (..., 24) levels of today would sell."""
        return dense(self.wind.today_usd[np.arange(HOURS), yaw])


def turbines_of(work: Workload) -> list[Turbine]:
    """Slice the day by turbine. Turbines in the same wind share its arrays."""
    day = work.day
    wind_at = cache(lambda row, may_yaw: _wind(day, row, may_yaw))
    own_wind = any(table.shape[1] > 1 for p in (day.today, day.outlook) for table in (p.power, p.wear))
    return [
        _turbine(index, work, wind_at(index * own_wind, may_yaw))
        for index, may_yaw in enumerate(day.rules.may_yaw.tolist())
    ]


def _turbine(index: int, work: Workload, wind: Wind) -> Turbine:
    day = work.day
    nominal = day.nominal_life_days[index]
    counted = nominal[:, None] >= np.arange(1, day.outlook_days + 2)
    today_wear, outlook_wear = wind.today_wear, wind.outlook_wear
    if not counted.all():
        today_wear, outlook_wear = today_wear * counted[:, 0], outlook_wear * counted[:, 1:, None]
    run_usd = wind.outlook_usd - day.life_usd_per_day * outlook_wear
    budget_days = dense(nominal + counted.sum(axis=1) + ROUNDING_DAYS)
    return Turbine(index, work, wind, today_wear, outlook_wear, run_usd, budget_days)


def _wind(day: Day, row: int, may_yaw: bool) -> Wind:
    today_power, today_wear, outlook_power, outlook_wear = (
        table[:, min(row, table.shape[1] - 1)]
        for table in (day.today.power, day.today.wear, day.outlook.power, day.outlook.wear)
    )
    total_wear = today_wear.sum(axis=(0, 2)) / HOURS + outlook_wear.sum(axis=(0, 2))
    running = np.lexsort((-day.yaw_deg, total_wear)) if may_yaw else np.abs(day.yaw_deg).argmin(keepdims=True)

    def by_level(table: Floats) -> Floats:
        return dense(np.concatenate([table[:, running], np.zeros_like(table[:, :1])], axis=1))

    today_usd_per_h = day.rated_mw * np.maximum(day.today.price, 0.0)[:, None]
    outlook_usd_per_h = day.rated_mw * np.maximum(day.outlook.price, 0.0)[:, None]
    outlook_usd = HOURS * outlook_usd_per_h * np.minimum(outlook_power, 1.0)
    return Wind(
        levels=np.append(running, NONE),
        today_usd=by_level(today_usd_per_h * np.minimum(today_power, 1.0)),
        today_wear=by_level(today_wear / HOURS),
        outlook_usd=dense(by_level(outlook_usd).transpose(2, 0, 1)),
        outlook_wear=dense(by_level(outlook_wear).transpose(2, 0, 1)),
        peak_usd_per_h=(outlook_usd_per_h * outlook_power).max(axis=1).T,
    )
