"""One function per family of constraints. Each yields its rows, which take the function's name."""

from posydon_solver.paper.constraints import cost_rate, life, power, resources, tasks
from posydon_solver.paper.constraints.family import Family

FAMILIES: tuple[Family, ...] = (
    life.one_yaw_level,
    life.one_outlook_yaw_level,
    life.remaining_life,
    life.alive_needs_life,
    life.life_keeps_alive,
    cost_rate.rate_of_task,
    cost_rate.rate_of_outlook_task,
    tasks.one_task_if_maintained,
    tasks.maintained_if_due,
    tasks.repair_goes_on,
    tasks.pinned_task,
    tasks.task_stops_turbine,
    tasks.unfinished_hours,
    tasks.interruption,
    resources.crew_attends,
    resources.crew_limit,
    power.availability,
    power.outlook_availability,
    power.stopped_is_unavailable,
    power.power_curve,
    power.outlook_power_curve,
    power.power_needs_availability,
    power.outlook_power_needs_availability,
    power.outlook_task_downtime,
    resources.vessel_rental,
    resources.outlook_vessel_rental,
    resources.work_hours,
    resources.outlook_work_hours,
    resources.overtime_limit,
    cost_rate.dynamic_cost_rate,
    cost_rate.rate_while_alive,
)
