"""How one load relates to earlier ones."""

import gzip
from datetime import datetime, timedelta, timezone

import pytest

from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.synthetic import synthetic_feeds
from posydon_pipelines.ingest import ingest_synthetic
from tests.feeds.samples import BUOY_TABLE, NDBC, PAPER_PRICES, PAPER_WEATHER, PJM_CSV, TURBINES, open_meteo

CORRECTION = "time_utc,wind_speed_ms,wave_height_m\n2024-03-15 00:00,7.5,\n"
MIDNIGHT = datetime(2024, 3, 15)
WIND = open_meteo(wind_speed_100m=[5])


def test_a_correction_replaces_only_its_values_and_each_is_traceable(load):
    load(BUOY_TABLE, name="first.csv")
    (report,) = load(CORRECTION, name="second.csv")
    assert report.replaced == 1
    assert "1 replaced" in report.summary
    assert load.sql(
        "SELECT wind_speed_ms, wind.name, wave_height_m, wave.name FROM observations"
        " JOIN ingested_files wind ON wind.file_id = wind_file_id"
        " LEFT JOIN ingested_files wave ON wave.file_id = wave_file_id ORDER BY time_utc"
    ) == [(7.5, "second.csv", 1.25, "first.csv"), (9.5, "first.csv", None, None)]


def test_loading_again_changes_nothing_even_renamed_packed_or_after_a_correction(load):
    load(BUOY_TABLE, CORRECTION, PAPER_WEATHER, WIND)
    before = load.everything()
    reports = load(gzip.compress(BUOY_TABLE.encode()), BUOY_TABLE, PAPER_WEATHER, WIND, name="copy")
    assert not any(report.changed for report in reports)
    assert load.everything() == before


def test_undated_forecasts_are_corrected_too(load):
    load(PAPER_WEATHER, PAPER_WEATHER.replace("9.5", "3.5"))
    assert load.column("forecasts", "wind_speed_ms") == [3.5]


def test_another_shift_takes_the_files_rows_out_and_uncovers_what_they_hid(load):
    load(PAPER_PRICES.replace("20.5", "11.5"), name="other")
    load(PAPER_PRICES)
    load(PAPER_PRICES, prices={"shift_days": 1})
    assert load.sql("SELECT day(time_utc), price_usd_mwh FROM prices") == [(13, 11.5), (14, 20.5)]


def test_another_node_or_height_replaces_the_earlier_load(load):
    load(PJM_CSV, NDBC, prices={"node": "NORTH"})
    reports = load(PJM_CSV, NDBC, prices={"node": "SOUTH"}, feeds={"ndbc_anemometer_m": 100})
    assert [report.replaced for report in reports] == [2, 1]
    assert load.column("prices", "price_usd_mwh") == [40.5]
    assert load.column("observations", "wind_speed_ms") == [5, None]


def test_wind_and_waves_join_in_one_issue_and_every_issue_is_kept(load):
    reports = load(open_meteo(wave_height=[2]), WIND, issued=MIDNIGHT - timedelta(hours=6))
    load(open_meteo(wind_speed_100m=[6]), name="newer")
    assert [report.replaced for report in reports] == [0, 0]
    assert load.db.query("forecasts").rows() == [
        (datetime(2024, 3, 14, 18), MIDNIGHT, 5, 2),
        (MIDNIGHT, MIDNIGHT, 6, None),
    ]


@pytest.mark.parametrize(
    ("name", "given", "issued", "basis"),
    [
        ("run_2024-03-14T0630Z.json", None, datetime(2024, 3, 14, 6, 30), "from its name"),
        ("gfs.2024031412.json", None, datetime(2024, 3, 14, 12), "from its name"),
        ("2024-03-14_2024-03-20.json", None, MIDNIGHT, "its first hour"),
        ("2024-03-14_100m.json", None, MIDNIGHT, "its first hour"),
        ("2024-03-14_10m.json", None, MIDNIGHT, "its first hour"),
        (
            "2024-03-14T06.json",
            datetime(2024, 3, 15, 2, tzinfo=timezone(timedelta(hours=2))),
            MIDNIGHT,
            "as given",
        ),
    ],
)
def test_the_issue_time_and_how_it_is_known(load, name, given, issued, basis):
    (report,) = load(WIND, name=name, issued=given)
    assert load.column("forecasts", "issued_utc") == [issued]
    assert basis in report.summary


def test_a_given_issue_time_corrects_an_assumed_one_and_is_remembered(load):
    load(WIND)
    load(WIND, issued=datetime(2024, 3, 14))
    load(WIND)
    assert load.column("forecasts", "issued_utc") == [datetime(2024, 3, 14)]


def test_one_bad_file_loads_nothing(load):
    before = load.everything()
    for bad in ("# Notes", "turbine,time_utc,signal\nC,2024-03-15,1\n"):
        with pytest.raises(InputError, match="file2"):
            load(BUOY_TABLE, TURBINES, bad)
        assert load.everything() == before


def test_a_synthetic_series_is_labelled_and_extended_but_never_shortened(load):
    assert not load.db.value("has_synthetic_feeds")
    for hours in (24, 72, 48):
        ingest_synthetic(load.db, *synthetic_feeds(MIDNIGHT, hours, seed=0))
    assert load.db.value("has_synthetic_feeds")
    for table, rows in zip(
        ("observations", "forecasts", "prices"), synthetic_feeds(MIDNIGHT, 72, 0), strict=True
    ):
        assert load.db.query(table).select(rows.columns).equals(rows)


def test_measured_feeds_cannot_join_synthetic_ones_but_the_operators_tables_can(load):
    ingest_synthetic(load.db, *synthetic_feeds(MIDNIGHT, 24, seed=0))
    with pytest.raises(InputError, match="synthetic"):
        load(NDBC)
    assert load(TURBINES)[0].changed


def test_synthetic_feeds_cannot_join_measured_ones(load):
    load(PAPER_PRICES)
    with pytest.raises(InputError, match="measured"):
        ingest_synthetic(load.db, *synthetic_feeds(MIDNIGHT, 24, seed=0))
