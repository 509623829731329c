import itertools
import signal
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from pyscipopt import SCIP_EVENTTYPE

from posydon_solver import HOURS, NONE
from posydon_solver.compact import ValueTables, Workload, schedule_tasks
from posydon_solver.compact.master import today
from tests.solver.days import plain_day, restricted


def blank_tables(day, must_serve=True):
    """Every task forbidden; going without one is worth 0, or is the backlog."""
    return ValueTables(
        idle_usd=np.full(day.turbines, -np.inf if must_serve else 0.0),
        today_usd=np.full((day.turbines, HOURS), -np.inf),
        outlook_usd=np.full((day.turbines, day.scenarios, day.outlook_days), -np.inf),
        unserved_usd=np.zeros((day.turbines, day.scenarios)),
        must_serve=np.full(day.turbines, must_serve),
    )


def pick(day, tables):
    return schedule_tasks(tables, Workload.of(day), 60)


def crowded_case(seed):
    """Three turbines with long tasks for one crew, some of which run past midnight."""
    rng = np.random.default_rng(seed)
    day = plain_day(
        [1, 1, 1], scenarios=2, outlook_days=2, crews=1, max_overtime_hours=float(rng.integers(9))
    )
    day.today.mission_hours[:] = rng.integers(3, 12, day.today.mission_hours.shape)
    day.outlook.mission_hours[:] = rng.uniform(3, 12, day.outlook.mission_hours.shape)
    tables = blank_tables(day)
    tables.idle_usd[:] = np.where(rng.random(3) < 0.3, rng.normal(-3000, 2000, 3), -np.inf)
    tables.today_usd[:, [6, 11, 19]] = rng.normal(0, 2000, (3, 3))
    tables.outlook_usd[:] = rng.normal(0, 2000, tables.outlook_usd.shape)
    return day, tables


def scenario_usd(day, tables, s, starts, days):
    """One scenario's value from {turbine: start hour} and {turbine: outlook day}, worked out by hand."""
    hours, on_site = np.zeros(day.outlook_days + 1), np.zeros(HOURS)
    usd = -day.vessel_usd_per_day * (bool(starts) + len(set(days.values())))
    for turbine, start in starts.items():
        end = start + int(day.today.mission_hours[start, turbine, s])
        on_site[start : min(end, day.last_light_hour)] += 1
        hours[1] += max(end - HOURS, 0)
        usd += tables.today_usd[turbine, start]
    for turbine, when in days.items():
        hours[when] += day.outlook.mission_hours[when - 1, turbine, s]
        usd += tables.outlook_usd[turbine, s, when - 1]
    hours[0] = on_site.sum()
    overtime = np.maximum(hours - day.crews * day.regular_hours, 0)
    if on_site.max() > day.crews or overtime.max() > day.max_overtime_hours:
        return -np.inf
    return usd - day.overtime_usd_per_h * overtime.sum()


def best_by_enumeration(day, tables):
    best = -np.inf
    for choice in itertools.product(["idle", "defer", 6, 11, 19], repeat=day.turbines):
        starts = {i: hour for i, hour in enumerate(choice) if isinstance(hour, int)}
        deferred = [i for i, kind in enumerate(choice) if kind == "defer"]
        plans = [dict(zip(deferred, d, strict=True)) for d in itertools.product([1, 2], repeat=len(deferred))]
        usd = np.mean([max(scenario_usd(day, tables, s, starts, plan) for plan in plans) for s in range(2)])
        best = max(best, usd + sum(tables.idle_usd[i] for i, kind in enumerate(choice) if kind == "idle"))
    return best


@pytest.mark.parametrize("seed", range(60))
def test_the_schedule_is_the_best_of_all_and_has_a_backlog_only_if_none_fits(seed):
    day, tables = crowded_case(seed)
    schedule, best = pick(day, tables), best_by_enumeration(day, tables)
    assert bool(schedule.backlog) == (best == -np.inf)
    if not schedule.backlog:
        starts = {i: hour for i, hour in enumerate(schedule.start_hour) if hour != NONE}
        days = [{i: d for i, d in enumerate(column) if d != NONE} for column in schedule.outlook_day.T]
        usd = np.mean([scenario_usd(day, tables, s, starts, days[s]) for s in range(2)])
        usd += tables.idle_usd[(schedule.start_hour == NONE) & ~schedule.deferred].sum()
        assert usd == pytest.approx(best, abs=0.05)


def test_optional_tasks_go_only_where_together_they_pay_for_the_vessel():
    day = plain_day([50, 50, 50], scenarios=2)
    tables = blank_tables(day, must_serve=False)
    tables.outlook_usd[:2, 0, 1] = 1500
    tables.outlook_usd[0, 1, 1] = 1500
    tables.outlook_usd[2] = -1
    schedule = pick(day, tables)
    assert schedule.outlook_day.tolist() == [[2, NONE], [2, NONE], [NONE, NONE]]
    assert (schedule.backlog, schedule.status) == ((), "optimal")


def test_a_ruinous_way_to_serve_everyone_still_beats_a_backlog():
    day = plain_day([1, 1], outlook_days=1, crews=1, max_overtime_hours=0.0)
    day.outlook.mission_hours[:] = 8
    tables = blank_tables(day)
    tables.outlook_usd[:] = 1000
    tables.idle_usd[0] = -1e6
    schedule = pick(day, tables)
    assert (schedule.outlook_day.tolist(), schedule.backlog) == ([[NONE], [1]], ())


def test_a_pin_overrules_the_tables_and_joins_the_backlog_if_it_cannot_fit():
    day = restricted(plain_day([50, 50]), pinned_day=[2, 3], crews=[2, 2, 2, 0])
    tables = blank_tables(day, must_serve=False)
    tables.outlook_usd[:] = -9000
    schedule = pick(day, tables)
    assert (schedule.outlook_day.tolist(), schedule.backlog) == ([[2], [NONE]], (1,))


def a_task_worth_doing_today():
    day = plain_day([1])
    tables = blank_tables(day)
    tables.today_usd[0, 9] = 5000
    return day, replace(tables, outlook_usd=np.zeros_like(tables.outlook_usd))


def test_with_no_time_the_first_schedule_comes_back_and_says_so():
    day, tables = a_task_worth_doing_today()
    schedule = schedule_tasks(tables, Workload.of(day), 0.0)
    assert (schedule.status, schedule.deferred.tolist(), schedule.backlog) == ("time_limit", [True], ())


def test_scip_runs_silently_outside_the_main_thread(capfd):
    with ThreadPoolExecutor(1) as pool:
        schedule = pool.submit(pick, *a_task_worth_doing_today()).result()
    assert schedule.start_hour.tolist() == [9]
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_inside_scip_stops_the_solve(monkeypatch):
    quiet_model = today._quiet_model

    def interrupted_model():
        model = quiet_model()
        model.attachEventHandlerCallback(
            lambda *_: signal.raise_signal(signal.SIGINT), [SCIP_EVENTTYPE.NODEFOCUSED]
        )
        return model

    monkeypatch.setattr(today, "_quiet_model", interrupted_model)
    with pytest.raises(KeyboardInterrupt):
        pick(*a_task_worth_doing_today())
