"""What the hazard tables are told of the lives, the horizon's weather and the climate beyond it."""

import math

import numpy as np
from scipy.special import ndtri

from posydon_pipelines.forecasts import Scenarios
from posydon_pipelines.forecasts.knowledge import TODAY
from posydon_pipelines.planning.access import workable_hours
from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.settings import Settings
from posydon_solver.day import HOURS, Floats
from posydon_solver.hazard import Beliefs, Climate, Hours, Lives

SEASON_DAYS = 60
_PRIOR_DAYS = 12
_WAVE_LOG_SD = 0.5
_LIFE_MULTIPLES = np.append(0.0, np.geomspace(1e-3, 10, 200))  # of a life's time scale


def beliefs_of(situation: Situation, scenarios: Scenarios, lives: Lives) -> Beliefs:
    """Gather the beliefs."""
    extra = {"life_multiples": ()} if "yaw_to_window" in situation.settings.hazard.without else {}
    return Beliefs(
        horizon=_hours(situation, scenarios),
        resolved=_resolved(scenarios, situation.settings),
        lives=lives,
        climate=_climate(situation, scenarios),
        gale_wear=situation.model.wear(
            situation.settings.turbine.cut_out_ms, situation.settings.planning.yaw_deg
        ),
        **extra,
    )


def estimated_lives(situation: Situation) -> Lives:
    """Tabulate Lemma 1 for each turbine."""
    life = situation.life
    noise = life.sigma / life.drift_mean
    mean_days = life.mean_days
    wear_days = np.outer(mean_days + noise**2, _LIFE_MULTIPLES)
    survival = life.survival(wear_days, drift_uncertainty="drift" not in situation.settings.hazard.without)
    return Lives(mean_days, noise, wear_days, survival, situation.fleet.work_hours)


def _hours(situation: Situation, weather: Scenarios) -> Hours:
    settings, wind = situation.settings, weather.wind_speed_ms
    output_mwh = settings.turbine.rated_mw * situation.model.power(wind, 0.0)
    workable = workable_hours(wind, weather.wave_height_m, settings.access)
    return Hours(workable, output_mwh * np.maximum(weather.price_usd_mwh, 0))


def _resolved(scenarios: Scenarios, settings: Settings) -> Floats:
    """A day's own morning is taken to leave as much doubt about its wind as there is about today's."""
    access = settings.access
    variance = scenarios.wind_speed_ms.var(axis=0).reshape(-1, HOURS)
    variance = variance[:, access.first_light_hour : access.last_light_hour].mean(axis=1) + 1e-12
    if "forecast_error" in settings.hazard.without:
        return np.ones(len(variance) - 1)
    return np.sqrt(np.maximum(1 - variance[0] / variance[1:], 0))


def _climate(situation: Situation, scenarios: Scenarios) -> Climate:
    settings, model = situation.settings, situation.model
    prior, costs, farm = settings.degradation, settings.costs, settings.farm
    wind, waves = _typical_days(situation)
    profile = np.maximum(scenarios.price_usd_mwh, 0).reshape(-1, HOURS).mean(axis=0)
    price = np.tile(profile, len(wind) // HOURS)
    cycle_usd = costs.preventive_usd + costs.crew_usd_per_h * farm.work_hours + costs.vessel_usd_per_day
    yaw_deg = np.array(settings.planning.yaw_deg)
    wear = model.wear(wind[:, None], yaw_deg) / HOURS
    revenue_usd = settings.turbine.rated_mw * price[:, None] * model.power(wind[:, None], yaw_deg)
    level = (revenue_usd - cycle_usd / prior.mean_life_days * wear).argmax(axis=1)
    drift_variation = min(prior.drift_sd_per_day / prior.drift_mean_per_day, 0.5)
    return Climate(
        days=_hours(situation, Scenarios(wind[None], waves[None], price[None])),
        wear_days=wear[np.arange(len(wind)), level].reshape(-1, HOURS).sum(axis=1),
        new_life_days=prior.mean_life_days * (1 + drift_variation**2),
        noise=prior.sigma_per_sqrt_day / prior.drift_mean_per_day,
        work_hours=farm.work_hours,
        vessel_usd=costs.vessel_usd_per_day * _vessel_share(situation, cycle_usd),
    )


def _vessel_share(situation: Situation, cycle_usd: float) -> float:
    farm, vessel_usd = situation.settings.farm, situation.settings.costs.vessel_usd_per_day
    chances = (len(situation.fleet.names) - 1) * vessel_usd / max(cycle_usd, 1e-9)
    if chances == 0:
        return 1.0
    return min(max(-math.expm1(-chances) / chances, farm.work_hours / (farm.crews * farm.regular_hours)), 1.0)


def _typical_days(situation: Situation) -> tuple[Floats, Floats]:
    """Hourly wind and waves: steady days at quantiles of the site's climate, then the season's record."""
    site, knowledge = situation.settings.site, situation.knowledge
    share = (np.arange(_PRIOR_DAYS) * 5 % _PRIOR_DAYS + 0.5) / _PRIOR_DAYS
    wind = site.weibull_scale_ms * (-np.log1p(-share)) ** (1 / site.weibull_shape)
    waves = site.mean_wave_height_m * np.exp(_WAVE_LOG_SD * ndtri(share) - _WAVE_LOG_SD**2 / 2)
    days = np.stack([wind, waves])[:, :, None].repeat(HOURS, axis=2)
    if "season" not in situation.settings.hazard.without:
        seen = np.stack([knowledge.wind.observed, knowledge.waves.observed])[:, :TODAY].reshape(2, -1, HOURS)
        whole = seen[:, ~np.isnan(seen).any(axis=(0, 2))]
        days = np.concatenate([days, whole[:, -SEASON_DAYS:]], axis=1)
    return days[0].ravel(), days[1].ravel()
