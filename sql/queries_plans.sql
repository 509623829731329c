-- One stored day of one run.

-- name: plan_header
SELECT runs.* EXCLUDE (settings), status, objective_usd, warnings
FROM runs
JOIN solves USING (run_id)
WHERE run_id = $run_id AND plan_date = $plan_date;

-- name: plan_tasks
SELECT * EXCLUDE (run_id, plan_date)
FROM maintenance_schedule
WHERE run_id = $run_id AND plan_date = $plan_date
ORDER BY start_utc, turbine;

-- name: plan_yaw
SELECT time_utc, turbine, yaw_deg
FROM yaw_schedule
WHERE run_id = $run_id AND plan_date = $plan_date
ORDER BY turbine, time_utc;

-- name: plan_outlook
SELECT turbine, task_date, probability
FROM maintenance_outlook
WHERE run_id = $run_id AND plan_date = $plan_date
ORDER BY turbine, task_date;

-- name: plan_lives
SELECT turbine, is_failed, rul_p10_days, rul_p50_days, rul_p90_days
FROM rul_posteriors
WHERE run_id = $run_id AND plan_date = $plan_date
ORDER BY turbine;

-- name: plan_backlog
SELECT turbine FROM backlog WHERE run_id = $run_id AND plan_date = $plan_date ORDER BY turbine;

-- A simulated farm's history before a day, in the form of an operator's tables.

-- name: simulated_readings
SELECT
    turbine,
    plan_date,
    last_signal AS signal
FROM farm_state
WHERE run_id = $run_id AND plan_date < $plan_date AND last_reading_age_days = equivalent_age_days
ORDER BY turbine, plan_date;

-- name: simulated_work_log
WITH events AS (
    SELECT run_id, plan_date, turbine, start_utc AS time_utc, 'started' AS event, NULL::DOUBLE AS hours_left
    FROM maintenance_schedule
    UNION ALL
    SELECT run_id, plan_date, turbine, start_utc + INTERVAL 1 HOUR, 'paused', state.work_hours
    FROM maintenance_schedule
    JOIN farm_state AS state USING (run_id, plan_date, turbine)
    WHERE is_in_repair
    UNION ALL
    SELECT run_id, plan_date, turbine, finished_utc, 'finished', NULL FROM outcomes
    UNION ALL
    SELECT run_id, plan_date, turbine, failed_utc, 'failed', NULL FROM outcomes
)
SELECT turbine, time_utc, event, hours_left
FROM events
WHERE run_id = $run_id AND plan_date < $plan_date AND time_utc IS NOT NULL
ORDER BY time_utc, turbine;

-- name: simulated_yaw
SELECT turbine, time_utc, coalesce(yaw_deg::VARCHAR, 'parked') AS yaw_deg
FROM yaw_schedule
WHERE run_id = $run_id AND plan_date < $plan_date
ORDER BY time_utc, turbine;
