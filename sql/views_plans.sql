-- Planning a live day again adds a revision and keeps the earlier ones.

CREATE OR REPLACE VIEW live_plans AS
SELECT
    run_id,
    plan_date,
    revision,
    revision = max(revision) OVER (PARTITION BY plan_date) AS is_latest,
    as_of_utc,
    strategy,
    status,
    (SELECT count(*) FROM maintenance_schedule AS task WHERE task.run_id = runs.run_id) AS tasks,
    warnings
FROM runs
JOIN solves USING (run_id)
WHERE NOT is_simulated
ORDER BY plan_date, revision;
