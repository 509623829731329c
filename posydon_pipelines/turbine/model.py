"""One turbine type's power and wear at any wind speed and yaw misalignment."""

import hashlib
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from posydon_pipelines.errors import InputError
from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.farm import Site
from posydon_pipelines.settings.turbine import Turbine
from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.curves import built_in_log_load, built_in_power, tabulated_power
from posydon_pipelines.turbine.surface import Surface

PAPER_NOMINAL_WIND_MS = 10.0
_LEAST_RUNNING_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class TurbineModel:
    """Power and wear, with the user's tables held in memory so that the model can be sent to a worker.

    Both are 0 outside cut-in to cut-out, judged on the true wind, and NaN where the wind is NaN.

    Attributes:
        turbine: The type's settings.
        site: Its Weibull is the wind climate.
        exponent: C2 of the S-N curve (4).
        power_curve: Shares of rated power, or None for the built-in curve.
        load_table: Blade-root loads, or None for the built-in formula.
        log_nominal_load: Logarithm of the load at which wear is 1.
    """

    turbine: Turbine
    site: Site
    exponent: float
    power_curve: Surface | None = None
    load_table: Surface | None = None
    log_nominal_load: float = 0.0

    @classmethod
    def from_settings(cls, settings: Settings) -> Self:
        """Read the user's tables, if any, and fix the nominal load."""
        model = cls(settings.turbine, settings.site, settings.wear.exponent, *_user_tables(settings))
        paper_nominal = float(model._log_load(np.array(PAPER_NOMINAL_WIND_MS), np.array(0.0)))
        model = replace(model, log_nominal_load=paper_nominal)
        if settings.wear.nominal == "paper":
            return model
        return replace(model, log_nominal_load=paper_nominal + np.log(model.mean_wear) / model.exponent)

    def power(self, wind_ms: ArrayLike, yaw_deg: ArrayLike) -> Floats:
        """Return power as a share of rated, f in (34). The arguments broadcast."""
        wind, is_running = self._operating(wind_ms)
        yaw = np.asarray(yaw_deg, dtype=np.float64)
        if self.power_curve is None:
            power = built_in_power(self.turbine, wind, yaw)
        else:
            power = tabulated_power(self.power_curve, wind, yaw)
        power *= is_running
        return power

    def wear(self, wind_ms: ArrayLike, yaw_deg: ArrayLike) -> Floats:
        """Return days of life used per day of running, the inverse of (5). The arguments broadcast."""
        wind, is_running = self._operating(wind_ms)
        log_wear = self._log_load(wind, np.asarray(yaw_deg, dtype=np.float64))
        log_wear -= self.log_nominal_load
        log_wear *= self.exponent
        wear = np.exp(log_wear)
        wear *= is_running
        return wear

    @property
    def mean_wear(self) -> float:
        """Mean wear at zero yaw over the site's Weibull, idle hours included."""
        edges = np.linspace(self.turbine.cut_in_ms, self.turbine.cut_out_ms, 2001)
        shares = -np.diff(np.exp(-((edges / self.site.weibull_scale_ms) ** self.site.weibull_shape)))
        if shares.sum() < _LEAST_RUNNING_SHARE:
            raise InputError(
                "The site's wind is almost never between turbine.cut_in_ms and turbine.cut_out_ms. "
                "Check them, site.weibull_scale_ms and site.weibull_shape."
            )
        return float(shares @ self.wear((edges[:-1] + edges[1:]) / 2, 0.0))

    @property
    def digest(self) -> str:
        """A fingerprint of the values in the user's tables."""
        tables = (b"built-in" if t is None else t.to_bytes() for t in (self.power_curve, self.load_table))
        return hashlib.sha256(b"|".join(tables)).hexdigest()[:16]

    def _operating(self, wind_ms: ArrayLike) -> tuple[Floats, Floats]:
        """Return the wind held within the operating range, and 1 where it was within it, else 0."""
        wind = np.asarray(wind_ms, dtype=np.float64)
        held = np.clip(wind, self.turbine.cut_in_ms, self.turbine.cut_out_ms)
        return held, (held == wind).astype(np.float64)

    def _log_load(self, wind_ms: Floats, yaw_deg: Floats) -> Floats:
        if self.load_table is None:
            return built_in_log_load(wind_ms, yaw_deg)
        return np.log(self.load_table.at(wind_ms, yaw_deg))


def _user_tables(settings: Settings) -> tuple[Surface | None, Surface | None]:
    curve_path, load_path = settings.turbine.power_curve, settings.wear.load_table
    if curve_path is None and load_path is None:
        return None, None
    # Imported late, so that the built-in curves do not wait for Polars.
    from posydon_pipelines.turbine.user_tables import read_load_table, read_power_curve

    return (
        read_power_curve(curve_path, settings) if curve_path else None,
        read_load_table(load_path, settings) if load_path else None,
    )
