"""The variables of the printed model. Outlook day d is index d - 1 of an axis of length D."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from pyscipopt import Model

from posydon_solver.day import HOURS
from posydon_solver.paper.parameters import Parameters

Grid: TypeAlias = Any
"""A NumPy array of SCIP variables. NumPy's types cannot say that indexing one gives a variable."""


@dataclass(frozen=True)
class Variables:
    """The paper's symbols by name. An axis of length D + 1 holds a symbol and its ^L twin, today first.

    Attributes:
        yaw: (24, I, J) gamma.
        outlook_yaw: (D, I, J, S) gamma^L.
        task: (24, I) m.
        outlook_task: (D, I, S) m^L.
        maintained: (I) theta.
        life: (I, S) lambda.
        alive: (D + 1, I, S) zeta and zeta^L.
        stopped: (24, I, S) u.
        crew_out: (24, I, S) x.
        spill_hours: (I, S) b.
        interrupted: (I, S) w.
        available: (24, I, S) y.
        outlook_available: (D, I, S) y^L.
        energy_mwh: (24, I, S) p.
        outlook_energy_mwh: (D, I, S) p^L.
        vessel: (1) r.
        outlook_vessel: (D, S) r^L.
        overtime_hours: (D + 1, S) q and q^L.
        rate: (D + 1, I) c and c^L.
        rate_if_task: (24, I) alpha^m.
        rate_if_outlook_task: (D, I, S) alpha^{m,L}.
        rate_if_alive: For each of the D + 1 days d, (d + 1, I, S) alpha^c and alpha^{c,L}.
    """

    yaw: Grid
    outlook_yaw: Grid
    task: Grid
    outlook_task: Grid
    maintained: Grid
    life: Grid
    alive: Grid
    stopped: Grid
    crew_out: Grid
    spill_hours: Grid
    interrupted: Grid
    available: Grid
    outlook_available: Grid
    energy_mwh: Grid
    outlook_energy_mwh: Grid
    vessel: Grid
    outlook_vessel: Grid
    overtime_hours: Grid
    rate: Grid
    rate_if_task: Grid
    rate_if_outlook_task: Grid
    rate_if_alive: tuple[Grid, ...]


def add_variables(model: Model, given: Parameters) -> Variables:
    """Add every variable. Bounds close the hours of darkness and the yaw levels that are ruled out."""
    day = given.day
    turbines, levels, scenarios, days = day.turbines, len(day.yaw_deg), day.scenarios, day.outlook_days
    hourly, daily = (HOURS, turbines, scenarios), (days, turbines, scenarios)
    hours = np.arange(HOURS)[:, None]
    daylight = (hours >= day.first_light_hour) & (hours < day.last_light_hour)

    def real(name: str, *shape: int, low: ArrayLike = 0.0, high: ArrayLike = np.inf) -> Grid:
        return _add_grid(model, name, shape, "C", low, high)

    def binary(name: str, *shape: int, allowed: ArrayLike = True) -> Grid:
        return _add_grid(model, name, shape, "B", 0.0, allowed)

    return Variables(
        yaw=binary("yaw", HOURS, turbines, levels, allowed=given.allowed_level),
        outlook_yaw=binary(
            "outlook_yaw", days, turbines, levels, scenarios, allowed=given.allowed_level[:, :, None]
        ),
        task=binary("task", HOURS, turbines, allowed=daylight),
        outlook_task=binary("outlook_task", *daily),
        maintained=binary("maintained", turbines),
        life=real("life", turbines, scenarios, low=given.least_life, high=given.most_life),
        alive=binary("alive", days + 1, turbines, scenarios),
        stopped=binary("stopped", *hourly),
        crew_out=binary("crew_out", *hourly),
        spill_hours=real("spill_hours", turbines, scenarios),
        interrupted=binary("interrupted", turbines, scenarios),
        available=binary("available", *hourly),
        outlook_available=binary("outlook_available", *daily),
        energy_mwh=real("energy_mwh", *hourly),
        outlook_energy_mwh=real("outlook_energy_mwh", *daily),
        vessel=binary("vessel", 1),
        outlook_vessel=binary("outlook_vessel", days, scenarios),
        overtime_hours=real("overtime_hours", days + 1, scenarios),
        rate=real("rate", days + 1, turbines, low=given.least_rate, high=given.most_rate),
        rate_if_task=real("rate_if_task", HOURS, turbines),
        rate_if_outlook_task=real("rate_if_outlook_task", *daily),
        rate_if_alive=tuple(real(f"rate_if_alive_{d}", d + 1, turbines, scenarios) for d in range(days + 1)),
    )


def label(name: str, index: tuple[int, ...]) -> str:
    """The name of one variable or row, as it appears in an MPS file."""
    return "_".join([name, *map(str, index)])


def _add_grid(
    model: Model, name: str, shape: tuple[int, ...], kind: str, low: ArrayLike, high: ArrayLike
) -> Grid:
    lows, highs = np.broadcast_to(low, shape), np.broadcast_to(high, shape)
    grid = np.empty(shape, dtype=object)
    for index in np.ndindex(shape):
        grid[index] = model.addVar(label(name, index), kind, float(lows[index]), float(highs[index]))
    return grid
