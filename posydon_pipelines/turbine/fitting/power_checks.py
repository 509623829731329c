"""The fitted power surface against the method of bins, on records held back from both."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.curves import tabulated_power
from posydon_pipelines.turbine.fitting.power_surface import Records, fit_power_surface

FOLDS = 5
BIN_WIDTH_MS = 0.5


@dataclass(frozen=True)
class HeldBack:
    """Root mean square errors on held-back records."""

    local_regression_kw: float
    bins_kw: float


def cross_validate(records: Records) -> HeldBack:
    """Hold back each fifth of the records in turn. The split does not depend on their order."""
    ordered = records.where(np.lexsort((records.power_kw, records.yaw_deg, records.wind_ms)))
    fold = np.random.default_rng(0).permutation(ordered.wind_ms.size) % FOLDS
    squares = np.zeros(2)
    for number in range(FOLDS):
        known, held = ordered.where(fold != number), ordered.where(fold == number)
        local = tabulated_power(fit_power_surface(known).surface, held.wind_ms, held.yaw_deg)
        squares += np.square(
            [local - held.power_kw, method_of_bins(known, held.wind_ms) - held.power_kw]
        ).sum(axis=1)
    return HeldBack(*np.sqrt(squares / fold.size).tolist())


def method_of_bins(records: Records, wind_ms: Floats) -> Floats:
    """Interpolate between the mean wind and mean power of each wind bin."""
    bins = np.round(records.wind_ms / BIN_WIDTH_MS)
    _, index, counts = np.unique(bins, return_inverse=True, return_counts=True)
    return np.interp(
        wind_ms, np.bincount(index, records.wind_ms) / counts, np.bincount(index, records.power_kw) / counts
    )
