"""Settings of the hazard strategy."""

from typing import Literal, TypeAlias, get_args

from pydantic import Field

from posydon_pipelines.settings.base import Section

Ingredient: TypeAlias = Literal[
    "life_price",
    "neighbours",
    "finish_risk",
    "forecast_error",
    "season",
    "drift",
    "yaw_to_window",
    "usual_crews",
]
INGREDIENTS: tuple[Ingredient, ...] = get_args(Ingredient)


class Hazard(Section):
    """The hazard strategy."""

    failure_aversion: float = Field(5, ge=1, le=1000)
    """A failure's extra fee counts this many times: 1 minimises expected cost, more buys fewer failures."""
    without: tuple[Ingredient, ...] = ()
    """Ingredients to leave out, to measure what they are worth; docs/hazard.md lists them."""
