"""A backtest on a workspace's feeds."""

from datetime import date, datetime, timedelta

from posydon_pipelines.backtest.rolling import Backtest
from posydon_pipelines.errors import MissingDataError
from posydon_pipelines.feeds.synthetic import synthetic_feeds
from posydon_pipelines.ingest import ingest_synthetic
from posydon_pipelines.planning.records import load_archive
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import TurbineModel
from posydon_pipelines.warehouse import Database

WARM_UP = timedelta(days=14)
_SYNTHETIC_HISTORY = timedelta(days=45)
_SYNTHETIC_START = date(2024, 10, 1)


def first_day(db: Database, settings: Settings) -> date | None:
    """Return the day on which backtests start, if the settings or the observations give one."""
    if settings.backtest.start:
        return settings.backtest.start
    if _uses_synthetic_site(db, settings):
        return _SYNTHETIC_START
    observed_from: datetime | None = db.value("first_observation")
    return observed_from.date() + WARM_UP if observed_from else None


def require_first_day(db: Database, settings: Settings) -> date:
    """Return the day on which backtests start."""
    start = first_day(db, settings)
    if start is None:
        raise MissingDataError(
            "A backtest needs observations, and the buoy feed is empty. Load your feeds with"
            " `posydon ingest`, or try `posydon demo`."
        )
    return start


def load_backtest(db: Database, settings: Settings) -> Backtest:
    """Gather the settings, the turbine model and the feeds."""
    start = require_first_day(db, settings)
    pinned = settings.updated("backtest", start=start)
    return Backtest(pinned, TurbineModel.from_settings(settings), load_archive(db), start)


def ready_backtest(db: Database, settings: Settings, dates: list[date] | None = None) -> Backtest:
    """Load the backtest, and refuse by name the first of its days that could not be planned or played."""
    supply_synthetic_feeds(db, settings)
    backtest = load_backtest(db, settings)
    for plan_date in dates or backtest.dates:
        backtest.knowledge_digest(plan_date)
        backtest.weather_on(plan_date)
    return backtest


def supply_synthetic_feeds(db: Database, settings: Settings) -> None:
    """Generate the synthetic site's feeds for the backtest, if the workspace uses that site."""
    if _uses_synthetic_site(db, settings):
        first_utc = settings.site.day_start_utc(require_first_day(db, settings) - _SYNTHETIC_HISTORY)
        hours = 24 * (_SYNTHETIC_HISTORY.days + settings.backtest.days) + settings.planning.horizon_hours
        ingest_synthetic(db, *synthetic_feeds(first_utc, hours, settings.backtest.synthetic_seed))


def _uses_synthetic_site(db: Database, settings: Settings) -> bool:
    return settings.backtest.synthetic_site and bool(
        db.value("has_synthetic_feeds") or db.value("first_observation") is None
    )
