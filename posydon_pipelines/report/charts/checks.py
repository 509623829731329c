"""How well the scenarios were calibrated, and how long the solves took."""

import numpy as np
import polars as pl
from matplotlib.ticker import FormatStrFormatter, NullLocator

from posydon_pipelines.report.charts import canvas
from posydon_pipelines.report.charts.canvas import BLUE, INK, Image

_SHAPES = "os^"
_SHORTEST_SECONDS = 1e-4


def coverage_by_lead(calibration: pl.DataFrame) -> Image:
    """Draw how often the 80 % interval held the observation, given rows with a ``name`` for each variable."""
    with canvas.drawing(canvas.HALF_IN, 2.9) as figure:
        axes = figure.subplots()
        axes.axhline(80, color=INK, linewidth=1)
        for index, rows in enumerate(calibration.partition_by("name")):
            axes.plot(
                rows["lead_day"],
                100 * rows["coverage_80"],
                color=canvas.COLOURS[index],
                linestyle=canvas.DASHES[index],
                marker=_SHAPES[index],
                markersize=4.5,
                label=rows["name"][0],
            )
        axes.set(xlabel="Days after the planning day", ylabel="Inside the 80 % interval, %", ylim=(0, 102))
        axes.locator_params(axis="x", integer=True)
        axes.legend(loc="lower center", ncols=3)
        return canvas.to_image(figure)


def solve_times(times: pl.DataFrame) -> Image:
    """Draw each strategy's median, 5 to 95 % range and worst time, on a logarithmic scale."""
    seconds = times.select(pl.col("^.*_seconds$").clip(_SHORTEST_SECONDS))
    rows = range(times.height)
    with canvas.drawing(canvas.HALF_IN, 0.32 * times.height + 1.1) as figure:
        axes = figure.subplots()
        axes.hlines(rows, seconds["p05_seconds"], seconds["p95_seconds"], canvas.SKY, lw=6, label="5 to 95 %")
        axes.plot(seconds["median_seconds"], rows, "o", color=BLUE, label="Median")
        axes.plot(seconds["worst_seconds"], rows, "x", color=canvas.VERMILION, label="Worst")
        axes.set(xscale="log", xlabel="Seconds for a day's plan")
        decades = np.log10(seconds.to_numpy())
        axes.set_xlim(10 ** np.floor(decades.min() - 0.05), 10 ** np.ceil(decades.max() + 0.05))
        axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        axes.xaxis.set_minor_locator(NullLocator())
        canvas.name_rows(axes, times["strategy"].to_list())
        figure.legend(loc="outside lower center", ncols=3)
        return canvas.to_image(figure)
