-- name: observations
SELECT time_utc, wind_speed_ms, wave_height_m FROM observations ORDER BY time_utc;

-- name: forecasts
SELECT issued_utc, time_utc, wind_speed_ms, wave_height_m FROM forecasts ORDER BY issued_utc, time_utc;

-- name: prices
SELECT time_utc, price_usd_mwh, forecast_usd_mwh FROM prices ORDER BY time_utc;

-- name: turbines
FROM turbines ORDER BY position;

-- name: condition_readings
FROM condition_readings ORDER BY time_utc, turbine;

-- name: work_log
-- Events at one instant come in the order in which they can follow each other.
FROM work_log
ORDER BY time_utc, turbine, list_position(['failed', 'started', 'paused', 'finished'], event);

-- name: actual_yaw
FROM actual_yaw ORDER BY time_utc, turbine;

-- name: overrides
FROM overrides ORDER BY date, rule, turbine, until;

-- name: rows_between
FROM query_table($table) WHERE time_utc BETWEEN $first AND $last;

-- name: has_synthetic_feeds
SELECT EXISTS (FROM ingested_files WHERE is_synthetic);

-- name: has_measured_feeds
SELECT EXISTS (
    SELECT file_id FROM ingested_files WHERE NOT is_synthetic
    INTERSECT (
        SELECT file_id FROM observations_by_file
        UNION SELECT file_id FROM forecasts_by_file
        UNION SELECT file_id FROM prices_by_file
    )
);

-- name: synthetic_files
SELECT file_id FROM ingested_files WHERE is_synthetic;

-- name: next_file_id
SELECT coalesce(max(file_id), 0) + 1 FROM ingested_files;

-- name: last_issue_time
SELECT arg_max(issued_utc, file_id) FROM ingested_files WHERE sha256 = $sha256;

-- name: earlier_loads
-- The same content is the same file, unless another name gave it another issue time.
SELECT file_id, sha256, rows_digest
FROM ingested_files
WHERE (sha256 = $sha256 AND (name = $name OR issued_utc IS NOT DISTINCT FROM $issued_utc::TIMESTAMP))
    OR (name = $name AND format = $format AND file_id < $replaceable_before);

-- name: record_file
INSERT INTO ingested_files VALUES (
    $file_id, $name, $path, $format, $sha256, $rows_digest, $rows_read, $issued_utc, $notes, $is_synthetic,
    now()::TIMESTAMP
);

-- name: delete_files
DELETE FROM observations_by_file WHERE file_id IN (FROM files);
DELETE FROM forecasts_by_file WHERE file_id IN (FROM files);
DELETE FROM prices_by_file WHERE file_id IN (FROM files);
DELETE FROM condition_readings WHERE file_id IN (FROM files);
DELETE FROM work_log WHERE file_id IN (FROM files);
DELETE FROM actual_yaw WHERE file_id IN (FROM files);
DELETE FROM ingested_files WHERE file_id IN (FROM files);

-- name: make_room_in_turbines
DELETE FROM turbines;

-- name: make_room_in_overrides
DELETE FROM overrides;

-- name: make_room_in_condition_readings
DELETE FROM condition_readings WHERE (turbine, time_utc) IN (SELECT (turbine, time_utc) FROM incoming);

-- name: make_room_in_work_log
DELETE FROM work_log WHERE (turbine, time_utc, event) IN (SELECT (turbine, time_utc, event) FROM incoming);

-- name: make_room_in_actual_yaw
DELETE FROM actual_yaw WHERE (turbine, time_utc) IN (SELECT (turbine, time_utc) FROM incoming);

-- name: unlisted_turbines
SELECT turbine FROM condition_readings
UNION SELECT turbine FROM work_log
UNION SELECT turbine FROM actual_yaw
UNION SELECT turbine FROM overrides WHERE turbine IS NOT NULL
EXCEPT SELECT turbine FROM turbines
ORDER BY turbine;
