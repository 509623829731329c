"""What each choice for one turbine is worth, against a turbine that is always sound.

The present component's life is already paid for: it earns while it survives, and what is left of it at a task
is lost. A new component is worth what it will cost, by the definition of the price of life.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from posydon_solver.day import HOURS, Day, Floats
from posydon_solver.hazard.beliefs import Beliefs, Hours
from posydon_solver.hazard.long_run import LongRun, lives_left
from posydon_solver.hazard.visits import Windows, outage_usd
from posydon_solver.hazard.yaw import USUAL, Regimes

_NEGLIGIBLE_RISK = 1e-5


@dataclass(frozen=True)
class Prospects:
    """Expected USD of one turbine's choices under each yaw regime, without the first vessel and overtime.

    Attributes:
        regimes: How it may run until its task.
        today_usd: (K, 24) a task that starts at that hour.
        later_usd: (K, D + 1, S) a task on each outlook day or, last, none within the horizon.
    """

    regimes: Regimes
    today_usd: Floats
    later_usd: Floats


@dataclass(frozen=True)
class _Task:
    """What a task of one length costs, without its fee.

    Attributes:
        today_usd: (24) expected, by start hour.
        running_usd: (D, S) at the best hour of each outlook day.
        day_share: (D, S) how much of the day has passed by that hour.
        stopped_usd: (D + 1, S) on each outlook day or, last, beyond, for a turbine that stands.
        waiting_usd: (D + 1, D + 1, S) the same from the end of each day, today first, with the revenue lost
            until then.
        outage_usd: (D + 1, S) from the end of each day, choosing the day of repair and hiring a vessel.
    """

    today_usd: Floats
    running_usd: Floats
    day_share: Floats
    stopped_usd: Floats
    waiting_usd: Floats
    outage_usd: Floats


class Valuer:
    """Values turbines on one day, working out only once what they have in common."""

    def __init__(self, day: Day, beliefs: Beliefs) -> None:
        """Solve for the long run."""
        self.day, self.beliefs = day, beliefs
        self.long_run = LongRun.of(beliefs.climate, day)
        self._sails = day.rules.crews > 0
        horizon = beliefs.horizon
        self.hours = Hours(horizon.workable & self._sails.repeat(HOURS), horizon.revenue_usd)
        self._revenue_usd = np.vstack([horizon.revenue_usd[:, :HOURS].T, horizon.daily_revenue_usd.T[1:]])
        self._may_yaw = day.rules.may_yaw
        self._tasks: dict[float, _Task] = {}
        self._regimes: dict[bool, Regimes] = {}

    def regimes(self, turbine: int) -> Regimes:
        """The ways in which a turbine may run."""
        may_yaw = bool(self._may_yaw[turbine])
        if may_yaw not in self._regimes:
            price = self.long_run.life_usd_per_day
            self._regimes[may_yaw] = Regimes.of(self.day, self.beliefs, price, may_yaw)
        return self._regimes[may_yaw]

    def is_sound(self, turbine: int) -> bool:
        """Whether a turbine will outlast the horizon, with more life than even a free visit could repay."""
        lives = self.beliefs.lives
        worn_days = self.regimes(turbine).worn_days[USUAL, -1].max(keepdims=True)
        is_safe = lives.survives(turbine, worn_days) > 1 - _NEGLIGIBLE_RISK
        is_worth_keeping = (
            self.long_run.worth_usd(lives.mean_days[turbine] - worn_days) > -self.day.preventive_usd
        )
        return bool((is_safe & is_worth_keeping).all()) and not self.day.in_repair[turbine]

    def prospects(self, turbine: int) -> Prospects:
        """Value a turbine's choices."""
        day, lives, regimes = self.day, self.beliefs.lives, self.regimes(turbine)
        task = self._task(float(np.ceil(lives.work_hours[turbine])))
        if day.in_repair[turbine] or lives.survival[turbine, 0] == 0:
            return self._standing(regimes, task, 0.0 if day.in_repair[turbine] else day.corrective_usd)
        alive = lives.survives(turbine, regimes.worn_days)
        during = (alive[:, :-1] + alive[:, 1:]) / 2
        standing = np.concatenate([1 - during[:, :HOURS], (alive[:, :-1] - during)[:, HOURS:]], axis=1)
        earned = np.cumulative_sum(
            during * regimes.gain_usd - standing * self._revenue_usd, axis=1, include_initial=True
        )
        fee_usd = day.corrective_usd + (day.preventive_usd - day.corrective_usd) * alive[:, :HOURS]
        today_usd = (earned[:, :HOURS] - fee_usd).mean(axis=2) - task.today_usd
        mornings = alive[:, HOURS:]
        later_usd = earned[:, HOURS:] - self._failures_usd(mornings, task)
        later_usd[:, :-1] += self._outlook_task_usd(turbine, regimes, mornings[:, :-1], task)
        later_usd[:, -1] += self._end_usd(turbine, regimes.worn_days[:, -1], mornings[:, -1])
        return Prospects(regimes, today_usd, later_usd)

    def _standing(self, regimes: Regimes, task: _Task, fee_usd: float) -> Prospects:
        """A turbine that has failed or is in repair earns nothing until its task is done."""
        lost = np.cumulative_sum(self._revenue_usd[:HOURS], axis=0, include_initial=True)
        today_usd = -fee_usd - lost[:-1].mean(axis=1) - task.today_usd
        return Prospects(regimes, today_usd[None], (-fee_usd - lost[-1] - task.waiting_usd[0])[None])

    def _failures_usd(self, alive: Floats, task: _Task) -> Floats:
        """(K, D + 1, S) cost of failing before each day. The repair is brought forward if that pays."""
        fails = -np.diff(alive, axis=1, prepend=1.0)
        after_usd = self.day.corrective_usd + np.minimum(task.waiting_usd, task.outage_usd[:, None])
        is_before = np.triu(np.ones(after_usd.shape[:2]))[:, :, None]
        usd: Floats = np.einsum("kes,eds->kds", fails, after_usd * is_before)
        return usd

    def _outlook_task_usd(self, turbine: int, regimes: Regimes, alive: Floats, task: _Task) -> Floats:
        """(K, D, S) the day of the task, for a turbine that lives to see it begin."""
        worn = regimes.worn_days[:, HOURS:]
        reaches = self.beliefs.lives.survives(turbine, worn[:, :-1] + task.day_share * np.diff(worn, axis=1))
        in_time_usd = (
            task.day_share * regimes.gain_usd[:, HOURS:] - task.running_usd - self.day.preventive_usd
        )
        return reaches * in_time_usd - (alive - reaches) * (task.stopped_usd[:-1] + self.day.corrective_usd)

    def _end_usd(self, turbine: int, worn_days: Floats, alive: Floats) -> Floats:
        """(K, S) worth of the component, should it outlast the horizon."""
        lives = self.beliefs.lives
        left = lives_left(lives.mean_days[turbine], worn_days, lives.noise[turbine], alive)
        worth: Floats = self.long_run.worth_usd(left).mean(axis=-1)
        return alive * (worth - self.day.crew_usd_per_h * float(np.ceil(lives.work_hours[turbine])))

    @cached_property
    def _windows(self) -> Windows:
        return Windows(self.hours, self.day)

    def _task(self, work_hours: float) -> _Task:
        if work_hours not in self._tasks:
            self._tasks[work_hours] = self._price_task(work_hours)
        return self._tasks[work_hours]

    def _price_task(self, work_hours: float) -> _Task:
        day, standing_usd = self.day, self.long_run.standing_usd
        visits = self._windows.visits(work_hours, standing_usd).as_foreseen(self.beliefs.resolved)
        running = visits.running_usd[:, 1:]
        stopped = visits.stopped_usd[:, 1:].min(axis=2)
        beyond_usd = standing_usd + day.crew_usd_per_h * work_hours
        stopped_usd = np.vstack([stopped.T, np.full(day.scenarios, beyond_usd)])
        revenue_usd = self._revenue_usd[HOURS:]
        lost = np.cumulative_sum(revenue_usd, axis=0, include_initial=True)
        own_trip_usd = np.where(self._sails[1:], stopped + day.vessel_usd_per_day, np.inf)
        return _Task(
            today_usd=np.append(
                visits.running_usd[:, 0].mean(axis=0), [np.inf] * (HOURS - day.last_light_hour)
            ),
            running_usd=running.min(axis=2).T,
            day_share=running.argmin(axis=2).T / HOURS,
            stopped_usd=stopped_usd,
            waiting_usd=lost + stopped_usd - lost[:, None],
            outage_usd=outage_usd(own_trip_usd, revenue_usd.T, beyond_usd).T,
        )
