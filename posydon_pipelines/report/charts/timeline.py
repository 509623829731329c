"""A plan's tasks and outlook, over the weather that it was made for."""

from datetime import UTC, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from posydon_pipelines.live.handout import Handout
from posydon_pipelines.report.charts import canvas
from posydon_pipelines.report.charts.canvas import BLUE, INK, SKY, VERMILION, Image
from posydon_pipelines.settings import Settings
from posydon_solver import HOURS

_TASKS: dict[str, dict[str, Any]] = {
    "preventive": {"facecolor": BLUE, "edgecolor": "white"},
    "corrective": {"facecolor": VERMILION, "edgecolor": "white", "hatch": "////"},
}
_NIGHT = "#eef1f4"
_MOST_DAY_LABELS = 12


def plan_timeline(plan: Handout, turbines: list[str], weather: pl.DataFrame, settings: Settings) -> Image:
    """Draw the day on the left and the outlook on the right, on an axis of hours from the day's start.

    Args:
        plan: The stored day.
        turbines: Those that get a row, from the top down.
        weather: Rows of ``plan_weather``; without any, only the tasks are drawn.
        settings: Those that the plan was made with.
    """
    heights = [0.25 * len(turbines) + 0.2, *([1.15, 1.15, 0.65] if weather.height else [])]
    with canvas.drawing(canvas.WIDE_IN, sum(heights) + 1.3) as figure:
        grid = figure.subplots(
            len(heights),
            2,
            sharex="col",
            sharey="row",
            squeeze=False,
            height_ratios=heights,
            width_ratios=[2, 3],
        )
        canvas.name_rows(grid[0, 0], turbines)
        _tasks(grid[0, 0], plan, turbines, settings)
        _chances(grid[0, 1], plan, turbines)
        if weather.height:
            _fan(grid[1], weather, "wind_{}_ms", settings.access.max_wind_ms, "Wind, m/s")
            _fan(grid[2], weather, "wave_{}_m", settings.access.max_wave_m, "Waves, m")
            _workable(grid[3], weather)
            figure.align_ylabels(grid[1:, 0])
        _hour_axis(grid[:, 0], plan, settings)
        _day_axis(grid[:, 1], plan, settings.planning.outlook_days)
        figure.legend(handles=_key(), loc="outside lower center", ncols=6)
        return canvas.to_image(figure)


def _key() -> list[Patch | Line2D]:
    return [
        *(Patch(label=f"{kind.capitalize()} task", **look) for kind, look in _TASKS.items()),
        Line2D([], [], color=BLUE, label="Median"),
        Patch(color=SKY, alpha=0.4, label="80 % of scenarios"),
        Line2D([], [], color=VERMILION, linestyle="--", label="Access limit"),
        Patch(color=_NIGHT, label="Night"),
    ]


def _tasks(axes: Axes, plan: Handout, turbines: list[str], settings: Settings) -> None:
    midnight_utc = settings.site.day_start_utc(plan.plan_date)
    for task in plan.tasks.filter(pl.col("turbine").is_in(turbines)).iter_rows(named=True):
        row, start = turbines.index(task["turbine"]), (task["start_utc"] - midnight_utc) / timedelta(hours=1)
        hours = min(task["work_hours"], settings.access.last_light_hour - start)
        axes.barh(row, hours, 0.72, start, **_TASKS[task["kind"]])
        axes.text(start - 0.2, row, f"{task['start_local']:%H:%M}", ha="right", va="center", size=8)
    if plan.tasks.is_empty():
        axes.text(0.55, 0.5, "No task", transform=axes.transAxes, ha="center", va="center", color=canvas.GREY)
    axes.set_title(f"Tasks on {plan.plan_date:%A} {plan.plan_date.day} {plan.plan_date:%B}")


def _chances(axes: Axes, plan: Handout, turbines: list[str]) -> None:
    likely = plan.outlook.filter(pl.col("turbine").is_in(turbines), pl.col("probability") > 0)
    has_room = plan.outlook["task_date"].n_unique() <= _MOST_DAY_LABELS
    for turbine, task_date, chance in likely.select("turbine", "task_date", "probability").iter_rows():
        row, start = turbines.index(turbine), (task_date - plan.plan_date).days * HOURS
        axes.barh(row, HOURS - 1, 0.8, start + 0.5, color=BLUE, alpha=0.1 + 0.9 * chance)
        if has_room:
            ink = "white" if chance > 0.7 else INK
            axes.text(start + HOURS / 2, row, f"{chance:.0%}", ha="center", va="center", size=8, color=ink)
    if likely.is_empty():
        axes.text(
            0.5,
            0.5,
            "None for these turbines",
            transform=axes.transAxes,
            ha="center",
            va="center",
            color=canvas.GREY,
        )
    axes.grid(axis="y", visible=False)
    axes.set_title("Chance of a task on each later day")


def _fan(pair: np.ndarray, weather: pl.DataFrame, column: str, limit: float, title: str) -> None:
    low, median, high = (weather[column.format(name)].to_numpy() for name in ("p10", "p50", "p90"))
    hours = np.arange(weather.height) + 0.5
    for axes in pair:
        axes.fill_between(hours, low, high, color=SKY, alpha=0.4, linewidth=0)
        axes.plot(hours, median, color=BLUE, linewidth=1.3)
        axes.axhline(limit, color=VERMILION, linestyle="--", linewidth=1.2)
    pair[0].set(ylabel=title, ylim=(0, 1.08 * max(limit, high.max())))


def _workable(pair: np.ndarray, weather: pl.DataFrame) -> None:
    for axes in pair:
        axes.stairs(
            100 * weather["workable_probability"].to_numpy(), fill=True, color=canvas.GREEN, alpha=0.6
        )
    pair[0].set(ylabel="Workable, %", ylim=(0, 100), yticks=[0, 50, 100])


def _hour_axis(column: np.ndarray, plan: Handout, settings: Settings) -> None:
    site, access = settings.site, settings.access
    midnight = site.day_start_utc(plan.plan_date).replace(tzinfo=UTC)
    ticks = range(0, HOURS, 4)
    times = [(midnight + timedelta(hours=hour)).astimezone(ZoneInfo(site.timezone)) for hour in ticks]
    column[-1].set_xticks(ticks, [f"{time:%H:%M}" for time in times])
    column[-1].set_xlim(0, HOURS)
    for axes in column:
        for dusk, dawn in ((0, access.first_light_hour), (access.last_light_hour, HOURS)):
            axes.axvspan(dusk, dawn, color=_NIGHT, linewidth=0, zorder=0)


def _day_axis(column: np.ndarray, plan: Handout, days: int) -> None:
    offsets = range(1, days + 1, -(-days // _MOST_DAY_LABELS))
    dates = [plan.plan_date + timedelta(days=offset) for offset in offsets]
    column[-1].set_xticks(
        [HOURS * (offset + 0.5) for offset in offsets], [f"{day:%a} {day.day}" for day in dates]
    )
    column[-1].set_xlim(HOURS, HOURS * (days + 1))
    for axes in column:
        axes.grid(axis="x", visible=False)
        axes.tick_params(length=0)
        midnights = HOURS * np.arange(2, days + 2)
        axes.vlines(
            midnights, 0, 1, transform=axes.get_xaxis_transform(), color=canvas.FAINT, lw=0.8, zorder=0
        )
