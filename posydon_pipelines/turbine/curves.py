"""Power and blade-root load of a running turbine: the built-in formulas and the cosine law."""

import numpy as np

from posydon_pipelines.settings.turbine import Turbine
from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.surface import Surface

COSINE_EXPONENT = 1.88  # FLORIS's value for its reference turbines


def wind_factor(yaw_deg: Floats) -> Floats:
    """Return the cosine law: a yawed rotor yields what an aligned one would in this share of the wind."""
    factor: Floats = np.maximum(np.cos(np.radians(yaw_deg)), 0.0) ** (COSINE_EXPONENT / 3)
    return factor


def built_in_power(turbine: Turbine, wind_ms: Floats, yaw_deg: Floats) -> Floats:
    """Return the share of rated power: cubic from cut-in to rated wind speed, with the cosine law."""
    span = turbine.rated_ms**3 - turbine.cut_in_ms**3
    share: Floats = (wind_ms * wind_ms * wind_ms) * (wind_factor(yaw_deg) ** 3 / span)
    share -= turbine.cut_in_ms**3 / span
    return np.clip(share, 0.0, 1.0)


def tabulated_power(curve: Surface, wind_ms: Floats, yaw_deg: Floats) -> Floats:
    """Read a power table: 0 below its first wind speed, and the cosine law beyond its yaw angles."""
    nearest_yaw = np.clip(yaw_deg, curve.yaw_deg[0], curve.yaw_deg[-1])
    wind = wind_ms * (wind_factor(yaw_deg) / wind_factor(nearest_yaw))
    power: Floats = curve.at(wind, nearest_yaw) * (wind_ms >= curve.wind_ms[0])
    return power


def built_in_log_load(wind_ms: Floats, yaw_deg: Floats) -> Floats:
    """Return the logarithm of the blade-root flapwise damage-equivalent load in kNm.

    A least-squares fit to the HIPERWIND project's HAWC2 runs of the IEA 15 MW turbine, which cover 4 to
    25 m/s and 15 degrees either way. The effect of yaw is held beyond that. Positive yaw lowers the load
    above rated wind speed.
    """
    yaw = np.clip(yaw_deg, -15.0, 15.0)
    above_rated = np.clip(wind_ms - 11.14, 0.0, 14.0)
    aligned = 9.8363 + 0.03705 * wind_ms + 0.3934 * np.tanh((wind_ms - 8.108) / 3.246)
    per_degree = 1.119e-3 + above_rated * (3.656e-5 * above_rated - 1.901e-3)
    log_load: Floats = per_degree - 7.1e-5 * yaw
    log_load *= yaw
    log_load += aligned
    return log_load
