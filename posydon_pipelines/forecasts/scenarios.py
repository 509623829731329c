"""Joint draws of wind, waves and price over the horizon."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.forecasts.gaussian_process import correlate_shocks, correlation
from posydon_pipelines.forecasts.hourly import Floats
from posydon_pipelines.forecasts.knowledge import TODAY, Knowledge
from posydon_pipelines.forecasts.prices import fit_prices
from posydon_pipelines.forecasts.weather import fit_root_waves, fit_wind
from posydon_pipelines.settings import Settings

_DECIMALS = 3
_PRIOR_ERROR_CORRELATION = 0.3  # between wind and waves
_PRIOR_CLIMATE_CORRELATION = 0.7
_STREAM = 0x5CE7  # keeps these draws apart from others made with the same seed and day


@dataclass(frozen=True)
class Scenarios:
    """Equally likely futures, a row a scenario and a column an hour from the day's start.

    Attributes:
        wind_speed_ms: Wind speed at hub height.
        wave_height_m: Significant wave height.
        price_usd_mwh: Price, with the incentive.
    """

    wind_speed_ms: Floats
    wave_height_m: Floats
    price_usd_mwh: Floats


def draw_scenarios(knowledge: Knowledge, settings: Settings) -> Scenarios:
    """Fit the models and draw independent scenarios, seeded by ``planning.seed`` and the day alone."""
    planning = settings.planning
    generator = np.random.default_rng([_STREAM, planning.seed, knowledge.plan_date.toordinal()])
    shocks = generator.standard_normal((planning.scenarios, 3, 2, planning.horizon_hours))
    return _realise(knowledge, settings, np.moveaxis(shocks, 0, 2))


def point_forecast(knowledge: Knowledge, settings: Settings) -> Scenarios:
    """Return the one central scenario, which has every correction that the random ones have."""
    return _realise(knowledge, settings, np.zeros((3, 2, 1, settings.planning.horizon_hours)))


def _realise(knowledge: Knowledge, settings: Settings, shocks: Floats) -> Scenarios:
    """Turn independent shocks of shape (3 variables, 2 models, scenarios, hours) into scenarios."""
    wind_shocks, wave_shocks, price_shocks = shocks
    wind, root_waves = fit_wind(knowledge.wind, settings), fit_root_waves(knowledge.waves, settings)
    pairs = (
        (wind.forecast, root_waves.forecast, _PRIOR_ERROR_CORRELATION),
        (wind.climate, root_waves.climate, _PRIOR_CLIMATE_CORRELATION),
    )
    for model, (of_wind, of_waves, prior) in enumerate(pairs):
        if of_wind and of_waves:
            target = correlation(of_wind.scores, of_waves.scores, prior)
            paths = (of_wind.paths, of_waves.paths)
            wave_shocks[model] = correlate_shocks(wind_shocks[model], wave_shocks[model], paths, target)

    known_price = knowledge.prices.observed[TODAY:]
    drawn_price = fit_prices(knowledge.prices, settings).draw(price_shocks)
    price = np.where(np.isnan(known_price), drawn_price, known_price) + settings.prices.incentive_usd_mwh
    return Scenarios(
        wind_speed_ms=np.maximum(wind.draw(wind_shocks), 0).round(_DECIMALS),
        wave_height_m=(np.maximum(root_waves.draw(wave_shocks), 0) ** 2).round(_DECIMALS),
        price_usd_mwh=price.round(_DECIMALS),
    )
