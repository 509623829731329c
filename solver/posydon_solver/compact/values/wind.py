"""What the wind at a turbine offers at each yaw level, in dollars and in days of life."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.day import HOURS, NONE, Bools, Day, Floats, Ints

HOUR = np.arange(HOURS)


class Unhindered(NamedTuple):
    """The best level in every period if life never ran out. No course is worth more.

    Attributes:
        usd: Expected revenue less the value of wear.
        yaw: (24) today's levels.
        outlook_yaw: (S, D) the outlook's levels.
        worn_days: (S) the life that both use.
    """

    usd: float
    yaw: Ints
    outlook_yaw: Ints
    worn_days: Floats


@dataclass(frozen=True)
class Wind:
    """Revenue and wear at each of L levels.

    Levels run from the gentlest over the whole day file to the harshest, and end with parked. Every search
    takes the first of equal levels, so a tie goes to the one that would wear least, and never to parking.

    Attributes:
        levels: (L) their indices in the day's ``yaw_deg``, and NONE.
        today_usd: (24, L, S) revenue of an hour, (34).
        today_wear: (24, L, S) days of life that the hour uses.
        outlook_usd: (S, D, L) revenue of a day, (35).
        outlook_wear: (S, D, L) days of life that the day uses.
        peak_usd_per_h: (S, D) revenue at the best of all levels, for (38).
        life_usd_per_day: The price of wear.
    """

    levels: Ints
    today_usd: Floats
    today_wear: Floats
    outlook_usd: Floats
    outlook_wear: Floats
    peak_usd_per_h: Floats
    life_usd_per_day: float

    @classmethod
    def of(cls, day: Day, turbine: int, may_yaw: bool) -> Self:
        """The wind at a turbine; if it may not yaw, only the level nearest zero is left."""
        today_power, today_wear, outlook_power, outlook_wear = (
            table[:, min(turbine, table.shape[1] - 1)]
            for table in (day.today.power, day.today.wear, day.outlook.power, day.outlook.wear)
        )
        total_wear = today_wear.sum(axis=(0, 2)) / HOURS + outlook_wear.sum(axis=(0, 2))
        straight = np.abs(day.yaw_deg).argmin(axis=0, keepdims=True)
        running = np.lexsort((-day.yaw_deg, total_wear)) if may_yaw else straight

        def by_level(table: Floats) -> Floats:
            return dense(np.concatenate([table[:, running], np.zeros_like(table[:, :1])], axis=1))

        today_usd_per_h = day.rated_mw * np.maximum(day.today.price, 0.0)[:, None]
        outlook_usd_per_h = day.rated_mw * np.maximum(day.outlook.price, 0.0)[:, None]
        outlook_usd = HOURS * outlook_usd_per_h * np.minimum(outlook_power, 1.0)
        return cls(
            levels=np.append(running, NONE),
            today_usd=by_level(today_usd_per_h * np.minimum(today_power, 1.0)),
            today_wear=by_level(today_wear / HOURS),
            outlook_usd=dense(by_level(outlook_usd).transpose(2, 0, 1)),
            outlook_wear=dense(by_level(outlook_wear).transpose(2, 0, 1)),
            peak_usd_per_h=(outlook_usd_per_h * outlook_power).max(axis=1).T,
            life_usd_per_day=day.life_usd_per_day,
        )

    def wearing_only(self, counted: Bools) -> Self:
        """The same, with wear only on the (S, D + 1) days that nominal life reaches, today first (10)."""
        if counted.all():
            return self
        return replace(
            self,
            today_wear=dense(self.today_wear * counted[:, 0]),
            outlook_wear=dense(self.outlook_wear * counted[:, 1:, None]),
        )

    @cached_property
    def run_usd(self) -> Floats:
        """(S, D, L) an outlook day's revenue less the value of its wear."""
        return self.outlook_usd - self.life_usd_per_day * self.outlook_wear

    @cached_property
    def mean_today_wear(self) -> Floats:
        """(24, L) expected days of life that an hour uses."""
        return dense(self.today_wear.mean(axis=2))

    @cached_property
    def unhindered(self) -> Unhindered:
        """The best level in every period."""
        hourly = self.hourly_usd(np.ones((HOURS, len(self.run_usd)), dtype=bool))
        yaw, outlook_yaw = hourly.argmax(axis=1), self.run_usd.argmax(axis=2)
        usd = hourly[HOUR, yaw].sum() + self.run_usd.max(axis=2).sum(axis=1).mean()
        return Unhindered(
            float(usd), yaw, outlook_yaw, self.worn_days(yaw) + self.outlook_worn_days(outlook_yaw)
        )

    def hourly_usd(self, available: Bools) -> Floats:
        """(..., 24, L) expected revenue less the value of wear, selling when (..., 24, S) ``available``."""
        revenue = np.einsum("tls,...ts->...tl", self.today_usd, available / available.shape[-1])
        return dense(revenue - self.life_usd_per_day * self.mean_today_wear)

    def revenue_usd(self, yaw: Ints) -> Floats:
        """(..., 24, S) what the (..., 24) levels of today would sell."""
        return dense(self.today_usd[HOUR, yaw])

    def worn_days(self, yaw: Ints) -> Floats:
        """(..., S) life that the (..., 24) levels of today use."""
        return dense(self.today_wear[HOUR, yaw].sum(axis=-2))

    def outlook_worn_days(self, levels: Ints) -> Floats:
        """(S) life that the (S, D) levels of the outlook use."""
        return dense(np.take_along_axis(self.outlook_wear, levels[:, :, None], axis=2).sum(axis=(1, 2)))
