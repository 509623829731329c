"""Solve the printed model with SCIP, and come back with a plan even when it has none."""

import time

from posydon_solver.day import Day
from posydon_solver.paper.model import ModelTooLargeError, PrintedModel, build_model
from posydon_solver.paper.solution import read_decisions
from posydon_solver.plan import Decisions
from posydon_solver.scorer import InfeasiblePlanError, score

GAP_USD = 0.01
"""The search stops this close to its bound. A relative gap, on gross revenue, could hide a vessel day."""

_FEASIBILITY_TOLERANCES = (1e-6, 1e-8)  # SCIP's default, then a stricter one if a plan leant on the first
_ROUNDING_USD = 1.0
_STATUS = {
    "optimal": "optimal",
    "gaplimit": "optimal",
    "timelimit": "time_limit",
    "memlimit": "memory_limit",
    "inforunbd": "infeasible",
}


def solve_paper(day: Day, time_limit_s: float) -> tuple[Decisions, str]:
    """Solve a day on the printed model; the time limit includes building it.

    Returns:
        The decisions and a status. When the printed model yields no plan, the compact formulation supplies
        one, with a backlog if the day is overloaded, and the status is ``paper_<reason>_used_compact``.
    """
    deadline = time.perf_counter() + time_limit_s
    try:
        decisions, status = _search(build_model(day, deadline), deadline)
    except ModelTooLargeError:
        decisions, status = None, "too_large"
    except TimeoutError:
        decisions, status = None, "time_limit"
    if decisions is not None:
        return decisions, status
    from posydon_solver.compact import solve_compact  # late: most days never need it

    return solve_compact(day, time_limit_s)[0], f"paper_{status}_used_compact"


def _search(model: PrintedModel, deadline: float) -> tuple[Decisions | None, str]:
    """Search until the scorer accepts the plan at SCIP's value: it may stand a hair past a threshold."""
    scip = model.scip
    scip.setParam("limits/absgap", GAP_USD)
    for tolerance in _FEASIBILITY_TOLERANCES:
        scip.setParam("numerics/feastol", tolerance)
        scip.setParam("limits/time", min(max(deadline - time.perf_counter(), 0.0), scip.infinity()))
        scip.optimize()
        if scip.getStatus() == "userinterrupt":
            raise KeyboardInterrupt
        status = _STATUS.get(scip.getStatus(), scip.getStatus())
        if scip.getNSols() == 0:
            return None, status
        decisions = read_decisions(model)
        if _holds_up(model, decisions):
            return decisions, status
        scip.freeTransform()
    return None, "numerical_trouble"


def _holds_up(model: PrintedModel, decisions: Decisions) -> bool:
    try:
        objective_usd = score(model.given.day, decisions).objective_usd
    except InfeasiblePlanError:
        return False
    return bool(objective_usd >= model.scip.getObjVal() - _ROUNDING_USD)
