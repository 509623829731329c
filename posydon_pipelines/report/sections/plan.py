"""The latest plan: its tasks and their reasons, the outlook, the yaw and each turbine's remaining life."""

from dataclasses import dataclass
from typing import Any

import polars as pl
from matplotlib import colormaps

from posydon_pipelines.live.handout import Handout
from posydon_pipelines.report.charts.canvas import Image, tint
from posydon_pipelines.report.charts.lives import life_intervals
from posydon_pipelines.report.charts.timeline import plan_timeline
from posydon_pipelines.report.selection import StoredRun
from posydon_pipelines.warehouse import Database

FEWEST_TIMELINE_ROWS, MOST_TIMELINE_ROWS = 5, 24
MOST_INTERVALS = 60
MOST_EARLIER_TASKS = 10


@dataclass(frozen=True)
class PlanSection:
    """One stored day.

    Attributes:
        handout: The plan in clock time.
        earlier_tasks: The most recent tasks of the days before it.
        turbines: Life, ``chances`` by outlook day and ``yaw_deg`` by hour, the most pressing turbine first.
        yaw_groups: Each distinct schedule of yaw by hour, with the turbines that follow it.
        yaw_colours: The shade of each yaw level.
        has_weather: Whether the fans are stored, which they are not after an interrupted backtest.
        timeline: Tasks and outlook over the weather, for the first ``timeline_rows`` turbines.
        intervals: Remaining life, for the ``interval_rows`` turbines with least.
    """

    handout: Handout
    earlier_tasks: list[dict[str, Any]]
    turbines: pl.DataFrame
    yaw_groups: list[tuple[list[float | None], list[str]]]
    yaw_colours: dict[float, str]
    has_weather: bool
    timeline: Image
    timeline_rows: int
    intervals: Image
    interval_rows: int

    @property
    def shortest_life(self) -> dict[str, Any]:
        """The turbine that has least life left."""
        return _by_life(self.turbines).row(0, named=True)


def read_plan(db: Database, run: StoredRun) -> PlanSection:
    """Read a run's last day."""
    settings, day = run.settings, {"run_id": run.run_id, "plan_date": run.last_date}
    handout = Handout.load(db, run.run_id, run.last_date, settings.site.timezone)
    turbines, weather = _most_pressing_first(handout), db.query("report_weather", **day)
    earlier = db.query("report_earlier_tasks", **day, is_simulated=run.is_simulated, most=MOST_EARLIER_TASKS)
    start_local = pl.col("start_utc").dt.replace_time_zone("UTC").dt.convert_time_zone(settings.site.timezone)
    busy = turbines.filter(pl.col("start_utc").is_not_null() | (pl.col("chances").list.sum() > 0)).height
    on_timeline = turbines["turbine"].head(min(max(busy, FEWEST_TIMELINE_ROWS), MOST_TIMELINE_ROWS)).to_list()
    with_interval = _by_life(turbines).head(MOST_INTERVALS)
    return PlanSection(
        handout=handout,
        earlier_tasks=earlier.with_columns(start_local=start_local).to_dicts(),
        turbines=turbines,
        yaw_groups=turbines.group_by("yaw_deg", maintain_order=True).agg("turbine").rows(),
        yaw_colours=_yaw_colours(handout.yaw["yaw_deg"].drop_nulls().unique().to_list()),
        has_weather=not weather.is_empty(),
        timeline=plan_timeline(handout, on_timeline, weather, settings),
        timeline_rows=len(on_timeline),
        intervals=life_intervals(with_interval),
        interval_rows=with_interval.height,
    )


def _most_pressing_first(handout: Handout) -> pl.DataFrame:
    """Order the turbines: the day's tasks by start, then by the chance of a later task, then by life."""
    chances = handout.outlook.group_by("turbine").agg(chances="probability")
    return (
        handout.lives.join(handout.tasks.select("turbine", "start_utc"), "turbine", "left")
        .join(chances, "turbine", "left")
        .join(handout.yaw.group_by("turbine").agg("yaw_deg"), "turbine")
        .sort("start_utc", -pl.col("chances").list.sum().round(6), "rul_p50_days", "turbine", nulls_last=True)
    )


def _by_life(turbines: pl.DataFrame) -> pl.DataFrame:
    return turbines.sort(~pl.col("is_failed"), "rul_p50_days", "turbine")


def _yaw_colours(levels: list[float]) -> dict[float, str]:
    """Keep to the pale middle of the colour map, so that the number in each cell can be read."""
    span = max([15, *map(abs, levels)])
    return {level: tint(colormaps["PuOr_r"], 0.5 + 0.24 * level / span) for level in sorted(levels)}
