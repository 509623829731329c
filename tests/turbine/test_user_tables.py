import pickle

import numpy as np
import pytest

from posydon_pipelines.errors import InputError
from tests.turbine.support import model_with, write_csv

CURVE, SURFACE, LOADS = (
    "wind_speed_ms,power_kw",
    "wind_speed_ms,yaw_deg,power_kw",
    "wind_speed_ms,yaw_deg,load",
)
LOAD_ROWS = [(5, 0, 50), (10, 0, 100), (25, 0, 400), (5, 20, 50), (10, 20, 80), (25, 20, 200)]


@pytest.fixture
def with_curve(tmp_path):
    return lambda header, rows: model_with(
        turbine={"power_curve": write_csv(tmp_path / "p.csv", header, rows)}
    )


@pytest.fixture
def with_loads(tmp_path):
    def build(rows):
        path = write_csv(tmp_path / "l.csv", LOADS, rows)
        return model_with(wear={"load_table": path, "nominal": "paper", "exponent": 1})

    return build


def test_a_curve_is_zero_before_its_first_row_and_held_after_its_last(with_curve, caplog):
    model = with_curve(CURVE, [(12, 12000), (4, 1200), (6, 3600), (4, 1200)])
    assert model.power([3.5, 4, 5, 9, 20, 26], 0) == pytest.approx([0, 0.1, 0.2, 0.65, 1, 0])
    assert model.power(9, 15) == pytest.approx(model.power(9 * 0.978508, 0), rel=1e-5)
    assert "its last value is held" in caplog.text


def test_a_surface_takes_the_cosine_law_from_its_edge(with_curve):
    model = with_curve(SURFACE, [(0, 0, 0), (25, 0, 12000), (0, 10, 0), (25, 10, 6000)])
    assert model.power(10, [0, 5, 10]) == pytest.approx([0.4, 0.3, 0.2])
    cos_10, cos_30 = np.cos(np.radians([10, 30]))
    expected = np.array([0.4, 0.2]) * np.array([cos_30, cos_30 / cos_10]) ** (1.88 / 3)
    assert model.power(10, [-30, 30]) == pytest.approx(expected)
    assert np.isnan(model.power(np.nan, 0))


def test_a_curve_of_another_rating_is_scaled_with_a_warning(with_curve, caplog):
    model = with_curve("Wind speed (km/h),Power (MW)", [(0, 0), (36, 2), (90, 2)])
    assert model.power([5, 20], 0) == pytest.approx([0.5, 1])
    assert "Set that to 2 " in caplog.text


def test_a_slight_overshoot_of_rated_power_is_capped_and_scales_nothing(with_curve):
    model = with_curve(CURVE, [(3, 0), (8, 6000), (11, 12200), (12, 12000), (25, 12000)])
    assert model.power([8, 11, 20], 0) == pytest.approx([0.5, 1, 1])


def test_loads_are_interpolated_inside_and_held_outside(with_loads):
    model = with_loads(LOAD_ROWS)
    assert model.wear([10, 17.5, 17.5, 3, 25, 25], [0, 0, 10, 0, -10, 40]) == pytest.approx(
        [1, 2.5, 1.95, 0.5, 4, 2]
    )


def test_holes_are_filled_along_wind_and_else_along_yaw(with_loads):
    model = with_loads([(5, 0, 50), (10, 0, 100), (15, 0, 150), (25, 0, 400), (10, 20, 80), (25, 20, 200)])
    assert model.wear([15, 5], 20) == pytest.approx([1.2, 0.5])


def test_the_digest_follows_values_and_not_their_order(with_loads):
    digest = with_loads(LOAD_ROWS).digest
    assert with_loads(LOAD_ROWS[::-1]).digest == digest
    assert with_loads([*LOAD_ROWS[:-1], (25, 20, 201)]).digest != digest
    assert model_with().digest != digest


def test_a_model_outlives_its_files(with_loads, tmp_path):
    sent = pickle.dumps(with_loads(LOAD_ROWS))
    (tmp_path / "l.csv").unlink()
    assert pickle.loads(sent).wear(25, 0) == pytest.approx(4)


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        (CURVE, [], r"p\.csv"),
        (CURVE, [(5, 100)], "two wind speeds"),
        (CURVE, [(5, 0), (9, 0)], "never above 0"),
        (CURVE, [(5, 1000), (9, 90000), (12, 12000)], "90,000 kW at 9 m/s"),
        (CURVE, [(5, 10), (9, -1)], "below 0"),
        (CURVE, [(5, 10), (5, 11), (9, 20)], "differ"),
        (SURFACE, [(5, 1.1, 10), (6, 2.3, 20), (7, -4, 30)], "fit-power"),
        (SURFACE, [(5, 0, 10), (6, "", 20), (7, 0, 30)], "6 m/s has no yaw_deg"),
        (LOADS, LOAD_ROWS, "power_kw"),
    ],
)
def test_bad_curves_are_refused(with_curve, header, rows, message):
    with pytest.raises(InputError, match=message):
        with_curve(header, rows)


@pytest.mark.parametrize("load", [0, -5, 1e12])
def test_impossible_loads_are_refused(with_loads, load):
    with pytest.raises(InputError, match=r"l\.csv"):
        with_loads([*LOAD_ROWS, (20, 0, load)])


def test_the_iea_tables_give_their_published_values(reference_data, caplog):
    model = model_with(
        turbine={"rated_mw": 15, "power_curve": reference_data / "scada/iea15mw_power_curve.csv"},
        wear={"nominal": "paper", "load_table": reference_data / "loads/iea15mw_flap_del.csv"},
    )
    assert 15000 * model.power(8, [0, 5, 10, 15]) == pytest.approx([6388.6, 6341.5, 6205.2, 5979.9], abs=0.1)
    assert model.power(25.3, 15) == 0
    assert model.wear(20, [-15, 0, 15]) == pytest.approx([1923, 282, 39.7], rel=0.005)
    assert not caplog.text
