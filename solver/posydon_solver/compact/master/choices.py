"""Value tables cut down to the choices that are allowed and can pay."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.tables import ValueTables
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Bools, Floats, Ints

ROUNDING_USD = 1e-6


@dataclass(frozen=True)
class Choices:
    """The choices of the N turbines that may get a task, measured from the best each could do in the outlook.

    Attributes:
        turbines: (N) their indices in the farm. All others are left idle.
        must_serve: (N) whether going unserved puts the turbine in the backlog.
        idle_usd: (N) gain from staying idle, or ``-inf``.
        today_usd: (N, 24) gain from a task today, or ``-inf``.
        regret_usd: (S, N, D + 1) loss from a task on each outlook day or, last, from none; or ``inf``.
        hours: (S, N, D + 1) the work that each of those takes.
    """

    turbines: Ints
    must_serve: Bools
    idle_usd: Floats
    today_usd: Floats
    regret_usd: Floats
    hours: Floats


def allowed(tables: ValueTables, work: Workload) -> ValueTables:
    """Forbid what daylight, crews and pins rule out."""
    pinned = work.day.rules.pinned_day != NONE
    return ValueTables(
        idle_usd=np.where(pinned, -np.inf, tables.idle_usd),
        today_usd=np.where(work.may_start, tables.today_usd, -np.inf),
        outlook_usd=np.where(work.may_defer_to, tables.outlook_usd, -np.inf),
        unserved_usd=tables.unserved_usd,
        must_serve=tables.must_serve | pinned,
    )


def worthwhile_penalty_usd(tables: ValueTables, work: Workload) -> float:
    """A charge for going unserved that is just enough to make every task that fits worth doing."""
    forced = tables.must_serve
    unserved = tables.unserved_usd[forced]
    losses = (
        unserved[:, :, None] - tables.outlook_usd[forced],
        unserved.mean(axis=1, keepdims=True) - tables.today_usd[forced],
    )
    worst = max(float(loss.max(initial=0.0, where=np.isfinite(loss))) for loss in losses)
    day = work.day
    return worst + day.vessel_usd_per_day + 2 * day.overtime_usd_per_h * day.max_overtime_hours + 1.0


def paying_choices(tables: ValueTables, work: Workload, penalty_usd: float) -> Choices:
    """Drop turbines and start hours that staying idle beats even with vessels and overtime free."""
    unserved = tables.unserved_usd - penalty_usd * tables.must_serve[:, None]
    later = np.concatenate([tables.outlook_usd, unserved[:, :, None]], axis=2)
    best = later.max(axis=2)
    deferred = best.mean(axis=1)
    idle = tables.idle_usd
    today = np.where(tables.today_usd > idle[:, None], tables.today_usd, -np.inf)
    kept = np.flatnonzero(np.maximum(deferred, today.max(axis=1)) > idle + ROUNDING_USD)
    redundant = ~tables.must_serve & (idle <= unserved.mean(axis=1) + ROUNDING_USD)  # deferring includes it
    hours = np.zeros_like(later[kept], dtype=np.float64)
    hours[:, :, :-1] = work.outlook_hours[kept]
    return Choices(
        turbines=kept,
        must_serve=tables.must_serve[kept],
        idle_usd=np.where(redundant, -np.inf, idle - deferred)[kept],
        today_usd=today[kept] - deferred[kept, None],
        regret_usd=dense((best[kept, :, None] - later[kept]).transpose(1, 0, 2)),
        hours=dense(hours.transpose(1, 0, 2)),
    )
