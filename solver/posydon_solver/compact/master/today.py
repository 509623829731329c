"""The SCIP model of today's decisions, in which the outlook appears only through bounds on its cost."""

import threading
import time

import numpy as np
from pyscipopt import Expr, Model, Variable, quicksum
from pyscipopt.scip import PY_SCIP_PARAMSETTING, Term

from posydon_solver.compact.master.choices import Choices
from posydon_solver.compact.master.outlook import Outcome, Proposal
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Bools, Floats

NODE_LIMIT = 200


class TodayModel:
    """Chooses, for each turbine, a start hour today, deferral or idleness."""

    def __init__(self, choices: Choices, work: Workload, starts: Bools) -> None:
        """Build the model with only the (N, 24) ``starts`` on offer."""
        self._model = model = _quiet_model()
        self._row, self._hour = np.nonzero(starts)
        self._start = [model.addVar(vtype="B", obj=usd) for usd in choices.today_usd[starts]]
        self._terms = [Term(start) for start in self._start]
        self._defer = [model.addVar(vtype="B") for _ in choices.turbines]
        self._vessel = model.addVar(vtype="B", obj=-work.day.vessel_usd_per_day)
        self._packing_usd = model.addVar(obj=-1.0)
        turbine = choices.turbines[self._row]
        crew_hours = work.crew_hours[turbine, self._hour].T
        self._carried = work.carried_hours(turbine, self._hour).T
        self._define_one_choice_constraints(choices.idle_usd)
        self._define_crew_constraints(crew_hours, int(work.day.rules.crews[0]))
        self._define_overtime_constraints(crew_hours, work, 0)
        self._define_overtime_constraints(self._carried, work, 1)
        model.setMaximize()

    def _starts(self, weights: Floats | Bools) -> Expr:
        """A weighted sum of the start variables, built directly because ``quicksum`` is slower."""
        used = np.flatnonzero(weights).tolist()
        values = weights.astype(float).tolist()
        return Expr({self._terms[k]: values[k] for k in used})

    def _define_one_choice_constraints(self, idle_usd: Floats) -> None:
        """(24), and (39) as one row per turbine."""
        for row, (defer, usd) in enumerate(zip(self._defer, idle_usd, strict=True)):
            served = self._starts(self._row == row)
            idle = self._model.addVar(vtype="B", obj=usd) if np.isfinite(usd) else 0
            self._model.addCons(served + defer + idle == 1)
            self._model.addCons(served <= self._vessel)

    def _define_crew_constraints(self, crew_hours: Floats, crews: int) -> None:
        """(30), at each hour when a task may start, for the scenarios that no other is busier than."""
        for hour in np.unique(self._hour):
            busy = (self._hour <= hour) & (hour < self._hour + crew_hours)
            if len(np.unique(self._row[busy.any(axis=0)])) > crews:
                for on_site in _maximal_rows(busy):
                    self._model.addCons(self._starts(on_site) <= crews * self._vessel)

    def _define_overtime_constraints(self, hours: Floats, work: Workload, day: int) -> None:
        """(41) and (42) for today; (43) and (45) for the work carried over to day 1."""
        if not len(self._row):
            return
        regular = work.regular_hours[day]
        first_of_turbine = np.flatnonzero(np.diff(self._row, prepend=-1))
        may_exceed = np.maximum.reduceat(hours, first_of_turbine, axis=1).sum(axis=1) > regular
        for row, count in zip(*np.unique(hours[may_exceed], axis=0, return_counts=True), strict=True):
            usd_per_h = work.day.overtime_usd_per_h * count / len(hours)
            overtime = self._model.addVar(ub=work.day.max_overtime_hours, obj=-usd_per_h)
            self._model.addCons(self._starts(row) <= regular * self._vessel + overtime)

    def learn(self, outcome: Outcome) -> None:
        """Add an outcome's two bounds on the cost of packing.

        The first holds for any proposal. The second says that packing gets no cheaper unless a deferred
        task is withdrawn, or a task today carries less work over.
        """
        model, proposal = self._model, outcome.proposal
        model.freeTransform()
        shares = quicksum(
            usd * defer for usd, defer in zip(outcome.share_usd.tolist(), self._defer, strict=True)
        )
        model.addCons(
            self._packing_usd
            >= shares - outcome.rebate_usd + self._starts(outcome.carry_usd_per_h @ self._carried)
        )
        kept: list[Expr] = [self._defer[row] for row in np.flatnonzero(proposal.deferred)]
        for k in np.flatnonzero((proposal.start_hour[self._row] == self._hour) & self._carried.any(axis=0)):
            no_less = (self._carried >= self._carried[:, [k]]).all(axis=0)
            kept.append(self._starts(no_less & (self._row == self._row[k])))
        model.addCons(self._packing_usd >= outcome.packing_usd * (1 - len(kept) + quicksum(kept)))

    def propose(self, above_usd: float, deadline: float) -> tuple[Proposal | None, bool]:
        """The best proposal that may gain more than ``above_usd``, and whether SCIP searched to the end."""
        model = self._model
        model.setObjlimit(above_usd)
        model.setParam("limits/time", min(max(deadline - time.perf_counter(), 0.0), model.infinity()))
        model.optimize()
        if model.getStatus() == "userinterrupt":
            raise KeyboardInterrupt
        complete = model.getStatus() in ("optimal", "infeasible")
        if model.getNLimSolsFound() == 0 or model.getSolObjVal(model.getBestSol()) <= above_usd:
            return None, complete
        started = self._are_set(self._start)
        start_hour = np.full(len(self._defer), NONE)
        start_hour[self._row[started]] = self._hour[started]
        return Proposal(start_hour, self._are_set(self._defer)), complete

    def _are_set(self, variables: list[Variable]) -> Bools:
        solution = self._model.getBestSol()
        return np.array([self._model.getSolVal(solution, variable) for variable in variables]) > 0.5


def _quiet_model() -> Model:
    """A silent SCIP without the cuts, presolve and costly heuristics that so small a model cannot repay."""
    model = Model()
    model.hideOutput()
    model.setPresolve(PY_SCIP_PARAMSETTING.OFF)
    model.setSeparating(PY_SCIP_PARAMSETTING.OFF)
    model.setHeuristics(PY_SCIP_PARAMSETTING.OFF)
    model.setParam("heuristics/fracdiving/freq", 0)  # one dive at the root, so that a large model has a plan
    model.setParam("heuristics/fracdiving/freqofs", 0)
    model.setParam("branching/pscost/priority", 100_000)
    model.setParam("conflict/enable", False)
    model.setParam("limits/nodes", NODE_LIMIT)
    model.setParam("misc/catchctrlc", threading.current_thread() is threading.main_thread())
    return model


def _maximal_rows(rows: Bools) -> Bools:
    """The distinct rows that no other row contains."""
    kept = []
    while len(rows):
        fullest = rows[rows.sum(axis=1).argmax()]
        kept.append(fullest)
        rows = rows[(rows & ~fullest).any(axis=1)]
    return np.array(kept)
