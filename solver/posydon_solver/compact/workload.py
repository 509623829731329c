"""What tasks ask of crews and vessels, and what that costs: (26)-(30) and (39)-(45)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.tables import Schedule
from posydon_solver.day import HOURS, NONE, Bools, Day, Floats, Ints

ROUNDING_HOURS = 1e-7


@dataclass(frozen=True)
class Workload:
    """The hours of every possible task, and the hours on hand.

    Attributes:
        day: The inputs.
        crew_hours: (I, 24, S) hours that a crew spends today on a task starting at that hour, sum of x.
        spill_hours: (I, 24, S) b, what is left of that task at midnight.
        outlook_hours: (I, S, D) B^L.
        regular_hours: (D + 1) hours at the regular rate, today first.
        most_hours: (D + 1) the same with overtime.
        may_start: (I, 24) whether daylight, pins and crews allow that task, were it the only one.
        may_defer_to: (I, S, D) the same for a task in the outlook.
    """

    day: Day
    crew_hours: Floats
    spill_hours: Floats
    outlook_hours: Floats
    regular_hours: Floats
    most_hours: Floats
    may_start: Bools
    may_defer_to: Bools

    @classmethod
    def of(cls, day: Day) -> Self:
        """Work out a day's workload."""
        rules = day.rules
        hour = np.arange(HOURS)
        mission = dense(day.today.mission_hours.transpose(1, 0, 2))
        crew = np.minimum(np.ceil(mission), np.maximum(day.last_light_hour - hour, 0)[:, None])
        spill = np.maximum(mission + (hour - HOURS)[:, None], 0.0)
        outlook = dense(day.outlook.mission_hours.transpose(1, 2, 0))
        sails = rules.crews > 0
        regular = dense(rules.crews * day.regular_hours)
        most = regular + sails * day.max_overtime_hours + ROUNDING_HOURS
        pin = rules.pinned_day[:, None]
        open_to = sails & ((pin == NONE) | (pin == np.arange(len(sails))))
        may_start = open_to[:, :1] & (hour >= day.first_light_hour) & (hour < day.last_light_hour)
        may_start &= (crew.max(axis=2) <= most[0]) & (spill.max(axis=2) * sails[1] <= most[1])
        may_defer_to = open_to[:, None, 1:] & (outlook <= most[1:])
        return cls(day, crew, spill, outlook, regular, most, may_start, may_defer_to)

    def visit_usd(self, turbine: int) -> Floats:
        """(24) expected cost of crew hours and prolonged interruption for a task starting at each hour."""
        day, spill = self.day, self.spill_hours[turbine]
        usd = day.crew_usd_per_h * self.crew_hours[turbine]
        usd += day.interruption_usd * (spill > 0) + day.interruption_usd_per_h * spill
        return dense(usd.mean(axis=1))

    def carried_hours(self, turbines: Ints, start_hours: Ints) -> Floats:
        """(tasks, S) what each of today's tasks takes from day 1 (43); with no vessel then, it waits."""
        return dense(self.spill_hours[turbines, start_hours] * (self.day.rules.crews[1] > 0))

    def booked_hours(self, start_hour: Ints, outlook_day: Ints) -> tuple[Floats, Ints]:
        """(S, D + 1) hours worked and tasks begun on each day of each scenario, today first."""
        hours = np.zeros((self.day.scenarios, len(self.most_hours)))
        tasks = np.zeros(hours.shape, dtype=np.int64)
        today = np.flatnonzero(start_hour != NONE)
        hours[:, 0] = self.crew_hours[today, start_hour[today]].sum(axis=0)
        hours[:, 1] = self.carried_hours(today, start_hour[today]).sum(axis=0)
        tasks[:, 0] = len(today)
        turbine, scenario = np.nonzero(outlook_day != NONE)
        when = outlook_day[turbine, scenario]
        np.add.at(hours, (scenario, when), self.outlook_hours[turbine, scenario, when - 1])
        np.add.at(tasks, (scenario, when), 1)
        return hours, tasks

    def daily_usd(self, hours: Floats, tasks: Ints) -> Floats:
        """(S, D + 1) cost of vessel and overtime on each day; infinite where the work does not fit."""
        overtime = self.day.overtime_usd_per_h * np.maximum(hours - self.regular_hours, 0.0)
        return np.where(hours > self.most_hours, np.inf, overtime + self.day.vessel_usd_per_day * (tasks > 0))

    def shared_usd(self, schedule: Schedule) -> float:
        """Expected cost of a schedule's vessels and overtime."""
        booked = self.booked_hours(schedule.start_hour, schedule.outlook_day)
        return float(self.daily_usd(*booked).sum()) / self.day.scenarios
