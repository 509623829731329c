"""Builders of synthetic days and plans: plain ones to reason about by hand, and seeded random ones."""

import json
from dataclasses import replace

import numpy as np

from posydon_solver import HOURS, NONE, Day, Decisions, Periods, Restrictions

YAW_DEG = np.array([-10.0, 0.0, 10.0])
STRAIGHT = 1
GENTLE = 2
HEALTHY = 100.0


def plain_periods(count, turbines, scenarios):
    """A steady breeze at 50 USD/MWh and 4-hour tasks. Running straight earns 250 USD an hour, at wear 1."""

    def by_level(values):
        return np.tile(np.array(values)[:, None], (count, turbines, 1, scenarios))

    return Periods(
        price=np.full((count, scenarios), 50.0),
        power=by_level([0.45, 0.5, 0.45]),
        wear=by_level([1.5, 1.0, 0.75]),
        mission_hours=np.full((count, turbines, scenarios), 4.0),
    )


def plain_day(life, scenarios=1, outlook_days=3, **changes):
    """A day of round numbers; `life` has a number, or a row of scenarios, for each turbine.

    Its arrays are its own, so a test may write weather into them.
    """
    life = np.array(life, dtype=float)
    if life.ndim == 1:
        life = np.tile(life[:, None], scenarios)
    turbines, scenarios = life.shape
    day = Day(
        preventive_usd=4000.0,
        corrective_usd=10000.0,
        crew_usd_per_h=250.0,
        overtime_usd_per_h=125.0,
        vessel_usd_per_day=2500.0,
        life_usd_per_day=30.0,
        crews=2,
        regular_hours=8.0,
        max_overtime_hours=8.0,
        first_light_hour=6,
        last_light_hour=21,
        rated_mw=10.0,
        due_within_days=outlook_days + 1.0,
        yaw_deg=YAW_DEG,
        age_days=np.full(turbines, 49.0),
        criticality=np.full(turbines, 49.0),
        in_repair=np.zeros(turbines, dtype=bool),
        nominal_life_days=life,
        interruption_usd=np.full(scenarios, 4000.0),
        interruption_usd_per_h=np.full(scenarios, 500.0),
        today=plain_periods(HOURS, turbines, scenarios),
        outlook=plain_periods(outlook_days, turbines, scenarios),
    )
    return replace(day, **changes)


def restricted(day, **changes):
    """The day with some of `crews`, `pinned_day` and `may_yaw` overruled."""
    return replace(day, restrictions=replace(day.rules, **{k: np.array(v) for k, v in changes.items()}))


def plain_decisions(day, backlog=(), **changes):
    """No tasks and no yaw, but for `changes`."""
    arrays = {
        "start_hour": np.full(day.turbines, NONE),
        "yaw_level": np.full((HOURS, day.turbines), STRAIGHT),
        "outlook_day": np.full((day.turbines, day.scenarios), NONE),
        "outlook_yaw_level": np.full((day.outlook_days, day.turbines, day.scenarios), STRAIGHT),
    }
    for name, values in changes.items():
        arrays[name][...] = values
    return Decisions(**arrays, backlog=backlog)


def random_day(seed, turbines=3, scenarios=2, outlook_days=3, own_wind=False):
    """Random wind, prices and access, with most turbines near the end of life, some failed or in repair."""
    rng = np.random.default_rng(seed)
    days = outlook_days + 1
    level = rng.uniform(3, 20, (days, 1, 1, 1)) + rng.normal(0, 1.5, (days, 1, 1, scenarios))
    wind = np.abs(level + rng.normal(0, 2, (days, HOURS, turbines if own_wind else 1, scenarios)))
    power, wear = _power_and_wear(wind[:, :, :, None, :])
    price = rng.uniform(15, 60, (days, 1, 1)) + rng.normal(0, 12, (days, HOURS, scenarios))
    workable = rng.random((days, HOURS, scenarios)) < rng.uniform(0.5, 1.2, (days, 1, 1))
    workable[:, :6] = workable[:, 21:] = False
    work_hours = rng.integers(4, 9, turbines)
    later_hours = work_hours[:, None] * (2 - workable[1:, 6:21].mean(axis=1))[:, None, :]
    life = rng.uniform(0, 2 * days, (turbines, 1)) * rng.uniform(0.7, 1.3, (turbines, scenarios))
    life[rng.random(turbines) < 0.1] = 0
    age = rng.integers(30, 90, turbines).astype(float)
    return plain_day(
        life,
        outlook_days=outlook_days,
        crews=max(int(rng.integers(1, 3)), turbines // 10),
        age_days=age,
        criticality=age,
        in_repair=rng.random(turbines) < 0.1,
        today=Periods(price[0], power[0], wear[0], _mission_hours(workable[0], work_hours)),
        outlook=Periods(price[1:].mean(axis=1), power[1:].mean(axis=1), wear[1:].mean(axis=1), later_hours),
    )


def _power_and_wear(wind):
    yaw = YAW_DEG[:, None]
    turning = (wind >= 3) & (wind <= 25)
    power = np.minimum((wind / 11) ** 3 * np.cos(np.radians(yaw)) ** 2, 1.0)
    wear = (wind / 12) ** 2 * np.exp(-0.04 * yaw)
    return power * turning, wear * turning


def _mission_hours(workable, work_hours):
    hours = []
    for start in range(HOURS):
        left = work_hours[:, None] - workable[start:].cumsum(axis=0)[:, None, :]
        hours.append(np.where(left[-1] > 0, HOURS - start + left[-1], (left > 0).sum(axis=0) + 1))
    return np.array(hours, dtype=float)


def select(day, turbines=None, scenarios=None):
    """The day with its turbines and scenarios reordered, dropped or repeated."""
    i = np.arange(day.turbines) if turbines is None else np.array(turbines)
    s = np.arange(day.scenarios) if scenarios is None else np.array(scenarios)

    def table(values):
        return (values if values.shape[1] == 1 else values[:, i])[..., s]

    def periods(old):
        return Periods(old.price[:, s], table(old.power), table(old.wear), old.mission_hours[:, i][..., s])

    rules = day.restrictions
    return replace(
        day,
        age_days=day.age_days[i],
        criticality=day.criticality[i],
        in_repair=day.in_repair[i],
        nominal_life_days=day.nominal_life_days[i][:, s],
        interruption_usd=day.interruption_usd[s],
        interruption_usd_per_h=day.interruption_usd_per_h[s],
        today=periods(day.today),
        outlook=periods(day.outlook),
        restrictions=rules and Restrictions(rules.crews, rules.pinned_day[i], rules.may_yaw[i]),
    )


def avoidable_usd(day, optimum_usd):
    """Revenue of a farm that never stops, minus the optimum; at least 2,500 USD."""
    revenue = 0.0
    for periods, hours in ((day.today, 1), (day.outlook, HOURS)):
        farm_power = periods.power.max(axis=2).mean(axis=1) * day.turbines * day.rated_mw
        revenue += hours * (farm_power * np.maximum(periods.price, 0)).sum() / day.scenarios
    return max(revenue - optimum_usd, 2500.0)


def parse_plan(text):
    """The objective and the decisions in a plan file."""
    plan = json.loads(text)
    arrays = {
        name: np.nan_to_num(np.array(plan[name], dtype=float), nan=NONE).astype(np.int64)
        for name in ("start_hour", "yaw_level", "outlook_day", "outlook_yaw_level")
    }
    return plan["objective_usd"], Decisions(**arrays, backlog=tuple(plan.get("backlog", ())))
