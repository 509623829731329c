"""Assemble the printed model in SCIP, or write it out for another solver."""

import math
import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pyscipopt import Model

from posydon_solver.day import HOURS, Day
from posydon_solver.paper.constraints import FAMILIES
from posydon_solver.paper.objective import expected_profit
from posydon_solver.paper.parameters import Parameters, derive_parameters
from posydon_solver.paper.variables import Variables, add_variables, label

MAX_VARIABLES = 1_000_000
"""Above the paper's largest case, 50 turbines by 50 scenarios; more would take many gigabytes."""


class ModelTooLargeError(ValueError):
    """The printed model of a day would not fit in memory."""


@dataclass(frozen=True)
class PrintedModel:
    """A SCIP model, ready to solve, with the constants and variables it was built from."""

    scip: Model
    given: Parameters
    variables: Variables


def build_model(day: Day, deadline: float = math.inf) -> PrintedModel:
    """Build equations (8) to (57) for a day.

    Args:
        day: The inputs.
        deadline: The reading of ``time.perf_counter`` at which to give up.

    Raises:
        ModelTooLargeError: The model would have more than about ``MAX_VARIABLES`` variables.
        TimeoutError: The deadline passed.
    """
    _check_size(day)
    scip = Model("posydon")
    scip.hideOutput()
    given = derive_parameters(day)
    variables = add_variables(scip, given)
    for family in FAMILIES:
        for index, row in family(given, variables):
            if time.perf_counter() > deadline:
                raise TimeoutError("the time limit passed while the printed model was being built")
            scip.addCons(row, label(family.__name__, index))
    scip.setObjective(expected_profit(day, variables), "maximize")
    return PrintedModel(scip, given, variables)


def write_mps(day: Day, path: str | Path) -> None:
    """Write the printed model as a free-format MPS file, whatever the path's suffix."""
    with TemporaryDirectory() as folder:
        draft = Path(folder, "day.mps")  # SCIP picks the format by suffix, and reports no reason if it fails
        build_model(day).scip.writeProblem(str(draft), verbose=False)
        shutil.copyfile(draft, path)


def _check_size(day: Day) -> None:
    days = day.outlook_days
    per_turbine_and_scenario = 4 * HOURS + days * (len(day.yaw_deg) + 5) + math.comb(days + 2, 2)
    variables = day.turbines * day.scenarios * per_turbine_and_scenario
    if variables > MAX_VARIABLES:
        raise ModelTooLargeError(
            f"the printed model would have about {variables:,} variables, over the limit of "
            f"{MAX_VARIABLES:,}; use fewer turbines or scenarios"
        )
