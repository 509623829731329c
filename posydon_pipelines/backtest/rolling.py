"""The rolling horizon, in memory: plan a day, play it, and hand its state to the next."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from posydon_pipelines.backtest.farm_state import FarmState, Lives
from posydon_pipelines.backtest.ledger import ledger_rows, outcome_rows
from posydon_pipelines.backtest.simulator import Orders, PlayedDay, Simulator
from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.forecasts import Archive, Knowledge, Scenarios, Weather, point_forecast
from posydon_pipelines.planning.ensemble import Ensemble
from posydon_pipelines.planning.plan_rows import Rows, plan_rows, weather_rows
from posydon_pipelines.planning.planner import PlannedDay, plan_day
from posydon_pipelines.planning.records import case_id, dated
from posydon_pipelines.planning.situation import Hindsight, Situation
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import TurbineModel
from posydon_solver import HOURS

_TRUTHS = {
    "wind_speed_ms": "observed wind (the buoy feed)",
    "wave_height_m": "observed waves (the buoy feed)",
    "price_usd_mwh": "prices (the PJM feed; check prices.shift_days)",
}


def date_range(first: date, days: int) -> list[date]:
    """Return consecutive days."""
    return [first + timedelta(days=offset) for offset in range(days)]


@dataclass(frozen=True)
class BacktestDay:
    """One day, planned and played."""

    planned: PlannedDay
    played: PlayedDay
    inputs_digest: str
    filled_hours: int
    is_last: bool

    def rows(self) -> Rows:
        """Return the day's rows by table, without ``run_id``."""
        situation, played = self.planned.situation, self.played
        settings = situation.settings
        start_utc = np.datetime64(settings.site.day_start_utc(situation.plan_date), "us")
        rows = plan_rows(self.planned, played.is_corrective, self.inputs_digest, self.filled_hours) | {
            "outcomes": outcome_rows(played, settings, start_utc),
            "cost_ledger": ledger_rows(played, settings),
            "farm_state": played.after.rows(),
        }
        if self.is_last:  # the report draws the latest plan over its weather
            rows["plan_weather"] = weather_rows(situation)
        return dated(rows, situation.plan_date)


@dataclass(frozen=True)
class Backtest:
    """All that one farm history depends on. It pickles, so that another process can play it."""

    settings: Settings
    model: TurbineModel
    archive: Archive
    start: date
    _knowledge_digests: dict[date, str] = field(default_factory=dict, repr=False)

    @cached_property
    def case_id(self) -> str:
        """Shared by the runs that differ only in strategy and seed."""
        return case_id(self.settings, self.model)

    @property
    def dates(self) -> list[date]:
        """The days that the settings ask for."""
        return date_range(self.start, self.settings.backtest.days)

    @cached_property
    def _simulator(self) -> Simulator:
        return Simulator(self.settings, self.model, Lives(self.settings))

    def opening_state(self) -> FarmState:
        """Return the farm as the first day finds it."""
        start_utc = self.settings.site.day_start_utc(self.start)
        turbines = self.settings.farm.turbines
        return FarmState.opening(self._simulator.lives, turbines, start_utc, self.model.mean_wear)

    def play(
        self, state: FarmState, dates: list[date], stored: Iterable[Ensemble] | None = None
    ) -> Iterator[BacktestDay]:
        """Plan and play consecutive days, on stored scenarios if given, else on the same ones drawn anew."""
        ensembles = iter(stored or ())
        for plan_date in dates:
            weather = self.weather_on(plan_date)
            situation = self.situation(plan_date, state, next(ensembles, None))
            planned = plan_day(situation)
            orders = Orders(planned.plan.decisions.start_hour, planned.yaw_deg)
            start_utc = np.datetime64(self.settings.site.day_start_utc(plan_date), "us")
            played = self._simulator.play(state, orders, weather, start_utc)
            state = played.after
            digest = self._inputs_digest(plan_date, situation.knowledge.digest)
            yield BacktestDay(planned, played, digest, weather.filled_hours, is_last=plan_date == dates[-1])

    def situation(self, plan_date: date, state: FarmState, ensemble: Ensemble | None = None) -> Situation:
        """Return what the planner knows as the day starts."""
        knowledge = self.archive.known_on(plan_date, self.settings)
        return Situation(
            plan_date=plan_date,
            settings=self.settings,
            model=self.model,
            knowledge=knowledge,
            fleet=state.as_seen(self.settings.site.day_start_utc(plan_date)),
            stored_ensemble=ensemble,
            hindsight=lambda: Hindsight(self._horizon_truth(plan_date, knowledge), state.true_life_days),
        )

    def weather_on(self, plan_date: date) -> Weather:
        """Return the day's recorded hours, refusing a day that has a gap too long to fill."""
        weather = self._truth(plan_date, HOURS)
        for name, feed in _TRUTHS.items():
            if missing := int(np.isnan(getattr(weather, name)).sum()):
                raise MissingDataError(
                    f"{plan_date} cannot be played: {missing} of its 24 hours have no {feed}. Ingest a file"
                    " that covers it, or change backtest.start or backtest.days."
                )
        return weather

    def knowledge_digest(self, plan_date: date) -> str:
        """Fingerprint what a day's plan may know, refusing a day that cannot be planned."""
        if plan_date not in self._knowledge_digests:
            self._knowledge_digests[plan_date] = self.archive.known_on(plan_date, self.settings).digest
        return self._knowledge_digests[plan_date]

    def rests_on(self, plan_date: date, inputs_digest: str) -> bool:
        """Tell whether a stored day's feeds are still as they were."""
        try:
            return inputs_digest == self._inputs_digest(plan_date, self.knowledge_digest(plan_date))
        except MissingDataError:
            return False

    def variant(self, strategy: str, seed: int) -> Self:
        """Return another run of the same case."""
        return replace(self, settings=self.settings.updated("planning", strategy=strategy, seed=seed))

    def _inputs_digest(self, plan_date: date, knowledge_digest: str) -> str:
        """Fingerprint the feeds that a day's plan and outcome rest on."""
        sees_ahead = self.settings.planning.strategy == "foresight"
        truth = self._truth(plan_date, self.settings.planning.horizon_hours if sees_ahead else HOURS)
        values = np.nan_to_num([getattr(truth, name) for name in _TRUTHS], nan=np.inf)
        return hashlib.blake2b(knowledge_digest.encode() + values.tobytes(), digest_size=8).hexdigest()

    def _truth(self, plan_date: date, hours: int) -> Weather:
        return self.archive.truth(self.settings.site.day_start_utc(plan_date), hours, self.settings)

    def _horizon_truth(self, plan_date: date, knowledge: Knowledge) -> Scenarios:
        """Return the record over the horizon; where the record ends, the point forecast stands in."""
        truth = self._truth(plan_date, self.settings.planning.horizon_hours)
        forecast = point_forecast(knowledge, self.settings)
        pairs = ((getattr(truth, name), getattr(forecast, name)) for name in _TRUTHS)
        return Scenarios(*(np.where(np.isnan(seen), expected, seen) for seen, expected in pairs))
