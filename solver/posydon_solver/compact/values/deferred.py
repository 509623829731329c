"""Price a deferred task.

Its scenarios are tied by today's yaw and by the cost rate, so no one table of (scenario, day) is exact. The
first table treats every scenario as if it were certain. Later ones are exact around the course in hand.
"""

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.cost_rate import fee_terms, fees_if_changed, settle
from posydon_solver.compact.values.course import Course, daily_usd
from posydon_solver.compact.values.fronts import front_levels, outlook_curves, task_day_values
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.yaw import Curves, best_yaw
from posydon_solver.day import HOURS, Floats, Ints

MAX_TRIAL_YAWS = 5
TRIAL_SPACING_DAYS = 0.2
POLISHED_COURSES = 3
_HOUR = np.arange(HOURS)


class Deferral:
    """The value of a task in each (scenario, slot), for a growing list of today's yaws."""

    def __init__(self, turbine: Turbine) -> None:
        day = turbine.day
        self._turbine = turbine
        self._terms = fee_terms(turbine)
        self._scenario = np.arange(day.scenarios)
        self._running = (turbine.budget_days >= 1) & (not turbine.in_repair)
        self._hourly_usd = turbine.hourly_usd(np.tile(self._running, (HOURS, 1)))
        forfeit_days = turbine.nominal_life_days[:, None] - np.arange(2, day.outlook_days + 2)
        task_usd = day.crew_usd_per_h * turbine.work.outlook_hours[turbine.index]
        self._task_usd = np.column_stack([task_usd + day.life_usd_per_day * forfeit_days, 0 * self._scenario])
        self._yaws = self._trial_yaws()
        self._values = self._values_with(self._yaws)
        certain = self._values - self._certain_fees()
        self._certain_usd, self._certain_survival = certain.max(axis=3), certain.argmax(axis=3)

    def first_table(self) -> Floats:
        """(S, D + 1) each slot under the yaw that suits it best, with every scenario paying its own rate."""
        yaw = self._certain_usd.mean(axis=1).argmax(axis=0)
        return dense(self._certain_usd[yaw, :, np.arange(len(yaw))].T)

    def best_course(self, slot: Ints, slot_usd: Floats) -> tuple[Course, Floats]:
        """The best course found when each (S, D + 1) slot also costs ``slot_usd``, and the table around it.

        The search starts from the given (S) slots under every yaw, and from each day in all scenarios.
        """
        trials = [self._settled(yaw, slot, slot_usd) for yaw in range(len(self._yaws))]
        for day, yaw in enumerate(self._certain_usd.mean(axis=1).argmax(axis=0)[:-1]):
            trials.append(self._settled(yaw, np.where(np.isfinite(slot_usd[:, day]), day, slot), slot_usd))
        trials.sort(key=lambda trial: -trial[0])
        distinct = list({trial[2].tobytes(): trial for trial in reversed(trials)}.values())
        distinct.sort(key=lambda trial: -trial[0])
        if len(self._yaws) > 1:
            for _, yaw, its_slot, survived in distinct[:POLISHED_COURSES]:
                polished = self._place_of(self._polished_yaw(self._yaws[yaw], its_slot, survived))
                trials.append(self._settled(polished, its_slot, slot_usd))
        net_usd, yaw, slot, survived = max(trials, key=lambda trial: trial[0])
        course = Course(
            net_usd + slot_usd[self._scenario, slot].mean(), self._yaws[yaw], dense(survived), slot
        )
        table = (self._values[yaw] - self._fees(slot, survived)).max(axis=2)
        return course, table + course.usd - table[self._scenario, slot].mean()

    def _settled(self, yaw: int, slot: Ints, slot_usd: Floats) -> tuple[float, int, Ints, Ints]:
        slot = slot.copy()
        values = self._values[yaw]
        survived = (values[self._scenario, slot] - self._certain_fees()[slot]).argmax(axis=1)
        return settle(self._terms, values, slot_usd, slot, survived), yaw, slot, survived

    def _fees(self, slot: Ints, survived: Ints) -> Floats:
        return fees_if_changed(self._terms, slot, survived, self._turbine.day.outlook_days)

    def _certain_fees(self) -> Floats:
        """(slot, days survived) the fee if one scenario were certain."""
        none = np.zeros(1, dtype=np.int64)
        return dense(self._fees(none, none)[0])

    def _trial_yaws(self) -> Ints:
        """Today's richest yaw that leaves no life negative, and others down to no wear at all."""
        turbine = self._turbine
        mean_wear = dense(turbine.today_wear.mean(axis=2))
        yaws = front_levels(self._hourly_usd, mean_wear, 0.0, float(turbine.budget_days.mean()), 64)
        parked = np.where(turbine.today_wear[_HOUR, yaws[0]].any(axis=1), -1, yaws[0]) % mean_wear.shape[1]
        yaws = np.vstack([parked, yaws[1:]])
        worn = turbine.worn_days(yaws)
        fits = (worn <= turbine.budget_days).all(axis=1)
        yaws, wear = yaws[fits], worn[fits].mean(axis=1)
        count = min(int(np.ceil(wear[-1] / TRIAL_SPACING_DAYS)) + 1, MAX_TRIAL_YAWS)
        picked: Ints = yaws[np.unique(np.searchsorted(wear, np.linspace(0.0, wear[-1], count), "right") - 1)]
        return picked

    def _values_with(self, yaws: Ints) -> Floats:
        """(yaws, S, slot, days survived) the turbine's best value before the repair fee."""
        turbine, days = self._turbine, self._turbine.day.outlook_days
        worn = turbine.worn_days(yaws)
        life_left = dense((turbine.budget_days - worn).T)
        values = np.empty((len(self._scenario), len(yaws), days + 1, days + 2))
        waits_running = int(not turbine.in_repair)
        run_usd, task_usd, wear = turbine.run_usd, turbine.task_usd, turbine.outlook_wear
        for s in range(len(values)):
            task_day_values(run_usd[s], task_usd[s], wear[s], life_left[s], waits_running, values[s])
        values = dense(values.transpose(1, 0, 2, 3))
        values -= (turbine.day.life_usd_per_day * worn[:, :, None] + self._task_usd)[..., None]
        values[..., 1:] += (turbine.revenue_usd(yaws).sum(axis=1) * self._running)[:, :, None, None]
        return values

    def _place_of(self, yaw: Ints) -> int:
        """Where a yaw stands in the list, to which it is added if new."""
        known = np.flatnonzero((self._yaws == yaw).all(axis=1))
        if len(known):
            return int(known[0])
        self._yaws = np.vstack([self._yaws, yaw])
        self._values = np.concatenate([self._values, self._values_with(yaw[None])])
        return len(self._yaws) - 1

    def _polished_yaw(self, yaw: Ints, slot: Ints, survived: Ints) -> Ints:
        """Today's best yaw for the given slots, each scenario surviving as long as then pays."""
        turbine, days = self._turbine, self._turbine.day.outlook_days
        spans = np.arange(days + 2)
        # With the task's day and those after it first, each further day survived adds one period.
        order = (self._scenario[:, None], (np.arange(days) + slot[:, None]) % days)
        usd = daily_usd(turbine, slot, np.full(len(slot), np.inf))[order]
        stage = days - slot[:, None] + np.clip(spans - 1, 0, slot[:, None])
        bonus = -self._fees(slot, survived)[self._scenario, slot]
        morning_usd = turbine.revenue_usd(yaw).sum(axis=0) * self._running
        bonus[:, 1:] += morning_usd[:, None]
        hourly = turbine.hourly_usd(np.tile(self._running & (survived > 0), (HOURS, 1)))
        boldest = turbine.worn_days(hourly.argmax(axis=1))
        budget = turbine.budget_days
        found = outlook_curves(usd, turbine.outlook_wear[order], stage, bonus, dense(spans), budget, boldest)
        return best_yaw(hourly, turbine.today_wear, Curves(*found, budget))
