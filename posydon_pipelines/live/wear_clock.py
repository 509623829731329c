"""Equivalent time on a real turbine: the integral of wear (3) over the recorded wind and yaw."""

from datetime import datetime, timedelta

import numpy as np
import polars as pl

from posydon_pipelines.forecasts import Archive
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import TurbineModel
from posydon_solver.day import HOURS, Floats

_HOUR = timedelta(hours=1)


class WearClock:
    """Wear over a stretch of the past.

    An hour without a yaw record counts as facing the wind. An hour without observed wind counts as the
    climate's mean wear, never as calm.
    """

    def __init__(
        self,
        archive: Archive,
        model: TurbineModel,
        settings: Settings,
        first_utc: datetime,
        last_utc: datetime,
    ) -> None:
        self._model = model
        self._first_utc = first_utc.replace(minute=0, second=0, microsecond=0)
        hours = max((last_utc - self._first_utc) // _HOUR, 0) + 1
        self._wind_ms = archive.truth(self._first_utc, hours, settings).wind_speed_ms
        self._facing = self._wear(self._wind_ms, np.zeros(hours))

    def equivalent_days(self, times_utc: list[datetime], yaw: pl.DataFrame) -> Floats:
        """Return the clock's reading at each time, given one turbine's ``actual_yaw`` rows."""
        wear = self._facing.copy()
        yaw = yaw.filter(pl.col("time_utc") >= self._first_utc)
        hour = ((yaw["time_utc"] - self._first_utc).dt.total_hours()).to_numpy()
        hour, yaw_deg = hour[hour < len(wear)], yaw["yaw_deg"].to_numpy()[hour < len(wear)]
        wear[hour] = np.where(np.isnan(yaw_deg), 0, self._wear(self._wind_ms[hour], np.nan_to_num(yaw_deg)))
        worn = np.cumulative_sum(wear / HOURS, include_initial=True)
        return np.interp([(time - self._first_utc) / _HOUR for time in times_utc], np.arange(len(worn)), worn)

    def _wear(self, wind_ms: Floats, yaw_deg: Floats) -> Floats:
        return np.where(
            np.isnan(wind_ms), self._model.mean_wear, self._model.wear(np.nan_to_num(wind_ms), yaw_deg)
        )
