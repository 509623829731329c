"""Remaining useful life: as it stands, and through a backtest (Figure 3 of the paper)."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from posydon_pipelines.report.charts import canvas
from posydon_pipelines.report.charts.canvas import BLUE, INK, SKY, VERMILION, Image

MOST_LINES = len(canvas.DASHES)
_MARKS = {"preventive": ("*", 11, None), "corrective": ("X", 8, INK)}  # shape, size and any fixed colour
_LIFE_AXIS = "Remaining life, equivalent days"
_MOST_ROW_LABELS = 25
_ROWS_PER_COLUMN = 10


def life_intervals(lives: pl.DataFrame) -> Image:
    """Draw each turbine's median and 80 % interval, in up to three columns on one scale."""
    columns = min(-(-lives.height // _ROWS_PER_COLUMN), 3)
    rows = -(-lives.height // columns)
    with canvas.drawing(canvas.WIDE_IN, 0.22 * rows + 0.75) as figure:
        panels = figure.subplots(1, columns, sharex=True, squeeze=False)[0]
        for axes, part in zip(panels, lives.iter_slices(rows), strict=True):
            numbered = part.with_row_index("row")
            sound, failed = numbered.filter(~pl.col("is_failed")), numbered.filter("is_failed")
            axes.hlines(sound["row"], sound["rul_p10_days"], sound["rul_p90_days"], color=SKY, linewidth=5)
            axes.plot(sound["rul_p50_days"], sound["row"], "o", color=BLUE, markersize=6)
            for row in failed["row"]:
                axes.text(
                    0, row, " \N{MULTIPLICATION SIGN} failed", color=VERMILION, va="center", weight="bold"
                )
            canvas.name_rows(axes, part["turbine"].to_list())
            axes.set(xlabel=_LIFE_AXIS, ylim=(rows - 0.5, -0.5))
        panels[0].set_xlim(0, max(panels[0].get_xlim()[1], 1))
        return canvas.to_image(figure)


def life_lines(histories: dict[str, pl.DataFrame]) -> Image:
    """Draw a panel for each strategy, given its rows of ``report_lives`` for up to `MOST_LINES` turbines."""
    with canvas.drawing(canvas.WIDE_IN, 1.65 * len(histories) + 0.9) as figure:
        panels = figure.subplots(len(histories), sharex=True, sharey=True, squeeze=False)[:, 0]
        for axes, (strategy, history) in zip(panels, histories.items(), strict=True):
            turbines = history.partition_by("turbine")
            lines = [_life_line(axes, turbine, index) for index, turbine in enumerate(turbines)]
            axes.set_title(strategy)
            axes.margins(x=0.01)
        panels[0].set_ylim(bottom=0)
        figure.supylabel(_LIFE_AXIS, size=9, color=canvas.GREY)
        _add_key(figure, lines, [canvas.label(turbine["turbine"][0]) for turbine in turbines])
        return canvas.to_image(figure)


def life_maps(histories: dict[str, pl.DataFrame]) -> Image:
    """Draw a panel for each strategy, with a row of colour for each turbine: the view for a large farm."""
    names = next(iter(histories.values()))["turbine"].unique(maintain_order=True).to_list()
    longest = max(history["true_life_days"].fill_null(1).to_numpy().max() for history in histories.values())
    columns = min(len(histories), 2)
    rows = -(-len(histories) // columns)
    with canvas.drawing(canvas.WIDE_IN, rows * (0.9 + 0.055 * len(names)) + 0.6) as figure:
        panels = [figure.add_subplot(rows, columns, index + 1) for index in range(len(histories))]
        for axes, (strategy, history) in zip(panels, histories.items(), strict=True):
            days = date2num(history["plan_date"].unique().sort().to_numpy())  # type: ignore[no-untyped-call]
            life = history["true_life_days"].to_numpy().reshape(len(names), len(days))
            extent = (days[0] - 0.5, days[-1] + 0.5, len(names) - 0.5, -0.5)
            shades = axes.imshow(
                life, "Blues", aspect="auto", interpolation="nearest", extent=extent, vmin=0, vmax=longest
            )
            row = pl.col("turbine").rle_id()
            _mark_tasks(axes, history.with_columns(height=row), canvas.ORANGE, 0.8)
            step = -(-len(names) // min(_MOST_ROW_LABELS, len(names) // 4 + 4))
            axes.set_yticks(np.arange(len(names))[::step], [canvas.label(name) for name in names[::step]])
            axes.xaxis_date()
            axes.grid(visible=False)
            axes.set_title(strategy)
        figure.colorbar(
            shades, ax=panels, label="True remaining life, equivalent days", aspect=25 * rows, pad=0.02
        )
        _add_key(figure, [], [])
        return canvas.to_image(figure)


def _life_line(axes: Axes, turbine: pl.DataFrame, index: int) -> Line2D:
    days, colour = turbine["plan_date"].to_numpy(), canvas.COLOURS[index]
    axes.fill_between(days, turbine["rul_p10_days"], turbine["rul_p90_days"], color=colour, alpha=0.14, lw=0)
    # No true life is stored for the start of a run's first day, so a task on it sits on the estimate.
    _mark_tasks(axes, turbine.with_columns(height=pl.coalesce("true_life_days", "rul_p50_days")), colour, 1)
    return axes.plot(days, turbine["true_life_days"], color=colour, linestyle=canvas.DASHES[index], lw=1.5)[0]


def _mark_tasks(axes: Axes, history: pl.DataFrame, colour: str, scale: float) -> None:
    for kind, (shape, size, fill) in _MARKS.items():
        if (tasks := history.filter(kind=kind)).height:
            days = tasks["plan_date"].to_numpy()
            axes.plot(
                days,
                tasks["height"],
                shape,
                ms=size * scale,
                mfc=fill or colour,
                mec=INK,
                mew=0.6,
                clip_on=False,
                zorder=5,
            )


def _add_key(figure: Figure, lines: list[Line2D], names: list[str]) -> None:
    marks = [
        Line2D([], [], ls="", marker=shape, ms=size, mfc=fill or "white", mec=INK)
        for shape, size, fill in _MARKS.values()
    ]
    labels = [*names, *(f"{kind.capitalize()} task" for kind in _MARKS)]
    figure.legend([*lines, *marks], labels, loc="outside lower center", ncols=len(labels), handlelength=2.8)
