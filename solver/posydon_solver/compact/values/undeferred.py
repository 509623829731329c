"""Price the choices that leave no task in the outlook: staying idle, and a task today."""

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.cost_rate import fee_terms, fee_usd
from posydon_solver.compact.values.course import Course
from posydon_solver.compact.values.fronts import outlook_curves
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.compact.values.yaw import Curves, best_yaw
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


def idle_course(turbine: Turbine, free: Course, free_life_days: Floats) -> Course | None:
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
    yaw = best_yaw(hourly, turbine.today_wear, curves)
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


def today_courses(turbine: Turbine, free: Course) -> dict[int, Course]:
    """The best course for each hour at which a task may start."""
    hours = np.flatnonzero(turbine.work.may_start[turbine.index]).tolist()
    if not hours:
        return {}
    day, terms = turbine.day, fee_terms(turbine)
    visit_usd = (
        turbine.work.visit_usd(turbine.index) + day.life_usd_per_day * turbine.nominal_life_days.mean()
    )
    could_live = turbine.budget_days >= 1
    chance, one_less = could_live.mean(), max(could_live.sum() - 1, 0) / day.scenarios
    failing_usd = day.scenarios * (fee_usd(terms, one_less, one_less) - fee_usd(terms, chance, chance))
    bonus = np.outer(could_live, [-failing_usd, 0.0])
    curves = _running_curves(turbine, free.yaw, turbine.budget_days, bonus)
    courses = {}
    for hour in hours:
        course = _today_course(turbine, hour, could_live, curves, bonus)
        if (course.kept_days < could_live).any():  # it lets the turbine fail: count the lost morning too
            dearer = bonus - np.outer(
                turbine.revenue_usd(free.yaw)[:hour].sum(axis=0), [not turbine.in_repair, 0]
            )
            exact = _running_curves(turbine, free.yaw, turbine.budget_days, dearer)
            course = _today_course(turbine, hour, could_live, exact, dearer)
        alive = float(course.kept_days.mean())
        usd = course.usd - visit_usd[hour] - fee_usd(terms, alive, alive)
        courses[hour] = Course(usd, course.yaw, course.kept_days, free.slot)
    return courses


def _today_course(turbine: Turbine, hour: int, could_live: Bools, curves: Curves, bonus: Floats) -> Course:
    """The best course around a task at ``hour``, before the task's own costs."""
    after = _HOUR[:, None] >= hour + turbine.day.today.mission_hours[hour, turbine.index]
    before = (_HOUR[:, None] < hour) & (not turbine.in_repair)
    hourly = turbine.hourly_usd(after | (before & could_live))
    yaw = best_yaw(hourly, turbine.today_wear, curves)
    (outlook_usd,), (alive,) = curves.at(turbine.worn_days(yaw)[None])
    if (alive != could_live).any():
        hourly = turbine.hourly_usd(after | (before & (alive == 1)))
    usd = hourly[_HOUR, yaw].sum() + (outlook_usd - bonus[np.arange(len(alive)), alive]).mean()
    return Course(float(usd), yaw, dense(alive), np.full(len(alive), NONE))


def _running_curves(turbine: Turbine, boldest_yaw: Ints, budget_days: Floats, bonus: Floats) -> Curves:
    """The outlook of a turbine that may run on every day; branch k of ``bonus`` keeps k days in hand."""
    stage = np.full(bonus.shape, turbine.day.outlook_days)
    kept_days = _FAILED_OR_ALIVE[: bonus.shape[1]]
    worn = turbine.worn_days(boldest_yaw)
    found = outlook_curves(turbine.run_usd, turbine.outlook_wear, stage, bonus, kept_days, budget_days, worn)
    return Curves(*found, budget_days)
