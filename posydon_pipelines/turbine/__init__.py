"""Turbine physics: power, wear, and the remaining life that a condition signal implies.

The subpackage `fitting` estimates their parameters from an operator's records.
"""

from posydon_pipelines.turbine.f_tables import FTables, f_tables
from posydon_pipelines.turbine.model import TurbineModel
from posydon_pipelines.turbine.posterior import Posterior, Readings, posterior
from posydon_pipelines.turbine.remaining_life import RemainingLife, remaining_life
from posydon_pipelines.turbine.simulated_life import Life, draw_life

__all__ = [
    "FTables",
    "Life",
    "Posterior",
    "Readings",
    "RemainingLife",
    "TurbineModel",
    "draw_life",
    "f_tables",
    "posterior",
    "remaining_life",
]
