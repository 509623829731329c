"""Finish a proposal for today scenario by scenario, and learn from it what deferring costs."""

from dataclasses import dataclass

import numpy as np

from posydon_solver.compact.jit import dense
from posydon_solver.compact.master.choices import Choices
from posydon_solver.compact.master.packing import MOST_HOURS, REGULAR_HOURS, pack
from posydon_solver.compact.master.shares import share_cost
from posydon_solver.compact.workload import Workload
from posydon_solver.day import NONE, Bools, Floats, Ints


@dataclass(frozen=True)
class Proposal:
    """The decisions common to all scenarios, for the N turbines of ``Choices``.

    Attributes:
        start_hour: (N) hour of today's task, or NONE.
        deferred: (N) True where the turbine is neither idle nor served today.
    """

    start_hour: Ints
    deferred: Bools


@dataclass(frozen=True)
class Outcome:
    """A proposal with its outlook packed.

    Attributes:
        proposal: What was packed.
        outlook_day: (N, S) day 1..D of each task, or NONE.
        gain_usd: The value of the whole schedule, on the scale of ``Choices``.
        packing_usd: Expected regret, vessels and overtime that the deferred tasks add.
        doubt_usd: How much of that might yet be saved, in scenarios whose packing is not proven cheapest.
        share_usd: (N) a bound: any deferred set costs at least its shares less the rebate.
        rebate_usd: See ``share_usd``.
        carry_usd_per_h: (S) what each hour carried over from today adds to that bound.
    """

    proposal: Proposal
    outlook_day: Ints
    gain_usd: float
    packing_usd: float
    doubt_usd: float
    share_usd: Floats
    rebate_usd: float
    carry_usd_per_h: Floats


def finish(proposal: Proposal, choices: Choices, work: Workload) -> Outcome:
    """Pack the deferred tasks in every scenario, around the work that today's tasks carry over."""
    scenarios, count, width = choices.regret_usd.shape
    deferred, others = np.flatnonzero(proposal.deferred), np.flatnonzero(~proposal.deferred)
    today_usd, carried = _today(proposal, choices, work)
    empty = _slots(work)
    slots = np.tile(empty, (scenarios, 1, 1))
    slots[:, REGULAR_HOURS, 0] = np.maximum(empty[REGULAR_HOURS, 0] - carried, 0.0)
    slots[:, MOST_HOURS, 0] -= carried
    regret, hours = dense(choices.regret_usd[:, deferred]), dense(choices.hours[:, deferred])
    place = np.full((scenarios, len(deferred)), width - 1)
    share = np.zeros((scenarios, count))
    packed, rebate, proven = np.zeros(scenarios), np.zeros(scenarios), np.zeros(scenarios, dtype=bool)
    carry_usd_per_h = np.zeros(scenarios)
    for s in range(scenarios):
        packed[s], proven[s] = pack(regret[s], hours[s], slots[s], place[s])
        rebate[s], carry_usd_per_h[s] = share_cost(
            choices.regret_usd[s], choices.hours[s], empty, deferred, others, packed[s], share[s]
        )
    outlook_day = np.full((count, scenarios), NONE)
    outlook_day[deferred] = np.where(place == width - 1, NONE, place + 1).T
    doubt = (packed - share[:, deferred].sum(axis=1) + rebate - carry_usd_per_h * carried) * ~proven
    packing_usd = float(packed.mean())
    return Outcome(
        proposal,
        outlook_day,
        today_usd - packing_usd,
        packing_usd,
        float(doubt.mean()),
        share.mean(axis=0),
        float(rebate.mean()),
        carry_usd_per_h / scenarios,
    )


def _today(proposal: Proposal, choices: Choices, work: Workload) -> tuple[float, Floats]:
    """The gain from all but the deferred turbines, and (S) the hours carried over to day 1."""
    served = proposal.start_hour != NONE
    start_hour = np.full(work.day.turbines, NONE)
    start_hour[choices.turbines] = proposal.start_hour
    hours, tasks = work.booked_hours(start_hour, np.full((0, work.day.scenarios), NONE))
    gain = choices.today_usd[served, proposal.start_hour[served]].sum()
    gain += choices.idle_usd[~served & ~proposal.deferred].sum()
    return float(gain - work.daily_usd(hours, tasks).sum() / len(hours)), hours[:, 1]


def _slots(work: Workload) -> Floats:
    """The limits and prices of the outlook days, then of going unserved, which is free and takes no hours."""
    slots = np.zeros((4, len(work.most_hours)))
    slots[:, :-1] = np.broadcast_arrays(
        work.regular_hours[1:], work.most_hours[1:], work.day.vessel_usd_per_day, work.day.overtime_usd_per_h
    )
    return slots
