import numpy as np
import pytest

from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import draw_life

SETTINGS = Settings()


def test_a_life_depends_on_seed_turbine_and_number_alone():
    keys = [(1, 2, 3), (0, 2, 3), (1, 0, 3), (1, 2, 0), (1, 3, 2), (1, 2, 3)]
    lives = [draw_life(*key, SETTINGS) for key in keys]
    assert len({life.life_days for life in lives}) == 5
    assert np.array_equal(lives[0].signal, lives[-1].signal)


def test_the_signal_first_reaches_the_threshold_when_the_life_ends():
    for turbine in range(20):
        life = draw_life(0, turbine, 0, SETTINGS)
        assert life.signal_at(np.linspace(0, 0.999999, 5000) * life.life_days).max() < 1
        assert life.signal_at(life.life_days) == life.signal_at(2 * life.life_days) == 1


@pytest.mark.parametrize("factor", [1, 1.3])
def test_paths_have_the_stated_drift_and_noise(factor):
    settings = Settings.model_validate({"backtest": {"true_drift_factor": factor}})
    lives = [draw_life(0, turbine, 1, settings) for turbine in range(1500)]
    signals = np.array([life.signal_at(np.arange(21.0)) for life in lives])
    rise = signals[:, -1] - signals[:, 0]
    assert signals[:, 0].std() == pytest.approx(0.01, rel=0.1)
    assert rise.mean() == pytest.approx(factor * 20 / 75, rel=0.03)
    assert rise.var() == pytest.approx((factor * 20 * 0.2 / 75) ** 2 + 20 * 0.01 / 75, rel=0.15)
    assert np.diff(signals).std(axis=1, ddof=1).mean() == pytest.approx(0.1 / 75**0.5, rel=0.06)
    assert {life.work_hours for life in lives} == {4, 5, 6, 7, 8}
    assert 0.84 < max(life.initial_wear for life in lives) < 0.85
