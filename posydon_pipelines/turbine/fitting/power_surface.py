"""A yaw-dependent power curve, fitted to SCADA records by local regression."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from posydon_pipelines.errors import InputError
from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.curves import wind_factor
from posydon_pipelines.turbine.surface import Surface

WIND_STEP_MS = 0.25
YAW_NODES_DEG = np.arange(-30.0, 31.0, 5.0)
WIND_BANDWIDTH_MS = (0.15, 0.5)  # the widest serves up to 5,000 records
YAW_BANDWIDTH_DEG = 10.0
# A node is fitted where it has enough records within this reach.
WIND_REACH_MS = 0.5
YAW_REACH_DEG = 2.5
LEAST_RECORDS_BY_YAW = 15
LEAST_RECORDS_BY_WIND = 5
_RIDGE = 1e-4  # keeps the regression defined when wind or yaw takes a single value


@dataclass(frozen=True, eq=False)
class Records:
    """Records of a running turbine."""

    wind_ms: Floats
    yaw_deg: Floats
    power_kw: Floats

    def where(self, keep: NDArray[np.bool_] | NDArray[np.intp]) -> "Records":
        """Select records by mask or by index."""
        return Records(self.wind_ms[keep], self.yaw_deg[keep], self.power_kw[keep])


@dataclass(frozen=True, eq=False)
class PowerFit:
    """Power in kW over wind and yaw, and the nodes that had records enough for their own regression."""

    surface: Surface
    is_fitted: NDArray[np.bool_]


def fit_power_surface(records: Records) -> PowerFit:
    """Fit a weighted quadratic around each node of a grid, and the cosine law where records are thin.

    A thin node takes the nearest fitted yaw angle at its wind speed, scaled as the cosine law would scale
    the aligned curve, so the surface has no step where the records end.

    Raises:
        InputError: The records cover no range of wind speeds.
    """
    cells, counts = _pool(records)
    winds, aligned_kw = _aligned_curve(cells, counts)
    power = np.interp(np.outer(winds, wind_factor(YAW_NODES_DEG)), winds, aligned_kw)
    is_fitted = np.zeros(power.shape, dtype=np.bool_)
    for row, wind in enumerate(winds):
        is_near = np.abs(cells.wind_ms - wind) <= WIND_REACH_MS
        in_reach = np.abs(cells.yaw_deg[is_near] - YAW_NODES_DEG[:, None]) <= YAW_REACH_DEG
        is_fitted[row] = in_reach @ counts[is_near] >= LEAST_RECORDS_BY_YAW
        fitted = np.flatnonzero(is_fitted[row])
        if fitted.size:
            estimates = _regress(cells, counts, wind, YAW_NODES_DEG[fitted])
            nearest = np.abs(YAW_NODES_DEG[:, None] - YAW_NODES_DEG[fitted]).argmin(axis=1)
            anchor = power[row, fitted[nearest]]
            scale = np.divide(power[row], anchor, out=np.zeros_like(anchor), where=anchor > 0)
            power[row] = estimates[nearest] * np.where(is_fitted[row], 1.0, scale)
    return PowerFit(Surface(winds, YAW_NODES_DEG, np.minimum(power, records.power_kw.max())), is_fitted)


def _pool(records: Records) -> tuple[Records, Floats]:
    """Average records in cells far finer than the bandwidths, so that years of them cost little more."""
    key = np.round(records.wind_ms / 0.05) * 1000 + np.round(records.yaw_deg)
    _, cell, counts = np.unique(key, return_inverse=True, return_counts=True)
    columns = (records.wind_ms, records.yaw_deg, records.power_kw)
    return Records(*(np.bincount(cell, column) / counts for column in columns)), counts.astype(np.float64)


def _aligned_curve(cells: Records, counts: Floats) -> tuple[Floats, Floats]:
    """Fit power at zero yaw to all records, each moved there by the cosine law; bridge gaps in wind."""
    aligned = Records(cells.wind_ms * wind_factor(cells.yaw_deg), np.zeros_like(counts), cells.power_kw)
    nodes = np.arange(0.0, aligned.wind_ms.max(initial=0.0) + WIND_STEP_MS / 2, WIND_STEP_MS)
    nodes = nodes[nodes >= aligned.wind_ms.min(initial=np.inf) - WIND_STEP_MS / 2]
    nearby = np.array([counts[np.abs(aligned.wind_ms - wind) <= WIND_REACH_MS].sum() for wind in nodes])
    covered = nodes[nearby >= LEAST_RECORDS_BY_WIND]
    if covered.size < 2:
        raise InputError(
            "too few records of a running turbine to fit a curve; give at least some days of them"
        )
    power = [_regress(aligned, counts, wind, np.zeros(1))[0] for wind in covered]
    winds = nodes[(nodes >= covered[0]) & (nodes <= covered[-1])]
    return winds, np.interp(winds, covered, power)


def _regress(cells: Records, counts: Floats, wind_ms: float, yaws_deg: Floats) -> Floats:
    """Estimate power at one wind speed and several yaw angles, with Gaussian kernels on both.

    The kernel on wind narrows as records grow, so that many records resolve a sharp knee.
    """
    narrowest, widest = WIND_BANDWIDTH_MS
    bandwidth_ms = np.clip(widest * (counts.sum() / 5000) ** -0.2, narrowest, widest)
    is_near = np.abs(cells.wind_ms - wind_ms) < 4 * bandwidth_ms
    near = cells.where(is_near)
    wind = (near.wind_ms - wind_ms) / bandwidth_ms
    yaw, node_yaw = near.yaw_deg / YAW_BANDWIDTH_DEG, yaws_deg / YAW_BANDWIDTH_DEG
    weights = counts[is_near] * np.exp(-0.5 * (wind**2 + (yaw - node_yaw[:, None]) ** 2))
    weights /= weights.sum(axis=1, keepdims=True)
    terms = _quadratic(wind, yaw)
    weighted = weights[:, None, :] * terms
    ridge = np.diag(_RIDGE * (np.arange(len(terms)) > 0))
    coefficients = np.linalg.solve(weighted @ terms.T + ridge, (weighted @ near.power_kw)[..., None])[..., 0]
    estimates: Floats = (coefficients * _quadratic(np.zeros_like(node_yaw), node_yaw).T).sum(axis=1)
    # A quadratic overshoots at the knee of the curve.
    return np.clip(estimates, 0.0, near.power_kw.max())


def _quadratic(wind: Floats, yaw: Floats) -> Floats:
    return np.stack([np.ones_like(wind), wind, yaw, wind**2, yaw**2, wind * yaw])
