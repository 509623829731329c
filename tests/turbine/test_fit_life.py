import tomllib

import numpy as np
import pytest

from posydon_pipelines.cli.main import main
from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine.fitting.life_checks import leave_one_out, misfits
from posydon_pipelines.turbine.fitting.priors import History, fit_priors
from tests.turbine.support import write_csv

BY_HAND = [("a", 0, 0), ("a", 1, 2), ("a", 2, 2), ("b", 0, 0), ("b", 1, 4), ("b", 2, 10)]


def fleet(units, seed=0):
    """Wiener paths read at uneven times, first read late, and most of them censored."""
    rng = np.random.default_rng(seed)
    histories = []
    for _ in range(units):
        steps = rng.exponential(2, rng.integers(10, 60))
        rises = rng.normal(0.01, 0.002) * steps + 0.01 * np.sqrt(steps) * rng.standard_normal(steps.size)
        histories.append(History(steps.cumsum(), rng.normal(0.2, 0.05) + rises.cumsum()).until(1))
    return histories


@pytest.fixture
def fit_life(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(source, *options, header="unit,time,value"):
        path = write_csv(tmp_path / "h.csv", header, source) if isinstance(source, list) else source
        code = main(["fit-life", str(path), *map(str, options)])
        out, err = capsys.readouterr()
        return code, Settings.model_validate(tomllib.loads(out)).degradation, out + err

    return run


def test_two_units_worked_by_hand(fit_life):
    # Slopes 1 and 5; four residuals of 1 on two degrees of freedom; slope variance 8, of which 1 is noise.
    _, fitted, text = fit_life(BY_HAND, "--threshold", 10)
    assert fitted.drift_mean_per_day == 3
    assert [fitted.sigma_per_sqrt_day**2, fitted.drift_sd_per_day**2] == pytest.approx([2, 7], rel=1e-5)
    assert "1 failed, 1 censored" in text
    assert "unchecked" in text


@pytest.mark.parametrize(
    ("header", "options"),
    [("time", ["--time-unit", "hours"]), ("time", ["--units-per-day", 24]), ("Time (h)", [])],
)
def test_time_is_converted_to_days(fit_life, header, options):
    in_hours = [(unit, 24 * time, value) for unit, time, value in BY_HAND]
    converted = fit_life(in_hours, "--threshold", 10, *options, header=f"unit,{header},value")
    assert converted == fit_life(BY_HAND, "--threshold", 10)


def test_order_repeats_blanks_and_readings_after_failure_change_nothing(fit_life):
    untidy = [("b", 3, 0), *BY_HAND[::-1], BY_HAND[1], ("a", 1.5, "")]
    assert fit_life(untidy, "--threshold", 10) == fit_life(BY_HAND, "--threshold", 10)


def test_censored_and_irregular_histories_give_back_their_parameters():
    histories = fleet(400)
    fitted = fit_priors(histories, 1)
    assert [fitted.level_mean, fitted.drift_mean_per_day, fitted.sigma_per_sqrt_day] == pytest.approx(
        [0.2, 0.01, 0.01], rel=0.04
    )
    assert [fitted.level_sd, fitted.drift_sd_per_day] == pytest.approx([0.05, 0.002], rel=0.15)
    assert leave_one_out(histories[:100], 1).signal_covered.mean() == pytest.approx(0.8, abs=0.1)


def test_linear_fleets_rarely_raise_a_warning():
    fleets = [fleet(5, seed) for seed in range(100)]
    assert sum(bool(misfits(histories, fit_priors(histories, 1))) for histories in fleets) <= 3


@pytest.mark.parametrize(
    ("distort", "warning"),
    [
        (lambda signal, rng: signal**2, "curve"),
        (lambda signal, rng: signal + rng.normal(0, 0.05, signal.size), "measurement noise"),
        (lambda signal, rng: signal + 0.5 * (rng.random(signal.size) < 0.01).cumsum(), "jumps"),
    ],
)
def test_each_misfit_is_named(distort, warning):
    rng = np.random.default_rng(0)
    histories = [History(history.age_days, distort(history.signal, rng)) for history in fleet(30)]
    assert warning in " ".join(misfits(histories, fit_priors(histories, 5)))


def test_noiseless_lines_still_give_usable_settings(fit_life):
    rows = [(slope, time, slope * time) for slope in (1, 2, 3) for time in range(6)]
    code, fitted, text = fit_life(rows, "--threshold", 100)
    assert (code, fitted.drift_mean_per_day, fitted.drift_sd_per_day) == (0, 2, 1)
    assert "does not fit" not in text


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([], [10], "h.csv"),
        (BY_HAND[:3], [10], "too few readings"),
        (BY_HAND, [-1], "--threshold"),
        (BY_HAND, ["nan"], "--threshold"),
        (BY_HAND, [1e300], "--threshold"),
        (BY_HAND, [10, "--units-per-day", 0], "--units-per-day"),
        ([(unit, time, -value) for unit, time, value in BY_HAND], [10], "negate"),
        ([*BY_HAND, ("a", 2, 3)], [10], "differ"),
    ],
)
def test_bad_input_gets_a_message(fit_life, rows, options, message):
    code, _, text = fit_life(rows, "--threshold", *options)
    assert code == 2
    assert message in text


def test_lasers_fit_and_are_predicted(fit_life, reference_data):
    _, fitted, text = fit_life(reference_data / "degradation/gaas_laser.csv", "--threshold", 10)
    assert [fitted.drift_mean_per_day, fitted.sigma_per_sqrt_day] == pytest.approx(
        [0.002038, 0.0108], rel=0.01
    )
    assert fitted.drift_sd_per_day == pytest.approx((0.00046714**2 - 0.0108**2 / 4000) ** 0.5, rel=0.03)
    assert "3 failed, 12 censored" in text
    assert "the remaining life in 7 of 9" in text
    assert "does not fit" not in text


@pytest.mark.parametrize(
    ("name", "threshold"), [("femto_bearing_rms", 1), ("virkler_crack", 49.8), ("alloy_a_crack", 1.6)]
)
def test_bearings_and_cracks_raise_the_warning(fit_life, reference_data, name, threshold):
    code, _, text = fit_life(reference_data / f"degradation/{name}.csv", "--threshold", threshold)
    assert code == 0
    assert "the linear model does not fit" in text
