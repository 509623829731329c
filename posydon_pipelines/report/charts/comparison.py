"""What each strategy cost, and on what."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter

from posydon_pipelines.report.charts import canvas
from posydon_pipelines.report.charts.canvas import BLUE, INK, Image

_CAUSE_GROUPS = {
    "Yaw and parking": (("yaw", "parking"), ""),
    "Stopped for a task": (("repair", "weather_wait"), "////"),
    "Standing failed": (("failure",), "xxxx"),
    "Repair fees": (("preventive_fee", "corrective_fee"), "...."),
    "Crews": (("crew", "overtime"), "\\\\\\\\"),
    "Vessels": (("vessel",), "----"),
}
_GROUP_COLOURS = (BLUE, canvas.SKY, canvas.VERMILION, canvas.ORANGE, canvas.GREEN, canvas.PURPLE)


def mean_costs(intervals: pl.DataFrame) -> Image:
    """Draw each strategy's mean and its interval, given one metric's rows of `paired_intervals`."""
    with canvas.drawing(canvas.HALF_IN, _height_in(intervals.height)) as figure:
        axes = figure.subplots()
        axes.barh(range(intervals.height), intervals["mean"], 0.6, color=canvas.SKY)
        _estimates(axes, intervals, "mean")
        _usd_axis(axes, "Life-adjusted cost, USD")
        return canvas.to_image(figure)


def cost_differences(intervals: pl.DataFrame) -> Image:
    """Draw each strategy's paired difference from the baseline, given the same rows."""
    with canvas.drawing(canvas.HALF_IN, _height_in(intervals.height)) as figure:
        axes = figure.subplots()
        axes.axvline(0, color=BLUE, linestyle="--", linewidth=1.2)
        _estimates(axes, intervals, "difference")
        _usd_axis(axes, f"Life-adjusted cost minus that of {intervals['baseline'][0]}, USD")
        return canvas.to_image(figure)


def cost_by_cause(strategies: list[str], cost_usd: dict[str, list[float]]) -> Image:
    """Draw a stacked bar for each strategy, given each cause's cost in the strategies' order."""
    with canvas.drawing(canvas.WIDE_IN, _height_in(len(strategies)) + 0.3) as figure:
        axes, total = figure.subplots(), np.zeros(len(strategies))
        for (name, (causes, hatch)), colour in zip(_CAUSE_GROUPS.items(), _GROUP_COLOURS, strict=True):
            usd = np.sum([cost_usd[cause] for cause in causes], axis=0)
            bars = axes.barh(
                range(len(usd)), usd, 0.66, total, color=colour, ec="white", hatch=hatch, label=name
            )
            total = total + usd
        axes.bar_label(bars, [f"{usd:,.0f}" for usd in total], padding=4)
        canvas.name_rows(axes, strategies)
        axes.set_xlim(0, 1.1 * max(total.max(), 10))
        _usd_axis(axes, "Total cost, USD")
        figure.legend(loc="outside lower center", ncols=len(_CAUSE_GROUPS), handleheight=1.3)
        return canvas.to_image(figure)


def _estimates(axes: Axes, intervals: pl.DataFrame, column: str) -> None:
    margins = intervals[f"{column}_margin"]
    errors = None if margins.has_nulls() else margins.to_numpy()
    axes.errorbar(
        intervals[column], range(intervals.height), xerr=errors, fmt="o", color=INK, ms=5, capsize=3
    )
    canvas.name_rows(axes, intervals["strategy"].to_list())


def _usd_axis(axes: Axes, title: str) -> None:
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    axes.locator_params(axis="x", nbins=6)
    axes.set_xlabel(title)


def _height_in(strategies: int) -> float:
    return 0.38 * strategies + 0.7
