"""A quantity tabulated over wind speed and yaw misalignment."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from posydon_pipelines.turbine.arrays import Floats


@dataclass(frozen=True, eq=False)
class Surface:
    """Values on a rising, possibly uneven grid: linear between nodes, held beyond the edges."""

    wind_ms: Floats
    yaw_deg: Floats
    values: Floats  # (wind, yaw)

    @classmethod
    def from_points(cls, wind_ms: Floats, yaw_deg: Floats, values: Floats) -> Self:
        """Lay distinct points on the grid of their wind speeds and yaw angles.

        A hole is filled along wind where its yaw angle has a point on each side, and otherwise along yaw.
        """
        winds, rows = np.unique(wind_ms, return_inverse=True)
        yaws, columns = np.unique(yaw_deg, return_inverse=True)
        grid = np.full((winds.size, yaws.size), np.nan)
        grid[rows, columns] = values
        for column in grid.T:
            known = ~np.isnan(column)
            column[:] = np.interp(winds, winds[known], column[known], left=np.nan, right=np.nan)
        for row in grid:
            known = ~np.isnan(row)
            row[:] = np.interp(yaws, yaws[known], row[known])
        return cls(winds, yaws, grid)

    def at(self, wind_ms: Floats, yaw_deg: Floats) -> Floats:
        """Interpolate at arrays that broadcast together."""
        slower, faster, by_wind = _bracket(self.wind_ms, wind_ms)
        left, right, by_yaw = _bracket(self.yaw_deg, yaw_deg)
        low = (1 - by_yaw) * self.values[slower, left] + by_yaw * self.values[slower, right]
        high = (1 - by_yaw) * self.values[faster, left] + by_yaw * self.values[faster, right]
        return low + by_wind * (high - low)

    def to_bytes(self) -> bytes:
        """Return the grid and its values, for hashing."""
        return self.wind_ms.tobytes() + self.yaw_deg.tobytes() + self.values.tobytes()


def _bracket(nodes: Floats, points: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
    """Return the node below each point, the node above it, and the weight of the one above."""
    position = np.interp(points, nodes, np.arange(nodes.size))
    below = np.nan_to_num(position).astype(np.intp)
    return below, np.minimum(below + 1, nodes.size - 1), position - below
