"""A played day in hours, energy and dollars. Every KPI is a sum of these rows."""

import numpy as np
import polars as pl

from posydon_pipelines.backtest.crews import UNFINISHED
from posydon_pipelines.backtest.simulator import PlayedDay
from posydon_pipelines.planning.grids import grid_rows
from posydon_pipelines.settings import Settings
from posydon_solver.day import NONE, Floats


def cycle_usd_per_day(settings: Settings) -> float:
    """Return the cost of a day of life: a preventive fee, a mean task and a vessel day, over a life."""
    costs, backtest = settings.costs, settings.backtest
    crew_usd = costs.crew_usd_per_h * (backtest.min_work_hours + backtest.max_work_hours) / 2
    mean_life_days = settings.degradation.mean_life_days / backtest.true_drift_factor
    return (costs.preventive_usd + crew_usd + costs.vessel_usd_per_day) / mean_life_days


def ledger_rows(played: PlayedDay, settings: Settings) -> pl.DataFrame:
    """Return a row for each turbine and cause that cost anything.

    The vessel is shared equally among the day's tasks, and overtime in proportion to crew hours.
    """
    costs, farm = settings.costs, settings.farm
    has_task = played.orders.start_hour != NONE
    is_new = has_task & ~played.before.is_in_repair
    crew_h = played.crews.on_duty.sum(axis=0)
    overtime_h = crew_h * max(1 - farm.crews * farm.regular_hours / max(crew_h.sum(), 1), 0)
    charges = (
        ("preventive_fee", "task", is_new & ~played.is_corrective, costs.preventive_usd),
        ("corrective_fee", "task", is_new & played.is_corrective, costs.corrective_usd),
        ("crew", "h", crew_h, costs.crew_usd_per_h),
        ("overtime", "h", overtime_h, costs.overtime_usd_per_h),
        ("vessel", "day", has_task / max(has_task.sum(), 1), costs.vessel_usd_per_day),
    )
    entries = [
        (cause, "MWh", lost.sum(axis=0), (played.price_usd_mwh[:, None] * lost).sum(axis=0))
        for cause, lost in _lost_mwh(played).items()
    ] + [(cause, unit, quantity, quantity * rate) for cause, unit, quantity, rate in charges]
    causes, units, quantities, usd = (np.array(column) for column in zip(*entries, strict=True))
    entry, turbine = np.nonzero(quantities)
    return pl.DataFrame(
        {
            "turbine": pl.Series(played.before.names).gather(turbine),
            "cause": pl.Series(causes).gather(entry),
            "quantity": quantities[entry, turbine],
            "unit": pl.Series(units).gather(entry),
            "cost_usd": usd[entry, turbine],
        }
    )


def outcome_rows(played: PlayedDay, settings: Settings, start_utc: np.datetime64) -> pl.DataFrame:
    """Return a row for each turbine."""
    crews, before = played.crews, played.before
    life_used_days = before.true_life_days - played.after.true_life_days
    finished_hour = np.where(crews.done_hour == UNFINISHED, np.nan, crews.done_hour)

    def moment(hours: Floats) -> np.typing.NDArray[np.datetime64]:
        return np.asarray(start_utc + (hours * 3.6e9).astype("timedelta64[us]"))

    return grid_rows(
        {"turbine": before.names},
        {
            "ideal_mwh": np.full(len(before.names), played.ideal_mwh.sum()),
            "produced_mwh": played.produced_mwh.sum(axis=0),
            "revenue_usd": (played.price_usd_mwh[:, None] * played.produced_mwh).sum(axis=0),
            "downtime_h": (1 - played.available).sum(axis=0),
            "parked_h": (np.isnan(played.orders.yaw_deg) * played.available).sum(axis=0),
            "crew_work_h": crews.working.sum(axis=0),
            "failed_utc": moment(played.failed_hour),
            "finished_utc": moment(finished_hour),
            "life_adjustment_usd": life_used_days * cycle_usd_per_day(settings),
        },
    )


def _lost_mwh(played: PlayedDay) -> dict[str, Floats]:
    """Split each hour's shortfall from a turbine that never stops and faces the wind."""
    ideal, is_parked = played.ideal_mwh[:, None], np.isnan(played.orders.yaw_deg)
    return {
        "yaw": (ideal * played.available - played.produced_mwh) * ~is_parked,
        "parking": ideal * played.available * is_parked,
        "repair": ideal * played.crews.working,
        "weather_wait": ideal * (played.stopped & ~played.crews.working),
        "failure": ideal * (1 - played.available) * ~played.stopped,
    }
