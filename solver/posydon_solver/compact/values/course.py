"""A complete, priced way to run one turbine, and the yaw levels that carry it out."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.fronts import best_levels
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.day import Floats, Ints


@dataclass(frozen=True)
class Course:
    """Today's yaw, and the terms on which each scenario's outlook is run.

    Attributes:
        usd: The turbine's part of (15), without vessels and overtime, less a constant of its own.
        yaw: (24) today's levels, as indices into its wind's levels.
        kept_days: (S) life that the outlook must leave in hand; k days keep it alive through day k - 1.
        slot: (S) 0..D - 1 for a task on outlook day ``slot + 1``, or D for unserved; None unless deferred.
    """

    usd: float
    yaw: Ints
    kept_days: Floats
    slot: Ints | None = None


def daily_usd(turbine: Turbine, slot: Ints, kept_days: Floats) -> Floats:
    """(S, D, L) value of each outlook day at each level. Until its task, a failed turbine only wears (32)."""
    wind, index = turbine.wind, np.arange(turbine.day.outlook_days)
    down = (index < slot[:, None]) & ((index + 2 > kept_days[:, None]) | turbine.in_repair)
    usd = np.where((index == slot[:, None])[:, :, None], turbine.task_usd, wind.run_usd)
    return np.where(down[:, :, None], -wind.life_usd_per_day * wind.outlook_wear, usd)


def outlook_yaw(turbine: Turbine, course: Course) -> Ints:
    """(S, D) the best levels of a course's outlook."""
    wind = turbine.wind
    if course.slot is None:
        usd, levels = wind.run_usd, wind.unhindered.outlook_yaw.copy()
    else:
        usd = daily_usd(turbine, course.slot, course.kept_days)
        levels = usd.argmax(axis=2)
    limit = np.maximum(turbine.budget_days - wind.worn_days(course.yaw) - course.kept_days, 0.0)
    short = wind.outlook_worn_days(levels) > limit
    if short.any():
        levels[short] = best_levels(dense(usd[short]), dense(wind.outlook_wear[short]), limit[short])
    return levels
