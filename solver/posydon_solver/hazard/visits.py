"""What a visit costs in crew hours and lost revenue, when work advances only in workable hours."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from posydon_solver.day import HOURS, Day, Floats, Ints
from posydon_solver.hazard.beliefs import Hours


@dataclass(frozen=True)
class Visits:
    """The cost of a task of one length, without its fee and its first day's vessel.

    Attributes:
        running_usd: (rows, days, 24) by start hour, for a turbine that runs until then.
        stopped_usd: (rows, days, 24) the same for one that stands from that day's midnight.
    """

    running_usd: Floats
    stopped_usd: Floats

    @classmethod
    def of(cls, hours: Hours, work_hours: float, day: Day, beyond_usd: float) -> Self:
        """Price every start. Unfinished work resumes, with a vessel, on each later day that has a workable hour.

        Args:
            hours: The weather.
            work_hours: The task's length.
            day: Gives the rates.
            beyond_usd: The further cost of a task that is unfinished when the hours end.
        """
        rows, count = hours.workable.shape
        start = np.arange(count)
        midnight = start - start % HOURS
        needed = int(np.ceil(work_hours))
        worked, earned = _running_total(hours.workable), _running_total(hours.revenue_usd)
        end = _finishing_hour(worked.astype(np.int64), needed)
        stop = np.minimum(end, count)
        sailings = _running_total(np.diff(worked[:, ::HOURS]) > 0)
        later_sailings = np.take_along_axis(sailings, -(-stop // HOURS), 1) - sailings[:, start // HOURS + 1]
        first_shift = np.maximum(np.minimum(end, midnight + day.last_light_hour) - start, 0)
        left_over = np.maximum(needed + worked[:, :-1] - worked[:, midnight + HOURS], 0)
        usd = day.crew_usd_per_h * (first_shift + left_over) + day.vessel_usd_per_day * later_sailings
        usd += np.take_along_axis(earned, stop, 1) + beyond_usd * (end > count)
        shape = (rows, -1, HOURS)
        return cls((usd - earned[:, :-1]).reshape(shape), (usd - earned[:, midnight]).reshape(shape))

    def as_foreseen(self, resolved: Floats) -> Self:
        """Draw each outlook day's costs towards their mean, by the part that its morning will not know.

        Otherwise each scenario would pick its own luckiest hour, and waiting would look too cheap.
        """
        known = np.append(1.0, resolved)[:, None]
        running, stopped = (
            known * usd + (1 - known) * usd.mean(axis=0) for usd in (self.running_usd, self.stopped_usd)
        )
        return type(self)(running, stopped)


def outage_usd(repair_usd: Floats, revenue_usd: Floats, beyond_usd: float) -> Floats:
    """(rows, days + 1) cost of a turbine that stands from each midnight until the best day to repair it.

    Args:
        repair_usd: (rows, days) cost of repairing it on each day.
        revenue_usd: (rows, days) what it loses on each day that it waits.
        beyond_usd: The cost of still standing when the days end.
    """
    lost = _running_total(revenue_usd)
    total = lost + np.column_stack([repair_usd, np.full(len(lost), beyond_usd)])
    least: Floats = np.minimum.accumulate(total[:, ::-1], axis=1)[:, ::-1]
    return least - lost


def _running_total(values: np.typing.ArrayLike) -> Floats:
    return np.cumulative_sum(np.asarray(values), axis=1, dtype=np.float64, include_initial=True)


def _finishing_hour(worked: Ints, needed: int) -> Ints:
    """(rows, hours) when work begun at each hour is done; past the last hour if it never is."""
    rows, count = len(worked), worked.shape[1] - 1
    reached = np.full((rows, count + needed + 1), count + 1)
    row, hour = np.nonzero(np.diff(worked))
    reached[row, worked[row, hour + 1]] = hour + 1
    return np.maximum(np.take_along_axis(reached, worked[:, :-1] + needed, 1), np.arange(1, count + 1))
