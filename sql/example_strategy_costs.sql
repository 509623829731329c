-- Which strategy is cheapest? Mean KPIs over seeds, for runs of the same settings and length.
SELECT
    case_id,
    days,
    strategy,
    count(*) AS seeds,
    round(avg(life_adjusted_cost_usd)) AS life_adjusted_cost_usd,
    round(avg(total_cost_usd)) AS total_cost_usd,
    round(avg(corrective_outages), 1) AS corrective_outages,
    round(100 * avg(production_availability), 2) AS production_availability_pct
FROM run_kpis
WHERE NOT is_stale
GROUP BY case_id, days, strategy
ORDER BY case_id, days, life_adjusted_cost_usd, strategy;
