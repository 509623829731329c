-- Scenarios scored against what was then measured. With an hour's m scenarios in order, the sum of their
-- pairwise distances in the CRPS is a weighted sum: the ith has the weight 2i - m - 1.

CREATE OR REPLACE VIEW forecast_verification AS
WITH ensembles AS (
    SELECT
        seed,
        plan_date,
        time_utc,
        list_sort(list(wind_speed_ms)) AS winds,
        list_sort(list(wave_height_m)) AS waves,
        list_sort(list(price_usd_mwh)) AS hourly_prices
    FROM scenarios
    GROUP BY seed, plan_date, time_utc
),

cases AS (
    SELECT
        seed,
        date_diff('hour', start_utc, time_utc) // 24 AS lead_day,
        unnest(['wind_speed_ms', 'wave_height_m', 'price_usd_mwh']) AS variable,
        unnest([winds, waves, hourly_prices]) AS members,
        unnest([wind_speed_ms, wave_height_m, price_usd_mwh + incentive_usd_mwh]) AS measured
    FROM ensembles
    JOIN scenario_days USING (seed, plan_date)
    LEFT JOIN observations USING (time_utc)
    LEFT JOIN prices USING (time_utc)
)

SELECT
    seed,
    variable,
    lead_day::INTEGER AS lead_day,
    count(*) AS hours,
    avg(
        list_avg(list_transform(members, lambda member: abs(member - measured)))
        - list_sum(list_transform(members, lambda member, i: member * (2 * i - len(members) - 1)))
        / greatest(len(members) * (len(members) - 1), 1)
    ) AS crps,
    avg(list_avg(members) - measured) AS bias,
    avg((
        measured BETWEEN list_aggregate(members, 'quantile_cont', 0.1)
        AND list_aggregate(members, 'quantile_cont', 0.9)
    )::INTEGER) AS coverage_80
FROM cases
WHERE measured IS NOT NULL
GROUP BY seed, variable, lead_day
ORDER BY seed, variable, lead_day;
