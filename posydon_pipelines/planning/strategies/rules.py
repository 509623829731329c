"""Baselines without an optimiser: face the wind, and repair on the first day that the forecast allows."""

import time
from dataclasses import replace

import numpy as np

from posydon_pipelines.planning.access import workable_hours
from posydon_pipelines.planning.day_builder import build_day, without_yaw
from posydon_pipelines.planning.situation import Situation
from posydon_solver import HOURS, NONE, Day, Decisions, Plan, score
from posydon_solver.day import Bools, Floats


def forecast_day(situation: Situation) -> Day:
    """The point forecasts, without yaw."""
    return without_yaw(build_day(situation, situation.point_ensemble, situation.life.mean_days[:, None]))


def repair_on_time(situation: Situation, day: Day) -> Plan:
    """Time-based: a task falls due at a fixed age, or on failure."""
    days_to_go = np.ceil(situation.settings.planning.tbs_interval_days - situation.fleet.age_days)
    return _first_fit(situation, day, np.maximum(days_to_go, 0))


def repair_after_failure(situation: Situation, day: Day) -> Plan:
    """Corrective: a task falls due on failure alone."""
    return _first_fit(situation, day, np.full(day.turbines, np.inf))


def _first_fit(situation: Situation, day: Day, due_day: Floats) -> Plan:
    """Book due tasks in order: pinned, under way, failed, then oldest."""
    started = time.perf_counter()
    fleet, forecast, pinned_day = situation.fleet, situation.point_ensemble.scenarios, day.rules.pinned_day
    workable = workable_hours(forecast.wind_speed_ms, forecast.wave_height_m, situation.settings.access)
    diary = _Diary(day, workable.reshape(-1, HOURS))
    due_day = np.where(fleet.failed | fleet.in_repair, 0, due_day)
    start_hour, outlook_day = np.full(day.turbines, NONE), np.full((day.turbines, 1), NONE)
    for turbine in np.lexsort((-fleet.age_days, ~fleet.failed, ~fleet.in_repair, pinned_day == NONE)):
        is_pinned = pinned_day[turbine] != NONE
        days = (
            [pinned_day[turbine]]
            if is_pinned
            else [d for d in range(len(diary.open)) if d >= due_day[turbine]]
        )
        for offset in days:
            if not (is_pinned or diary.has_window(offset, fleet.work_hours[turbine])):
                continue
            if offset == 0:
                start_hour[turbine] = diary.book_today(turbine, fleet.work_hours[turbine], is_pinned)
            elif diary.book_later(turbine, offset):
                outlook_day[turbine] = offset
            if start_hour[turbine] != NONE or outlook_day[turbine] != NONE:
                break
    decisions = Decisions(
        start_hour=start_hour,
        yaw_level=np.zeros((HOURS, day.turbines), dtype=np.int64),
        outlook_day=outlook_day,
        outlook_yaw_level=np.zeros((day.outlook_days, day.turbines, 1), dtype=np.int64),
    )
    scored = score(day, decisions, paper_rules=False)
    unserved = ((due_day == 0) | (pinned_day != NONE)) & (start_hour == NONE) & (outlook_day[:, 0] == NONE)
    decisions = replace(decisions, backlog=tuple(np.flatnonzero(unserved).tolist()))
    return Plan(decisions, scored.objective_usd, scored.terms_usd, "rule", time.perf_counter() - started)


class _Diary:
    """The crews' bookings over the horizon, on the point forecast."""

    def __init__(self, day: Day, workable: Bools) -> None:
        self.day = day
        self.open = workable
        self.crews = day.rules.crews
        self.hours_free = self.crews * day.regular_hours + (self.crews > 0) * day.max_overtime_hours
        self.shift_hours = np.minimum(day.last_light_hour - day.first_light_hour, self.hours_free)
        self.crews_busy = np.zeros(HOURS, dtype=np.int64)

    def has_window(self, offset: int, work_hours: float) -> bool:
        """Tell whether the day has workable hours for the whole task, or for a whole shift of a long one."""
        return bool(self.open[offset].sum() >= min(work_hours, self.shift_hours[offset]))

    def book_today(self, turbine: int, work_hours: float, is_pinned: bool) -> int:
        """Take the earliest of the shortest missions that a crew is free for; NONE if there is none."""
        day, hour = self.day, np.arange(HOURS)
        mission = day.today.mission_hours[:, turbine, 0]
        may_overrun = is_pinned or work_hours > self.shift_hours[0]
        for start in sorted(range(day.first_light_hour, day.last_light_hour), key=lambda at: mission[at]):
            on_duty = (hour >= start) & (hour < min(start + mission[start], day.last_light_hour))
            left_over = max(start + mission[start] - HOURS, 0)
            if (
                (left_over == 0 or (may_overrun and left_over <= self.hours_free[1]))
                and on_duty.sum() <= self.hours_free[0]
                and (self.crews_busy + on_duty <= self.crews[0]).all()
            ):
                self.crews_busy += on_duty
                self.hours_free[:2] -= (on_duty.sum(), left_over)
                return start
        return NONE

    def book_later(self, turbine: int, offset: int) -> bool:
        """Book an outlook day if its crews have the hours."""
        hours = self.day.outlook.mission_hours[offset - 1, turbine, 0]
        fits = bool(hours <= self.hours_free[offset])
        self.hours_free[offset] -= hours * fits
        return fits
