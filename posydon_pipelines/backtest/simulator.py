"""One day played against the truth: recorded weather and prices, and simulated component lives."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from posydon_pipelines.backtest.crews import UNFINISHED, CrewDay, work_tasks
from posydon_pipelines.backtest.farm_state import FarmState, Lives
from posydon_pipelines.forecasts import Weather
from posydon_pipelines.planning.access import workable_hours
from posydon_pipelines.planning.grids import HOUR
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import TurbineModel
from posydon_solver.day import HOURS, NONE, Bools, Floats, Ints

_READING_STREAM = 0x5EE  # keeps lost readings apart from other draws made from the same seed


@dataclass(frozen=True)
class Orders:
    """Today's part of a plan.

    Attributes:
        start_hour: (I) when each task starts or resumes, or NONE.
        yaw_deg: (24, I) misalignment; NaN parks the turbine.
    """

    start_hour: Ints
    yaw_deg: Floats


@dataclass(frozen=True)
class PlayedDay:
    """What happened. Arrays of shape (24, I) are by hour and turbine.

    Attributes:
        before: The farm at the day's start.
        after: The farm at its end.
        orders: What was to be done.
        crews: Where the crews were.
        is_corrective: (I) whether the turbine had failed by the start of its task.
        stopped: (24, I) a task holds the turbine.
        available: (24, I) share of the hour neither failed nor held by a task.
        ideal_mwh: (24) output of a turbine that never stops and faces the wind.
        produced_mwh: (24, I) output.
        price_usd_mwh: (24) what output earns; nothing is sold at a negative price.
        failed_hour: (I) hours into the day at which a component failed, or NaN.
    """

    before: FarmState
    after: FarmState
    orders: Orders
    crews: CrewDay
    is_corrective: Bools
    stopped: Bools
    available: Floats
    ideal_mwh: Floats
    produced_mwh: Floats
    price_usd_mwh: Floats
    failed_hour: Floats


@dataclass(frozen=True)
class Simulator:
    """Plays days for one seed."""

    settings: Settings
    model: TurbineModel
    lives: Lives

    def play(self, state: FarmState, orders: Orders, weather: Weather, start_utc: np.datetime64) -> PlayedDay:
        """Run 24 hours. A task stops its turbine from its start until its work hours are done."""
        wind, hour = weather.wind_speed_ms, np.arange(HOURS)[:, None]
        workable = workable_hours(wind, weather.wave_height_m, self.settings.access)
        crews = work_tasks(orders.start_hour, state.work_hours, workable, self.settings)
        has_task = orders.start_hour != NONE
        stop_hour = np.where(state.is_in_repair, 0, np.where(has_task, orders.start_hour, HOURS))
        is_renewed = crews.done_hour != UNFINISHED

        is_running, yaw_deg = ~np.isnan(orders.yaw_deg), np.nan_to_num(orders.yaw_deg)
        wear_days = self.model.wear(wind[:, None], yaw_deg) * is_running / HOURS
        old_share, old_wear = _run_until_failure(state.true_life_days, wear_days, hour < stop_hour)
        life_number = state.life_number + is_renewed
        lives = self.lives.of(life_number)
        life_days = np.array([life.life_days for life in lives])
        new_share, new_wear = _run_until_failure(life_days, wear_days, hour >= crews.done_hour)

        old_life_left = state.true_life_days - old_wear
        life_left = np.where(is_renewed, life_days - new_wear, old_life_left)
        age = np.where(is_renewed, new_wear, state.equivalent_age_days + old_wear)
        is_in_repair = (state.is_in_repair | has_task) & ~is_renewed
        is_read = self._readings_arrive(start_utc) & (life_left > 0) & ~is_in_repair
        signal = np.array([life.signal_at(now) for life, now in zip(lives, age, strict=True)])
        is_first = is_read & (is_renewed | np.isnan(state.first_signal))

        def updated(where: Bools, value: Floats, previous: Floats) -> Floats:
            return np.where(where, value, np.where(is_renewed, np.nan, previous))

        after = FarmState(
            life_number=life_number,
            in_service_utc=np.where(is_renewed, start_utc + crews.done_hour * HOUR, state.in_service_utc),
            equivalent_age_days=age,
            true_life_days=life_left,
            is_failed=life_left <= 0,
            is_in_repair=is_in_repair,
            work_hours=np.where(
                is_renewed, [life.work_hours for life in lives], state.work_hours - crews.working.sum(axis=0)
            ),
            first_reading_age_days=updated(is_first, age, state.first_reading_age_days),
            first_signal=updated(is_first, signal, state.first_signal),
            last_reading_age_days=updated(is_read, age, state.last_reading_age_days),
            last_signal=updated(is_read, signal, state.last_signal),
        )
        available, rated_mw = old_share + new_share, self.settings.turbine.rated_mw
        return PlayedDay(
            before=state,
            after=after,
            orders=orders,
            crews=crews,
            is_corrective=old_life_left <= 0,
            stopped=(hour >= stop_hour) & (hour < crews.done_hour),
            available=available,
            ideal_mwh=rated_mw * self.model.power(wind, np.zeros(HOURS)),
            produced_mwh=rated_mw * self.model.power(wind[:, None], yaw_deg) * is_running * available,
            price_usd_mwh=np.maximum(weather.price_usd_mwh, 0),
            failed_hour=np.select(
                [is_renewed & after.is_failed, (old_life_left <= 0) & ~state.is_failed],
                [crews.done_hour + new_share.sum(axis=0), old_share.sum(axis=0)],
                np.nan,
            ),
        )

    def _readings_arrive(self, start_utc: np.datetime64) -> NDArray[np.bool_]:
        day_number = start_utc.astype(object).toordinal()
        rng = np.random.default_rng([_READING_STREAM, self.settings.planning.seed, day_number])
        return rng.random(self.settings.farm.turbines) < self.settings.backtest.reading_probability


def _run_until_failure(life_days: Floats, wear_days: Floats, in_use: Bools) -> tuple[Floats, Floats]:
    """Return the share of each hour that a component survives while in use, and the life that it uses."""
    wear_days = wear_days * in_use
    worn = np.cumulative_sum(wear_days, axis=0, include_initial=True)
    left = life_days - worn[:-1]
    share = np.divide(left, wear_days, out=(left > 0).astype(float), where=wear_days > np.abs(left))
    return np.maximum(share, 0) * in_use, np.minimum(worn[-1], life_days)
