"""What the hazard tables need to know beyond a ``Day``. Lives and wear are in equivalent days."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.day import HOURS, Bools, Floats


@dataclass(frozen=True)
class Hours:
    """Runs of whole days, hour by hour; a row is a scenario or a record.

    Attributes:
        workable: (rows, hours) whether a crew can work.
        revenue_usd: (rows, hours) what a turbine earns facing the wind.
    """

    workable: Bools
    revenue_usd: Floats

    @property
    def daily_revenue_usd(self) -> Floats:
        """(rows, days)."""
        usd: Floats = self.revenue_usd.reshape(len(self.revenue_usd), -1, HOURS).sum(axis=2)
        return usd


@dataclass(frozen=True)
class Lives:
    """The remaining life of each turbine's present component.

    Attributes:
        mean_days: (I) its mean.
        noise: (I) standard deviation of the change in that mean over a day of wear.
        wear_days: (I, G) rising amounts of further wear, from 0.
        survival: (I, G) the chance of outlasting each; 0 throughout once failed.
        work_hours: (I) what its repair still needs.
    """

    mean_days: Floats
    noise: Floats
    wear_days: Floats
    survival: Floats
    work_hours: Floats

    def survives(self, turbine: int, wear_days: Floats) -> Floats:
        """The chance that a turbine outlasts each amount of wear."""
        return np.asarray(np.interp(wear_days, self.wear_days[turbine], self.survival[turbine]))


@dataclass(frozen=True)
class Climate:
    """What to expect beyond the horizon.

    Attributes:
        days: One row of N typical days.
        wear_days: (N) a turbine's wear on each.
        new_life_days: Mean life of a new component.
        noise: As in ``Lives``, for a typical component.
        work_hours: Length of a typical repair.
        vessel_usd: What a repair can expect to pay for its vessel.
        life_usd_per_day: A price of life to use in place of the one that follows from the rest.
    """

    days: Hours
    wear_days: Floats
    new_life_days: float
    noise: float
    work_hours: float
    vessel_usd: float
    life_usd_per_day: float | None = None


@dataclass(frozen=True)
class Beliefs:
    """All of the above.

    Attributes:
        horizon: A row for each of the day's scenarios, from today to the last outlook day.
        resolved: (D) how much of a scenario's departure from the mean will be known on each outlook day's
            morning, from 0 to 1.
        lives: The turbines' components.
        climate: Beyond the horizon.
        gale_wear: (J) wear at each yaw level in the strongest wind that a turbine runs in.
        life_multiples: Prices of life at which a turbine may set its yaw, as multiples of the long-run price.
        brings_forward: Whether a turbine not worth a trip of its own within the horizon may join another's.
    """

    horizon: Hours
    resolved: Floats
    lives: Lives
    climate: Climate
    gale_wear: Floats
    life_multiples: tuple[float, ...]
    brings_forward: bool
