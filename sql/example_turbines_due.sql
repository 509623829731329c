-- Which turbines come next? Life and the chance of a later task, in the latest live plan or else the newest backtest.
WITH latest AS (
    SELECT run_id, plan_date
    FROM solves
    JOIN runs USING (run_id)
    ORDER BY is_simulated, if(is_simulated, created_utc, NULL) DESC, plan_date DESC, revision DESC, run_id
    LIMIT 1
),
outlook AS (
    SELECT
        turbine,
        sum(probability) AS probability,
        first(task_date ORDER BY probability DESC, task_date) FILTER (probability > 0) AS likeliest_date
    FROM maintenance_outlook
    JOIN latest USING (run_id, plan_date)
    GROUP BY turbine
)
SELECT
    run_id,
    plan_date,
    turbine,
    is_failed,
    round(rul_p10_days, 1) AS rul_p10_days,
    round(rul_p50_days, 1) AS rul_p50_days,
    start_utc AS task_start_utc,
    round(100 * probability) AS later_task_pct,
    likeliest_date
FROM rul_posteriors
JOIN latest USING (run_id, plan_date)
LEFT JOIN maintenance_schedule USING (run_id, plan_date, turbine)
LEFT JOIN outlook USING (turbine)
ORDER BY rul_p10_days, turbine;
