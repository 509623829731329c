-- Which months are hard? Each backtest's availability, vessel days and use of crews, by month.
SELECT
    run_id,
    month,
    days,
    round(100 * time_availability, 2) AS time_availability_pct,
    round(100 * production_availability, 2) AS production_availability_pct,
    vessel_days,
    round(visits_per_vessel_day, 1) AS visits_per_vessel_day,
    round(100 * crew_utilisation) AS crew_utilisation_pct
FROM monthly_kpis
WHERE NOT is_stale
ORDER BY run_id, month;
