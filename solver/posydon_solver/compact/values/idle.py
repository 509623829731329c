"""Price going without a task, and bound what a task could be worth instead."""

import numpy as np

from posydon_solver.compact.values.cost_rate import fee_terms
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.wind import HOUR
from posydon_solver.compact.values.yaw import Curves, Effort, best_yaw
from posydon_solver.day import HOURS


def has_life_to_spare(turbine: Turbine) -> bool:
    """Whether the best level in every period leaves it alive today and not due, in every scenario."""
    life_days = turbine.budget_days - turbine.wind.unhindered.worn_days
    return bool(life_days.min() >= max(turbine.day.due_within_days, 1.0))


def idle_course(turbine: Turbine, effort: Effort) -> Course | None:
    """The best course found that keeps every scenario's life from falling due (25), if there is one."""
    day, wind, budget = turbine.day, turbine.wind, turbine.budget_days
    if turbine.is_due_after(0.0):
        return None
    alive = budget >= 1
    kept_days = np.maximum(float(day.due_within_days), alive)
    if has_life_to_spare(turbine):
        return Course(wind.unhindered.usd, wind.unhindered.yaw, kept_days)
    hourly = wind.hourly_usd(np.tile(alive, (HOURS, 1)))
    curves = Curves.of_running(wind, hourly.argmax(axis=1), budget - kept_days, np.zeros((day.scenarios, 1)))
    yaw = best_yaw(hourly, wind.today_wear, curves, effort)
    outlook_usd, _ = curves.at(wind.worn_days(yaw)[None])
    return Course(float(hourly[HOUR, yaw].sum() + outlook_usd.mean()), yaw, kept_days)


def best_task_bound_usd(turbine: Turbine) -> float:
    """No course with a task is worth more than this: the least fee, crew and forfeit, and no downtime."""
    day, work, index = turbine.day, turbine.work, turbine.index
    preventive_usd, corrective_usd, age_days = fee_terms(turbine)
    periods = day.outlook_days + 1.0
    least_fee = min(preventive_usd, corrective_usd) / (age_days + periods)
    today_hours = work.crew_hours[index, work.may_start[index]].min(initial=np.inf)
    crew_usd = day.crew_usd_per_h * min(today_hours, work.outlook_hours[index].min())
    forfeit_usd = day.life_usd_per_day * (turbine.nominal_life_days.mean() - periods)
    return float(turbine.wind.unhindered.usd - least_fee - crew_usd - forfeit_usd)
