"""The seam of the fast path: what each turbine's choices are worth, and which of them were picked."""

from dataclasses import dataclass

from posydon_solver.day import Bools, Floats, Ints


@dataclass(frozen=True)
class ValueTables:
    """Expected USD of each turbine's choices; more is better, and ``-inf`` forbids a choice.

    A turbine is left idle, served today, or deferred. A deferred turbine is worth the mean over scenarios
    of the entry it takes in each: a day of ``outlook_usd``, or ``unserved_usd``.

    A value holds all that is the turbine's own: revenue, life, repair fee, crew hours and interruptions.
    It leaves out vessels and overtime, which turbines share. Only differences within a turbine matter.
    The master applies daylight, crews and pins, so the tables need not.

    Attributes:
        idle_usd: (I) no task in any scenario.
        today_usd: (I, 24) a task that starts at that hour.
        outlook_usd: (I, S, D) deferred, with the task on day d + 1 in that scenario.
        unserved_usd: (I, S) deferred, with no task in that scenario. Always finite.
        must_serve: (I) True where going unserved is a last resort, which puts the turbine in the backlog;
            False where it is a choice like any other.
    """

    idle_usd: Floats
    today_usd: Floats
    outlook_usd: Floats
    unserved_usd: Floats
    must_serve: Bools


@dataclass(frozen=True)
class Schedule:
    """Who is served when; ``NONE`` stands for no task.

    Attributes:
        start_hour: (I) hour of today's task.
        outlook_day: (I, S) day 1..D of the task.
        deferred: (I) True where the turbine is neither idle nor served today.
        backlog: Deferred turbines that must be served, or are pinned, and go unserved in some scenario.
        status: ``optimal`` if proven best for the tables, else ``gap``, ``node_limit`` or ``time_limit``.
    """

    start_hour: Ints
    outlook_day: Ints
    deferred: Bools
    backlog: tuple[int, ...]
    status: str
