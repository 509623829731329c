-- What a backtest's simulator records.

CREATE TABLE outcomes (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL,
    ideal_mwh DOUBLE NOT NULL,
    produced_mwh DOUBLE NOT NULL,
    revenue_usd DOUBLE NOT NULL,
    downtime_h DOUBLE NOT NULL,
    parked_h DOUBLE NOT NULL,
    crew_work_h DOUBLE NOT NULL,
    failed_utc TIMESTAMP,
    finished_utc TIMESTAMP,
    life_adjustment_usd DOUBLE NOT NULL
);

CREATE TABLE cost_ledger (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL,
    cause VARCHAR NOT NULL,
    quantity DOUBLE NOT NULL,
    unit VARCHAR NOT NULL,
    cost_usd DOUBLE NOT NULL
);

CREATE TABLE farm_state (
    run_id VARCHAR NOT NULL,
    plan_date DATE NOT NULL,
    turbine VARCHAR NOT NULL,
    life_number INTEGER NOT NULL,
    in_service_utc TIMESTAMP NOT NULL,
    equivalent_age_days DOUBLE NOT NULL,
    true_life_days DOUBLE NOT NULL,
    is_failed BOOLEAN NOT NULL,
    is_in_repair BOOLEAN NOT NULL,
    work_hours DOUBLE NOT NULL,
    first_reading_age_days DOUBLE,
    first_signal DOUBLE,
    last_reading_age_days DOUBLE,
    last_signal DOUBLE
);
