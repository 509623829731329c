"""Day files and plan files: JSON in, JSON out. docs/day-files.md describes both."""

import json
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from posydon_solver.day import HOURS, NONE, Bools, Day, Floats, Ints, Periods, Restrictions
from posydon_solver.plan import Plan

FORMAT = 1
MAX_FILE_BYTES = 1_000_000_000
MAX_MAGNITUDE = 1e12
MAX_LENGTH = {"turbines": 2_000, "scenarios": 2_000, "yaw levels": 31, "outlook days": 30}
MAX_TURBINE_SCENARIOS = 500_000

_AMOUNTS = (
    "preventive_usd",
    "corrective_usd",
    "crew_usd_per_h",
    "overtime_usd_per_h",
    "vessel_usd_per_day",
    "life_usd_per_day",
    "regular_hours",
    "max_overtime_hours",
    "rated_mw",
    "due_within_days",
)


class DayFileError(ValueError):
    """A day file cannot be used; the message names the file and the key."""


def read_day(path: str | Path) -> Day:
    """Read and check a day file in UTF-8 or UTF-16, with or without a byte-order mark.

    Raises:
        DayFileError: The file is missing or malformed.
    """
    try:
        return _parse_day(_load(Path(path)))
    except DayFileError as error:
        raise DayFileError(f"{path}: {error}") from None


def write_day(day: Day, path: str | Path) -> None:
    """Write a day file from which `read_day` gets the very same numbers."""
    document = {"format": FORMAT, **_plain(day)}
    if day.restrictions is None:
        del document["restrictions"]
    else:
        document["restrictions"]["pinned_day"] = _with_nulls(day.restrictions.pinned_day)
    Path(path).write_text(json.dumps(document, separators=(",", ":"), allow_nan=False), encoding="utf-8")


def plan_to_json(plan: Plan) -> str:
    """The text of a plan file."""
    decisions = plan.decisions
    return json.dumps(
        {
            "objective_usd": plan.objective_usd,
            "terms_usd": dict(plan.terms_usd),
            "seconds": plan.seconds,
            "status": plan.status,
            "backlog": [int(turbine) for turbine in decisions.backlog],
            "start_hour": _with_nulls(decisions.start_hour),
            "yaw_level": _with_nulls(decisions.yaw_level),
            "outlook_day": _with_nulls(decisions.outlook_day),
            "outlook_yaw_level": _with_nulls(decisions.outlook_yaw_level),
        }
    )


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _with_nulls(values: Ints) -> Any:
    cells = values.astype(object)
    cells[values == NONE] = None
    return cells.tolist()


def _load(path: Path) -> Any:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise DayFileError(f"the file is over the limit of {MAX_FILE_BYTES:,} bytes; use fewer scenarios")
        return json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except DayFileError:
        raise
    except OSError as error:
        raise DayFileError(f"cannot be read ({error.strerror}); check the path") from None
    except (ValueError, RecursionError) as error:
        raise DayFileError(f"not valid JSON ({error}); a day file is one JSON object") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise DayFileError(f"key {_shown(key)} appears {count} times; keep one")
    return dict(pairs)


def _shown(value: Any) -> str:
    """A short spelling of a JSON value, for a message."""
    if isinstance(value, list | dict):
        return f"a list of {len(value)}" if isinstance(value, list) else "an object"
    text = json.dumps(value)
    return text if len(text) <= 40 else f"{text[:40]}..."


@dataclass(frozen=True)
class _Section:
    """One JSON object of a day file. Axes are given by name, and `sizes` holds their lengths."""

    values: Mapping[str, Any]
    prefix: str
    sizes: Mapping[str, int]

    def fault(self, key: str, problem: str) -> DayFileError:
        return DayFileError(f"{self.prefix}{key} {problem}")

    def require_keys(self, known: Collection[str], optional: Collection[str] = ()) -> None:
        unknown = [_shown(self.prefix + key) for key in self.values if key not in known]
        missing = [self.prefix + key for key in known if key not in self.values and key not in optional]
        problems = [
            f"{label} key {', '.join(keys[:5])}{' and more' if len(keys) > 5 else ''}; {remedy}"
            for label, keys, remedy in (("unknown", unknown, "remove it"), ("missing", missing, "add it"))
            if keys
        ]
        if problems:
            raise DayFileError("; ".join(problems))

    def section(self, key: str, layout: type) -> "_Section":
        if not isinstance(self.values[key], dict):
            raise self.fault(key, f"must be an object, not {_shown(self.values[key])}")
        section = _Section(self.values[key], f"{key}.", self.sizes)
        section.require_keys([field.name for field in fields(layout)])
        return section

    def length(self, key: str, axis: str) -> int:
        value = self.values[key]
        if not isinstance(value, list) or not 1 <= len(value) <= MAX_LENGTH[axis]:
            raise self.fault(key, f"must list 1 to {MAX_LENGTH[axis]:,} {axis}, but is {_shown(value)}")
        return len(value)

    def cells(self, key: str, axes: tuple[str, ...]) -> tuple[list[Any], list[int]]:
        """The entries of a nested list in row order, and its shape."""
        rows = [self.values[key]]
        shape: list[int] = []
        for axis in axes:
            size = self.sizes[axis]
            if axis == "turbines or 1" and isinstance(rows[0], list) and len(rows[0]) == 1:
                size = 1
            for position, row in enumerate(rows):
                if type(row) is not list or len(row) != size:
                    expected = ", ".join(f"{self.sizes[name]} {name}" for name in axes)
                    where = f"{self.prefix}{key}{_subscript(position, shape)}"
                    raise self.fault(key, f"must have the shape ({expected}), but {where} is {_shown(row)}")
            shape.append(size)
            rows = list(chain.from_iterable(rows))
        return rows, shape

    def numbers(self, key: str, *axes: str, low: float = 0, high: float = MAX_MAGNITUDE) -> Floats:
        cells, shape = self.cells(key, axes)
        if set(map(type, cells)) <= {int, float}:
            with suppress(OverflowError):  # an integer too long for a float is reported below
                array = np.array(cells, dtype=np.float64)
                if ((array >= low) & (array <= high)).all():
                    return array.reshape(shape)
        position = next(
            n for n, cell in enumerate(cells) if type(cell) not in (int, float) or not low <= cell <= high
        )
        problem = f"must be a number from {low:g} to {high:g}, not {_shown(cells[position])}"
        raise self.fault(key + _subscript(position, shape), problem)

    def whole(self, key: str, *axes: str, low: int = 0, high: int = 1_000_000) -> Ints:
        array = self.numbers(key, *axes, low=low, high=high)
        if (array % 1).any():
            raise self.fault(key, "must be whole, with no fraction")
        return array.astype(np.int64)

    def flags(self, key: str) -> Bools:
        cells, _ = self.cells(key, ("turbines",))
        for position, cell in enumerate(cells):
            if cell not in (False, True):
                raise self.fault(f"{key}[{position}]", f"must be true or false, not {_shown(cell)}")
        return np.array(cells, dtype=bool)


def _subscript(position: int, shape: list[int]) -> str:
    return "".join(f"[{index}]" for index in np.unravel_index(position, shape)) if shape else ""


def _parse_day(document: Any) -> Day:
    if not isinstance(document, dict):
        raise DayFileError(f"a day file is one JSON object, but this is {_shown(document)}")
    version = document.get("format", FORMAT)
    if isinstance(version, bool) or version != FORMAT:
        raise DayFileError(f"format must be {FORMAT}, not {_shown(version)}")
    top = _Section(document, "", {})
    top.require_keys(["format", *(field.name for field in fields(Day))], optional=["restrictions"])
    top = _Section(document, "", _sizes(top))
    first_light = int(top.whole("first_light_hour", high=HOURS))
    return Day(
        **{key: float(top.numbers(key)) for key in _AMOUNTS},
        crews=int(top.whole("crews")),
        first_light_hour=first_light,
        last_light_hour=int(top.whole("last_light_hour", low=first_light, high=HOURS)),
        yaw_deg=top.numbers("yaw_deg", "yaw_deg levels", low=-180, high=180),
        age_days=top.numbers("age_days", "turbines"),
        criticality=top.numbers("criticality", "turbines"),
        in_repair=top.flags("in_repair"),
        nominal_life_days=top.numbers("nominal_life_days", "turbines", "scenarios"),
        interruption_usd=top.numbers("interruption_usd", "scenarios", low=-MAX_MAGNITUDE),
        interruption_usd_per_h=top.numbers("interruption_usd_per_h", "scenarios", low=-MAX_MAGNITUDE),
        today=_parse_periods(top.section("today", Periods), "hours"),
        outlook=_parse_periods(top.section("outlook", Periods), "outlook days"),
        restrictions=None if document.get("restrictions") is None else _parse_restrictions(top),
    )


def _sizes(top: _Section) -> dict[str, int]:
    """The length of each axis. Where keys disagree the majority wins, so that the odd one is blamed."""
    life = top.values["nominal_life_days"]
    turbine_keys = ("nominal_life_days", "age_days", "criticality", "in_repair")
    turbines = _commonest([top.length(key, "turbines") for key in turbine_keys])
    scenarios = _commonest(
        [top.length(key, "scenarios") for key in ("interruption_usd", "interruption_usd_per_h")]
        + ([len(life[0])] if isinstance(life[0], list) else [])
    )
    if turbines * scenarios > MAX_TURBINE_SCENARIOS:
        raise top.fault("nominal_life_days", f"is over the limit of {MAX_TURBINE_SCENARIOS:,} entries")
    outlook = top.section("outlook", Periods)
    days = _commonest([outlook.length(key, "outlook days") for key in outlook.values])
    return {
        "turbines": turbines,
        "turbines or 1": turbines,
        "scenarios": scenarios,
        "hours": HOURS,
        "outlook days": days,
        "days from today": days + 1,
        "yaw_deg levels": top.length("yaw_deg", "yaw levels"),
    }


def _commonest(lengths: list[int]) -> int:
    return max(lengths, key=lengths.count)


def _parse_periods(section: _Section, period: str) -> Periods:
    return Periods(
        price=section.numbers("price", period, "scenarios", low=-MAX_MAGNITUDE),
        power=section.numbers("power", period, "turbines or 1", "yaw_deg levels", "scenarios"),
        wear=section.numbers("wear", period, "turbines or 1", "yaw_deg levels", "scenarios"),
        mission_hours=section.numbers("mission_hours", period, "turbines", "scenarios"),
    )


def _parse_restrictions(top: _Section) -> Restrictions:
    section = top.section("restrictions", Restrictions)
    pins, _ = section.cells("pinned_day", ("turbines",))
    filled = _Section({"pinned_day": [0 if pin is None else pin for pin in pins]}, section.prefix, top.sizes)
    pinned_day = filled.whole("pinned_day", "turbines", high=top.sizes["outlook days"])
    return Restrictions(
        crews=section.whole("crews", "days from today"),
        pinned_day=np.where([pin is None for pin in pins], NONE, pinned_day),
        may_yaw=section.flags("may_yaw"),
    )
