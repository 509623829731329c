"""A plan as rows of the warehouse's tables."""

from dataclasses import asdict
from typing import TypeAlias

import numpy as np
import polars as pl

from posydon_pipelines import __version__
from posydon_pipelines.planning.access import workable_hours
from posydon_pipelines.planning.grids import HOUR, grid_rows, hours_from
from posydon_pipelines.planning.planner import PlannedDay
from posydon_pipelines.planning.reasons import reason_columns
from posydon_pipelines.planning.situation import Situation
from posydon_solver import HOURS, NONE
from posydon_solver.day import Bools

Rows: TypeAlias = dict[str, pl.DataFrame]
"""Rows by table name."""

_RUL_QUANTILES = {"p05": 0.05, "p10": 0.1, "p50": 0.5, "p90": 0.9, "p95": 0.95}


def plan_rows(planned: PlannedDay, is_corrective: Bools, inputs_digest: str, filled_hours: int = 0) -> Rows:
    """Return the plan's rows, without ``run_id`` and ``plan_date``.

    Args:
        planned: The day.
        is_corrective: (I) whether the turbine had failed when its task began.
        inputs_digest: Fingerprint of the data behind the day.
        filled_hours: Hours that a backtest played on interpolated measurements.
    """
    situation, plan = planned.situation, planned.plan
    names = np.array(situation.fleet.names)
    hours = hours_from(situation.settings.site.day_start_utc(situation.plan_date), HOURS)
    offsets = np.arange(1, planned.day.outlook_days + 1)
    warnings = [*situation.knowledge.warnings, *situation.fleet.warnings]
    if filled_hours:
        warnings.append(f"The day was played on interpolated measurements for {filled_hours} h.")
    solve = {
        "status": plan.status,
        "seconds": plan.seconds,
        "objective_usd": plan.objective_usd,
        "warnings": "\n".join(warnings) or None,
        "inputs_digest": inputs_digest,
        "version": __version__,
    }
    return {
        "solves": pl.DataFrame([solve], schema_overrides={"warnings": pl.String}),
        "objective_terms": pl.DataFrame(
            {"term": list(plan.terms_usd), "value_usd": np.array(list(plan.terms_usd.values()), dtype=float)}
        ),
        "rul_posteriors": _posterior_rows(planned),
        "maintenance_schedule": _task_rows(planned, is_corrective),
        "maintenance_outlook": grid_rows(
            {"task_date": np.datetime64(situation.plan_date) + offsets, "turbine": names},
            {"probability": (plan.decisions.outlook_day == offsets[:, None, None]).mean(axis=2)},
        ),
        "backlog": pl.DataFrame(
            {"turbine": names[list(plan.decisions.backlog)].tolist()}, {"turbine": pl.String}
        ),
        "yaw_schedule": grid_rows({"time_utc": hours, "turbine": names}, {"yaw_deg": planned.yaw_deg}),
    }


def weather_rows(situation: Situation) -> pl.DataFrame:
    """Return the fans of the scenarios' wind and waves, by hour of the horizon."""
    settings, scenarios = situation.settings, situation.ensemble.scenarios
    wind, waves = scenarios.wind_speed_ms, scenarios.wave_height_m
    fans = {
        f"{name}_p{percent}_{unit}": np.percentile(values, percent, axis=0)
        for name, unit, values in (("wind", "ms", wind), ("wave", "m", waves))
        for percent in (10, 50, 90)
    }
    return grid_rows(
        {"time_utc": hours_from(settings.site.day_start_utc(situation.plan_date), wind.shape[1])},
        {**fans, "workable_probability": workable_hours(wind, waves, settings.access).mean(axis=0)},
    )


def _posterior_rows(planned: PlannedDay) -> pl.DataFrame:
    fleet, life = planned.situation.fleet, planned.situation.life
    quantiles = life.quantiles(list(_RUL_QUANTILES.values()))
    return grid_rows(
        {"turbine": fleet.names},
        {
            "age_days": fleet.age_days,
            "equivalent_age_days": fleet.equivalent_age_days,
            "signal": fleet.readings.last_signal,
            "is_failed": fleet.failed,
            **asdict(life.posterior),
            "rul_mean_days": life.mean_days,
            **{f"rul_{name}_days": quantiles[:, at] for at, name in enumerate(_RUL_QUANTILES)},
        },
    )


def _task_rows(planned: PlannedDay, is_corrective: Bools) -> pl.DataFrame:
    situation, start_hour = planned.situation, planned.plan.decisions.start_hour
    fleet = situation.fleet
    midnight = np.datetime64(situation.settings.site.day_start_utc(situation.plan_date), "us")
    return grid_rows(
        {"turbine": fleet.names},
        {
            "start_utc": midnight + start_hour * HOUR,
            "kind": np.where(is_corrective, "corrective", "preventive"),
            "is_resumed": fleet.in_repair,
            "work_hours": fleet.work_hours,
            **reason_columns(planned),
        },
    ).filter(start_hour != NONE)
