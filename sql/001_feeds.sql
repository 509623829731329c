-- Each file's rows are kept. views_feeds.sql shows the latest value for each hour.
CREATE TABLE ingested_files (
    file_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    path VARCHAR,
    format VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    rows_digest VARCHAR NOT NULL,
    rows_read BIGINT NOT NULL,
    issued_utc TIMESTAMP,
    notes VARCHAR NOT NULL,
    is_synthetic BOOLEAN NOT NULL,
    loaded_utc TIMESTAMP NOT NULL
);

CREATE TABLE observations_by_file (
    file_id INTEGER NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    wind_speed_ms DOUBLE,
    wave_height_m DOUBLE
);

CREATE TABLE forecasts_by_file (
    file_id INTEGER NOT NULL,
    issued_utc TIMESTAMP,
    time_utc TIMESTAMP NOT NULL,
    wind_speed_ms DOUBLE,
    wave_height_m DOUBLE
);

CREATE TABLE prices_by_file (
    file_id INTEGER NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    price_usd_mwh DOUBLE,
    forecast_usd_mwh DOUBLE
);
