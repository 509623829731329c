import numpy as np
import polars as pl
import pytest

from posydon_pipelines.cli.main import main
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine.fitting.power_checks import cross_validate
from posydon_pipelines.turbine.fitting.power_surface import Records
from posydon_pipelines.turbine.fitting.scada import read_scada
from tests.turbine.support import model_with, write_csv

HEADER = "wind_speed_ms,yaw_deg,power_kw"


def true_share(wind, yaw):
    """A turbine whose vane is 4 degrees off, and which loses far more to yaw than the cosine law says."""
    return np.tanh((wind / 10) ** 3 * np.cos(np.radians(yaw - 4)) ** 5)


def scada_rows(most_yaw=20, count=6000):
    rng = np.random.default_rng(0)
    wind, yaw = rng.uniform(3, 25, count), rng.uniform(-most_yaw, most_yaw, count)
    return np.column_stack([wind, yaw, 12000 * true_share(wind, yaw) * rng.normal(1, 0.01, count)]).tolist()


@pytest.fixture
def fit_power(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(rows, output="curve.csv", header=HEADER):
        code = main(["fit-power", str(write_csv(tmp_path / "scada.csv", header, rows)), "--output", output])
        return code, "".join(capsys.readouterr())

    return run


def test_the_written_surface_has_the_true_effect_of_yaw_and_loads_as_a_curve(fit_power, tmp_path):
    code, text = fit_power(scada_rows())
    model = model_with(turbine={"power_curve": tmp_path / "curve.csv"})
    wind, yaw = np.array([[6], [8], [10], [18]]), np.array([-15, 0, 5, 15])
    assert code == 0
    assert model.power(wind, yaw) == pytest.approx(true_share(wind, yaw), rel=0.02)
    assert "warning" not in text


def test_stopped_and_faulty_records_are_counted_and_leave_the_curve_alone(fit_power, tmp_path):
    fit_power(scada_rows(), "clean.csv")
    faulty = [(12, 0, 0), (12, 0, -20), (15, 0, 3)] * 40 + [
        (8, "", 900),
        (-999, 0, 50),
        (9, 0, 99999),
        (9, 80, 4e3),
    ]
    _, text = fit_power(faulty + scada_rows()[::-1])
    assert "Kept 6,000 records; dropped 1 incomplete, 120 stopped, 3 out of range." in text
    assert (tmp_path / "curve.csv").read_text() == (tmp_path / "clean.csv").read_text()


def test_a_repeated_timestamp_counts_once_and_yaw_may_run_to_360(tmp_path):
    rows = [("10:00", 8, 350, 900), ("10:10", 8, 350, 900), ("10:00", 8, 350, 900)]
    scada = read_scada(write_csv(tmp_path / "s.csv", f"time,{HEADER}", rows), Settings().files)
    assert scada.records.yaw_deg.tolist() == [-10, -10]


@pytest.mark.parametrize("has_yaw", [True, False])
def test_unseen_yaw_angles_take_the_cosine_law_and_say_so(fit_power, tmp_path, has_yaw):
    _, text = fit_power(scada_rows(most_yaw=1), header=HEADER if has_yaw else "wind_speed_ms,other,power_kw")
    model = model_with(turbine={"power_curve": tmp_path / "curve.csv"})
    assert model.power(8, [-15, 15]) == pytest.approx([model.power(8 * 0.978508, 0)] * 2, rel=0.002)
    assert "cosine law" in text
    assert ("has no yaw_deg" in text) != has_yaw
    fitted = pl.read_csv(tmp_path / "curve.csv").filter(source="local regression")
    assert set(fitted["yaw_deg"]) == {0}


def test_many_records_resolve_a_sharp_knee_as_well_as_bins():
    rng = np.random.default_rng(0)
    wind = rng.uniform(7, 15, 200_000)
    errors = cross_validate(Records(wind, np.zeros_like(wind), np.minimum(wind, 11) ** 3))
    assert errors.local_regression_kw < errors.bins_kw


def test_records_that_stop_short_of_rated_raise_a_warning(fit_power):
    assert "still rising" in fit_power([row for row in scada_rows() if row[0] < 9])[1]


@pytest.mark.parametrize(
    ("rows", "output", "message"),
    [
        ([], "curve.csv", "scada.csv"),
        (scada_rows(count=8), "curve.csv", "too few records"),
        ([(8, 0, 0)] * 99, "curve.csv", "99 stopped"),
        ([(8, 0, 500)] * 99, "curve.csv", "too few records"),
        (scada_rows(count=500), "scada.csv", "overwrite"),
        (scada_rows(count=500), "absent/curve.csv", "cannot be written"),
        (scada_rows(count=500), ".", "cannot be written"),
    ],
)
def test_bad_input_gets_a_message_and_writes_nothing(fit_power, tmp_path, rows, output, message):
    code, text = fit_power(rows, output)
    assert code == 2
    assert message in text
    assert [path.name for path in tmp_path.iterdir()] == ["scada.csv"]


@pytest.mark.parametrize("name", ["scada/la_haute_borne.csv", "loads/iea15mw_hawc2_runs.csv"])
def test_local_regression_beats_bins_on_held_back_records(reference_data, name):
    errors = cross_validate(read_scada(reference_data / name, Settings().files).records)
    assert errors.local_regression_kw < errors.bins_kw
