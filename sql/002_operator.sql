CREATE TABLE turbines (
    position INTEGER NOT NULL,
    turbine VARCHAR NOT NULL,
    in_service_utc TIMESTAMP NOT NULL,
    work_hours INTEGER,
    file_id INTEGER NOT NULL
);

CREATE TABLE condition_readings (
    turbine VARCHAR NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    signal DOUBLE NOT NULL,
    equivalent_age_days DOUBLE,
    file_id INTEGER NOT NULL
);

CREATE TABLE work_log (
    turbine VARCHAR NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    event VARCHAR NOT NULL CHECK (event IN ('started', 'paused', 'finished', 'failed')),
    hours_left DOUBLE,
    file_id INTEGER NOT NULL
);

CREATE TABLE actual_yaw (
    turbine VARCHAR NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    yaw_deg DOUBLE,
    file_id INTEGER NOT NULL
);

CREATE TABLE overrides (
    date DATE NOT NULL,
    rule VARCHAR NOT NULL CHECK (rule IN ('no_vessel', 'crews', 'pin', 'no_yaw')),
    turbine VARCHAR,
    crews INTEGER,
    until DATE,
    file_id INTEGER NOT NULL
);
