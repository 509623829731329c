import json
import re
from contextlib import suppress
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from posydon_pipelines import limits
from posydon_solver import NONE, DayFileError, day_file, read_day, write_day
from tests.solver.days import random_day, restricted

DAY = restricted(random_day(1), crews=[2, 0, 1, 2], pinned_day=[NONE, 0, 3], may_yaw=[True, False, True])
REMOVED = object()


@pytest.fixture
def path(tmp_path):
    write_day(DAY, tmp_path / "day.json")
    return tmp_path / "day.json"


def edit(path, keys, value):
    document = parent = json.loads(path.read_text())
    for key in keys[:-1]:
        parent = parent[key]
    if value is REMOVED:
        del parent[keys[-1]]
    else:
        parent[keys[-1]] = value
    path.write_text(json.dumps(document))


@pytest.mark.parametrize("day", [DAY, random_day(2, own_wind=True), random_day(3, 1, 1, 1)])
def test_a_day_survives_a_round_trip_exactly(day, path):
    write_day(day, path)
    np.testing.assert_equal(asdict(read_day(path)), asdict(day))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_byte_order_marks_and_utf16_are_read(path, encoding):
    path.write_text(path.read_text(), encoding=encoding)
    np.testing.assert_equal(asdict(read_day(path)), asdict(DAY))


@pytest.mark.parametrize(
    ("keys", "value", "named"),
    [
        (["format"], 2, "format"),
        (["format"], REMOVED, "missing key format"),
        (["crews"], REMOVED, "missing key crews"),
        (["crew"], 2, 'unknown key "crew"'),
        (["today", "wind"], [], "today.wind"),
        (["outlook", "wear"], REMOVED, "outlook.wear"),
        (["today"], [], "today must be an object"),
        (["crews"], 1.5, "crews"),
        (["crews"], True, "crews"),
        (["crews"], 10**400, "crews"),
        (["rated_mw"], "12", "rated_mw"),
        (["rated_mw"], [12], "rated_mw"),
        (["preventive_usd"], -1, "preventive_usd"),
        (["vessel_usd_per_day"], 1e300, "vessel_usd_per_day"),
        (["first_light_hour"], 25, "first_light_hour"),
        (["last_light_hour"], 5, "last_light_hour"),
        (["yaw_deg"], [], "yaw_deg"),
        (["yaw_deg"], [0, 5], "yaw_deg"),
        (["age_days"], [1, 2], ": age_days"),
        (["age_days"], [1] * 2001, "age_days"),
        (["interruption_usd"], [1], ": interruption_usd must"),
        (["in_repair", 1], "yes", "in_repair[1]"),
        (["nominal_life_days", 2, 1], -0.5, "nominal_life_days[2][1]"),
        (["nominal_life_days", 0], 3, "nominal_life_days[0]"),
        (["today", "price", 5, 0], float("nan"), "today.price[5][0]"),
        (["today", "price", 5, 0], None, "today.price[5][0]"),
        (["today", "price", 23], REMOVED, "today.price"),
        (["today", "power", 3, 0, 1, 1], True, "today.power[3][0][1][1]"),
        (["today", "wear", 3, 0, 1], [1.0], "today.wear[3][0][1]"),
        (["today", "mission_hours", 0, 0, 0], -4, "today.mission_hours[0][0][0]"),
        (["outlook", "price", 0], REMOVED, "outlook.price"),
        (["outlook", "wear", 1, 0, 0, 0], -1, "outlook.wear[1][0][0][0]"),
        (["outlook", "power", 1, 0, 0, 0], float("inf"), "outlook.power[1][0][0][0]"),
        (["restrictions", "crews"], [2], "restrictions.crews"),
        (["restrictions", "pinned_day", 1], 4, "restrictions.pinned_day[1]"),
        (["restrictions", "may_yaw"], REMOVED, "restrictions.may_yaw"),
    ],
    ids=lambda value: str(value)[:30] if value is not REMOVED else "removed",
)
def test_a_malformed_day_is_refused_by_key(path, keys, value, named):
    edit(path, keys, value)
    with pytest.raises(DayFileError, match=re.escape(named)) as refusal:
        read_day(path)
    assert str(refusal.value).startswith(str(path))


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"", "not valid JSON"),
        (b'{"format": 1,', "not valid JSON"),
        (b"\x80\x81\x82", "not valid JSON"),
        pytest.param(b"[" * 100_000, "not valid JSON", id="deep"),
        (b"[1, 2]", "one JSON object"),
        (b'{"crews": 1, "crews": 2}', '"crews" appears 2 times'),
    ],
)
def test_a_file_that_is_no_day_is_refused(path, content, named):
    path.write_bytes(content)
    with pytest.raises(DayFileError, match=named):
        read_day(path)


@pytest.mark.parametrize("name", ["absent.json", "."])
def test_a_path_that_is_no_file_is_refused(tmp_path, name):
    with pytest.raises(DayFileError, match="cannot be read"):
        read_day(tmp_path / name)


def test_an_oversized_file_is_refused_unread(path):
    with path.open("r+b") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(DayFileError, match="over the limit"):
        read_day(path)


def test_day_files_and_workspaces_have_the_same_limits():
    assert day_file.MAX_TURBINE_SCENARIOS == limits.MAX_TURBINE_SCENARIOS
    assert day_file.MAX_LENGTH == {
        "turbines": limits.MAX_TURBINES,
        "scenarios": limits.MAX_SCENARIOS,
        "yaw levels": limits.MAX_YAW_LEVELS,
        "outlook days": limits.MAX_OUTLOOK_DAYS,
    }


JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=6,
)


@settings(max_examples=15)
@given(value=JSON_VALUES, depth=st.integers(0, 4))
def test_any_value_under_any_key_gives_a_day_or_a_message(path, value, depth):
    write_day(restricted(random_day(0, 2, 1, 1)), path)
    original = path.read_text()
    document = json.loads(original)
    nested = [[key, inner] for key, part in document.items() if isinstance(part, dict) for inner in part]
    for keys in [[key] for key in document] + nested:
        target = document[keys[0]] if len(keys) == 1 else document[keys[0]][keys[1]]
        path.write_text(original)
        edit(path, keys + [0] * (0 if isinstance(target, dict) else min(depth, np.ndim(target))), value)
        with suppress(DayFileError):
            assert read_day(path).turbines == 2
