"""Equations (8) to (57) as the paper prints them: the readable statement of the model, and the baseline."""

from posydon_solver.paper.model import ModelTooLargeError, build_model, write_mps
from posydon_solver.paper.search import solve_paper

__all__ = ["ModelTooLargeError", "build_model", "solve_paper", "write_mps"]
