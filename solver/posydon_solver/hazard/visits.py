"""What a visit costs in crew hours and lost revenue, when work advances only in workable hours."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from posydon_solver.day import HOURS, Bools, Day, Floats
from posydon_solver.hazard.beliefs import Hours


@dataclass(frozen=True)
class Visits:
    """The cost of a task of one length, without its fee and its first day's vessel.

    Attributes:
        running_usd: (rows, days, hours to last light) by start hour, for a turbine that runs until then.
        stopped_usd: The same for one that stands from that day's midnight.
    """

    running_usd: Floats
    stopped_usd: Floats

    def as_foreseen(self, resolved: Floats) -> Self:
        """Draw each outlook day's costs towards their mean, by the part that its morning will not know.

        Otherwise each scenario would pick its own luckiest hour, and waiting would look too cheap.
        """
        known = np.append(1.0, resolved)[:, None]
        running, stopped = (
            known * usd + (1 - known) * usd.mean(axis=0) for usd in (self.running_usd, self.stopped_usd)
        )
        return type(self)(running, stopped)


class Windows:
    """The workable hours of some weather, indexed so that a task of any length is quick to price."""

    def __init__(self, hours: Hours, day: Day) -> None:
        """Take the rates and last light from ``day``."""
        self._day = day
        rows, count = hours.workable.shape
        worked = running_total(hours.workable).astype(np.int64)
        earned_usd = running_total(hours.revenue_usd)
        sailed_usd = day.vessel_usd_per_day * running_total(np.diff(worked[:, ::HOURS]) > 0)
        starts = np.arange(count).reshape(-1, HOURS)[:, : day.last_light_hour]
        self._starts, self._dusk = starts, starts[:, -1:] + 1
        self._worked = worked[:, starts]
        self._left_today = worked[:, self._dusk] - self._worked
        self._before_usd = earned_usd[:, starts], earned_usd[:, starts[:, :1]]
        # Column n of these two is for the end of a row's nth workable hour, or of the row if it has none.
        row, hour = np.nonzero(hours.workable)
        self._end = np.full((rows, count + 2), count + 1)
        self._end[row, worked[row, hour + 1]] = hour + 1
        stop = np.minimum(self._end, count)
        by_hour_usd = earned_usd + sailed_usd[:, -(-np.arange(count + 1) // HOURS)]
        self._spent_usd = np.take_along_axis(by_hour_usd, stop, axis=1)
        self._first_day_sailed_usd = sailed_usd[:, 1:, None]

    def visits(self, work_hours: float, beyond_usd: float) -> Visits:
        """Price every start. Unfinished work resumes, with a vessel, on each day that has a workable hour.

        Args:
            work_hours: The task's length.
            beyond_usd: The further cost of a task that is unfinished when the hours end.
        """
        needed, (rows, width) = max(int(np.ceil(work_hours)), 1), self._end.shape
        last = np.minimum(self._worked + needed, width - 1) + width * np.arange(rows)[:, None, None]
        end = self._end.take(last)
        crew_hours = np.minimum(end, self._dusk) - self._starts + np.maximum(needed - self._left_today, 0)
        usd = self._day.crew_usd_per_h * crew_hours + beyond_usd * (end == width - 1)
        usd += self._spent_usd.take(last) - self._first_day_sailed_usd
        return Visits(*(usd - before_usd for before_usd in self._before_usd))


def outage_usd(repair_usd: Floats, revenue_usd: Floats, beyond_usd: float) -> Floats:
    """(rows, days + 1) cost of a turbine that stands from each midnight until the best day to repair it.

    Args:
        repair_usd: (rows, days) cost of repairing it on each day.
        revenue_usd: (rows, days) what it loses on each day that it waits.
        beyond_usd: The cost of still standing when the days end.
    """
    lost = running_total(revenue_usd)
    total = lost + np.column_stack([repair_usd, np.full(len(lost), beyond_usd)])
    least: Floats = np.minimum.accumulate(total[:, ::-1], axis=1)[:, ::-1]
    return least - lost


def running_total(values: Floats | Bools) -> Floats:
    """Sums along the second axis, from 0."""
    return np.cumulative_sum(values, axis=1, dtype=np.float64, include_initial=True)
