"""The distribution of each turbine's remaining useful life (RUL), in equivalent days."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from posydon_pipelines.settings.turbine import Degradation
from posydon_pipelines.turbine.arrays import Floats
from posydon_pipelines.turbine.first_passage import draw_passage_days, scaled_survival, surviving_margins
from posydon_pipelines.turbine.posterior import Posterior, Readings, posterior

LEAST_DRIFT = 0.05  # of the prior's mean: a flat or falling signal does not promise an endless life
LEAST_MARGIN = 1e-9  # of a new component's: what a running turbine has left at or past the threshold
_QUANTILE_RANGE = (1e-9, 100.0)  # of the distribution's time scale
_BISECTIONS = 14


@dataclass(frozen=True, eq=False)
class RemainingLife:
    """Lemma 1 for I turbines, given their readings and that they have survived since.

    Attributes:
        posterior: Equation (2), as it is.
        margin: Threshold minus the last reading, or minus the prior's level where there is none.
        unread_days: Equivalent days survived since that margin held.
        drift_mean: The posterior's, kept above 0.
        drift_sd: The posterior's.
        sigma: Brownian noise of the signal.
        failed: Turbines whose life is 0.
    """

    posterior: Posterior
    margin: Floats
    unread_days: Floats
    drift_mean: Floats
    drift_sd: Floats
    sigma: Floats
    failed: NDArray[np.bool_]

    @property
    def mean_days(self) -> Floats:
        """Mean of the distribution that `sample` draws from."""
        margins, weights = self._present_margins()
        mean: Floats = (margins * weights).sum(axis=1) / self.drift_mean
        return mean * ~self.failed

    def sample(self, rng: np.random.Generator, scenarios: int) -> Floats:
        """Draw the paper's nominal RUL, inverse Gaussian at the posterior mean drift, as (I, S).

        After unread wear the present margin is drawn first, so the result is that distribution's excess
        over the days survived.
        """
        margins, weights = self._present_margins()
        turbines, nodes = margins.shape
        row = np.arange(turbines)[:, None]
        # Adding the row's number makes all the cumulative weights one rising sequence.
        picks = np.searchsorted(
            (weights.cumsum(axis=1) + row).ravel(), rng.random((turbines, scenarios)) + row
        )
        margin = margins[row, np.clip(picks - row * nodes, 0, nodes - 1)]
        days = draw_passage_days(rng, margin, self.drift_mean[:, None], self.sigma[:, None])
        return days * ~self.failed[:, None]

    def survival(self, wear_days: Floats, drift_uncertainty: bool = True) -> Floats:
        """Return the chance of still running after further equivalent days, of shape (I, ...).

        Args:
            wear_days: The integral of wear from now on, tau(t) in Lemma 1.
            drift_uncertainty: Integrate over the drift's posterior; the paper takes its mean.
        """
        return self._survival_function(np.ndim(wear_days), drift_uncertainty)(wear_days)

    def quantiles(self, probabilities: Floats | Sequence[float]) -> Floats:
        """Return (I, Q) quantiles with the drift's uncertainty, so that intervals cover as they state.

        A drift that may be negative leaves a chance of never failing. Quantiles within it stop at 100 times
        the distribution's time scale.
        """
        survival = self._survival_function(2, drift_uncertainty=True)
        target = 1 - np.asarray(probabilities, dtype=np.float64)
        scale = self.margin / self.drift_mean + (self.sigma / self.drift_mean) ** 2
        shortest, longest = _QUANTILE_RANGE
        low = np.outer(scale * shortest, np.ones_like(target))
        step = longest / shortest
        for _ in range(_BISECTIONS):
            step **= 0.5
            low = np.where(survival(low * step) > target, low * step, low)
        at_low, at_high = survival(low), survival(low * step)
        share = np.clip((at_low - target) / np.maximum(at_low - at_high, 1e-300), 0, 1)
        days: Floats = low * step**share
        return days * ~self.failed[:, None]

    def _present_margins(self) -> tuple[Floats, Floats]:
        return surviving_margins(self.unread_days, self.margin, self.drift_mean, self.sigma)

    def _survival_function(self, dimensions: int, drift_uncertainty: bool) -> Callable[[Floats], Floats]:
        column = (slice(None),) + (None,) * (dimensions - 1)
        drift_sd = self.drift_sd * drift_uncertainty
        signal = [values[column] for values in (self.margin, self.drift_mean, drift_sd, self.sigma)]
        unread = self.unread_days[column]
        factor_now, exponent_now = scaled_survival(unread, *signal)
        weight = ~self.failed[column] / factor_now

        def survival(wear_days: Floats) -> Floats:
            factor, exponent = scaled_survival(unread + wear_days, *signal)
            return np.minimum(weight * factor * np.exp(np.minimum(exponent_now - exponent, 50.0)), 1.0)

        return survival


def remaining_life(
    readings: Readings, equivalent_age_days: Floats, failed: NDArray[np.bool_], degradation: Degradation
) -> RemainingLife:
    """Estimate each turbine's remaining life at its present equivalent age."""
    belief = posterior(readings, degradation)
    is_read = ~np.isnan(readings.last_signal + readings.last_age_days)
    margin = degradation.threshold - np.where(is_read, readings.last_signal, degradation.level_mean)
    least_margin = LEAST_MARGIN * (degradation.threshold - degradation.level_mean)
    unread_days = np.maximum(equivalent_age_days - np.where(is_read, readings.last_age_days, 0.0), 0.0)
    is_failed = np.asarray(failed, dtype=np.bool_)
    is_spent = is_failed | (margin <= least_margin)
    return RemainingLife(
        posterior=belief,
        margin=np.where(is_spent, least_margin, margin),
        unread_days=np.where(is_spent, 0.0, unread_days),
        drift_mean=np.maximum(belief.drift_mean, LEAST_DRIFT * degradation.drift_mean_per_day),
        drift_sd=belief.drift_sd,
        sigma=np.full(margin.shape, degradation.sigma_per_sqrt_day),
        failed=is_failed,
    )
