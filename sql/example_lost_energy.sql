-- Where does the energy go? Each backtest's lost MWh, with a column for each cause.
SELECT
    run_id,
    round(sum(if(cause = 'yaw', lost_mwh, 0)), 1) AS yaw_mwh,
    round(sum(if(cause = 'parking', lost_mwh, 0)), 1) AS parking_mwh,
    round(sum(if(cause = 'repair', lost_mwh, 0)), 1) AS repair_mwh,
    round(sum(if(cause = 'weather_wait', lost_mwh, 0)), 1) AS weather_wait_mwh,
    round(sum(if(cause = 'failure', lost_mwh, 0)), 1) AS failure_mwh
FROM runs
LEFT JOIN lost_energy_by_cause USING (run_id)
WHERE is_simulated AND stale_from IS NULL
GROUP BY run_id
ORDER BY run_id;
