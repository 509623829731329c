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

_SEASON_DAYS = 60
_PRIOR_DAYS = 12
_PRIOR_STRIDE = 5  # shares no factor with the days, so that calm and rough ones alternate
_WAVE_LOG_SD = 0.5
_MOST_DRIFT_VARIATION = 0.5
_PRICE_MULTIPLES = (0, 0.5, 2, 5, 20, 100, 1000)  # of the long-run price of life
_WEAR_KNOTS = np.append(0.0, np.geomspace(1e-3, 10, 200))  # of a life's time scale
_SURE_SHARE = 0.9  # of a known life; the rest allows for outlook wear being tabulated by the day


def beliefs_of(situation: Situation, scenarios: Scenarios, lives: Lives) -> Beliefs:
    """Gather the beliefs, without the ingredients that the settings leave out."""
    settings, without = situation.settings, situation.settings.hazard.without
    horizon, resolved = _hours(situation, scenarios), _resolved(scenarios, settings)
    return Beliefs(
        horizon=_sure_of_today(horizon) if "finish_risk" in without else horizon,
        resolved=np.ones_like(resolved) if "forecast_error" in without else resolved,
        lives=lives,
        climate=_climate(situation, scenarios),
        gale_wear=situation.model.wear(settings.turbine.cut_out_ms, settings.planning.yaw_deg),
        life_multiples=() if "yaw_to_window" in without else _PRICE_MULTIPLES,
        brings_forward="neighbours" not in without,
    )


def estimated_lives(situation: Situation) -> Lives:
    """Tabulate Lemma 1 for each turbine."""
    life = situation.life
    noise = life.sigma / life.drift_mean
    mean_days = life.mean_days
    wear_days = np.outer(mean_days + noise**2, _WEAR_KNOTS)
    survival = life.survival(wear_days, drift_uncertainty="drift" not in situation.settings.hazard.without)
    return Lives(mean_days, noise, wear_days, survival, situation.fleet.work_hours)


def known_lives(situation: Situation, life_days: Floats) -> Lives:
    """Describe lives that are known exactly."""
    life_days = np.maximum(life_days, 0)
    return Lives(
        mean_days=life_days,
        noise=np.zeros_like(life_days),
        wear_days=np.outer(life_days, [0, _SURE_SHARE, 1]),
        survival=np.outer(life_days > 0, [1.0, 1.0, 0.0]),
        work_hours=situation.fleet.work_hours,
    )


def _hours(situation: Situation, weather: Scenarios) -> Hours:
    settings, wind = situation.settings, weather.wind_speed_ms
    output_mwh = settings.turbine.rated_mw * situation.model.power(wind, 0.0)
    workable = workable_hours(wind, weather.wave_height_m, settings.access)
    return Hours(workable, output_mwh * np.maximum(weather.price_usd_mwh, 0))


def _sure_of_today(horizon: Hours) -> Hours:
    """Call each of today's hours workable if it is in most scenarios."""
    workable = horizon.workable.copy()
    workable[:, :HOURS] = workable[:, :HOURS].mean(axis=0) > 0.5
    return Hours(workable, horizon.revenue_usd)


def _resolved(scenarios: Scenarios, settings: Settings) -> Floats:
    """A day's own morning is taken to leave as much doubt about its wind as there is about today's."""
    access = settings.access
    variance = scenarios.wind_speed_ms.var(axis=0).reshape(-1, HOURS)
    variance = variance[:, access.first_light_hour : access.last_light_hour].mean(axis=1) + 1e-12
    resolved: Floats = np.sqrt(np.maximum(1 - variance[0] / variance[1:], 0))
    return resolved


def _climate(situation: Situation, scenarios: Scenarios) -> Climate:
    """Typical days at the horizon's mean price for each hour of the day."""
    settings = situation.settings
    prior, costs = settings.degradation, settings.costs
    wind, waves = _typical_days(situation)
    profile = np.maximum(scenarios.price_usd_mwh, 0).reshape(-1, HOURS).mean(axis=0)
    price = np.resize(profile, len(wind))
    drift_variation = min(prior.drift_sd_per_day / prior.drift_mean_per_day, _MOST_DRIFT_VARIATION)
    return Climate(
        days=_hours(situation, Scenarios(wind[None], waves[None], price[None])),
        wear_days=_daily_wear(situation, wind, price),
        new_life_days=prior.mean_life_days * (1 + drift_variation**2),  # margin / drift, to second order
        noise=prior.sigma_per_sqrt_day / prior.drift_mean_per_day,
        work_hours=settings.farm.work_hours,
        vessel_usd=costs.vessel_usd_per_day * _vessel_share(situation),
        life_usd_per_day=costs.life_usd_per_day if "life_price" in settings.hazard.without else None,
    )


def _plain_cycle_usd(settings: Settings) -> float:
    costs = settings.costs
    return costs.preventive_usd + costs.crew_usd_per_h * settings.farm.work_hours + costs.vessel_usd_per_day


def _daily_wear(situation: Situation, wind_ms: Floats, price_usd_mwh: Floats) -> Floats:
    """Yaw each hour at a first estimate of the price of life."""
    settings, model = situation.settings, situation.model
    grid = wind_ms[:, None], settings.planning.yaw_deg
    wear = model.wear(*grid) / HOURS
    revenue_usd = settings.turbine.rated_mw * price_usd_mwh[:, None] * model.power(*grid)
    life_usd_per_day = _plain_cycle_usd(settings) / settings.degradation.mean_life_days
    level = (revenue_usd - life_usd_per_day * wear).argmax(axis=1)
    daily: Floats = wear[np.arange(len(level)), level].reshape(-1, HOURS).sum(axis=1)
    return daily


def _vessel_share(situation: Situation) -> float:
    """A repair pays for a vessel or, if that is less, for the life it loses by joining an earlier trip.

    The other turbines' trips are taken as a Poisson process. The share is at least that of a full day's work.
    """
    settings, farm = situation.settings, situation.settings.farm
    offered_usd = (len(situation.fleet.names) - 1) * settings.costs.vessel_usd_per_day
    if offered_usd == 0 or "neighbours" in settings.hazard.without:
        return 1.0
    trips_in_reach = offered_usd / _plain_cycle_usd(settings)
    full_day_share = farm.work_hours / (farm.crews * farm.regular_hours)
    return min(max(-math.expm1(-trips_in_reach) / trips_in_reach, full_day_share), 1.0)


def _typical_days(situation: Situation) -> tuple[Floats, Floats]:
    """Hourly wind and waves: steady days at quantiles of the site's climate, then the season's record."""
    site, knowledge = situation.settings.site, situation.knowledge
    share = (np.arange(_PRIOR_DAYS) * _PRIOR_STRIDE % _PRIOR_DAYS + 0.5) / _PRIOR_DAYS
    wind = site.weibull_scale_ms * (-np.log1p(-share)) ** (1 / site.weibull_shape)
    waves = site.mean_wave_height_m * np.exp(_WAVE_LOG_SD * ndtri(share) - _WAVE_LOG_SD**2 / 2)
    days = np.stack([wind, waves])[:, :, None].repeat(HOURS, axis=2)
    if "season" not in situation.settings.hazard.without:
        seen = np.stack([knowledge.wind.observed, knowledge.waves.observed])[:, :TODAY].reshape(2, -1, HOURS)
        whole = seen[:, ~np.isnan(seen).any(axis=(0, 2))]
        days = np.concatenate([days, whole[:, -_SEASON_DAYS:]], axis=1)
    return days[0].ravel(), days[1].ravel()
