"""Making and storing a live day's plan."""

import hashlib
import math
from dataclasses import astuple
from datetime import date, datetime, timedelta

import numpy as np
import polars as pl

from posydon_pipelines.clock import utc_now
from posydon_pipelines.errors import InputError, MissingDataError
from posydon_pipelines.forecasts import Archive
from posydon_pipelines.limits import MAX_TURBINE_SCENARIOS, MAX_TURBINES
from posydon_pipelines.live.fleet import live_fleet
from posydon_pipelines.live.handout import Handout
from posydon_pipelines.live.overrides import restrictions_on
from posydon_pipelines.live.records import FarmRecords
from posydon_pipelines.planning.plan_rows import plan_rows, weather_rows
from posydon_pipelines.planning.planner import plan_day
from posydon_pipelines.planning.records import Run, case_id, dated, store
from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.planning.strategies import STRATEGIES
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import TurbineModel
from posydon_pipelines.warehouse import Database
from posydon_pipelines.workspace import Workspace
from posydon_solver import Day


def publish_plan(
    workspace: Workspace, plan_date: date | None = None, as_of_utc: datetime | None = None
) -> Handout:
    """Plan a day of the live farm, publish it and write it as CSV.

    Args:
        workspace: The farm.
        plan_date: The day; today by default.
        as_of_utc: Only what was known at this naive UTC time is used. By default it is now or, for a day
            that is over, that day's start.
    """
    site, now_utc = workspace.settings.site, utc_now()
    plan_date = plan_date or site.day_at(now_utc)
    as_of_utc = as_of_utc or (site.day_start_utc(plan_date) if plan_date < site.day_at(now_utc) else now_utc)
    if site.day_at(as_of_utc) > plan_date:
        raise InputError(f"--as-of {as_of_utc} UTC is after {plan_date}; a day is planned before it ends.")
    with workspace.session() as db:
        run_id = _store_plan(db, workspace.settings, plan_date, as_of_utc)
        handout = Handout.load(db, run_id, plan_date, site.timezone)
        handout.write_csv(workspace.plans)
    return handout


def publish_plans(workspace: Workspace, dates: list[date]) -> Handout:
    """Plan days in order and return the last. A refused day holds up no later one.

    Raises:
        MissingDataError: After the rest are published, naming each day that was refused.
    """
    handouts, refusals = [], []
    for plan_date in dates:
        try:
            handouts.append(publish_plan(workspace, plan_date))
        except MissingDataError as error:
            refusals.append(str(error))
    if refusals:
        raise MissingDataError("\n".join(dict.fromkeys(refusals)))
    return handouts[-1]


def first_unplanned_day(db: Database, settings: Settings, today: date) -> date:
    """Return where catching up starts: after the last day planned, within ``live.catch_up_days``."""
    last_planned: date = db.value("last_live_date", before=today) or today
    return min(
        max(last_planned + timedelta(days=1), today - timedelta(days=settings.live.catch_up_days)), today
    )


def stored_live_day(db: Database, settings: Settings, plan_date: date) -> Day:
    """Rebuild the day behind a date's latest plan, if its inputs are still as they were."""
    for _, as_of_utc, digest in db.query("live_revisions", plan_date=plan_date).tail(1).iter_rows():
        situation = live_situation(db, settings, plan_date, as_of_utc)
        if _inputs_digest(situation) == digest:
            return STRATEGIES[settings.planning.strategy].view(situation)
    raise InputError(
        f"{plan_date} has no live plan on these data and settings. Use `posydon plan --date {plan_date}`."
    )


def live_situation(db: Database, settings: Settings, plan_date: date, as_of_utc: datetime) -> Situation:
    """Gather what was known at a moment about the farm and the day."""
    if settings.planning.strategy == "foresight":
        raise InputError("planning.strategy foresight needs the future; choose another for a live farm.")
    records = FarmRecords.known_at(db, as_of_utc)
    if records.turbines.height > min(MAX_TURBINES, MAX_TURBINE_SCENARIOS // settings.planning.scenarios):
        raise InputError(
            f"{records.turbines.height} turbines are too many: at most {MAX_TURBINES:,}, and at most"
            f" {MAX_TURBINE_SCENARIOS:,} when multiplied by planning.scenarios."
        )
    observed = db.query("observations").filter(pl.col("time_utc") <= as_of_utc - timedelta(hours=1))
    archive = Archive(observed, db.query("forecasts"), db.query("prices"))
    knowledge = archive.known_on(plan_date, settings, as_of_utc)
    model, start_utc = TurbineModel.from_settings(settings), settings.site.day_start_utc(plan_date)
    fleet = live_fleet(records, archive, model, settings, start_utc)
    restrictions = restrictions_on(plan_date, records.overrides, fleet, settings)
    hours_passed = math.ceil((as_of_utc - start_utc) / timedelta(hours=1))
    if hours_passed >= settings.access.last_light_hour:
        restrictions.crews[0] = 0
    earliest_start_hour = max(hours_passed, settings.access.first_light_hour)
    return Situation(plan_date, settings, model, knowledge, fleet, restrictions, earliest_start_hour)


def _store_plan(db: Database, settings: Settings, plan_date: date, as_of_utc: datetime) -> str:
    """Plan a day and return the plan's ``run_id``.

    Newer data or settings give a new revision beside the earlier ones; otherwise the latest stands.
    """
    situation = live_situation(db, settings, plan_date, as_of_utc)
    digest = _inputs_digest(situation)
    earlier = db.query("live_revisions", plan_date=plan_date)
    if earlier.height and earlier["inputs_digest"][-1] == digest:
        return str(earlier["run_id"][-1])
    case = case_id(settings, situation.model)
    run = Run(settings, case, earlier.height + 1, len(situation.fleet.names), plan_date, as_of_utc)
    rows = plan_rows(plan_day(situation), situation.fleet.failed, digest)
    store(db, run, dated(rows | {"plan_weather": weather_rows(situation)}, plan_date))
    return run.run_id


def _inputs_digest(situation: Situation) -> str:
    planning, case = situation.settings.planning, case_id(situation.settings, situation.model)
    state = [astuple(part) for part in (situation.fleet, situation.restrictions) if part is not None]
    inputs = [
        case,
        planning.strategy,
        planning.seed,
        situation.knowledge.digest,
        situation.earliest_start_hour,
    ]
    with np.printoptions(threshold=MAX_TURBINES, floatmode="unique"):
        return hashlib.blake2b(repr([inputs, state]).encode(), digest_size=8).hexdigest()
