"""The planner's overrides, as restrictions on the solver."""

from datetime import date

import numpy as np
import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.fleet import Fleet
from posydon_pipelines.settings import Settings
from posydon_solver import NONE, Restrictions


def restrictions_on(
    plan_date: date, overrides: pl.DataFrame, fleet: Fleet, settings: Settings
) -> Restrictions:
    """Apply the overrides that touch the horizon.

    Of several crew counts for a day the lowest holds, and of several pins the earliest. A ban on yaw that
    covers the planning day holds for the whole plan.
    """
    days = settings.planning.outlook_days + 1
    crews = np.full(days, np.inf)
    pinned_day = np.full(len(fleet.names), NONE)
    may_yaw = np.ones(len(fleet.names), dtype=bool)
    for row in overrides.sort("date", descending=True).iter_rows(named=True):
        first, last = ((day - plan_date).days for day in (row["date"], row["until"] or row["date"]))
        if last < 0 or first >= days:
            continue
        covered = slice(max(first, 0), last + 1)
        match row["rule"]:
            case "no_vessel":
                crews[covered] = 0
            case "crews":
                crews[covered] = np.minimum(crews[covered], row["crews"])
            case "pin" if first >= 0:
                turbine = _index(row["turbine"], fleet)
                if first > 0 or fleet.age_days[turbine] > 0:  # else today's repair is already done
                    pinned_day[turbine] = first
            case "no_yaw" if first <= 0:
                may_yaw[_index(row["turbine"], fleet)] = False
    return Restrictions(
        np.where(np.isinf(crews), settings.farm.crews, crews).astype(int), pinned_day, may_yaw
    )


def _index(turbine: str, fleet: Fleet) -> int:
    if turbine not in fleet.names:
        raise InputError(
            f"An override names {turbine!r}, which is not a turbine. Ingest corrected overrides."
        )
    return fleet.names.index(turbine)
