"""The dynamic maintenance cost rate (46), made linear: (17) to (23) and (47) to (57)."""

import numpy as np
from pyscipopt import ExprCons, Variable, quicksum

from posydon_solver.paper.constraints.family import Rows
from posydon_solver.paper.parameters import Parameters
from posydon_solver.paper.variables import Variables


def rate_of_task(given: Parameters, v: Variables) -> Rows:
    """(17)-(19): alpha^m = c m."""
    for t, i in np.ndindex(v.task.shape):
        for n, row in enumerate(_product(given, v, 0, i, v.task[t, i], v.rate_if_task[t, i])):
            yield (t, i, n), row


def rate_of_outlook_task(given: Parameters, v: Variables) -> Rows:
    """(21)-(23): alpha^{m,L} = c^L m^L."""
    for d, i, s in np.ndindex(v.outlook_task.shape):
        rows = _product(given, v, d + 1, i, v.outlook_task[d, i, s], v.rate_if_outlook_task[d, i, s])
        for n, row in enumerate(rows):
            yield (d, i, s, n), row


def dynamic_cost_rate(given: Parameters, v: Variables) -> Rows:
    """(47), (54): the rate times the expected length of the cycle is the expected repair fee."""
    day = given.day
    for d, i in np.ndindex(v.rate.shape):
        survivors = quicksum(v.alive[d, i])
        fees = day.preventive_usd * survivors + day.corrective_usd * (day.scenarios - survivors)
        so_far = v.rate[d, i] * (day.scenarios * given.age_days[i])
        yield (d, i), quicksum(v.rate_if_alive[d][:, i].flat) + so_far == fees


def rate_while_alive(given: Parameters, v: Variables) -> Rows:
    """(48)-(53), (55)-(57): alpha^c = c zeta, for the rate of day d and survival of each day up to d."""
    for d, products in enumerate(v.rate_if_alive):
        for earlier, i, s in np.ndindex(products.shape):
            for n, row in enumerate(
                _product(given, v, d, i, v.alive[earlier, i, s], products[earlier, i, s])
            ):
                yield (d, earlier, i, s, n), row


def _product(
    given: Parameters, v: Variables, d: int, i: int, binary: Variable, product: Variable
) -> tuple[ExprCons, ...]:
    """The paper's three rows that make `product` equal to `binary` times turbine i's rate on day d."""
    rate, big_m = v.rate[d, i], float(given.most_rate[d, i])
    return product <= big_m * binary, product <= rate, product >= rate - big_m * (1 - binary)
