import numpy as np
import pytest

from posydon_pipelines.settings.turbine import Degradation
from posydon_pipelines.turbine import posterior
from tests.turbine.support import readings_of

PRIOR = Degradation(level_mean=0.05, level_sd=0.04)


def moments(points, prior=PRIOR):
    found = posterior(readings_of(points), prior)
    return np.ravel([found.level_mean, found.level_sd, found.drift_mean, found.drift_sd, found.correlation])


def integrated_moments(points):
    """Bayes' rule on a grid, with the joint likelihood of every reading."""
    age, signal = np.transpose(points)
    z = np.stack(np.meshgrid(*[np.linspace(-8, 8, 301)] * 2)).reshape(2, -1)
    level, drift = (
        PRIOR.level_mean + PRIOR.level_sd * z[0],
        PRIOR.drift_mean_per_day + PRIOR.drift_sd_per_day * z[1],
    )
    errors = signal[:, None] - level - drift * age[:, None]
    covariance = PRIOR.sigma_per_sqrt_day**2 * np.minimum.outer(age, age)
    weights = np.exp(-0.5 * ((errors * np.linalg.solve(covariance, errors)).sum(axis=0) + (z**2).sum(axis=0)))
    means = np.average([level, drift], axis=1, weights=weights)
    joint = np.cov([level, drift], aweights=weights, ddof=0)
    sd = np.sqrt(np.diag(joint))
    return [means[0], sd[0], means[1], sd[1], joint[0, 1] / sd.prod()]


@pytest.mark.parametrize(
    "points",
    [[(12, 0.3)], [(2, 0.02), (40, 0.7)], [(9, 0.2), (9.3, 0.19), (21, 0.33), (22, 0.4), (55, 0.71)]],
)
def test_the_closed_form_equals_numerical_integration(points):
    assert moments(points) == pytest.approx(integrated_moments(points), rel=1e-6)


def test_no_reading_leaves_the_prior():
    assert moments([]) == pytest.approx([0.05, 0.04, 1 / 75, 0.2 / 75, 0])


def test_a_reading_when_new_is_the_level():
    assert moments([(0, 0.11)]) == pytest.approx([0.11, 0, 1 / 75, 0.2 / 75, 0])


def test_a_change_while_parked_says_nothing_of_the_drift():
    assert moments([(10, 0.2), (10, 0.5)]) == pytest.approx(moments([(10, 0.2)]))


@pytest.mark.parametrize("points", [[], [(0, 0.2)], [(5, 0.2), (30, 0.9)]])
def test_a_certain_prior_does_not_move(points):
    assert moments(points, Degradation(level_sd=0, drift_sd_per_day=0)) == pytest.approx([0, 0, 1 / 75, 0, 0])
