"""One planning day: every number the model needs, as dense arrays.

Axes: I turbines, J yaw levels, S scenarios, D outlook days, and the 24 hours of today.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]

HOURS = 24
NONE = -1
"""In an integer array: no task, no pin, or a parked turbine."""


@dataclass(frozen=True)
class Periods:
    """The P periods of one horizon: today's 24 hours, or the D outlook days.

    Attributes:
        price: (P, S) kappa, USD/MWh.
        power: (P, I or 1, J, S) f, as a share of rated power.
        wear: (P, I or 1, J, S) F, days of life used per day of running.
        mission_hours: (P, I, S) B, elapsed hours of a task that starts in the period.
    """

    price: Floats
    power: Floats
    wear: Floats
    mission_hours: Floats


@dataclass(frozen=True)
class Restrictions:
    """What a planner has ruled out or in, beyond the paper's model.

    Attributes:
        crews: (D + 1) crews on hand today and on each outlook day; 0 when there is no vessel.
        pinned_day: (I) the day on which a turbine's task must fall, 0 being today, or NONE.
        may_yaw: (I) False where a turbine may only run at the level nearest zero, or park.
    """

    crews: Ints
    pinned_day: Ints
    may_yaw: Bools


@dataclass(frozen=True)
class Day:
    """The inputs of one solve. Field names are the keys of a day file.

    Attributes:
        yaw_deg: (J) misalignment of each level.
        age_days: (I) t^c, days since the last repair.
        criticality: (I) xi, the weight on the dynamic maintenance cost rate.
        in_repair: (I) rho, whether a task is already under way.
        nominal_life_days: (I, S) lambda^0.
        interruption_usd: (S) U.
        interruption_usd_per_h: (S) Y.
    """

    preventive_usd: float
    corrective_usd: float
    crew_usd_per_h: float
    overtime_usd_per_h: float
    vessel_usd_per_day: float
    life_usd_per_day: float
    crews: int
    regular_hours: float
    max_overtime_hours: float
    first_light_hour: int
    last_light_hour: int
    rated_mw: float
    due_within_days: float
    yaw_deg: Floats
    age_days: Floats
    criticality: Floats
    in_repair: Bools
    nominal_life_days: Floats
    interruption_usd: Floats
    interruption_usd_per_h: Floats
    today: Periods
    outlook: Periods
    restrictions: Restrictions | None = None

    @property
    def turbines(self) -> int:
        """I."""
        return len(self.age_days)

    @property
    def scenarios(self) -> int:
        """S."""
        return len(self.interruption_usd)

    @property
    def outlook_days(self) -> int:
        """D."""
        return len(self.outlook.price)

    @property
    def rules(self) -> Restrictions:
        """The day's restrictions, or ones that restrict nothing."""
        return self.restrictions or Restrictions(
            crews=np.full(self.outlook_days + 1, self.crews),
            pinned_day=np.full(self.turbines, NONE),
            may_yaw=np.ones(self.turbines, dtype=bool),
        )
