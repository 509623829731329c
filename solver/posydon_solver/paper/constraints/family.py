"""The shape of a family of constraints."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from pyscipopt import ExprCons

from posydon_solver.paper.parameters import Parameters
from posydon_solver.paper.variables import Variables

Rows: TypeAlias = Iterator[tuple[tuple[int, ...], ExprCons]]
"""Each row's indices, and the row."""

Family: TypeAlias = Callable[[Parameters, Variables], Rows]
