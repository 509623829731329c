"""Small farms under weather that a test writes by hand."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np

from posydon_pipelines.forecasts import Scenarios
from posydon_pipelines.forecasts.knowledge import TODAY
from posydon_pipelines.planning.fleet import Fleet
from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.settings.loading import build_settings
from posydon_pipelines.turbine import Readings, TurbineModel

HORIZON = 96


def hourly(usual, *spells, scenarios=1, hours=HORIZON):
    """A steady value, but for spells of (hours, value) or (hours, value, scenarios)."""
    values = np.full((scenarios, hours), float(usual))
    for when, value, *rows in spells:
        values[rows[0] if rows else slice(None), when] = value
    return values


def situation(
    lives, wind=12, waves=1, price=50, *, in_repair=(), past_waves=np.nan, work_hours=6, **sections
):
    """Turbines with the given days of life left, 0 meaning failed. Past days had 10 m/s."""
    weather = np.broadcast_arrays(
        *(hourly(value) if np.isscalar(value) else value for value in (wind, waves, price))
    )
    scenarios, hours = weather[0].shape
    planning = {"strategy": "hazard", "scenarios": scenarios, "outlook_days": hours // 24 - 1}
    settings = build_settings(sections | {"planning": planning | sections.get("planning", {})})
    lives, mean_life = np.array(lives, dtype=float), settings.degradation.mean_life_days
    ages = mean_life - lives
    fleet = Fleet(
        names=tuple(map(str, range(len(lives)))),
        age_days=ages,
        equivalent_age_days=ages,
        readings=Readings(ages * 0, ages * 0, ages, ages / mean_life),
        failed=lives == 0,
        in_repair=np.isin(np.arange(len(lives)), in_repair),
        work_hours=np.full(len(lives), float(work_hours)),
    )
    knowledge = SimpleNamespace(
        wind=SimpleNamespace(observed=np.full(TODAY, 10.0)),
        waves=SimpleNamespace(observed=np.resize(past_waves, TODAY)),
    )
    known = Situation(date(2024, 10, 1), settings, TurbineModel.from_settings(settings), knowledge, fleet)
    known = replace(known, stored_ensemble=known.tabulate(Scenarios(*weather)))
    vars(known)["point_ensemble"] = known.ensemble
    return known
