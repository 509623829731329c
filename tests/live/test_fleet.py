"""The wind blows a steady 12 m/s from 1 March; the plan is for 11 March."""

from datetime import date, datetime

import numpy as np
import polars as pl
import pytest

from posydon_pipelines.errors import InputError, MissingDataError
from posydon_pipelines.live.day_plan import live_situation, publish_plan
from posydon_pipelines.scaffold import create_workspace
from posydon_solver import NONE
from tests.farms import posydon, sql

DAY, MIDNIGHT = date(2025, 3, 11), datetime(2025, 3, 11, 5)
TURBINES = "turbine,in_service_utc,work_hours\nA,2025-03-01 05:00,5\nB,2025-03-01 05:00,\n"


@pytest.fixture
def farm(tmp_path):
    workspace = create_workspace(tmp_path, overrides=["planning.scenarios=4", "planning.outlook_days=3"])
    hours = pl.DataFrame(
        {"time_utc": pl.datetime_range(datetime(2025, 3, 1), datetime(2025, 3, 17), "1h", eager=True)}
    )
    weather = hours.with_columns(wind_speed_ms=12.0, wave_height_m=0.5)
    add(
        workspace,
        buoy=weather.write_csv(),
        forecast=weather.with_columns(issued_utc=pl.col("time_utc").min().dt.offset_by("10d")).write_csv(),
        prices=hours.with_columns(price_usd_mwh=50.0).write_csv(),
        turbines=TURBINES,
    )
    return workspace


def add(workspace, **files):
    for name, text in files.items():
        (workspace.root / f"{name}.csv").write_text(text)
    reply = posydon("ingest", workspace, *(workspace.root / f"{name}.csv" for name in files))
    assert reply.code == 0, reply.err


def situation(workspace, as_of=MIDNIGHT):
    with workspace.session() as db:
        return live_situation(db, workspace.settings, DAY, as_of)


def wear(known, yaw_deg=0.0):
    return float(known.model.wear(np.array(12.0), np.array(yaw_deg)))


def test_equivalent_age_follows_the_wind_and_the_recorded_yaw(farm):
    add(farm, yaw="turbine,time_utc,yaw_deg\nA,2025-03-02 00:00,parked\nA,2025-03-02 01:00,15\n")
    known = situation(farm)
    assert known.fleet.age_days.tolist() == [10, 10]
    assert known.fleet.equivalent_age_days == pytest.approx(
        [(238 * wear(known) + wear(known, 15)) / 24, 10 * wear(known)]
    )
    assert known.fleet.work_hours.tolist() == [5, 6]


def test_hours_before_the_buoys_record_wear_at_the_climates_mean(farm):
    add(farm, turbines="turbine,in_service_utc\nA,2025-02-09 00:00\n")
    known = situation(farm)
    assert known.fleet.equivalent_age_days == pytest.approx([20 + 245 / 24 * wear(known)], rel=1e-3)


def test_a_finished_repair_resets_the_posterior(farm):
    readings = "turbine,time_utc,signal\n" + "".join(f"{name},2025-03-05 05:00,0.9\n" for name in "AB")
    add(
        farm,
        readings=readings,
        log="turbine,time_utc,event\nA,2025-03-08 05:00,failed\nA,2025-03-09 17:00,finished\n",
    )
    known = situation(farm)
    assert known.fleet.age_days[0] == 1.5
    assert not known.fleet.failed[0]
    assert known.life.posterior.drift_mean[0] == pytest.approx(1 / 75)
    assert known.life.posterior.drift_mean[1] > 1.5 / 75


def test_an_unfinished_repair_keeps_its_turbine_stopped(farm):
    add(
        farm,
        log="turbine,time_utc,event,hours_left\nA,2025-03-09 17:00,started,\nA,2025-03-09 20:00,paused,2\n",
    )
    known = situation(farm)
    assert (known.fleet.in_repair.tolist(), known.fleet.work_hours[0]) == ([True, False], 2)
    assert known.fleet.equivalent_age_days[0] == pytest.approx(8.5 * wear(known))


def test_records_after_the_plans_time_are_not_used(farm):
    add(farm, log="turbine,time_utc,event\nA,2025-03-11 08:00,failed\n")
    assert not situation(farm).fleet.failed[0]
    assert situation(farm, datetime(2025, 3, 11, 9)).fleet.failed[0]


def test_old_and_alarming_readings_are_warned_of(farm):
    add(farm, readings="turbine,time_utc,signal\nA,2025-03-10 05:00,1.2\n")
    assert situation(farm).fleet.warnings == (
        "No condition reading for over 7 days: B.",
        "The last reading is at or past the threshold, but no failure is logged: A.",
    )


def test_overrides_become_restrictions(farm):
    add(
        farm,
        overrides="date,rule,turbine,crews,until\n2025-03-10,crews,,1,2025-03-12\n2025-03-12,no_vessel,,,\n"
        "2025-03-13,pin,B,,\n2025-03-10,pin,A,,\n2025-03-01,no_yaw,A,,2025-04-01\n2025-03-12,no_yaw,B,,\n",
    )
    rules = situation(farm).restrictions
    assert rules.crews.tolist() == [1, 0, 2, 2]
    assert rules.pinned_day.tolist() == [NONE, 2]
    assert rules.may_yaw.tolist() == [False, True]


@pytest.mark.parametrize("strategy", ["posydon", "hazard", "tbs"])
def test_a_plan_obeys_its_overrides(farm, strategy):
    farm = farm.with_overrides(f"planning.strategy={strategy}")
    add(farm, log="turbine,time_utc,event\nA,2025-03-10 08:00,failed\n")
    assert publish_plan(farm, DAY).tasks["turbine"].to_list() == ["A"]
    add(farm, overrides="date,rule,turbine\n2025-03-11,no_vessel,\n2025-03-13,pin,B\n2025-03-11,no_yaw,B\n")
    handout = publish_plan(farm, DAY)
    assert handout.tasks.is_empty()
    assert handout.outlook.filter(turbine="B")["probability"].to_list() == [0, 1, 0]
    assert set(handout.yaw.filter(turbine="B")["yaw_deg"]) == {0}
    assert set(handout.yaw.filter(turbine="A")["yaw_deg"]) == {None}


def test_a_planned_task_is_not_assumed_done(farm):
    add(farm, log="turbine,time_utc,event\nA,2025-03-10 08:00,failed\n")
    for day in (DAY, date(2025, 3, 12)):
        assert publish_plan(farm, day).tasks.select("turbine", "kind").rows() == [("A", "corrective")]


def test_no_task_starts_in_an_hour_that_has_passed(farm):
    add(farm, log="turbine,time_utc,event\nA,2025-03-10 08:00,failed\n")
    assert publish_plan(farm, DAY, datetime(2025, 3, 11, 14, 20)).tasks["start_utc"].item() == datetime(
        2025, 3, 11, 15
    )
    assert publish_plan(farm, DAY, datetime(2025, 3, 12, 2)).tasks.is_empty()


def test_planning_again_keeps_the_earlier_plan(farm):
    publish_plan(farm, DAY)
    publish_plan(farm, DAY)
    add(farm, log="turbine,time_utc,event\nA,2025-03-10 08:00,failed\n")
    publish_plan(farm, DAY)
    assert sql(farm, "SELECT revision, is_latest, tasks FROM live_plans").rows() == [
        (1, False, 0),
        (2, True, 1),
    ]
    assert len(list(farm.plans.glob("*-tasks.csv"))) == 2
    assert sql(farm, "FROM run_kpis").is_empty()
    assert posydon("export", farm, "live-day", farm.root / "day.json", "--date", DAY).code == 0


def test_the_plan_shows_summer_time_and_keeps_names_as_text(farm):
    name = "=cmd|' /C calc'!A0"
    add(
        farm,
        turbines=f"turbine,in_service_utc\n{name},2025-03-01\n",
        log=f"turbine,time_utc,event\n{name},2025-03-10,failed\n",
    )
    printed = posydon("plan", farm, "--date", DAY).out
    assert "Vessel: hire one" in printed
    assert f"07:00  1     {name}" in printed  # first light is 06:00 standard time
    written = (farm.plans / "live-2025-03-11-r1-tasks.csv").read_text(encoding="utf-8-sig")
    assert f"1,2025-03-11 07:00:00-04:00,'{name},2025-03-11 11:00:00" in written


def test_what_cannot_be_planned_is_refused_by_name(farm, tmp_path):
    with pytest.raises(MissingDataError, match=r"2025-03-15.*forecast is stale"):
        publish_plan(farm, date(2025, 3, 15))
    with pytest.raises(InputError, match="foresight needs the future"):
        publish_plan(farm.with_overrides("planning.strategy=foresight"), DAY)
    with pytest.raises(MissingDataError, match="no turbines"):
        publish_plan(create_workspace(tmp_path / "empty"), DAY)
