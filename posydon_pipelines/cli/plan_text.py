"""A day's plan as text."""

from collections.abc import Iterator

import polars as pl

from posydon_pipelines.cli.output import align, format_cell
from posydon_pipelines.live.handout import Handout
from posydon_pipelines.settings.farm import Site


def plan_lines(handout: Handout, site: Site) -> Iterator[str]:
    """Yield the heading, the vessel and tasks, the yaw by hour, and the outlook."""
    header = handout.header
    yield f"{format_cell(site.name)}: plan for {handout.plan_date:%A %Y-%m-%d}, times in {site.timezone}"
    yield f"Run {header['run_id']}, strategy {header['strategy']}, solver status {header['status']}"
    if header["has_synthetic_feeds"]:
        yield "The weather and prices are synthetic."
    for warning in (header["warnings"] or "").splitlines():
        yield f"Warning: {format_cell(warning)}"
    yield ""
    yield from _task_lines(handout.tasks)
    if handout.backlog:
        yield f"Backlog (due, but not served in every scenario): {format_cell(', '.join(handout.backlog))}"
    yield from ("", "Yaw by hour, degrees (P: parked)")
    yield from _yaw_lines(handout.yaw)
    yield from ("", "Remaining life in equivalent days (80 % interval), and the chance of a task by day")
    yield from _outlook_lines(handout)


def _task_lines(tasks: pl.DataFrame) -> list[str]:
    if tasks.is_empty():
        return ["Vessel: none today."]
    heading = ["Start", "Crew", "Turbine", "Task", "Work h", "Fails before next window", "Ends today"]
    rows = [
        [
            f"{task['start_local']:%H:%M}",
            str(task["crew"]),
            format_cell(task["turbine"]),
            task["kind"] + ", resumed" * task["is_resumed"],
            f"{task['work_hours']:g}",
            f"{task['failure_probability']:.0%}",
            f"{task['finish_probability']:.0%}",
            f"{task['waiting_cost_usd']:,.0f}",
        ]
        for task in tasks.iter_rows(named=True)
    ]
    table = align([[*heading, "Waiting costs, USD"], *rows], [False] * 4 + [True] * 4)
    return [f"Vessel: hire one, for {tasks.height} task{'s' * (tasks.height > 1)}.", *table]


def _yaw_lines(yaw: pl.DataFrame) -> list[str]:
    turbines = yaw.partition_by("turbine")
    heading = ["Turbine", *(f"{time:%H}" for time in turbines[0]["time_local"])]
    rows = [
        [format_cell(one["turbine"][0]), *("P" if deg is None else f"{deg:g}" for deg in one["yaw_deg"])]
        for one in turbines
    ]
    return align([heading, *rows], [False] + [True] * (len(heading) - 1))


def _outlook_lines(handout: Handout) -> list[str]:
    turbines = handout.outlook.partition_by("turbine")
    heading = ["Turbine", "Life", *(f"{day:%a %d}" for day in turbines[0]["task_date"])]
    rows = [
        [
            format_cell(name),
            "failed" if is_failed else f"{median:.0f} ({low:.0f} to {high:.0f})",
            *(f"{chance:.0%}" if chance else "." for chance in days["probability"]),
        ]
        for (name, is_failed, low, median, high), days in zip(
            handout.lives.iter_rows(), turbines, strict=True
        )
    ]
    return align([heading, *rows], [False] + [True] * (len(heading) - 1))
