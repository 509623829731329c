"""Dense arrays as the rows of a table."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

HOUR = np.timedelta64(1, "h")


def hours_from(start_utc: datetime, hours: int) -> NDArray[np.datetime64]:
    """Return consecutive hours."""
    return np.datetime64(start_utc, "us") + np.arange(hours) * HOUR


def grid_rows(axes: Mapping[str, ArrayLike], values: Mapping[str, NDArray[Any]]) -> pl.DataFrame:
    """Return a row for each cell of arrays that share the labelled axes; NaN becomes null."""
    labels = [pl.Series(name, np.asarray(axis)) for name, axis in axes.items()]
    cells = np.indices([len(label) for label in labels]).reshape(len(labels), -1)
    return pl.DataFrame(
        [label.gather(index) for label, index in zip(labels, cells, strict=True)]
        + [pl.Series(name, array.ravel(), nan_to_null=True) for name, array in values.items()]
    )
