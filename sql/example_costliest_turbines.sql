-- Which turbines cost most? Each backtest's three dearest, with their share of its cost and their main cause.
WITH causes AS (
    SELECT run_id, turbine, cause, sum(cost_usd) AS cost_usd
    FROM cost_by_cause
    GROUP BY ALL
)
SELECT
    run_id,
    turbine,
    round(sum(cost_usd)) AS total_cost_usd,
    round(100 * sum(cost_usd) / nullif(sum(sum(cost_usd)) OVER (PARTITION BY run_id), 0)) AS share_pct,
    first(cause ORDER BY cost_usd DESC, cause) AS main_cause
FROM causes
JOIN runs USING (run_id)
WHERE stale_from IS NULL
GROUP BY run_id, turbine
QUALIFY row_number() OVER (PARTITION BY run_id ORDER BY sum(cost_usd) DESC, turbine) <= 3
ORDER BY run_id, total_cost_usd DESC, turbine;
