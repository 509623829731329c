-- Why was each task planned? The 20 latest, with the life that the turbine was thought to have left.
SELECT
    run_id,
    turbine,
    start_utc,
    kind,
    round(rul_p50_days, 1) AS rul_p50_days,
    round(100 * failure_probability) AS fails_before_next_window_pct,
    round(100 * finish_probability) AS finishes_today_pct,
    round(waiting_cost_usd) AS waiting_cost_usd
FROM maintenance_schedule
JOIN rul_posteriors USING (run_id, plan_date, turbine)
JOIN runs USING (run_id)
WHERE stale_from IS NULL AND (is_simulated OR run_id IN (SELECT run_id FROM live_plans WHERE is_latest))
ORDER BY start_utc DESC, run_id, turbine
LIMIT 20;
