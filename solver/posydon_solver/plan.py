"""What a solve returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from posydon_solver.day import Ints


@dataclass(frozen=True)
class Decisions:
    """The decision variables of the model; ``NONE`` stands for no task, or parked.

    Attributes:
        start_hour: (I) hour of today's task, m.
        yaw_level: (24, I) index into the day's ``yaw_deg``, gamma.
        outlook_day: (I, S) day 1..D of the task, m^L.
        outlook_yaw_level: (D, I, S) as ``yaw_level``, gamma^L.
        backlog: Turbines that are due but go unserved in some scenario.
    """

    start_hour: Ints
    yaw_level: Ints
    outlook_day: Ints
    outlook_yaw_level: Ints
    backlog: tuple[int, ...] = ()


@dataclass(frozen=True)
class Plan:
    """Decisions that the scorer has checked and priced.

    Attributes:
        decisions: What to do.
        objective_usd: (15), computed from the decisions alone.
        terms_usd: The signed terms of (15) by name; they add up to ``objective_usd``.
        status: Why the solver stopped.
        seconds: Time spent on tables, build and solve.
    """

    decisions: Decisions
    objective_usd: float
    terms_usd: Mapping[str, float]
    status: str
    seconds: float
