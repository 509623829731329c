"""The objective (15) of the printed model, term by term."""

import numpy as np
from numpy.typing import ArrayLike
from pyscipopt import Expr, quicksum

from posydon_solver.day import Day
from posydon_solver.paper.variables import Grid, Variables


def expected_profit(day: Day, v: Variables) -> Expr:
    """(15), to be maximised."""
    return today_profit(day, v) + outlook_profit(day, v) - interruption_cost(day, v) + end_of_horizon(day, v)


def today_profit(day: Day, v: Variables) -> Expr:
    """(16): revenue less crews, overtime, repairs and the vessel."""
    over_scenarios = (
        _total(day.today.price[:, None, :], v.energy_mwh)
        - _total(day.crew_usd_per_h, v.crew_out)
        - _total(day.overtime_usd_per_h, v.overtime_hours[0])
    )
    repairs = _total(day.criticality * ~day.in_repair, v.rate_if_task)
    return over_scenarios / day.scenarios - repairs - _total(day.vessel_usd_per_day, v.vessel)


def outlook_profit(day: Day, v: Variables) -> Expr:
    """(20), summed over the outlook days."""
    return (
        _total(day.outlook.price[:, None, :], v.outlook_energy_mwh)
        - _total((day.criticality * ~day.in_repair)[:, None], v.rate_if_outlook_task)
        - _total(day.crew_usd_per_h * day.outlook.mission_hours, v.outlook_task)
        - _total(day.vessel_usd_per_day, v.outlook_vessel)
        - _total(day.overtime_usd_per_h, v.overtime_hours[1:])
    ) / day.scenarios


def interruption_cost(day: Day, v: Variables) -> Expr:
    """The third term of (15): U w + Y b."""
    cost = _total(day.interruption_usd, v.interrupted) + _total(day.interruption_usd_per_h, v.spill_hours)
    return cost / day.scenarios


def end_of_horizon(day: Day, v: Variables) -> Expr:
    """The last term of (15): life gained on the nominal, less the life left when a task is done."""
    nominal = day.nominal_life_days
    days_used = np.arange(2, day.outlook_days + 2)[:, None, None]
    gained = _total(1.0, v.life) - float(nominal.sum())
    forfeited = _total(nominal.sum(axis=1), v.task) + _total(nominal - days_used, v.outlook_task)
    return (gained - forfeited) * (day.life_usd_per_day / day.scenarios)


def _total(weights: ArrayLike, variables: Grid) -> Expr:
    total: Expr = quicksum((variables * np.asarray(weights)).flat)
    return total
