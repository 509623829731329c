from datetime import datetime

import pytest

from posydon_pipelines.errors import InputError
from tests.feeds.samples import BUOY_TABLE, NDBC, NYSERDA, PAPER_WEATHER, parse, values

NO_SHEAR = {"feeds": {"shear_exponent": 0}}
OLD_COLUMNS = "WD WSPD GST WVHT DPD APD MWD BAR ATMP WTMP DEWP VIS"
OLD_VALUES = "99 5.0 6.0 .5 7.0 5.0 999 999.0 5.0 6.0 1.0 99.0"
ERAS = {
    1998: f"YY MM DD hh {OLD_COLUMNS}\n98 03 15 07 {OLD_VALUES}\n",
    1999: f"YYYY MM DD hh {OLD_COLUMNS}\n1999 03 15 07 {OLD_VALUES}  \n\n",
    2000: f"YYYY MM DD hh {OLD_COLUMNS} TIDE\n2000 03 15 07 {OLD_VALUES}\n",
    2005: f"YYYY MM DD hh mm {OLD_COLUMNS} TIDE\n2005 03 15 07 50 {OLD_VALUES} 99.00\n",
    2024: "#YY MM DD hh mm WDIR WSPD WVHT PTDY TIDE\n#yr mo dy hr mn degT m/s m hPa ft\n"
    "2024 03 15 07 50 MM 5.0 MM +0.1 MM\n2024 03 15 07 40 MM MM 0.5 -0.1 MM\n",
}


def test_ndbc_is_averaged_by_hour_and_lifted_to_the_hub(tmp_path):
    contents = parse(tmp_path, NDBC, feeds={"ndbc_anemometer_m": 4, "shear_exponent": 0.5})
    assert contents.tables["observations"].rows() == [
        (datetime(2024, 3, 15, 0), 25.0, 1.5),
        (datetime(2024, 3, 15, 1), None, None),
    ]


@pytest.mark.parametrize("years", [*([year] for year in ERAS), list(ERAS)], ids=str)
def test_ndbc_of_every_era_alone_and_joined(tmp_path, years):
    contents = parse(tmp_path, "".join(ERAS[year] for year in years), **NO_SHEAR)
    assert contents.tables["observations"].rows() == [(datetime(year, 3, 15, 7), 5.0, 0.5) for year in years]


def test_ndbc_units_are_read_and_a_repeated_time_counts_once(tmp_path):
    repeated = NDBC + NDBC.splitlines()[3]
    contents = parse(tmp_path, repeated.replace("m/s  m/s     m", "kts kts ft"), **NO_SHEAR)
    assert contents.tables["observations"].row(0)[1:] == pytest.approx((5 * 1852 / 3600, 1.5 * 0.3048))
    assert "1 repeated time merged" in contents.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NDBC[:-40], "row 5.*header's 18 fields"),
        (NDBC.replace("03 15 01", "02 30 01"), "row 5.*valid date"),
        (NDBC.replace("1.50", "1.5x"), "row 4.*WVHT.*not a number"),
    ],
)
def test_a_damaged_ndbc_line_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        parse(tmp_path, text)


def test_nyserda_takes_the_hub_level_or_else_the_nearest(tmp_path):
    contents = parse(tmp_path, NYSERDA)
    assert contents.tables["observations"].rows() == [
        (datetime(2020, 1, 2, 0), 8.5, 1.5),
        (datetime(2020, 1, 2, 1), pytest.approx(7 * (100 / 80) ** 0.11), 2.5),
    ]
    assert "1 non-numeric cell set to NULL" in contents.notes


def test_impossible_values_become_null_and_are_counted(tmp_path):
    contents = parse(tmp_path, BUOY_TABLE.replace("8.5", "-999").replace("1.25", "99"))
    assert (values(contents, "wind_speed_ms"), values(contents, "wave_height_m")) == (
        [None, 9.5],
        [None, None],
    )
    assert "2 impossible values set to NULL" in contents.notes


@pytest.mark.parametrize(
    ("headings", "feeds", "wind_ms", "wave_m"),
    [
        ("datetime,windspeed,waveheight", {}, 36, 2),
        ("Time,Wind speed (km/h),Hs [ft]", {}, 10, 0.6096),
        ("timestamp,ws_25m_kmh,wave_height_cm", {}, 20, 0.02),
        ("timestamp,ws_kmh (km/h),hs_ft (ft)", {}, 10, 0.6096),
        ("time,wind,hm0", {"wind_height_m": 25}, 72, 2),
        ("Zeit,Böen,See", {"time_column": "zeit", "wind_column": "Böen", "wave_column": "See"}, 36, 2),
        ("time,Anemo 25m (km/h),Hs", {"wind_column": "Anemo 25m"}, 20, 2),
        ("time,Anemo_25m_kmh,Hs", {"wind_column": "Anemo_25m_kmh"}, 20, 2),
    ],
)
def test_own_tables_state_units_and_heights_in_their_headings(tmp_path, headings, feeds, wind_ms, wave_m):
    contents = parse(
        tmp_path, f"{headings}\n2024-03-15T00:00Z,36,2\n", feeds={"shear_exponent": 0.5, **feeds}
    )
    assert contents.tables["observations"].row(0)[1:] == pytest.approx((wind_ms, wave_m))


def test_a_misspelled_column_map_does_not_load_half_a_table(tmp_path):
    with pytest.raises(InputError, match=r"feeds\.wind_column is 'Bö'"):
        parse(tmp_path, "time_utc,Böen,Hs\n2024-03-15,5,1\n", feeds={"wind_column": "Bö"})


def test_the_papers_weather_is_observations_and_undated_forecasts(tmp_path):
    tables = parse(tmp_path, PAPER_WEATHER).tables
    assert tables["observations"].rows() == [(datetime(2018, 3, 13, 2), 8.5, 1.5)]
    assert tables["forecasts"].rows() == [(None, datetime(2018, 3, 13, 2), 9.5, 2.5)]


@pytest.mark.parametrize("text", ["# Sources\n\n| File | Time |\n| a | b |\n", '{"a": 1}', "<html></html>"])
def test_a_stray_file_is_not_recognised(tmp_path, text):
    with pytest.raises(InputError, match="not in a recognised format"):
        parse(tmp_path, text)
