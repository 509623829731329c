"""Which of a workspace's runs the report shows."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import combinations

from pydantic import ValidationError

from posydon_pipelines.backtest.loading import first_day
from posydon_pipelines.backtest.rolling import Backtest
from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.records import case_id, load_archive
from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.planning import STRATEGY_NAMES
from posydon_pipelines.turbine import TurbineModel
from posydon_pipelines.warehouse import Database


@dataclass(frozen=True)
class StoredRun:
    """A row of ``runs``, with the days that it has planned."""

    run_id: str
    case_id: str
    strategy: str
    seed: int
    revision: int
    is_simulated: bool
    has_synthetic_feeds: bool
    turbines: int
    start_date: date
    last_date: date
    days: int
    as_of_utc: datetime | None
    stale_from: date | None
    settings_json: str

    @cached_property
    def settings(self) -> Settings:
        """The settings that the run started with."""
        try:
            return Settings.model_validate_json(self.settings_json)
        except ValidationError:
            raise InputError(
                f"This release cannot read the settings of run {self.run_id}. Make a new run with"
                " `posydon run` or `posydon plan`, or name another with --run."
            ) from None


@dataclass(frozen=True)
class Study:
    """Backtests of one case that can be compared: each strategy on the same seeds and the same days.

    Attributes:
        runs: One for each strategy and seed, in the strategies' usual order.
        lead: The run among them whose strategy is the baseline, and whose seed is drawn through time.
        days: How many days they have in common.
        left_out: The case's other runs, which lack a counterpart, some of those days or the same feeds.
    """

    runs: list[StoredRun]
    lead: StoredRun
    days: int
    left_out: list[StoredRun]

    @property
    def strategies(self) -> list[str]:
        """The strategies compared."""
        return list(dict.fromkeys(run.strategy for run in self.runs))

    @property
    def seeds(self) -> int:
        """How many seeds each strategy has."""
        return len(self.runs) // len(self.strategies)

    @property
    def run_ids(self) -> list[str]:
        """The runs' ids."""
        return [run.run_id for run in self.runs]

    @property
    def last_date(self) -> date:
        """The last day in common."""
        return self.lead.start_date + timedelta(days=self.days - 1)


@dataclass(frozen=True)
class Selection:
    """The run whose last plan is shown, and the backtests, if there are any."""

    planned: StoredRun
    study: Study | None


def select_runs(db: Database, settings: Settings, run_id: str | None = None) -> Selection:
    """Pick the named run, else the latest live plan, else the backtest closest to the present settings."""
    rows = db.query("report_runs").rename({"settings": "settings_json"})
    runs = [StoredRun(*row) for row in rows.select(field.name for field in fields(StoredRun)).iter_rows()]
    if not runs:
        raise InputError(
            "There is nothing to report yet. Make a backtest with `posydon run` or `posydon compare`,"
            " or a live plan with `posydon plan`."
        )
    named = next((run for run in runs if run.run_id == run_id), None)
    if run_id is not None and named is None:
        raise InputError(
            f'There is no run {run_id!r}. List them with `posydon sql "SELECT run_id FROM runs"`.'
        )
    if named and named.is_simulated:
        case = _with_present_staleness(db, [run for run in runs if _shares_case(run, named)])
        named = next(run for run in case if run.run_id == run_id)
        return Selection(named, largest_study(case, named, is_required=True))
    study = _default_study(db, settings, [run for run in runs if run.is_simulated])
    live = [run for run in runs if not run.is_simulated]
    if study and not live:
        return Selection(study.lead, study)
    return Selection(named or max(live, key=lambda run: (run.last_date, run.revision)), study)


def largest_study(case: list[StoredRun], wanted: StoredRun, is_required: bool = False) -> Study:
    """Return the block of strategies, seeds and days that holds the most run days.

    One short or lone run therefore never shrinks a long comparison. Two strategies always beat one.

    Args:
        case: The runs of one case, oldest first.
        wanted: Only runs on the same feeds as this one count. It leads the study if it is in it.
        is_required: Whether it must be in it.
    """
    pool = {(run.strategy, run.seed): run for run in case if run.stale_from == wanted.stale_from}
    pool[wanted.strategy, wanted.seed] = wanted
    blocks = []
    for days in sorted({run.days for run in pool.values()}):
        seeds_of: dict[str, set[int]] = defaultdict(set)
        for run in pool.values():
            if run.days >= days:
                seeds_of[run.strategy].add(run.seed)
        names = [name for name in STRATEGY_NAMES if name in seeds_of]
        for chosen in (group for size in range(len(names)) for group in combinations(names, size + 1)):
            seeds = set.intersection(*(seeds_of[name] for name in chosen))
            has_wanted = wanted.strategy in chosen and wanted.seed in seeds
            if seeds and (has_wanted or not is_required):
                rank = (len(chosen) > 1, len(chosen) * len(seeds) * days, has_wanted)
                blocks.append((rank, chosen, sorted(seeds), days))
    _, chosen, common_seeds, days = max(blocks, key=lambda block: block[0])
    runs = [pool[name, seed] for name in chosen for seed in common_seeds]
    lead = max(runs, key=lambda run: (run.strategy == wanted.strategy, run.seed == wanted.seed))
    shown = {run.run_id for run in runs}
    return Study(runs, lead, days, [run for run in case if run.run_id not in shown])


def _default_study(db: Database, settings: Settings, backtests: list[StoredRun]) -> Study | None:
    if not backtests:
        return None
    present = _present_case(db, settings)
    newest = max(reversed(backtests), key=lambda run: (run.stale_from is None, run.case_id == present))
    case = _with_present_staleness(db, [run for run in backtests if _shares_case(run, newest)])
    planning = settings.planning

    def closeness(run: StoredRun) -> tuple[bool, bool, int, bool, int]:
        is_strategy, is_seed = run.strategy == planning.strategy, run.seed == planning.seed
        return run.stale_from is None, is_strategy, run.revision, is_seed, -run.seed

    return largest_study(case, max(case, key=closeness))


def _shares_case(run: StoredRun, backtest: StoredRun) -> bool:
    return run.is_simulated and run.case_id == backtest.case_id


def _present_case(db: Database, settings: Settings) -> str | None:
    with suppress(InputError):
        pinned = settings.updated("backtest", start=first_day(db, settings))
        return case_id(pinned, TurbineModel.from_settings(settings))
    return None


def _with_present_staleness(db: Database, case: list[StoredRun]) -> list[StoredRun]:
    """Check the runs against the feeds, since ``runs.stale_from`` is only set when a run is repeated."""
    settings = case[-1].settings
    unused_model = TurbineModel(settings.turbine, settings.site, settings.wear.exponent)
    backtest = Backtest(settings, unused_model, load_archive(db), case[-1].start_date)
    stale_from: dict[str, date] = {}
    days = db.query("report_day_digests", case_id=case[-1].case_id)
    for strategy, plan_date, digest, run_ids in days.iter_rows():
        if not backtest.variant(strategy, case[-1].seed).rests_on(plan_date, digest):
            stale_from = dict.fromkeys(run_ids, plan_date) | stale_from
    return [replace(run, stale_from=run.stale_from or stale_from.get(run.run_id)) for run in case]
