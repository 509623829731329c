"""The starting points that ``posydon init`` offers, as departures from the defaults."""

from datetime import date
from typing import Any

from posydon_pipelines.errors import InputError

LARGE_FARM_TURBINES = 40
"""From this size up the paper's authors ran four crews, although their Table I says two."""


def case_tables(case: str, turbines: int | None = None) -> dict[str, dict[str, Any]]:
    """Return the settings of the ``paper`` case, the synthetic ``demo`` site, or the user's own ``farm``."""
    cases: dict[str, dict[str, dict[str, Any]]] = {
        "paper": {
            "site": {"name": "New York Bight (the paper's case)", "timezone": "UTC"},
            "farm": {"mode": "simulated"},
            "prices": {"shift_days": 730, "incentive_usd_mwh": 24},
            "backtest": {"start": date(2019, 8, 27)},
        },
        "demo": {
            "site": {"name": "Synthetic site", "timezone": "UTC"},
            "farm": {"mode": "simulated"},
            "prices": {"incentive_usd_mwh": 24},
            "planning": {"strategy": "hazard"},
            "wear": {"exponent": 4},  # at 10, two months hold hardly a repair
            "backtest": {"start": date(2024, 10, 1), "synthetic_site": True},
        },
        "farm": {"farm": {}, "prices": {"day_ahead_known": True}, "planning": {"strategy": "hazard"}},
    }
    if case not in cases:
        raise InputError(f"{case!r} is not a case; choose from {', '.join(cases)}.")
    tables = cases[case]
    if turbines is not None:
        tables["farm"] |= {"turbines": turbines, "crews": 4 if turbines >= LARGE_FARM_TURBINES else 2}
    return tables
