"""The solver's input for one day."""

from dataclasses import replace

import numpy as np

from posydon_pipelines.planning.access import outlook_stretch, today_mission_hours, workable_hours
from posydon_pipelines.planning.ensemble import Ensemble
from posydon_pipelines.planning.situation import Situation
from posydon_solver import HOURS, Day, Periods
from posydon_solver.day import Floats


def build_day(situation: Situation, ensemble: Ensemble, nominal_life_days: Floats) -> Day:
    """Assemble the paper's parameters from an ensemble and (I, S) remaining lives.

    An interruption costs U, a vessel day plus the night's revenue, and Y for each hour left over: revenue
    and crew, stretched by tomorrow's weather. Criticality is the age, which turns the cost rate (46) back
    into dollars.
    """
    settings, fleet, scenarios = situation.settings, situation.fleet, ensemble.scenarios
    farm, access, costs = settings.farm, settings.access, settings.costs
    workable = workable_hours(scenarios.wind_speed_ms, scenarios.wave_height_m, access)
    stretch = outlook_stretch(workable, access)
    price = scenarios.price_usd_mwh.T
    power, wear = ensemble.tables.power[:, None], ensemble.tables.wear[:, None]
    today = Periods(
        price=price[:HOURS],
        power=power[:HOURS],
        wear=wear[:HOURS],
        mission_hours=today_mission_hours(workable, fleet.work_hours),
    )
    outlook = Periods(
        price=price[HOURS:].reshape(-1, HOURS, price.shape[1]).mean(axis=1),
        power=power[HOURS:],
        wear=wear[HOURS:],
        mission_hours=fleet.work_hours[:, None] * stretch[:, None, :],
    )
    tomorrow_usd_per_h = (
        settings.turbine.rated_mw * outlook.power[0, 0].max(axis=0) * np.maximum(outlook.price[0], 0)
    )
    daylight = access.first_light_hour, access.last_light_hour - 1
    age_days = np.maximum(fleet.age_days, 1.0)
    return Day(
        **costs.model_dump(),
        crews=farm.crews,
        regular_hours=farm.regular_hours,
        max_overtime_hours=farm.max_overtime_hours,
        first_light_hour=int(np.clip(situation.earliest_start_hour, *daylight)),
        last_light_hour=access.last_light_hour,
        rated_mw=settings.turbine.rated_mw,
        due_within_days=settings.planning.outlook_days + 1,
        yaw_deg=np.array(settings.planning.yaw_deg, dtype=float),
        age_days=age_days,
        criticality=age_days,
        in_repair=fleet.in_repair,
        nominal_life_days=nominal_life_days,
        interruption_usd=costs.vessel_usd_per_day + access.first_light_hour * tomorrow_usd_per_h,
        interruption_usd_per_h=(tomorrow_usd_per_h + costs.crew_usd_per_h) * stretch[0],
        today=today,
        outlook=outlook,
        restrictions=situation.restrictions,
    )


def without_yaw(day: Day) -> Day:
    """Keep only the level of zero misalignment."""
    zero = day.yaw_deg == 0

    def narrowed(periods: Periods) -> Periods:
        return replace(periods, power=periods.power[:, :, zero], wear=periods.wear[:, :, zero])

    return replace(day, yaw_deg=day.yaw_deg[zero], today=narrowed(day.today), outlook=narrowed(day.outlook))
