"""An operator's degradation histories, from a table of ``unit``, ``time`` and ``value``."""

from pathlib import Path

from posydon_pipelines.reading import Column, ReadOptions, read_table
from posydon_pipelines.turbine.fitting.priors import History

_DAYS_BY_UNIT = {
    **dict.fromkeys(("s", "seconds"), 1 / 86400),
    **dict.fromkeys(("min", "minutes"), 1 / 1440),
    **dict.fromkeys(("h", "hours"), 1 / 24),
    **dict.fromkeys(("d", "days"), 1.0),
}


def read_histories(path: Path, options: ReadOptions, units_per_day: float, threshold: float) -> list[History]:
    """Read each unit's history up to its first reading at the threshold. Rows with no value are skipped.

    Args:
        path: The table.
        options: The ``[files]`` settings.
        units_per_day: Units of ``time`` in an equivalent day, unless its heading states the unit.
        threshold: The signal at which a unit has failed.
    """
    stated_units = {unit: days * units_per_day for unit, days in _DAYS_BY_UNIT.items()} | {"cycles": 1.0}
    columns = [
        Column("unit", "text"),
        Column("time", minimum=0, maximum=1e15, units=stated_units),
        Column("value", aliases=("signal",), allow_blank=True, minimum=-1e12, maximum=1e12),
    ]
    table = read_table(path, columns, options, key=["unit", "time"]).drop_nulls()
    return [
        History(unit["time"].to_numpy() / units_per_day, unit["value"].to_numpy()).until(threshold)
        for unit in table.partition_by("unit")
    ]
