"""When crews can work, and how long the weather stretches a task."""

import numpy as np

from posydon_pipelines.settings.farm import Access
from posydon_solver.day import HOURS, Bools, Floats


def workable_hours(wind_speed_ms: Floats, wave_height_m: Floats, access: Access) -> Bools:
    """Mark hours in daylight with wind and waves under their limits.

    The last axis counts hours from a day's start. An hour with a missing value is not workable.
    """
    hour = np.arange(wind_speed_ms.shape[-1]) % HOURS
    daylight = (access.first_light_hour <= hour) & (hour < access.last_light_hour)
    return daylight & (wind_speed_ms < access.max_wind_ms) & (wave_height_m < access.max_wave_m)


def today_mission_hours(workable: Bools, work_hours: Floats) -> Floats:
    """Return B (24, I, S): hours from each start until the work is done.

    Work that today cannot finish takes the rest of the day plus the work hours left.

    Args:
        workable: (S, 24 or more) from the day's start.
        work_hours: (I) of each turbine's task.
    """
    lengths, of_turbine = np.unique(np.ceil(work_hours), return_inverse=True)
    worked_by = np.cumulative_sum(workable[:, :HOURS].T, axis=0, include_initial=True)
    target = worked_by[:HOURS, None, :] + lengths[:, None]
    end = (worked_by[:, None, None, :] < target).sum(axis=0)
    left = np.maximum(target - worked_by[-1], 0)
    mission: Floats = np.minimum(end, HOURS) + left - np.arange(HOURS)[:, None, None]
    return mission[:, of_turbine]


def outlook_stretch(workable: Bools, access: Access) -> Floats:
    """Return (D, S): mission hours per work hour on each outlook day, 2 minus its workable share."""
    per_day = workable.reshape(len(workable), -1, HOURS)[:, 1:].sum(axis=2).T
    stretch: Floats = 2 - per_day / (access.last_light_hour - access.first_light_hour)
    return stretch
