-- arg_max passes over NULL, so each value comes from the latest file that has one.
CREATE OR REPLACE VIEW observations AS
SELECT
    time_utc,
    arg_max(layer.wind_speed_ms, layer.file_id) AS wind_speed_ms,
    arg_max(layer.wave_height_m, layer.file_id) AS wave_height_m,
    max(layer.file_id) AS file_id,
    max(layer.file_id) FILTER (layer.wind_speed_ms IS NOT NULL) AS wind_file_id,
    max(layer.file_id) FILTER (layer.wave_height_m IS NOT NULL) AS wave_file_id
FROM observations_by_file AS layer
GROUP BY time_utc
ORDER BY time_utc;

CREATE OR REPLACE VIEW forecasts AS
SELECT
    issued_utc,
    time_utc,
    arg_max(layer.wind_speed_ms, layer.file_id) AS wind_speed_ms,
    arg_max(layer.wave_height_m, layer.file_id) AS wave_height_m,
    max(layer.file_id) AS file_id,
    max(layer.file_id) FILTER (layer.wind_speed_ms IS NOT NULL) AS wind_file_id,
    max(layer.file_id) FILTER (layer.wave_height_m IS NOT NULL) AS wave_file_id
FROM forecasts_by_file AS layer
GROUP BY issued_utc, time_utc
ORDER BY issued_utc, time_utc;

CREATE OR REPLACE VIEW prices AS
SELECT
    time_utc,
    arg_max(layer.price_usd_mwh, layer.file_id) AS price_usd_mwh,
    arg_max(layer.forecast_usd_mwh, layer.file_id) AS forecast_usd_mwh,
    max(layer.file_id) AS file_id,
    max(layer.file_id) FILTER (layer.price_usd_mwh IS NOT NULL) AS price_file_id,
    max(layer.file_id) FILTER (layer.forecast_usd_mwh IS NOT NULL) AS forecast_file_id
FROM prices_by_file AS layer
GROUP BY time_utc
ORDER BY time_utc;
