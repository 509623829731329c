"""Day in, checked plan out."""

import time
from collections.abc import Callable
from typing import Literal, TypeAlias, get_args

from posydon_solver.day import Day
from posydon_solver.plan import Decisions, Plan
from posydon_solver.scorer import score

Formulation: TypeAlias = Literal["compact", "paper"]
_Solver: TypeAlias = Callable[[Day, float], tuple[Decisions, str]]


def solve(day: Day, formulation: Formulation = "compact", time_limit_s: float = 60) -> Plan:
    """Plan one day. The scorer checks every plan, and its figure is the objective.

    Args:
        day: The inputs.
        formulation: ``compact``, the fast path, or ``paper``, equations (8) to (57) as printed.
        time_limit_s: When it is reached, the best plan so far is returned and its status says so.
    """
    solver = _import_solver(formulation)
    started = time.perf_counter()
    decisions, status = solver(day, time_limit_s)
    seconds = time.perf_counter() - started
    value = score(day, decisions)
    return Plan(decisions, value.objective_usd, value.terms_usd, status, seconds)


def _import_solver(formulation: Formulation) -> _Solver:
    """Import late, so that reading and scoring days loads no solver."""
    if formulation == "compact":
        from posydon_solver.compact import solve_compact

        return solve_compact
    if formulation == "paper":
        from posydon_solver.paper import solve_paper

        return solve_paper
    raise ValueError(f"formulation must be one of {get_args(Formulation)}, not {formulation!r}")
