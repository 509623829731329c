"""Why today's tasks are worth doing today, whoever planned them."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.day import HOURS, NONE, Day, Floats, Ints
from posydon_solver.hazard.beliefs import Beliefs
from posydon_solver.hazard.prospects import Valuer
from posydon_solver.hazard.solve import deferred_usd
from posydon_solver.hazard.yaw import USUAL


@dataclass(frozen=True)
class Reasons:
    """One entry for each of today's tasks, in the order of the turbines.

    Attributes:
        failure_probability: The chance of having failed by the next weather window, were the task put off.
        finish_probability: The chance that today has enough workable hours from the task's start.
        waiting_cost_usd: What putting off this task alone would cost; negative if waiting looks cheaper.
    """

    failure_probability: Floats
    finish_probability: Floats
    waiting_cost_usd: Floats


def task_reasons(day: Day, beliefs: Beliefs, start_hour: Ints) -> Reasons:
    """Give the reasons for the tasks that start at the (I) hours."""
    valuer, served = Valuer(day, beliefs), np.flatnonzero(start_hour != NONE).tolist()
    vessel_saved_usd = day.vessel_usd_per_day * (len(served) == 1)
    figures = [
        (
            _failure_probability(valuer, turbine),
            _finish_probability(beliefs, turbine, start_hour[turbine]),
            _waiting_usd(valuer, turbine, start_hour[turbine]) - vessel_saved_usd,
        )
        for turbine in served
    ]
    return Reasons(*np.reshape(figures, (-1, 3)).T)


def _finish_probability(beliefs: Beliefs, turbine: int, start_hour: int) -> float:
    workable_hours = beliefs.horizon.workable[:, start_hour:HOURS].sum(axis=1)
    return float((workable_hours >= beliefs.lives.work_hours[turbine]).mean())


def _failure_probability(valuer: Valuer, turbine: int) -> float:
    """A window opens at the first workable hour of the first outlook day that can hold the task.

    A task too long for any day needs a day as good as any. With no window, the horizon's end stands in.
    """
    day, lives = valuer.day, valuer.beliefs.lives
    workable = valuer.hours.workable.reshape(day.scenarios, -1, HOURS)[:, 1:]
    longest = valuer.beliefs.climate.days.workable.reshape(-1, HOURS).sum(axis=1).max()
    is_window = workable.sum(axis=2) >= max(min(lives.work_hours[turbine], longest), 1)
    worn = valuer.regimes(turbine).worn_days[USUAL, HOURS:].T
    by_opening = worn[:, :-1] + np.diff(worn) * workable.argmax(axis=2) / HOURS
    return float(
        1 - lives.survives(turbine, np.where(is_window, by_opening, worn[:, -1:]).min(axis=1)).mean()
    )


def _waiting_usd(valuer: Valuer, turbine: int, start_hour: int) -> float:
    """Today's task against the best later choice, which hires its own vessel."""
    day, prospects = valuer.day, valuer.prospects(turbine)
    vessel_usd = np.append(np.where(day.rules.crews[1:] > 0, day.vessel_usd_per_day, np.inf), 0.0)
    later_usd = (deferred_usd(prospects) - vessel_usd).max(axis=1).mean()
    return float(prospects.today_usd[:, start_hour].max() - later_usd)
