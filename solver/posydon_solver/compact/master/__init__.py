"""Pick among value tables under vessel, crew and overtime limits.

SCIP settles what is common to all scenarios: who is served today and when, who is deferred, who is left
idle. Each scenario then packs the deferred tasks into its days, and hands SCIP a bound on what that costs.
"""

from posydon_solver.compact.master.search import schedule_tasks

__all__ = ["schedule_tasks"]
