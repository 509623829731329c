"""Price a deferred task.

Its scenarios are tied by today's yaw and by the cost rate, so no one table of (scenario, slot) is exact, and
two are kept. The slots are the outlook days and, last, going unserved.
"""

from typing import NamedTuple

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.cost_rate import fee_terms, fees_if_changed, settle
from posydon_solver.compact.values.course import Course, daily_usd
from posydon_solver.compact.values.fronts import outlook_curves, task_day_values
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.wind import HOUR
from posydon_solver.compact.values.yaw import ROUGH, Curves, Effort, best_yaw, swept_yaws
from posydon_solver.day import HOURS, Floats, Ints

TRIAL_YAWS = 12
SLIGHT_WEAR_DAYS = 0.1
POLISHED_TRIALS = 2
YAW_SHARERS = 4
"""A scenario that wants another yaw today repays the loss of at most this many, as if others would follow."""


class _Trial(NamedTuple):
    """A course in the making: its value net of its slots, its place in the list of yaws, and (S) arrays."""

    net_usd: float
    yaw: int
    slot: Ints
    survived: Ints


class Deferral:
    """The value of a task in each slot, for a growing list of today's yaws.

    Attributes:
        hoped_usd: (S, D + 1) an optimistic table, in which every scenario has today's yaw and the cost rate
            to itself. It is marked down wherever a search shows it to be too high.
        local_usd: (S, D + 1) a table that is exact at the latest course, and for changing any one scenario;
            None before the first search.
    """

    def __init__(self, turbine: Turbine) -> None:
        day = turbine.day
        self._turbine, self._terms = turbine, fee_terms(turbine)
        self._scenario = np.arange(day.scenarios)
        self._running = (turbine.budget_days >= 1) & (not turbine.in_repair)
        self._polished: dict[bytes, int] = {}
        hourly_usd = turbine.wind.hourly_usd(np.tile(self._running, (HOURS, 1)))
        self._yaws = _trial_yaws(turbine, hourly_usd)
        self._values = self._values_with(self._yaws)
        self._own_fees = self._fees(*np.zeros((2, 1), dtype=np.int64))[0]
        own_usd = (self._values - self._own_fees).max(axis=3)
        self._yaw_for_slot = own_usd.mean(axis=1).argmax(axis=0)
        today_usd = hourly_usd[HOUR, self._yaws].sum(axis=1)
        next_step_usd = np.diff(today_usd, append=today_usd[-1])  # the most that a yaw in between could add
        self._widest_step_usd = max(next_step_usd.max(), 1.0)
        self.local_usd: Floats | None = None
        self.hoped_usd = dense((own_usd + next_step_usd[:, None, None]).max(axis=0))

    def best_course(self, slot: Ints, slot_usd: Floats) -> Course:
        """The best course found when each (S, D + 1) slot also costs ``slot_usd``. Updates both tables.

        The search starts from the given (S) slots under every yaw, and from each day in all scenarios.
        """
        trials = [self._settled(yaw, slot, slot_usd) for yaw in range(len(self._yaws))]
        for day, yaw in enumerate(self._yaw_for_slot[:-1]):
            trials.append(self._settled(yaw, np.where(np.isfinite(slot_usd[:, day]), day, slot), slot_usd))
        trials.sort(key=lambda trial: -trial.net_usd)
        distinct = {trial.slot.tobytes(): trial for trial in reversed(trials)}
        leading = sorted(distinct.values(), key=lambda trial: -trial.net_usd)[:POLISHED_TRIALS]
        unmoved = self._settled(trials[0].yaw, slot, slot_usd + self._only(slot))
        for trial in (*leading, unmoved):
            if trial.net_usd + self._widest_step_usd > trials[0].net_usd:
                trials.append(self._settled(self._polish_once(trial), trial.slot, slot_usd))
        best = max(trials, key=lambda trial: trial.net_usd)
        usd = best.net_usd + slot_usd[self._scenario, best.slot].mean()
        self.local_usd = usd + self._changes_usd(best)
        for seen in (slot, best.slot):
            excess_usd = (self.hoped_usd - slot_usd)[self._scenario, seen].mean() - best.net_usd
            self.hoped_usd[self._scenario, seen] -= max(excess_usd, 0.0)
        return Course(float(usd), self._yaws[best.yaw], dense(best.survived), best.slot)

    def search(self, yaw: Ints, slot: Ints, effort: Effort) -> Course:
        """The best course found that keeps the (S) slots, starting from a yaw for today."""
        only = self._only(slot)
        best = self._settled(self._polish(self._settled(self._place_of(yaw), slot, only), effort), slot, only)
        return Course(best.net_usd, self._yaws[best.yaw], dense(best.survived), best.slot)

    def _only(self, slot: Ints) -> Floats:
        """Costs of slots that rule out all but the given ones."""
        return np.where(np.arange(len(self._yaw_for_slot)) == slot[:, None], 0.0, np.inf)

    def _settled(self, yaw: int, slot: Ints, slot_usd: Floats) -> _Trial:
        slot, values = slot.copy(), self._values[yaw]
        survived = (values[self._scenario, slot] - self._own_fees[slot]).argmax(axis=1)
        return _Trial(settle(self._terms, values, slot_usd, slot, survived), yaw, slot, survived)

    def _fees(self, slot: Ints, survived: Ints) -> Floats:
        return fees_if_changed(self._terms, slot, survived, self._turbine.day.outlook_days)

    def _changes_usd(self, trial: _Trial) -> Floats:
        """(S, D + 1) what one scenario gains by another slot; another yaw must repay what the others lose."""
        tables = (self._values - self._fees(trial.slot, trial.survived)).max(axis=3)
        held = tables[:, self._scenario, trial.slot]
        lost_usd = np.maximum((held[trial.yaw] - held).mean(axis=1), 0.0) * min(len(trial.slot), YAW_SHARERS)
        return dense((tables - held[:, :, None] - lost_usd[:, None, None]).max(axis=0))

    def _values_with(self, yaws: Ints) -> Floats:
        """(yaws, S, slot, days survived) the turbine's best value before the repair fee."""
        turbine, day = self._turbine, self._turbine.day
        worn = turbine.wind.worn_days(yaws)
        life_left = dense((turbine.budget_days - worn).T)
        values = np.empty((day.scenarios, len(yaws), day.outlook_days + 1, day.outlook_days + 2))
        waits_running = int(not turbine.in_repair)
        run_usd, task_usd, wear = turbine.wind.run_usd, turbine.task_usd, turbine.wind.outlook_wear
        for s in range(day.scenarios):
            task_day_values(run_usd[s], task_usd[s], wear[s], life_left[s], waits_running, values[s])
        values = dense(values.transpose(1, 0, 2, 3))
        forfeit_days = turbine.nominal_life_days[:, None] - np.arange(2, day.outlook_days + 2)
        crew_usd = day.crew_usd_per_h * turbine.work.outlook_hours[turbine.index]
        values[:, :, :-1] -= (crew_usd + day.life_usd_per_day * forfeit_days)[:, :, None]
        values -= day.life_usd_per_day * worn[:, :, None, None]
        values[..., 1:] += (turbine.wind.revenue_usd(yaws).sum(axis=1) * self._running)[:, :, None, None]
        return values

    def _place_of(self, yaw: Ints) -> int:
        """Where a yaw stands in the list, to which it is added if new."""
        if not (self._yaws == yaw).all(axis=1).any():
            self._yaws = np.vstack([self._yaws, yaw])
            self._values = np.concatenate([self._values, self._values_with(yaw[None])])
        return int((self._yaws == yaw).all(axis=1).argmax())

    def _polish_once(self, trial: _Trial) -> int:
        key = trial.slot.tobytes()
        if key not in self._polished:
            self._polished[key] = self._polish(trial, ROUGH)
        return self._polished[key]

    def _polish(self, trial: _Trial, effort: Effort) -> int:
        """The place of today's best yaw when each scenario keeps its slot and survives as long as pays."""
        turbine, days, slot = self._turbine, self._turbine.day.outlook_days, trial.slot
        spans = np.arange(days + 2)
        # With the task's day and those after it first, each further day survived adds one period.
        order = (self._scenario[:, None], (np.arange(days) + slot[:, None]) % days)
        usd = daily_usd(turbine, slot, np.full(len(slot), np.inf))[order]
        stage = days - slot[:, None] + np.clip(spans - 1, 0, slot[:, None])
        bonus = -self._fees(slot, trial.survived)[self._scenario, slot]
        bonus[:, 1:] += (turbine.wind.revenue_usd(self._yaws[trial.yaw]).sum(axis=0) * self._running)[:, None]
        hourly = turbine.wind.hourly_usd(np.tile(self._running & (trial.survived > 0), (HOURS, 1)))
        boldest = turbine.wind.worn_days(hourly.argmax(axis=1))
        budget = turbine.budget_days
        found = outlook_curves(
            usd, turbine.wind.outlook_wear[order], stage, bonus, dense(spans), budget, boldest
        )
        return self._place_of(best_yaw(hourly, turbine.wind.today_wear, Curves(*found, budget), effort))


def _trial_yaws(turbine: Turbine, hourly_usd: Floats) -> Ints:
    """Yaws for today from no wear at all to the richest that leaves no life negative, evenly spread."""
    yaws = swept_yaws(
        hourly_usd, turbine.wind.mean_today_wear, float(turbine.budget_days.mean()), ROUGH.points
    )
    worn = turbine.wind.worn_days(yaws)
    fits = (worn <= turbine.budget_days).all(axis=1)
    yaws, wear = yaws[fits], worn[fits].mean(axis=1)
    usd = hourly_usd[HOUR, yaws].sum(axis=1)
    # Measure the way half in wear and half in value, and take fewer steps when there is little wear to save.
    along = wear / max(wear[-1], 1.0)
    along += (usd - usd[0]) / max(usd[-1] - usd[0], 1.0) * min(wear[-1] / SLIGHT_WEAR_DAYS, 1.0)
    stops = np.linspace(0.0, along[-1], int(np.ceil(along[-1] * TRIAL_YAWS / 2)) + 1)
    picked: Ints = yaws[np.unique(np.searchsorted(along, stops, "right") - 1)]
    return picked
