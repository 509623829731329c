-- name: observations
SELECT time_utc, wind_speed_ms, wave_height_m FROM observations ORDER BY time_utc;

-- name: forecasts
SELECT issued_utc, time_utc, wind_speed_ms, wave_height_m FROM forecasts ORDER BY issued_utc, time_utc;

-- name: prices
SELECT time_utc, price_usd_mwh, forecast_usd_mwh FROM prices ORDER BY time_utc;

-- name: has_synthetic_feeds
SELECT false;
