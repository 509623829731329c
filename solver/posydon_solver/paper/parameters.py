"""What the printed model derives from a day before it is built: zeta^0, and the bounds behind each big M."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.day import HOURS, Bools, Day, Floats, Periods


@dataclass(frozen=True)
class Horizon:
    """The tables of today or of the outlook, with the turbine axis at full length.

    Attributes:
        power: (P, I, J, S) f.
        wear: (P, I, J, S) F.
        life_weight: (P, I, S) zeta^0 times the period's length in days: its weight in (10).
    """

    power: Floats
    wear: Floats
    life_weight: Floats


@dataclass(frozen=True)
class Parameters:
    """A day and what follows from it. An axis of length D + 1 runs over today and the outlook days.

    Attributes:
        allowed_level: (I, J) yaw levels that the restrictions leave open.
        spill_hours: (24, I, S) [B - 24 + t]^+, work left at midnight by a task that starts in the hour.
        least_life: (I, S) lambda at the harshest level in every period, or 0.
        most_life: (I, S) lambda when parked throughout.
        age_days: (I) t^c, or 1 where a turbine of age 0 has surely failed and (46) would divide by zero.
        least_rate: (D + 1, I) lower bound on the cost rate (46).
        most_rate: (D + 1, I) upper bound on it.
    """

    day: Day
    today: Horizon
    outlook: Horizon
    allowed_level: Bools
    spill_hours: Floats
    least_life: Floats
    most_life: Floats
    age_days: Floats
    least_rate: Floats
    most_rate: Floats


def derive_parameters(day: Day) -> Parameters:
    """Work out the model's constants and bounds from the data."""
    nominal = day.nominal_life_days
    reached = nominal >= _life_needed(day)
    today = _horizon(day, day.today, np.repeat(reached[:1], HOURS, axis=0) / HOURS)
    outlook = _horizon(day, day.outlook, reached[1:].astype(np.float64))
    most_life = nominal + today.life_weight.sum(axis=0) + outlook.life_weight.sum(axis=0)
    most_wear = sum((part.life_weight * part.wear.max(axis=2)).sum(axis=0) for part in (today, outlook))
    least_life = np.maximum(most_life - most_wear, 0.0)
    age_days = np.where((day.age_days == 0) & ~reached[0].any(axis=1), 1.0, day.age_days)
    least_rate, most_rate = _rate_bounds(day, age_days, least_life, most_life)
    straight = np.arange(len(day.yaw_deg)) == np.abs(day.yaw_deg).argmin()
    return Parameters(
        day=day,
        today=today,
        outlook=outlook,
        allowed_level=day.rules.may_yaw[:, None] | straight,
        spill_hours=np.maximum(day.today.mission_hours - HOURS + np.arange(HOURS)[:, None, None], 0.0),
        least_life=least_life,
        most_life=most_life,
        age_days=age_days,
        least_rate=least_rate,
        most_rate=most_rate,
    )


def _life_needed(day: Day) -> Floats:
    """(D + 1, 1, 1) days of life that see a turbine through today and through each outlook day."""
    return np.arange(1.0, day.outlook_days + 2)[:, None, None]


def _horizon(day: Day, periods: Periods, life_weight: Floats) -> Horizon:
    shape = (len(periods.price), day.turbines, len(day.yaw_deg), day.scenarios)
    return Horizon(np.broadcast_to(periods.power, shape), np.broadcast_to(periods.wear, shape), life_weight)


def _rate_bounds(day: Day, age_days: Floats, least_life: Floats, most_life: Floats) -> tuple[Floats, Floats]:
    """Bound (46) by its numerator and denominator at the fewest and the most survivors."""
    fewest = (least_life > _life_needed(day)).mean(axis=2)
    most = (most_life >= _life_needed(day) - 1e-6).mean(axis=2)
    fees = day.corrective_usd + (day.preventive_usd - day.corrective_usd) * np.stack([fewest, most])
    shortest_cycle = age_days + fewest.cumsum(axis=0)
    shortest_cycle[shortest_cycle == 0] = 1 / day.scenarios  # at age 0, (54) needs one survivor
    return fees.min(axis=0) / (age_days + most.cumsum(axis=0)), fees.max(axis=0) / shortest_cycle
