-- KPIs of backtests. All of them are sums over cost_ledger and outcomes.

-- A sum of doubles depends on the order that threads happen to take; a sum of decimals does not.
CREATE OR REPLACE MACRO exact_sum(value) AS round(coalesce(sum(value::DECIMAL(18, 7)), 0), 4)::DOUBLE;

-- The KPIs of each run's days up to last_date: whole, by month and by turbine.
CREATE OR REPLACE MACRO kpis_until(last_date) AS TABLE
WITH charged AS (
    SELECT
        run_id,
        plan_date,
        turbine,
        exact_sum(cost_usd) AS cost_usd,
        exact_sum(CASE unit WHEN 'MWh' THEN cost_usd END) AS revenue_loss_usd,
        count(*) FILTER (unit = 'task') AS outages,
        count(*) FILTER (cause = 'corrective_fee') AS corrective_outages,
        count(*) FILTER (cause = 'vessel') AS visits,
        sum(quantity) FILTER (cause = 'vessel') AS vessel_days,
        sum(quantity) FILTER (cause = 'crew') AS crew_h
    FROM cost_ledger
    GROUP BY ALL
),
totals AS (
    SELECT
        run_id,
        date_trunc('month', plan_date)::DATE AS month,
        turbine,
        count(DISTINCT plan_date) AS days,
        exact_sum(cost_usd) AS total_cost_usd,
        exact_sum(coalesce(cost_usd, 0) + life_adjustment_usd) AS life_adjusted_cost_usd,
        exact_sum(revenue_loss_usd) AS revenue_loss_usd,
        exact_sum(ideal_mwh - produced_mwh) AS production_loss_mwh,
        exact_sum(downtime_h) AS downtime_h,
        coalesce(sum(outages), 0)::BIGINT AS maintenance_outages,
        coalesce(sum(corrective_outages), 0)::BIGINT AS corrective_outages,
        round(exact_sum(vessel_days), 3) AS vessel_days,
        1 - exact_sum(downtime_h) / (24 * count(*)) AS time_availability,
        exact_sum(produced_mwh) / nullif(exact_sum(ideal_mwh), 0) AS production_availability,
        coalesce(sum(visits), 0)::BIGINT AS visits,
        exact_sum(crew_h) AS crew_h,
        exact_sum(crew_work_h) AS crew_work_h
    FROM outcomes
    LEFT JOIN charged USING (run_id, plan_date, turbine)
    WHERE plan_date <= last_date
    GROUP BY GROUPING SETS ((run_id), (run_id, month), (run_id, turbine))
)
SELECT
    run_id,
    strategy,
    seed,
    turbines,
    totals.* EXCLUDE (run_id),
    visits / nullif(vessel_days, 0) AS visits_per_vessel_day,
    vessel_days / days AS vessel_utilisation,
    crew_work_h / nullif(crew_h, 0) AS crew_utilisation,
    case_id,
    stale_from IS NOT NULL AS is_stale,
    CASE WHEN has_synthetic_feeds THEN 'synthetic' ELSE 'ingested' END || ' feeds, simulated lives' AS basis
FROM totals
JOIN runs USING (run_id);

CREATE OR REPLACE VIEW run_kpis AS
SELECT * EXCLUDE (month, turbine) REPLACE (round(vessel_days)::BIGINT AS vessel_days)
FROM kpis_until(DATE 'infinity')
WHERE month IS NULL AND turbine IS NULL
ORDER BY case_id, strategy, seed, run_id;

CREATE OR REPLACE VIEW monthly_kpis AS
SELECT * EXCLUDE (turbine) REPLACE (round(vessel_days)::BIGINT AS vessel_days)
FROM kpis_until(DATE 'infinity')
WHERE month IS NOT NULL
ORDER BY run_id, month;

CREATE OR REPLACE VIEW turbine_kpis AS
SELECT * EXCLUDE (month)
FROM kpis_until(DATE 'infinity')
WHERE turbine IS NOT NULL
ORDER BY run_id, turbine;

CREATE OR REPLACE VIEW cost_by_cause AS
SELECT run_id, date_trunc('month', plan_date)::DATE AS month, turbine, cause, exact_sum(cost_usd) AS cost_usd
FROM cost_ledger
GROUP BY ALL
ORDER BY ALL;

CREATE OR REPLACE VIEW lost_energy_by_cause AS
SELECT run_id, date_trunc('month', plan_date)::DATE AS month, turbine, cause, exact_sum(quantity) AS lost_mwh
FROM cost_ledger
WHERE unit = 'MWh'
GROUP BY ALL
ORDER BY ALL;
