"""Price a task today, at each start hour."""

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.cost_rate import fee_terms, fee_usd
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.wind import HOUR
from posydon_solver.compact.values.yaw import ROUGH, Curves, Effort, best_yaw
from posydon_solver.day import Bools, Floats, Ints


class TaskToday:
    """The prices of a task today. Life still counts: it may not go negative, and under a day is a failure.

    Attributes:
        courses: A good course for each hour at which a task may start, unless it is sure not to pay.
    """

    def __init__(self, turbine: Turbine, to_beat_usd: float) -> None:
        day = turbine.day
        self._turbine, self._terms = turbine, fee_terms(turbine)
        self._could_live = turbine.budget_days >= 1
        forfeit_usd = day.life_usd_per_day * turbine.nominal_life_days.mean()
        self._own_usd = turbine.work.visit_usd(turbine.index) + forfeit_usd
        chance = float(self._could_live.mean())
        failing_usd = day.scenarios * (
            self._fee_usd(max(chance - 1 / day.scenarios, 0.0)) - self._fee_usd(chance)
        )
        self._bonus = np.outer(self._could_live, [-failing_usd, 0.0])  # for failing today, and for not
        self._curves = self._curves_with(self._bonus)
        self.courses = self._rough_courses(to_beat_usd)

    def search(self, hour: int, effort: Effort) -> Course:
        """The best course found for a start at ``hour``."""
        course = self._search_on(self._curves, self._bonus, hour, effort)
        if self._turbine.in_repair or (course.kept_days == self._could_live).all():
            return course
        wind, bonus = self._turbine.wind, self._bonus.copy()
        bonus[:, 0] -= wind.revenue_usd(wind.unhindered.yaw)[:hour].sum(
            axis=0
        )  # failing loses the morning too
        return self._search_on(self._curves_with(bonus), bonus, hour, effort)

    def _rough_courses(self, to_beat_usd: float) -> dict[int, Course]:
        """Take each hour's richest yaw, and search only where its wear costs the outlook something."""
        turbine = self._turbine
        hours = np.flatnonzero(turbine.work.may_start[turbine.index])
        hourly = self._hourly_usd(hours, self._could_live)
        yaws = hourly.argmax(axis=2)
        unworn_usd, _ = self._curves.at(np.zeros((1, turbine.day.scenarios)))
        outlook_usd, alive = self._curves.at(turbine.wind.worn_days(yaws))
        harmless = ((outlook_usd == unworn_usd) & (alive == self._could_live)).all(axis=1)
        bound = hourly.max(axis=2).sum(axis=1) + unworn_usd.mean()
        bound -= self._own_usd[hours] + self._fee_usd(float(self._could_live.mean()))
        return {
            hour: Course(bound[row], yaws[row], dense(alive[row]))
            if harmless[row]
            else self.search(hour, ROUGH)
            for row, hour in enumerate(hours.tolist())
            if bound[row] > to_beat_usd
        }

    def _search_on(self, curves: Curves, bonus: Floats, hour: int, effort: Effort) -> Course:
        wind = self._turbine.wind
        (hourly,) = self._hourly_usd(np.array([hour]), self._could_live)
        yaw = best_yaw(hourly, wind.today_wear, curves, effort)
        (outlook_usd,), (alive,) = curves.at(wind.worn_days(yaw)[None])
        if (alive != self._could_live).any():
            (hourly,) = self._hourly_usd(np.array([hour]), alive == 1)
        usd = hourly[HOUR, yaw].sum() + (outlook_usd - bonus[np.arange(len(alive)), alive]).mean()
        return Course(float(usd - self._own_usd[hour] - self._fee_usd(alive.mean())), yaw, dense(alive))

    def _hourly_usd(self, hours: Ints, alive: Bools) -> Floats:
        """(hours, 24, L) it sells before its task if alive (31), and after it (33)."""
        turbine, start = self._turbine, hours[:, None, None]
        after = HOUR[:, None] >= start + turbine.day.today.mission_hours[hours, turbine.index][:, None]
        return turbine.wind.hourly_usd(after | ((HOUR[:, None] < start) & alive & (not turbine.in_repair)))

    def _fee_usd(self, chance_alive: float) -> float:
        return fee_usd(self._terms, chance_alive, chance_alive)

    def _curves_with(self, bonus: Floats) -> Curves:
        wind = self._turbine.wind
        return Curves.of_running(wind, wind.unhindered.yaw, self._turbine.budget_days, bonus)
