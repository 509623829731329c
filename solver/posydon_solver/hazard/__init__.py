"""Value tables that price the risk of failure, for the same master as the compact formulation.

docs/hazard.md describes the method. All turbines are taken to meet the same wind.
"""

from posydon_solver.hazard.beliefs import Beliefs, Climate, Hours, Lives
from posydon_solver.hazard.reasons import Reasons, task_reasons
from posydon_solver.hazard.solve import solve_hazard

__all__ = ["Beliefs", "Climate", "Hours", "Lives", "Reasons", "solve_hazard", "task_reasons"]
