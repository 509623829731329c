"""Whether a linear Wiener model suits a set of histories, and how well it predicts a unit left out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from posydon_pipelines.errors import InputError
from posydon_pipelines.settings.turbine import Degradation
from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.fitting.priors import History, fit_priors
from posydon_pipelines.turbine.posterior import Readings, posterior
from posydon_pipelines.turbine.remaining_life import remaining_life

INTERVAL = 0.8
CHECKPOINTS = np.array([0.25, 0.5, 0.75])  # shares of a unit's record
MOST_UNITS_LEFT_OUT = 100
# A warning needs a departure that is both this many standard errors and large enough to matter.
_SIGNIFICANT = 3.0
_MOST_RATE_RATIO = 1.3
_MOST_CORRELATION = 0.25
_MOST_KURTOSIS = 10.0


@dataclass(frozen=True, eq=False)
class LeftOut:
    """Predictions made at the checkpoints of each unit, with priors fitted to the other units.

    Attributes:
        signal_covered: 1 where the interval held the unit's last reading, censored or not.
        life_covered: For units that failed, 1 where the interval held the remaining life.
        life_error: For those, the median's error as a share of the unit's life; positive is too long.
    """

    signal_covered: Floats
    life_covered: Floats
    life_error: Floats


def leave_one_out(histories: Sequence[History], threshold: float) -> LeftOut:
    """Leave out each unit in turn, or an even selection of a large fleet."""
    signal_covered: list[float] = []
    life_covered: list[float] = []
    life_error: list[float] = []
    for index in range(0, len(histories), -(-len(histories) // MOST_UNITS_LEFT_OUT)):
        history = histories[index]
        if history.span_days == 0:
            continue
        try:
            priors = fit_priors([*histories[:index], *histories[index + 1 :]], threshold)
        except InputError:
            continue  # the other units cannot be fitted alone
        readings = _at_checkpoints(history)
        signal_covered.extend(_covers_last_reading(history, readings, priors))
        if (failure_age := history.failure_age_days(threshold)) is not None:
            age = readings.last_age_days
            life = remaining_life(readings, age, np.zeros(age.size, dtype=np.bool_), priors)
            low, median, high = age + life.quantiles([(1 - INTERVAL) / 2, 0.5, (1 + INTERVAL) / 2]).T
            life_covered.extend((low <= failure_age) & (failure_age <= high))
            life_error.extend(median / failure_age - 1)
    return LeftOut(
        *(np.array(values, dtype=np.float64) for values in (signal_covered, life_covered, life_error))
    )


def misfits(histories: Sequence[History], priors: Degradation) -> list[str]:
    """Describe each way in which the histories depart from a straight line plus Brownian noise."""
    usable = [history for history in histories if history.residuals.size > 1]
    found = (_curvature(usable, priors.sigma_per_sqrt_day), _correlation(usable), _jumps(usable))
    return [misfit for misfit in found if misfit]


def _at_checkpoints(history: History) -> Readings:
    ages = history.age_days[0] + CHECKPOINTS * history.span_days
    last = np.unique(np.searchsorted(history.age_days, ages, side="right") - 1)
    first = np.zeros_like(last)
    return Readings(
        history.age_days[first], history.signal[first], history.age_days[last], history.signal[last]
    )


def _covers_last_reading(history: History, readings: Readings, priors: Degradation) -> Floats:
    belief = posterior(readings, priors)
    ahead = history.age_days[-1] - readings.last_age_days
    error = history.signal[-1] - readings.last_signal - belief.drift_mean * ahead
    spread = np.sqrt(priors.sigma_per_sqrt_day**2 * ahead + (belief.drift_sd * ahead) ** 2)
    return np.asarray(np.abs(error) <= ndtri((1 + INTERVAL) / 2) * spread, dtype=np.float64)


def _curvature(histories: Sequence[History], sigma: float) -> str | None:
    """Compare the rate of rise in the two halves of each record, weighting units by precision."""
    early = late = total_weight = 0.0
    for history in histories:
        age, signal = history.age_days, history.signal
        middle = 1 + np.abs(age[1:-1] - (age[0] + age[-1]) / 2).argmin()
        before, after = age[middle] - age[0], age[-1] - age[middle]
        early += (signal[middle] - signal[0]) * after / history.span_days
        late += (signal[-1] - signal[middle]) * before / history.span_days
        total_weight += before * after / history.span_days
    is_significant = abs(late - early) > _SIGNIFICANT * sigma * total_weight**0.5
    if not is_significant or max(early, late) < _MOST_RATE_RATIO * min(early, late):
        return None
    return (
        f"the paths curve: they rise by {early / total_weight:.3g} a day in their first halves and "
        f"{late / total_weight:.3g} in their second"
    )


def _correlation(histories: Sequence[History]) -> str | None:
    """Test successive steps, allowing for the correlation that taking out each unit's slope induces."""
    products = squares = 0.0
    for history in histories:
        residuals, root_steps = history.residuals, np.sqrt(np.diff(history.age_days))
        square = float(residuals @ residuals)
        induced = -(root_steps[1:] @ root_steps[:-1]) / history.span_days * square / (residuals.size - 1)
        products += residuals[1:] @ residuals[:-1] - induced
        squares += square
    pairs = sum(history.residuals.size - 1 for history in histories)
    if abs(products) <= squares * max(_MOST_CORRELATION, _SIGNIFICANT / pairs**0.5):
        return None
    cause = "the readings carry measurement noise" if products < 0 else "the rate changes within a life"
    return f"successive steps are correlated ({products / squares:+.2f}), as when {cause}"


def _jumps(histories: Sequence[History]) -> str | None:
    squares = np.concatenate([history.residuals for history in histories]) ** 2
    if np.mean(squares**2) <= _MOST_KURTOSIS * squares.mean() ** 2:
        return None
    kurtosis = np.mean(squares**2) / squares.mean() ** 2
    return f"the signal jumps: its steps have a kurtosis of {kurtosis:.0f}, not 3"
