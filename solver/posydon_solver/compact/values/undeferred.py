"""Price the choices that leave no task in the outlook: staying idle, and a task today."""

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.cost_rate import fee_terms, fee_usd
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.fronts import outlook_curves
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.yaw import ROUGH, Curves, Effort, best_yaw
from posydon_solver.day import HOURS, NONE, Bools, Floats, Ints

_HOUR = np.arange(HOURS)
_FAILED_OR_ALIVE = np.array([0.0, 1.0])


def unhindered(turbine: Turbine) -> tuple[Course, Floats]:
    """The best level in every period as if life never ran out, which bounds all courses; and (S) that life."""
    scenarios = turbine.day.scenarios
    hourly = turbine.hourly_usd(np.ones((HOURS, scenarios), dtype=bool))
    yaw = hourly.argmax(axis=1)
    best = (
        np.arange(scenarios)[:, None],
        np.arange(turbine.day.outlook_days),
        turbine.run_usd.argmax(axis=2),
    )
    usd = hourly[_HOUR, yaw].sum() + turbine.run_usd[best].sum() / scenarios
    life = turbine.budget_days - turbine.worn_days(yaw) - turbine.outlook_wear[best].sum(axis=1)
    return Course(float(usd), yaw, np.zeros(scenarios), np.full(scenarios, NONE)), life


def idle_course(turbine: Turbine, free: Course, free_life_days: Floats, effort: Effort) -> Course | None:
    """The best course that keeps every scenario's life from falling due (25), if there is one."""
    day = turbine.day
    due_days = float(day.due_within_days)
    if (
        turbine.in_repair
        or day.rules.pinned_day[turbine.index] != NONE
        or turbine.budget_days.min() < due_days
    ):
        return None
    if free_life_days.min() >= max(due_days, 1.0):
        return free
    alive = turbine.budget_days >= 1
    kept_days = np.maximum(due_days, alive)
    hourly = turbine.hourly_usd(np.tile(alive, (HOURS, 1)))
    bonus = np.zeros((day.scenarios, 1))
    curves = _running_curves(turbine, hourly.argmax(axis=1), turbine.budget_days - kept_days, bonus)
    yaw = best_yaw(hourly, turbine.today_wear, curves, effort)
    outlook_usd, _ = curves.at(turbine.worn_days(yaw)[None])
    return Course(float(hourly[_HOUR, yaw].sum() + outlook_usd.mean()), yaw, kept_days, free.slot)


def best_task_bound_usd(turbine: Turbine, free: Course) -> float:
    """No course with a task is worth more than this."""
    day, work, terms = turbine.day, turbine.work, fee_terms(turbine)
    periods = day.outlook_days + 1.0
    least_fee = min(terms[0], terms[1]) / (terms[2] + periods)
    today_hours = work.crew_hours[turbine.index, work.may_start[turbine.index]].min(initial=np.inf)
    least_hours = min(today_hours, work.outlook_hours[turbine.index].min())
    forfeit_usd = day.life_usd_per_day * (turbine.nominal_life_days.mean() - periods)
    return float(free.usd - least_fee - day.crew_usd_per_h * least_hours - forfeit_usd)


class TaskToday:
    """The prices of a task today.

    Attributes:
        courses: A good course for each hour at which a task may start, unless it is sure not to pay.
    """

    def __init__(self, turbine: Turbine, free: Course, to_beat_usd: float) -> None:
        day, index = turbine.day, turbine.index
        self._turbine, self._free, self._terms = turbine, free, fee_terms(turbine)
        self._could_live = turbine.budget_days >= 1
        self._own_usd = (
            turbine.work.visit_usd(index) + day.life_usd_per_day * turbine.nominal_life_days.mean()
        )
        chance = self._could_live.mean()
        fee = fee_usd(self._terms, chance, chance)
        one_less = max(chance - 1 / day.scenarios, 0.0)
        failing_usd = day.scenarios * (fee_usd(self._terms, one_less, one_less) - fee)
        self._bonus = np.outer(self._could_live, [-failing_usd, 0.0])
        self._curves = _running_curves(turbine, free.yaw, turbine.budget_days, self._bonus)

        hours = np.flatnonzero(turbine.work.may_start[index])
        hourly = self._hourly_usd(hours, self._could_live)
        yaws = hourly.argmax(axis=2)
        outlook_usd, alive = self._curves.at(np.vstack([turbine.worn_days(yaws), 0 * self._bonus[:, 0]]))
        bound = hourly.max(axis=2).sum(axis=1) + outlook_usd[-1].mean() - self._own_usd[hours] - fee
        exact = ((outlook_usd[:-1] == outlook_usd[-1]) & (alive[:-1] == self._could_live)).all(axis=1)
        self.courses = {
            hour: Course(bound[row], yaws[row], dense(self._could_live), free.slot)
            if exact[row]
            else self.search(hour, ROUGH)
            for row, hour in enumerate(hours.tolist())
            if bound[row] > to_beat_usd
        }

    def _hourly_usd(self, hours: Ints, alive: Bools) -> Floats:
        """(hours, 24, L) it sells before its task if alive (31), and after it (33)."""
        turbine, start = self._turbine, hours[:, None, None]
        after = _HOUR[:, None] >= start + turbine.day.today.mission_hours[hours, turbine.index][:, None]
        return turbine.hourly_usd(after | ((_HOUR[:, None] < start) & alive & (not turbine.in_repair)))

    def search(self, hour: int, effort: Effort) -> Course:
        """The best course found for a start at ``hour``."""
        turbine = self._turbine
        course = self._search_on(hour, self._curves, self._bonus, effort)
        if turbine.in_repair or (course.kept_days == self._could_live).all():
            return course
        bonus = self._bonus.copy()  # it lets the turbine fail today, so the lost morning counts too
        bonus[:, 0] -= turbine.revenue_usd(self._free.yaw)[:hour].sum(axis=0)
        curves = _running_curves(turbine, self._free.yaw, turbine.budget_days, bonus)
        return self._search_on(hour, curves, bonus, effort)

    def _search_on(self, hour: int, curves: Curves, bonus: Floats, effort: Effort) -> Course:
        turbine = self._turbine
        (hourly,) = self._hourly_usd(np.array([hour]), self._could_live)
        yaw = best_yaw(hourly, turbine.today_wear, curves, effort)
        (outlook_usd,), (alive,) = curves.at(turbine.worn_days(yaw)[None])
        if (alive != self._could_live).any():
            (hourly,) = self._hourly_usd(np.array([hour]), alive == 1)
        usd = hourly[_HOUR, yaw].sum() + (outlook_usd - bonus[np.arange(len(alive)), alive]).mean()
        usd -= self._own_usd[hour] + fee_usd(self._terms, alive.mean(), alive.mean())
        return Course(float(usd), yaw, dense(alive), self._free.slot)


def _running_curves(turbine: Turbine, boldest_yaw: Ints, budget_days: Floats, bonus: Floats) -> Curves:
    """The outlook of a turbine that may run on every day; branch k of ``bonus`` keeps k days in hand."""
    stage = np.full(bonus.shape, turbine.day.outlook_days)
    kept_days = _FAILED_OR_ALIVE[: bonus.shape[1]]
    worn = turbine.worn_days(boldest_yaw)
    found = outlook_curves(turbine.run_usd, turbine.outlook_wear, stage, bonus, kept_days, budget_days, worn)
    return Curves(*found, budget_days)
