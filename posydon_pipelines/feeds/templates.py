"""The tables that an operator supplies: their columns, and empty files to start from."""

from posydon_pipelines.reading.columns import Column

MAX_YAW_DEG = 45
TIME_HEADINGS = (
    *("timestamp_utc", "datetime_utc", "utc", "timestamp", "datetime", "valid_time"),
    *("local_time", "time_local", "time", "date_utc", "date"),
)

_HOURS = {"h": 1, "hours": 1}
_TURBINE_HEADINGS = ("turbine_name", "turbine_id", "wtg")
_TURBINE = Column("turbine", "text", _TURBINE_HEADINGS)
_TIME = Column("time_utc", "time", TIME_HEADINGS)

OPERATOR_COLUMNS: dict[str, tuple[Column, ...]] = {
    "turbines": (
        Column("turbine", "text", (*_TURBINE_HEADINGS, "name")),
        Column("in_service_utc", "time", ("in_service", "in_service_since", "in_service_date")),
        Column("work_hours", required=False, minimum=1, maximum=24, units=_HOURS),
    ),
    "condition_readings": (
        _TURBINE,
        _TIME,
        Column("signal", aliases=("value",), allow_blank=True, minimum=-1e12, maximum=1e12),
        Column("equivalent_age_days", required=False, minimum=0, maximum=1e9),
    ),
    "work_log": (
        _TURBINE,
        _TIME,
        Column("event", "text"),
        Column("hours_left", required=False, minimum=0, maximum=1000, units=_HOURS),
    ),
    "actual_yaw": (
        _TURBINE,
        _TIME,
        Column(
            "yaw_deg",
            aliases=("yaw",),
            allow_blank=True,
            blank_words=("parked",),
            minimum=-MAX_YAW_DEG,
            maximum=MAX_YAW_DEG,
            units={"deg": 1, "degrees": 1, "°": 1},
        ),
    ),
    "overrides": (
        Column("date", "date", ("from",)),
        Column("rule", "text"),
        Column("turbine", "text", _TURBINE_HEADINGS, required=False),
        Column("crews", required=False, minimum=0, maximum=1e6),
        Column("until", "date", ("to",), required=False),
    ),
}


def operator_templates() -> dict[str, str]:
    """Return each table's file name and its header row, as CSV."""
    return {
        f"{table}.csv": ",".join(column.name for column in columns) + "\n"
        for table, columns in OPERATOR_COLUMNS.items()
    }
