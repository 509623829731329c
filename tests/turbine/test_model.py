import pickle

import numpy as np
import pytest
from pydantic import ValidationError

from posydon_pipelines.errors import InputError
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import f_tables
from posydon_pipelines.turbine.curves import built_in_log_load
from tests.turbine.support import model_with

YAW = np.arange(-15.0, 16, 5)


def test_power_is_cubic_up_to_rated_and_follows_the_cosine_law():
    model = model_with()
    assert model.power([3, 7, 11, 25], 0) == pytest.approx([0, (343 - 27) / (1331 - 27), 1, 1])
    assert model.power(8, [-15, 15]) == pytest.approx([model.power(8 * 0.978508, 0)] * 2, rel=1e-5)
    assert model.power(14, 15) == 1


@pytest.mark.parametrize("wind", [-1, 0, 2.99, 25.01, 1e30])
def test_an_idle_turbine_neither_produces_nor_wears_whatever_its_yaw(wind):
    model = model_with()
    assert not model.power(wind, YAW).any()
    assert not model.wear(wind, YAW).any()


def test_missing_wind_is_not_calm():
    model = model_with()
    assert np.isnan([model.power(np.nan, 0), model.wear(np.nan, 0)]).all()


@pytest.mark.parametrize("exponent", [4, 10])
def test_mean_wear_over_the_climate_is_one(exponent):
    model = model_with(wear={"exponent": exponent}, site={"weibull_shape": 2, "weibull_scale_ms": 9})
    wind = 9 * np.sqrt(-np.log((np.arange(200_000) + 0.5) / 200_000))
    assert model.wear(wind, 0).mean() == pytest.approx(1, rel=0.005)


def test_the_papers_nominal_is_ten_metres_a_second():
    model = model_with(wear={"nominal": "paper"})
    assert model.wear(10, 0) == pytest.approx(1)
    assert model.mean_wear > 20


def test_positive_yaw_spares_the_blades_in_a_gale():
    assert (np.diff(model_with().wear(np.arange(14, 26)[:, None], YAW)) < 0).all()


def test_built_in_loads_match_the_iea_table(reference_data):
    path = reference_data / "loads/iea15mw_flap_del.csv"
    wind, yaw, load = np.loadtxt(path, delimiter=",", skiprows=1).T
    assert np.exp(built_in_log_load(wind, yaw)) == pytest.approx(load, rel=0.05)


def test_tables_hold_todays_hours_and_the_mean_of_each_later_days_hours():
    model = model_with()
    wind = np.random.default_rng(0).uniform(0, 28, (101, 72))
    tables = f_tables(model, wind, YAW)
    for table, value in ((tables.power, model.power), (tables.wear, model.wear)):
        assert table.shape == (26, 7, 101)
        assert table[5, 2] == pytest.approx(value(wind[:, 5], -5))
        assert table[25, 6] == pytest.approx(value(wind[:, 48:], 15).mean(axis=1))


def test_a_model_can_be_sent_to_a_worker():
    model = model_with()
    assert pickle.loads(pickle.dumps(model)).wear(20, 5) == model.wear(20, 5)


def test_a_site_that_never_runs_is_refused():
    with pytest.raises(InputError, match="weibull_scale_ms"):
        model_with(site={"weibull_scale_ms": 2, "weibull_shape": 10})


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [
        ("turbine", "cut_in_ms", 11),
        ("turbine", "cut_out_ms", 10),
        ("degradation", "level_mean", 1),
        ("degradation", "drift_mean_per_day", 1e-300),
        ("degradation", "drift_sd_per_day", 1e200),
        ("degradation", "sigma_per_sqrt_day", 1e-300),
    ],
)
def test_impossible_settings_are_named(section, key, value):
    with pytest.raises(ValidationError, match=f"{section}.{key}"):
        Settings.model_validate({section: {key: value}})
