"""How far the crews get with the day's tasks, in the weather that came."""

from dataclasses import dataclass

import numpy as np

from posydon_pipelines.settings import Settings
from posydon_solver.day import HOURS, NONE, Bools, Floats, Ints

UNFINISHED = HOURS + 1


@dataclass(frozen=True)
class CrewDay:
    """Where the crews were.

    Attributes:
        on_duty: (24, I) a crew is with the turbine, and paid, working or not.
        working: (24, I) the crew is at work.
        done_hour: (I) the hour from which the turbine is repaired, or UNFINISHED.
    """

    on_duty: Bools
    working: Bools
    done_hour: Ints


def work_tasks(start_hour: Ints, work_hours: Floats, workable: Bools, settings: Settings) -> CrewDay:
    """Send crews to tasks in order of their start.

    A crew stays with its task until it is done, the light goes, or the crews' regular and overtime hours
    are spent. A task whose start finds every crew busy waits for the first that comes free.
    """
    farm = settings.farm
    on_duty = np.zeros((HOURS, len(start_hour)), dtype=bool)
    done_hour = np.full(len(start_hour), UNFINISHED)
    hours_left = np.ceil(work_hours)
    paid_hours_left = int(farm.crews * farm.regular_hours + farm.max_overtime_hours)
    queue = [turbine for turbine in np.argsort(start_hour, kind="stable") if start_hour[turbine] != NONE]
    for hour in range(settings.access.first_light_hour, settings.access.last_light_hour):
        waiting = [turbine for turbine in queue if start_hour[turbine] <= hour and hours_left[turbine] > 0]
        served = waiting[: min(farm.crews, paid_hours_left)]
        paid_hours_left -= len(served)
        for turbine in served:
            on_duty[hour, turbine] = True
            hours_left[turbine] -= workable[hour]
            if hours_left[turbine] == 0:
                done_hour[turbine] = hour + 1
    return CrewDay(on_duty=on_duty, working=on_duty & workable[:, None], done_hour=done_hour)
