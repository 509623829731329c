from datetime import datetime

import pytest

from posydon_pipelines.errors import InputError
from tests.feeds.samples import BULLETIN, OPEN_METEO_CSV, open_meteo, parse, values

MIDNIGHT = datetime(2024, 3, 15)


@pytest.mark.parametrize(("unit", "wind_ms"), [("m/s", 36), ("km/h", 10), ("mp/h", 16.09344), ("kn", 18.52)])
def test_wind_units_come_from_the_reply(tmp_path, unit, wind_ms):
    contents = parse(tmp_path, open_meteo(unit, wind_speed_100m=[36, None]))
    assert values(contents, "wind_speed_ms") == [pytest.approx(wind_ms), None]


def test_wind_between_two_levels_follows_the_log_of_height(tmp_path):
    reply = open_meteo(wind_speed_10m=[1, 1], wind_speed_50m=[8, 8], wind_speed_200m=[12, None])
    assert values(parse(tmp_path, reply), "wind_speed_ms") == pytest.approx([10, 8 * 2**0.11])


def test_the_fixed_offset_applies_and_not_the_zone_or_to_unix_time(tmp_path):
    reply = open_meteo(wave_height=[1], utc_offset_seconds=-18000, timezone="America/New_York")
    assert values(parse(tmp_path, reply), "time_utc") == [datetime(2024, 3, 15, 5)]
    reply["hourly"]["time"] = [1710460800]
    assert values(parse(tmp_path, reply), "time_utc") == [MIDNIGHT]


@pytest.mark.parametrize("text", [OPEN_METEO_CSV, OPEN_METEO_CSV.replace(",", ";").replace(".", ",")])
def test_only_the_hourly_block_of_a_csv_is_read(tmp_path, text):
    first = datetime(2024, 3, 15, 5)
    assert parse(tmp_path, text).tables["forecasts"].rows() == [
        (first, first, 10, 1.5),
        (first, datetime(2024, 3, 15, 6), None, 2.5),
    ]


def test_of_several_locations_the_nearest_is_taken(tmp_path):
    as_json = [open_meteo(wave_height=[1], latitude=10.0), open_meteo(wave_height=[2])]
    as_csv = (
        "location_id,latitude,longitude,utc_offset_seconds\n0,10,-72,0\n1,40,-72,0\n\n"
        "location_id,time,wave_height (m)\n0,2024-03-15T00:00,1\n1,2024-03-15T00:00,2\n"
    )
    assert [values(parse(tmp_path, reply), "wave_height_m") for reply in (as_json, as_csv)] == [[2], [2]]


def test_of_several_models_the_first_with_values_is_taken(tmp_path):
    reply = open_meteo(wave_height_gwam=[None], wave_height_ewam=[1], wave_height_mfwam=[2])
    assert values(parse(tmp_path, reply), "wave_height_m") == [1]


def test_parts_of_the_sea_are_not_its_height(tmp_path):
    reply = open_meteo(wind_wave_height=[1], swell_wave_height=[2], wave_height=[3])
    assert values(parse(tmp_path, reply), "wave_height_m") == [3]


def test_previous_runs_are_issued_whole_days_earlier(tmp_path):
    reply = open_meteo(
        wind_speed_100m=[5], wind_speed_100m_previous_day1=[6], wind_speed_100m_previous_day3=[7]
    )
    assert parse(tmp_path, reply).tables["forecasts"].rows() == [
        (datetime(2024, 3, day), MIDNIGHT, wind_ms, None) for day, wind_ms in ((12, 7), (14, 6), (15, 5))
    ]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (open_meteo(wave_height=[0, 0, 0]), "on land"),
        (open_meteo("undefined", wave_height=[None]), "all missing"),
        (open_meteo("undefined", wave_height=[1]), "unknown unit"),
        (open_meteo(temperature_2m=[1]), "no wind speed and no wave height"),
        (open_meteo(wave_height=[1, 2], wind_speed_10m=[1]), "a value for each time"),
        (open_meteo(wave_height=[1], utc_offset_seconds=None), "utc_offset_seconds"),
        ({"error": True, "reason": "No such model"}, "No such model"),
        ('{"latitude": 40, "hou', "cut short"),
    ],
)
def test_a_reply_without_a_usable_forecast_is_refused(tmp_path, reply, message):
    with pytest.raises(InputError, match=message):
        parse(tmp_path, reply)


def test_a_bulletin_rolls_over_the_year(tmp_path):
    issued = datetime(2024, 12, 31, 18)
    assert parse(tmp_path, BULLETIN).tables["forecasts"].rows() == [
        (issued, datetime(2024, 12, 31, 23), None, 1.1),
        (issued, datetime(2025, 1, 1), None, 10.2),
    ]


def test_a_bulletin_cut_inside_a_height_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 5"):
        parse(tmp_path, BULLETIN[: BULLETIN.index("0.20")])


def test_an_own_table_with_issue_times_is_a_forecast(tmp_path):
    text = "issued_utc,time_utc,wave_height_m\n2024-03-13,2024-03-15,1\n2024-03-14,2024-03-15,2\n"
    assert parse(tmp_path, text).tables["forecasts"]["wave_height_m"].to_list() == [1, 2]
