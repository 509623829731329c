-- What planning derives and decides. The meaning of each table and column is in catalog_runs.toml.
-- The large tables have no key constraint: an index would make each day's commit slower than the last.

CREATE TABLE scenario_days (
    seed INTEGER NOT NULL,
    plan_date DATE NOT NULL,
    start_utc TIMESTAMP NOT NULL,
    incentive_usd_mwh DOUBLE NOT NULL,
    inputs_digest VARCHAR NOT NULL,
    has_f_tables BOOLEAN NOT NULL
);

CREATE TABLE scenarios (
    seed INTEGER NOT NULL,
    plan_date DATE NOT NULL,
    scenario INTEGER NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    wind_speed_ms DOUBLE NOT NULL,
    wave_height_m DOUBLE NOT NULL,
    price_usd_mwh DOUBLE NOT NULL
);

CREATE TABLE f_tables (
    seed INTEGER NOT NULL,
    plan_date DATE NOT NULL,
    scenario INTEGER NOT NULL,
    period INTEGER NOT NULL,
    yaw_deg DOUBLE NOT NULL,
    wear DOUBLE NOT NULL,
    power DOUBLE NOT NULL
);

CREATE TABLE runs (
    run_id VARCHAR PRIMARY KEY,
    case_id VARCHAR NOT NULL,
    strategy VARCHAR NOT NULL,
    seed INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    is_simulated BOOLEAN NOT NULL,
    has_synthetic_feeds BOOLEAN NOT NULL,
    turbines INTEGER NOT NULL,
    start_date DATE NOT NULL,
    as_of_utc TIMESTAMP,
    stale_from DATE,
    settings JSON NOT NULL,
    version VARCHAR NOT NULL,
    created_utc TIMESTAMP NOT NULL
);

CREATE TABLE run_inputs (
    run_id VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL
);

CREATE TABLE solves (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    status VARCHAR NOT NULL,
    seconds DOUBLE NOT NULL,
    objective_usd DOUBLE NOT NULL,
    warnings VARCHAR,
    inputs_digest VARCHAR NOT NULL,
    version VARCHAR NOT NULL
);

CREATE TABLE objective_terms (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    term VARCHAR NOT NULL,
    value_usd DOUBLE NOT NULL
);

CREATE TABLE rul_posteriors (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL,
    age_days DOUBLE NOT NULL,
    equivalent_age_days DOUBLE NOT NULL,
    signal DOUBLE,
    is_failed BOOLEAN NOT NULL,
    level_mean DOUBLE NOT NULL,
    level_sd DOUBLE NOT NULL,
    drift_mean DOUBLE NOT NULL,
    drift_sd DOUBLE NOT NULL,
    correlation DOUBLE NOT NULL,
    rul_mean_days DOUBLE NOT NULL,
    rul_p05_days DOUBLE NOT NULL,
    rul_p10_days DOUBLE NOT NULL,
    rul_p50_days DOUBLE NOT NULL,
    rul_p90_days DOUBLE NOT NULL,
    rul_p95_days DOUBLE NOT NULL
);

CREATE TABLE maintenance_schedule (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL,
    start_utc TIMESTAMP NOT NULL,
    kind VARCHAR NOT NULL,
    is_resumed BOOLEAN NOT NULL,
    work_hours DOUBLE NOT NULL,
    failure_probability DOUBLE,
    finish_probability DOUBLE,
    waiting_cost_usd DOUBLE
);

CREATE TABLE maintenance_outlook (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL,
    task_date DATE NOT NULL,
    probability DOUBLE NOT NULL
);

CREATE TABLE backlog (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL
);

CREATE TABLE yaw_schedule (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    turbine VARCHAR NOT NULL,
    yaw_deg DOUBLE
);

CREATE TABLE plan_weather (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    time_utc TIMESTAMP NOT NULL,
    wind_p10_ms DOUBLE NOT NULL,
    wind_p50_ms DOUBLE NOT NULL,
    wind_p90_ms DOUBLE NOT NULL,
    wave_p10_m DOUBLE NOT NULL,
    wave_p50_m DOUBLE NOT NULL,
    wave_p90_m DOUBLE NOT NULL,
    workable_probability DOUBLE NOT NULL
);
