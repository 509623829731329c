"""Day in, plan out: the POSYDON model, two ways to solve it, and a scorer that checks both."""

from posydon_solver.day import HOURS, NONE, Day, Periods, Restrictions
from posydon_solver.day_file import DayFileError, plan_to_json, read_day, write_day
from posydon_solver.plan import Decisions, Plan
from posydon_solver.scorer import InfeasiblePlanError, Score, score
from posydon_solver.solving import Formulation, solve

__all__ = [
    "HOURS",
    "NONE",
    "Day",
    "DayFileError",
    "Decisions",
    "Formulation",
    "InfeasiblePlanError",
    "Periods",
    "Plan",
    "Restrictions",
    "Score",
    "plan_to_json",
    "read_day",
    "score",
    "solve",
    "write_day",
]
