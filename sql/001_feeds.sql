CREATE TABLE observations (time_utc TIMESTAMP NOT NULL, wind_speed_ms DOUBLE, wave_height_m DOUBLE);
CREATE TABLE forecasts (issued_utc TIMESTAMP, time_utc TIMESTAMP NOT NULL, wind_speed_ms DOUBLE, wave_height_m DOUBLE);
CREATE TABLE prices (time_utc TIMESTAMP NOT NULL, price_usd_mwh DOUBLE, forecast_usd_mwh DOUBLE);
