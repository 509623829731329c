"""How the inner loops are compiled.

A kernel calls only kernels of its own file, because Numba's cache does not see a change in another.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import ArrayLike

from posydon_solver.day import Floats

Function = TypeVar("Function", bound=Callable[..., Any])

F, F1, F2, F3 = numba.float64, numba.float64[::1], numba.float64[:, ::1], numba.float64[:, :, ::1]
N, N1, N2 = numba.int64, numba.int64[::1], numba.int64[:, ::1]


def kernel(*argument_types: object) -> Callable[[Function], Function]:
    """Compile at import for the given types (F float, N integer, then the number of axes), and cache."""

    def compile_now(function: Function) -> Function:
        njit = partial(numba.njit, [argument_types], error_model="numpy", no_cfunc_wrapper=True)
        try:
            compiled = njit(cache=True)(function)
        except (RuntimeError, OSError):  # there is nowhere to write the cache
            compiled = njit()(function)
        return cast(Function, compiled)

    return compile_now


def dense(values: ArrayLike) -> Floats:
    """A contiguous, writable float copy, which is what a kernel accepts."""
    return np.array(values, dtype=np.float64, order="C")
