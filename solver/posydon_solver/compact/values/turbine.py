"""One turbine's slice of a day."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.wind import Wind
from posydon_solver.compact.workload import Workload
from posydon_solver.day import HOURS, NONE, Day, Floats

ROUNDING_DAYS = 1e-9


@dataclass(frozen=True)
class Turbine:
    """A turbine, its wind and its life.

    Attributes:
        index: Its place in the farm.
        work: The day and its workload.
        wind: Revenue, and the wear that counts in (10), by level.
        budget_days: (S) its life if it were parked throughout; any wear comes off this.
    """

    index: int
    work: Workload
    wind: Wind
    budget_days: Floats

    @property
    def day(self) -> Day:
        """The inputs."""
        return self.work.day

    @property
    def in_repair(self) -> bool:
        """Whether a task is under way, so that it earns nothing until served and owes no second fee."""
        return bool(self.day.in_repair[self.index])

    @property
    def nominal_life_days(self) -> Floats:
        """(S) lambda^0."""
        return dense(self.day.nominal_life_days[self.index])

    def is_due_after(self, worn_days: Floats | float) -> bool:
        """Whether it needs a task (25) if today and the outlook wear it by so much in each scenario."""
        rules = self.day.restrictions
        pinned = rules is not None and rules.pinned_day[self.index] != NONE
        return bool(
            self.in_repair or pinned or np.min(self.budget_days - worn_days) < self.day.due_within_days
        )

    @cached_property
    def task_usd(self) -> Floats:
        """(S, D, L) revenue less the value of wear on the day of a task (38)."""
        wind = self.wind
        hours_left = np.maximum(HOURS - self.work.outlook_hours[self.index], 0.0)
        revenue = np.minimum(wind.outlook_usd, (wind.peak_usd_per_h * hours_left)[:, :, None])
        return dense(revenue - wind.life_usd_per_day * wind.outlook_wear)


def turbines_of(work: Workload) -> list[Turbine]:
    """Slice the day by turbine. Those with life to spare in the same wind share one ``Wind``."""
    day = work.day
    wind_at = cache(lambda row, may_yaw: Wind.of(day, row, may_yaw))
    own_wind = any(table.shape[1] > 1 for p in (day.today, day.outlook) for table in (p.power, p.wear))
    counted = day.nominal_life_days[:, :, None] >= np.arange(1, day.outlook_days + 2)
    budget_days = dense(day.nominal_life_days + counted.sum(axis=2) + ROUNDING_DAYS)
    return [
        Turbine(i, work, wind_at(i if own_wind else 0, may_yaw).wearing_only(counted[i]), budget_days[i])
        for i, may_yaw in enumerate(day.rules.may_yaw.tolist())
    ]
