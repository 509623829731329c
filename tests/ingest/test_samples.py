"""Real files, and facts about them that were established without this code."""

from datetime import datetime

import pytest
from pytest import approx

from posydon_pipelines.errors import InputError
from posydon_pipelines.ingest import ingest_files
from posydon_pipelines.settings import Settings

SPAN = "count(*), min(time_utc)::TEXT, max(time_utc)::TEXT"
LIFT = (100 / 4.1) ** 0.11


def at(column, time):
    return f"max({column}) FILTER (time_utc = '{time}')"


def peak(column):
    return f"max({column}), arg_max(time_utc, {column})::TEXT"


def hours(count, first, last):
    return count, f"{first}:00:00", f"{last}:00:00"


FACTS = {
    "feeds/ndbc-historical": (f"{SPAN} FROM observations", hours(8760, "2025-01-01 00", "2025-12-31 23")),
    "feeds/ndbc-realtime2": (
        f"{SPAN}, countif(wind_speed_ms IS NULL), count(wave_height_m), {at('wind_speed_ms', '2018-09-25')},"
        f" {at('wave_height_m', '2018-09-25')} FROM observations",
        (*hours(1099, "2018-08-10 00", "2018-09-25 00"), 295, 1099, approx(12 * LIFT), 2.2),
    ),
    "feeds/ndbc-legacy": (
        f"{SPAN}, count(wind_speed_ms), count(wave_height_m), {peak('wave_height_m')} FROM observations",
        (*hours(8760, "2003-01-01 00", "2003-12-31 23"), 8760 - 19, 8760 - 61, 9.25, "2003-11-23 10:00:00"),
    ),
    "feeds/pjm-csv": (f"{SPAN} FROM prices", hours(8737, "2025-01-01 05", "2025-12-31 05")),
    "feeds/pjm-json": (f"{SPAN} FROM prices", hours(1, "2024-02-20 05", "2024-02-20 05")),
    "feeds/epftoolbox": (
        f"{SPAN}, countif(price_usd_mwh < 0), arg_max(time_utc, price_usd_mwh)::TEXT FROM prices",
        (*hours(26280, "2013-01-01 00", "2015-12-31 23"), 17, "2014-01-28 18:00:00"),
    ),
    "feeds/open-meteo-forecast-json": (
        f"{SPAN}, {peak('wind_speed_ms')}, max(issued_utc) FROM forecasts",
        (*hours(96, "2024-04-10 00", "2024-04-13 23"), 15.4, "2024-04-12 02:00:00", datetime(2024, 4, 10)),
    ),
    "feeds/open-meteo-forecast-csv": (
        f"{SPAN}, 3.6 * {at('wind_speed_ms', '2024-11-14')} FROM forecasts",
        (*hours(24, "2024-11-14 00", "2024-11-14 23"), approx(19.6 + 0.5503 * (24.9 - 19.6), abs=1e-3)),
    ),
    "feeds/open-meteo-marine-json": (
        f"{SPAN}, {at('wave_height_m', '2026-10-03 12:00')}, max(wave_height_m) FROM forecasts",
        (*hours(168, "2026-10-03 04", "2026-10-10 03"), approx(1.903 * 0.3048), approx(2.756 * 0.3048)),
    ),
    "feeds/open-meteo-marine-csv": (
        f"{SPAN}, arg_min(wave_height_m, time_utc), arg_max(wave_height_m, time_utc) FROM forecasts",
        (*hours(168, "2025-09-18 00", "2025-09-24 23"), 0.46, 0.2),
    ),
    "feeds/gfswave-bulletin": (
        f"{SPAN}, {at('wave_height_m', '2021-05-01')}, {peak('wave_height_m')} FROM forecasts",
        (*hours(385, "2021-04-28 18", "2021-05-14 18"), 2.76, 3.06, "2021-05-01 05:00:00"),
    ),
    "feeds/wind-wave-hourly": (
        f"{SPAN}, round(avg(wind_speed_ms), 4), round(avg(wave_height_m), 4) FROM observations",
        (*hours(26304, "2002-01-01 00", "2004-12-31 23"), 9.2825, 0.7925),
    ),
    "ny-bight": (
        f"{SPAN}, round(avg(o.wind_speed_ms), 3), round(avg(o.wind_speed_ms - f.wind_speed_ms), 2),"
        " round(avg(price_usd_mwh - forecast_usd_mwh), 2), count(issued_utc)"
        " FROM observations o JOIN forecasts f USING (time_utc) JOIN prices USING (time_utc)",
        (*hours(6288, "2019-08-12 00", "2020-04-29 23"), 10.246, 0.81, 0.72, 0),
    ),
}
SETTINGS = {
    "feeds/pjm-json": {"prices": {"node": 3}},
    "feeds/wind-wave-hourly": {"files": {"timezone": "UTC"}},
    "ny-bight": {"prices": {"shift_days": 730}},
}


@pytest.fixture
def load_sample(load, reference_data):
    def load_sample(folder):
        paths = [path for path in (reference_data / folder).iterdir() if path.suffix != ".md"]
        return ingest_files(load.db, paths, Settings(**SETTINGS.get(folder, {})))

    return load_sample


@pytest.mark.parametrize("folder", FACTS)
def test_a_sample_yields_its_facts(load, load_sample, folder):
    load_sample(folder)
    query, facts = FACTS[folder]
    assert load.sql(f"SELECT {query}") == [facts]


def test_pjms_year_matches_its_file_hour_by_hour(load, load_sample, reference_data):
    load_sample("feeds/pjm-csv")
    lines = (reference_data / "feeds/pjm-csv/da_hrl_lmps.csv").read_text().splitlines()[1:]
    cells = [line.split(",") for line in lines]
    expected = [(datetime.strptime(row[0], "%m/%d/%Y %I:%M:%S %p"), float(row[9]), None) for row in cells]
    assert load.db.query("prices").rows() == expected


def test_the_previous_runs_sample_has_no_wind(load_sample):
    with pytest.raises(InputError, match="previous-runs reply of 3 hours with no wind"):
        load_sample("feeds/open-meteo-previous-runs")
