-- name: report_runs
SELECT runs.*, count(*) AS days, max(plan_date) AS last_date
FROM runs
JOIN solves USING (run_id)
GROUP BY ALL
ORDER BY created_utc, run_id;

-- name: report_day_digests
SELECT strategy, plan_date, inputs_digest, list(run_id) AS run_ids
FROM solves
JOIN runs USING (run_id)
WHERE is_simulated AND case_id = $case_id
GROUP BY ALL
ORDER BY plan_date;

-- name: report_weather
SELECT * EXCLUDE (run_id, plan_date)
FROM plan_weather
WHERE run_id = $run_id AND plan_date = $plan_date
ORDER BY time_utc;

-- name: report_earlier_tasks
SELECT * EXCLUDE (run_id)
FROM maintenance_schedule
WHERE plan_date < $plan_date AND if($is_simulated, run_id = $run_id, run_id IN (
    SELECT run_id FROM live_plans WHERE is_latest
))
ORDER BY start_utc DESC, turbine
LIMIT $most;

-- name: report_lives
-- The posterior is of a day's start, so it goes with the true life at the end of the day before.
SELECT
    belief.turbine,
    belief.plan_date,
    state.true_life_days,
    rul_p10_days,
    rul_p50_days,
    rul_p90_days,
    task.kind
FROM rul_posteriors AS belief
LEFT JOIN farm_state AS state
    ON (state.run_id, state.turbine, state.plan_date + 1) = (belief.run_id, belief.turbine, belief.plan_date)
LEFT JOIN (FROM maintenance_schedule WHERE NOT is_resumed) AS task
    ON (task.run_id, task.turbine, task.plan_date) = (belief.run_id, belief.turbine, belief.plan_date)
WHERE belief.run_id = $run_id AND belief.plan_date BETWEEN $first AND $last
ORDER BY length(belief.turbine), belief.turbine, belief.plan_date;

-- name: report_causes
SELECT
    strategy,
    cause,
    exact_sum(cost_usd) / $seeds AS cost_usd,
    exact_sum(if(unit = 'MWh', quantity, 0)) / $seeds AS lost_mwh
FROM cost_ledger
JOIN runs USING (run_id)
WHERE list_contains($run_ids, run_id) AND plan_date <= $last_date
GROUP BY ALL
ORDER BY ALL;

-- name: report_scenario_seed
SELECT seed FROM scenario_days GROUP BY seed ORDER BY seed = $seed DESC, count(*) DESC, seed LIMIT 1;

-- name: report_calibration
SELECT variable, lead_day, hours, round(crps, 6) AS crps, round(bias, 6) AS bias, coverage_80
FROM forecast_verification
WHERE seed = $seed
ORDER BY variable, lead_day;

-- name: report_solve_times
SELECT
    if(is_simulated, strategy, strategy || ', live') AS strategy,
    count(*) AS plans,
    quantile_cont(seconds, 0.05) AS p05_seconds,
    median(seconds) AS median_seconds,
    quantile_cont(seconds, 0.95) AS p95_seconds,
    exact_sum(seconds) / count(*) AS mean_seconds,
    max(seconds) AS worst_seconds,
    count(*) FILTER (status = 'time_limit') AS plans_at_time_limit
FROM solves
JOIN runs USING (run_id)
WHERE list_contains($run_ids, run_id) OR ($with_live AND NOT is_simulated)
GROUP BY ALL
ORDER BY ALL;

-- name: report_input_files
SELECT DISTINCT name, sha256 FROM run_inputs WHERE list_contains($run_ids, run_id) ORDER BY ALL;
