"""A model from counts for each interval, as telephone systems export them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.arrivals import pattern_of
from nextevent.language.problems import refusal
from nextevent.language.source import Span
from nextevent.learning.crews import SLOT, SLOTS, slot_of
from nextevent.learning.days import rhythm_of
from nextevent.learning.demand import write_arrivals
from nextevent.learning.draft import Draft, Setting, rows
from nextevent.learning.laws import Draw, short
from nextevent.learning.model import EXIT, Learnt
from nextevent.learning.reading.rows import Rows
from nextevent.learning.visits import Mask, Visits
from nextevent.units import DAY, MINUTE

USUAL_SERVICE = 5 * MINUTE
MOST_ARRIVALS = 20_000_000
BLOCK = "agents"


@dataclass(frozen=True)
class Counts:
    """For each interval, with NaN for what the log lacks. `wait` and `duration` are means, in seconds."""

    start: Numbers
    count: Numbers
    abandoned: Numbers
    agents: Numbers
    wait: Numbers
    duration: Numbers
    length: float

    def only(self, chosen: Mask) -> "Counts":
        return replace(self, **{name: value[chosen] for name, value in vars(self).items() if name != "length"})

    def spread(self) -> Visits:
        """Each interval's calls at random moments in it, with its means as their times."""
        own = np.repeat(np.arange(len(self.count)), self.count.astype(int))
        joined = self.start[own] + self.length * np.random.default_rng(1).random(len(own))
        place = np.arange(len(own)) - np.repeat(np.cumsum(self.count) - self.count, self.count.astype(int))
        lost, unknown = place < self.abandoned[own], np.full(len(own), -1)
        start = np.where(lost, np.nan, joined + self.wait[own])
        return Visits(
            np.arange(len(own)),
            unknown + 1,
            joined,
            start,
            start + self.duration[own],
            unknown,
            unknown,
            lost,
            np.zeros_like(lost),
            [BLOCK],
        )


def read_counts(reader: Rows) -> Counts:
    def numbers(role: str) -> Numbers:
        return reader.roles[role].read()[0] if role in reader.roles else np.full(reader.count, np.nan)

    start, count = np.fmin(reader.moments("arrival"), reader.moments("start")), numbers("count")
    if "date" in reader.roles and np.isnan(start).all():
        raise refusal("no-times-of-day", reader.roles["date"].span(0))
    bare = ~(np.isfinite(start) & (count >= 0))
    reader.tell(bare, "left out, with no time or count that can be read")
    others = np.column_stack([numbers("abandoned"), numbers("agents")])
    impossible = (others < 0) | (others > MOST_ARRIVALS)
    reader.tell(
        np.any(impossible, axis=1), "with an impossible number of agents or of calls given up, which is not used"
    )
    others[impossible] = np.nan
    table = np.column_stack([start, count, others, reader.lengths("wait"), reader.lengths("duration")])
    repeats = np.full(len(table), True)
    repeats[np.unique(np.nan_to_num(table, nan=-1), axis=0, return_index=True)[1]] = False
    reader.tell(repeats & ~bare, "left out, as repeats")
    table = table[~(bare | repeats)]
    steps = np.diff(np.unique(table[:, 0]))
    if len(steps) < 3 or table[:, 1].sum() > MOST_ARRIVALS:
        raise refusal("bad-counts", reader.any.span(0), limit=f"{MOST_ARRIVALS:,}")
    start, count, abandoned, agents, wait, duration = table.T
    return Counts(start, np.rint(count), abandoned, agents, wait, duration, float(np.median(steps)))


def _mean(values: Numbers, weights: Numbers) -> float:
    known = np.isfinite(values) & (weights > 0)
    return float(np.average(values[known], weights=weights[known])) if known.any() else math.nan


def model_of_counts(counts: Counts, draft: Draft, span: Span) -> Learnt:
    moments = np.sort(counts.spread().joined)
    if len(moments) < 20 or (pattern := pattern_of(moments)) is None or counts.length >= DAY:
        raise refusal("no-times-of-day", span)
    rhythm, answered = rhythm_of(pattern, moments, moments), counts.count - np.nan_to_num(counts.abandoned)
    write_arrivals(
        draft, rhythm, replace(pattern, regularity=1.0), moments, np.full(len(moments), -1), [], lambda _: BLOCK
    )
    draft.assume("The log has counts for intervals. Within each, calls are taken to come at random.")
    if math.isnan(service := _mean(counts.duration, answered)):
        draft.assume("The log has no handling times. Five minutes is a placeholder: put in your own.")
    service, seen = (USUAL_SERVICE, 2) if math.isnan(service) else (service, int(answered.sum()))
    draft.assume("The log shows no spread of handling times. They are taken to be exponential.")
    time = draft.input("handling", Draw(f"exponential(mean={short(service / MINUTE)})", seen, service), "call")
    levels = [_agents(counts.only(rhythm.on(days, counts.start)), service) for days in rhythm.groups]
    if np.isnan(counts.agents).all():
        draft.assume(
            "The log does not say how many agents there were. The numbers are a guess, a little above the work."
        )
    most = int(max(map(max, levels)))
    staff = draft.declare("parameters", "staff", str(most), rows(len(counts.start)))
    steps = [
        [(float(k * SLOT), staff if each == most else f"{staff} - {most - each}") for k, each in enumerate(own)]
        for own in levels
    ]
    settings: list[Setting] = [
        ("type", "station", ""),
        ("servers", rhythm.calendar(draft, staff, steps, ""), ""),
        ("service", time, ""),
    ]
    if (lost := float(np.nansum(counts.abandoned))) and (wait := _mean(counts.wait, answered)) > 0:
        # With exponential patience, the share who give up is the mean wait over the mean patience.
        patience = Draw(f"exponential(mean={short(wait * counts.count.sum() / lost / MINUTE)})", int(lost), 0.0)
        settings.append(("patience", draft.input("patience", patience, "abandoned call"), ""))
        draft.assume(
            "Patience is taken to be exponential, and is worked out from the share who gave up and the mean wait."
        )
    elif lost:
        draft.assume(
            "Some gave up, but the log does not show how soon. In the model nobody does: give `agents` a `patience`."
        )
    draft.blocks[BLOCK] = [*settings, ("to", EXIT, "")]
    rhythm.write_run(draft, len(moments))
    return Learnt(draft, rhythm, {BLOCK: 0})


def _agents(counts: Counts, service: float) -> list[int]:
    """In each slot of the day. One with no calls keeps those of the slot before."""
    found, slots = [], slot_of(counts.start)
    for slot in range(SLOTS):
        here = (slots <= slot) & (slot * SLOT < slots * SLOT + max(counts.length, SLOT))
        load = counts.count[here].mean() / counts.length * service if here.any() else 0.0
        known = counts.agents[here][np.isfinite(counts.agents[here])]
        found.append(round(known.mean()) if len(known) else math.ceil(load + math.sqrt(load)))
    for slot in 2 * list(range(SLOTS)):
        found[slot] = found[slot] or found[slot - 1]
    return [max(1, each) for each in found]
