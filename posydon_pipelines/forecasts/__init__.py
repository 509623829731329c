"""Scenarios of wind, waves and price from point forecasts and their past errors (section IV.A).

An ``Archive`` of the feeds gives the ``Knowledge`` of one planning day, and scenarios are drawn from that
alone, so that no plan can see the future. docs/forecasts.md describes the method.
"""

from posydon_pipelines.forecasts.archive import Archive, Weather
from posydon_pipelines.forecasts.knowledge import Knowledge
from posydon_pipelines.forecasts.scenarios import Scenarios, draw_scenarios, point_forecast

__all__ = ["Archive", "Knowledge", "Scenarios", "Weather", "draw_scenarios", "point_forecast"]
