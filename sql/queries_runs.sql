-- name: first_observation
SELECT min(time_utc) FROM observations;

-- name: scenario_days
SELECT plan_date, inputs_digest, has_f_tables FROM scenario_days WHERE seed = $seed;

-- name: forget_scenario_days
DELETE FROM scenario_days WHERE seed = $seed AND plan_date BETWEEN $first AND $last;

-- name: forget_scenarios
DELETE FROM scenarios WHERE seed = $seed AND plan_date BETWEEN $first AND $last;

-- name: forget_f_tables
DELETE FROM f_tables WHERE seed = $seed AND plan_date BETWEEN $first AND $last;

-- name: mark_f_tables
UPDATE scenario_days SET has_f_tables = true WHERE seed = $seed AND plan_date BETWEEN $first AND $last;

-- name: scenarios_between
SELECT plan_date, wind_speed_ms, wave_height_m, price_usd_mwh
FROM scenarios
WHERE seed = $seed AND plan_date BETWEEN $first AND $last
ORDER BY plan_date, scenario, time_utc;

-- name: f_tables_between
SELECT plan_date, power, wear
FROM f_tables
WHERE seed = $seed AND plan_date BETWEEN $first AND $last
ORDER BY plan_date, period, yaw_deg, scenario;

-- name: run
FROM runs WHERE run_id = $run_id;

-- name: latest_backtest
FROM runs
WHERE is_simulated AND case_id = $case_id AND strategy = $strategy AND seed = $seed
ORDER BY revision DESC
LIMIT 1;

-- name: run_days
SELECT plan_date, inputs_digest FROM solves WHERE run_id = $run_id ORDER BY plan_date;

-- name: mark_stale
UPDATE runs SET stale_from = $stale_from WHERE run_id = $run_id;

-- name: record_run_inputs
INSERT INTO run_inputs
SELECT $run_id, name, sha256 FROM ingested_files
EXCEPT
FROM run_inputs WHERE run_id = $run_id;

-- name: farm_state_after
FROM farm_state WHERE run_id = $run_id AND plan_date = $plan_date ORDER BY turbine;

-- name: kpis_of_runs
SELECT * EXCLUDE (month, turbine)
FROM kpis_until($last_date)
WHERE month IS NULL AND turbine IS NULL AND list_contains($run_ids, run_id)
ORDER BY strategy, seed;

-- name: solve_summary
SELECT
    $run_id AS run_id,
    count(*) AS days,
    avg(seconds) AS mean_seconds,
    max(seconds) AS worst_seconds,
    count(*) FILTER (status = 'time_limit') AS days_at_time_limit
FROM solves
WHERE run_id = $run_id;

-- name: live_revisions
SELECT run_id, as_of_utc, inputs_digest
FROM runs
JOIN solves USING (run_id)
WHERE NOT is_simulated AND plan_date = $plan_date
ORDER BY revision;

-- name: last_live_date
SELECT max(plan_date) FROM live_plans WHERE plan_date < $before;
