"""A complete, priced way to run one turbine, and the yaw levels that carry it out."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.values.fronts import best_levels
from posydon_solver.compact.values.turbine import Turbine
from posydon_solver.day import NONE, Floats, Ints


@dataclass(frozen=True)
class Course:
    """Today's yaw, and the terms on which each scenario's outlook is run.

    Attributes:
        usd: The turbine's part of (15), without vessels and overtime, less a constant of its own.
        yaw: (24) today's levels, as indices into its wind's levels.
        kept_days: (S) life that the outlook must leave in hand; k days keep it alive through day k - 1.
        slot: (S) 0..D - 1 for a task on outlook day ``slot + 1``, D for unserved, NONE when not deferred.
    """

    usd: float
    yaw: Ints
    kept_days: Floats
    slot: Ints


def daily_usd(turbine: Turbine, slot: Ints, kept_days: Floats) -> Floats:
    """(S, D, L) value of each outlook day at each level. Before its task, a failed turbine only wears (32)."""
    index = np.arange(turbine.day.outlook_days)
    down = (index < slot[:, None]) & ((index + 2 > kept_days[:, None]) | turbine.in_repair)
    usd = np.where((index == slot[:, None])[:, :, None], turbine.task_usd, turbine.run_usd)
    return np.where(down[:, :, None], turbine.run_usd - turbine.wind.outlook_usd, usd)


def outlook_yaw(turbine: Turbine, course: Course) -> Ints:
    """(S, D) the best levels of a course's outlook."""
    usd = (
        turbine.run_usd if (course.slot == NONE).all() else daily_usd(turbine, course.slot, course.kept_days)
    )
    limit = np.maximum(turbine.budget_days - turbine.worn_days(course.yaw) - course.kept_days, 0.0)
    levels: Ints = usd.argmax(axis=2)
    short = np.take_along_axis(turbine.outlook_wear, levels[:, :, None], axis=2).sum(axis=(1, 2)) > limit
    if short.any():
        levels[short] = best_levels(dense(usd[short]), dense(turbine.outlook_wear[short]), limit[short])
    return levels
