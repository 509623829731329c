"""The fast formulation: price each turbine's choices on its own, then pick among them for the farm.

``values`` prices the paper's model as ``ValueTables``; ``master`` turns any such tables into a ``Schedule``.
"""

from posydon_solver.compact.master import schedule_tasks
from posydon_solver.compact.solve import solve_compact
from posydon_solver.compact.tables import Schedule, ValueTables
from posydon_solver.compact.workload import Workload

__all__ = ["Schedule", "ValueTables", "Workload", "schedule_tasks", "solve_compact"]
