"""The ways to plan a day. Each is a `Strategy`, listed in `STRATEGIES`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from posydon_pipelines.planning.situation import Situation
from posydon_pipelines.planning.strategies import hazard, optimised, rules
from posydon_solver import Day, Plan


@dataclass(frozen=True)
class Strategy:
    """How a strategy sees a day, and what it then decides.

    Attributes:
        view: The day as the strategy believes it to be.
        decide: Its scored plan for that day.
    """

    view: Callable[[Situation], Day]
    decide: Callable[[Situation, Day], Plan]


STRATEGIES: Mapping[str, Strategy] = {
    "posydon": Strategy(optimised.posydon_day, optimised.solve_milp),
    "stochos": Strategy(optimised.stochos_day, optimised.solve_milp),
    "det": Strategy(optimised.det_day, optimised.solve_milp),
    "tbs": Strategy(rules.forecast_day, rules.repair_on_time),
    "corrective": Strategy(rules.forecast_day, rules.repair_after_failure),
    "hazard": Strategy(hazard.hazard_day, hazard.weigh_risk),
    "foresight": Strategy(hazard.foresight_day, hazard.weigh_truth),
}
