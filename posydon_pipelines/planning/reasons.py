"""The reasons that go with each of a day's tasks."""

from dataclasses import asdict, fields, replace

import numpy as np

from posydon_pipelines.planning.beliefs import beliefs_of, estimated_lives
from posydon_pipelines.planning.day_builder import build_day
from posydon_pipelines.planning.planner import PlannedDay
from posydon_solver.day import NONE, Floats
from posydon_solver.hazard import Reasons, task_reasons


def reason_columns(planned: PlannedDay) -> dict[str, Floats]:
    """Return (I) figures by column, NaN for a turbine with no task today.

    Every strategy's tasks are judged alike: by the hazard tables, on that morning's scenarios and posteriors.
    A strategy that never yaws is taken not to yaw while it waits.
    """
    situation, start_hour = planned.situation, planned.plan.decisions.start_hour
    has_task = start_hour != NONE
    columns = {field.name: np.full(len(has_task), np.nan) for field in fields(Reasons)}
    if has_task.any():
        day = build_day(situation, situation.ensemble, situation.life_scenarios)
        may_yaw = day.rules.may_yaw & (len(planned.day.yaw_deg) > 1)
        day = replace(day, restrictions=replace(day.rules, may_yaw=may_yaw))
        beliefs = beliefs_of(situation, situation.ensemble.scenarios, estimated_lives(situation))
        for name, values in asdict(task_reasons(day, beliefs, start_hour)).items():
            columns[name][has_task] = values
    return columns
