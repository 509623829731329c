from datetime import date, datetime

import pytest

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.templates import operator_templates
from tests.feeds.samples import OVERRIDES, READINGS, TURBINES, WORK_LOG, YAW

TEMPLATES = operator_templates()


def rows(load, table):
    return load.db.query(table).drop("file_id").rows()


def test_all_tables_load_in_one_call_with_the_turbines_last(load):
    load(READINGS, WORK_LOG, YAW, OVERRIDES, TURBINES)
    assert rows(load, "turbines") == [
        (0, "B", datetime(2024, 1, 15), None),
        (1, "007", datetime(2024, 2, 15, 6, 30), 8),
    ]
    assert rows(load, "condition_readings") == [
        ("B", datetime(2024, 3, 14), 0.5, None),
        ("007", datetime(2024, 3, 15, 6, 30, 15), 0.12345678901234566, None),
    ]
    assert [row[2:] for row in rows(load, "work_log")] == [("started", None), ("paused", 2.5)]
    assert [(time.hour, yaw) for _, time, yaw in rows(load, "actual_yaw")] == [(0, -5), (1, None)]
    assert rows(load, "overrides") == [
        (date(2024, 3, 15), "no_vessel", None, None, date(2024, 3, 17)),
        (date(2024, 3, 18), "pin", "007", None, None),
    ]


def test_templates_load_as_nothing(load):
    load(TURBINES)
    before = load.everything()
    assert not any(report.changed for report in load(*TEMPLATES.values()))
    assert load.everything() == before


def test_a_corrected_reading_stays_corrected(load):
    load(TURBINES, READINGS)
    (report,) = load("turbine,time,value\nB,2024-03-13T19:00-05:00,0.25\n", name="fix")
    load(READINGS)
    assert report.replaced == 1
    assert load.column("condition_readings", "signal")[0] == 0.25


def test_a_log_read_in_the_wrong_zone_moves_when_read_again(load):
    log = WORK_LOG.replace("time_utc", "time")
    load(TURBINES, log, files={"timezone": "UTC"})
    load(log, files={"timezone": "America/New_York"})
    assert [time.hour for time in load.column("work_log", "time_utc")] == [12, 16]


def test_replace_withdraws_a_mistyped_event(load):
    load(TURBINES)
    load(WORK_LOG, name="log.csv")
    corrected = WORK_LOG.replace("12:00", "11:00")
    load(corrected, name="log.csv")
    assert [time.hour for time in load.column("work_log", "time_utc")] == [8, 11, 12]
    load(corrected, name="log.csv", replace=True)
    assert [time.hour for time in load.column("work_log", "time_utc")] == [8, 11]


def test_a_new_list_replaces_the_old_and_the_old_file_restores_it(load):
    load(TURBINES, READINGS)
    (report,) = load("turbine,in_service_utc\nB,2024-01-15\n", name="shorter")
    assert load.column("turbines", "turbine") == ["B"]
    assert "records are kept: 007" in report.summary
    assert [load(TURBINES)[0].changed for _ in range(2)] == [True, False]
    assert load.column("turbines", "turbine") == ["B", "007"]


def test_the_last_override_can_be_withdrawn_but_not_by_a_template_beside_it(load):
    load(TURBINES, OVERRIDES, TEMPLATES["overrides.csv"])
    assert len(rows(load, "overrides")) == 2
    assert load(TEMPLATES["overrides.csv"])[0].replaced == 2
    assert rows(load, "overrides") == []
    load(OVERRIDES)
    assert len(rows(load, "overrides")) == 2


def test_names_stay_text(load):
    names = ["=1+1", "Total", "NA", "x'); DROP TABLE turbines; --", "<b>", "1e3", "# 4"]
    load("turbine,in_service_utc\n" + "".join(f"{name},2024-01-15\n" for name in names))
    assert load.column("turbines", "turbine") == names


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (READINGS.replace("007", "7"), r"row 2: the turbine '7' .*is it '007'"),
        (READINGS.replace("signal", "level"), "condition_readings needs turbine, time_utc, signal"),
        (READINGS + "B,2024-03-14 00:00,0.6\n", "rows 3 and 4"),
        (WORK_LOG.replace("paused", "lunch"), "row 3.*'lunch' is unknown"),
        (YAW.replace("-5", "270"), "row 2.*above 45"),
        (TURBINES.replace(",8", ",2.5"), "row 3.*whole number"),
        (TURBINES + "B,2024-01-16,\n", "turbine B"),
        (OVERRIDES.replace("pin,007", "pin,"), "row 3.*needs a value in the column 'turbine'"),
        (OVERRIDES.replace("pin,007", "crews,"), "row 3.*needs a value in the column 'crews'"),
        (OVERRIDES.replace("vessel,", "vessel,B"), "row 2.*takes no turbine"),
        (OVERRIDES.replace("03-17", "03-14"), "row 2.*before the row's date"),
        ("turbine,in_service_utc\n" + "".join(f"T{n},2024-01-15\n" for n in range(2001)), "limit of 2,000"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_bad_row_is_named(load, text, message):
    load(TURBINES)
    with pytest.raises(InputError, match=message):
        load(text)
