import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks.turbine_fits import interval_coverage
from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.turbine import Degradation
from posydon_pipelines.turbine import remaining_life
from tests.turbine.support import model_with, readings_of

PRIOR = Degradation()
WORN = [(0, 0.0), (50, 0.7)]


def life_of(points, age, failed=False, prior=PRIOR):
    return remaining_life(readings_of(points), np.array([float(age)]), np.array([failed]), prior)


def inverse_gaussian(life, drift):
    shape = (life.margin[0] / life.sigma[0]) ** 2
    return stats.invgauss(life.margin[0] / drift / shape, scale=shape)


def test_nominal_life_is_the_papers_inverse_gaussian():
    life = life_of(WORN, 50)
    expected = inverse_gaussian(life, life.posterior.drift_mean[0])
    days = np.array([[0.0, 10, 20, 30, 60]])
    assert life.mean_days == pytest.approx(0.3 / life.posterior.drift_mean)
    assert life.survival(days, drift_uncertainty=False) == pytest.approx(expected.sf(days))
    assert stats.kstest(life.sample(np.random.default_rng(0), 20_000)[0], expected.cdf).statistic < 0.015


def test_drift_uncertainty_equals_a_mixture_over_the_posterior():
    life = life_of([(0, 0.0), (10, 0.15)], 10)
    z, weights = np.polynomial.hermite_e.hermegauss(60)
    drifts = np.maximum(life.drift_mean + life.drift_sd * z, 1e-5)
    days = np.array([[30.0, 50, 70, 120]])
    mixture = weights @ inverse_gaussian(life, drifts[:, None]).sf(days) / weights.sum()
    assert life.survival(days)[0] == pytest.approx(mixture, abs=1e-6)


@pytest.mark.parametrize("drift_uncertainty", [False, True])
def test_lemma_1_matches_first_passages_under_varying_wear(drift_uncertainty):
    rng = np.random.default_rng(1)
    hours, paths = np.arange(20 * 24), 10_000
    wear_days = model_with().wear(13 + 7 * np.sin(hours / 20), np.where(hours % 100 < 40, 10, 0)) / 24
    life = life_of(WORN, 50)
    drift = life.drift_mean + drift_uncertainty * life.drift_sd * rng.standard_normal(paths)
    margin, is_alive, surviving = np.full(paths, 0.3), np.ones(paths, dtype=bool), []
    for step in wear_days:
        before, variance = margin, life.sigma**2 * step
        margin = np.maximum(before - drift * step - np.sqrt(variance) * rng.standard_normal(paths), 0)
        is_alive &= rng.random(paths) > np.exp(-2 * before * margin / variance)  # a crossing within the hour
        surviving.append(is_alive.mean())
    assert surviving[-1] < 0.1
    assert life.survival(wear_days.cumsum()[None], drift_uncertainty)[0] == pytest.approx(surviving, abs=0.02)


@pytest.mark.parametrize("unread", [1e-14, 5, 22, 60])
def test_unread_wear_conditions_on_survival(unread):
    life = life_of(WORN, 50 + unread)
    whole = inverse_gaussian(life, life.drift_mean[0])
    days = np.linspace(0, 80, 8001)
    expected = np.exp(whole.logsf(unread + days) - whole.logsf(unread))
    draws = life.sample(np.random.default_rng(0), 20_000)[0]
    assert life.survival(days[None], drift_uncertainty=False)[0] == pytest.approx(expected, abs=1e-9)
    assert life.mean_days[0] == pytest.approx(np.trapezoid(expected, days), rel=0.002)
    assert stats.kstest(draws, lambda x: 1 - np.interp(x, days, expected)).statistic < 0.015


@pytest.mark.parametrize(("points", "age"), [([], 0), (WORN, 50), (WORN, 80), ([(70, 0.99)], 70)])
def test_quantiles_invert_survival(points, age):
    life, probabilities = life_of(points, age), np.array([0.01, 0.1, 0.5, 0.9, 0.99])
    assert 1 - life.survival(life.quantiles(probabilities))[0] == pytest.approx(probabilities, abs=1e-5)


@pytest.mark.parametrize(("drift", "reading_probability"), [(1 / 75, 1), (1 / 75, 0.1), (1 / 5000, 0.02)])
def test_intervals_cover_as_stated_in_the_simulator(drift, reading_probability):
    prior = Degradation(
        drift_mean_per_day=drift, drift_sd_per_day=0.2 * drift, sigma_per_sqrt_day=0.1 * drift**0.5
    )
    coverage = interval_coverage(Settings(degradation=prior), reading_probability, lives=1500)
    assert coverage == pytest.approx({0.5: 0.5, 0.8: 0.8, 0.9: 0.9}, abs=0.04)


@pytest.mark.parametrize(("signal", "failed"), [(1.0, False), (7.0, False), (0.2, True)])
def test_a_failed_or_overdrawn_turbine_has_no_life(signal, failed):
    life = life_of([(0, 0), (40, signal)], 45, failed)
    lives = [life.mean_days, life.quantiles([0.1, 0.9])[0], life.sample(np.random.default_rng(0), 50)[0]]
    assert np.concatenate(lives) == pytest.approx(0, abs=0 if failed else 1e-4)
    assert life.survival(np.array([0.01]))[0] < 1e-5


def test_a_falling_signal_gives_a_long_but_finite_life():
    life = life_of([(0, 0), (50, -1.0)], 50)
    assert life.posterior.drift_mean[0] < 0
    assert life.mean_days[0] == pytest.approx(2 * 75 / 0.05)


def test_a_turbines_draws_do_not_depend_on_where_it_stands():
    readings = readings_of([], WORN, [(70, 0.99)])
    life = remaining_life(readings, np.array([0.0, 65, 70]), np.zeros(3, dtype=bool), PRIOR)
    assert life.sample(np.random.default_rng(0), 40_000).mean(axis=1) == pytest.approx(
        life.mean_days, rel=0.03
    )


@given(
    points=st.lists(st.tuples(st.floats(0, 1e6), st.floats(-1e6, 1e6) | st.floats(0, 1)), max_size=3).map(
        sorted
    ),
    age=st.floats(0, 1e7),
    sigma=st.sampled_from([1e-9, 1e-2, 1]),
    drift_sd=st.sampled_from([0, 1e-3, 1]),
)
def test_any_readings_give_finite_ordered_answers(points, age, sigma, drift_sd):
    life = life_of(points, age, prior=Degradation(sigma_per_sqrt_day=sigma, drift_sd_per_day=drift_sd))
    survival = life.survival(np.array([[0, 1e-3, 1, 100, 1e6]]))[0]
    quantiles = life.quantiles([0, 0.1, 0.5, 0.9, 1])[0]
    days = np.concatenate([quantiles, life.mean_days, life.sample(np.random.default_rng(0), 20)[0]])
    assert np.isfinite(days).all() and (days >= 0).all()
    assert (np.diff(quantiles) >= 0).all()
    assert survival[0] == pytest.approx(1) and survival[-1] >= 0 and (np.diff(survival) <= 1e-4).all()
