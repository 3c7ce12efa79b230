"""Whether a replication is one day or the whole log, and calendars to match."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.arrivals import SLOT, Pattern
from nextevent.learning.draft import Draft, braced
from nextevent.learning.visits import Mask
from nextevent.units import DAY, HOUR, WEEK, clock_text, days_text, seconds_in

Days = tuple[int, ...]
Steps = list[tuple[float, str]]  # From each time of day on, a value.
EVERY_DAY: Days = tuple(range(7))
# Of cases: if more than this are still inside at the next opening, the system does not empty.
MOST_LEFT_OVERNIGHT = 0.01
SHORTEST_NIGHT = 2 * HOUR


@dataclass(frozen=True)
class Rhythm:
    """A day runs from `opens`, and may pass midnight. `weights` are how many days of each of the `groups` were seen."""

    groups: list[Days]
    weights: list[int]
    is_daily: bool
    opens: float
    closes: float
    begins: float
    ends: float

    @cached_property
    def has_kinds_of_day(self) -> bool:
        return self.is_daily and len(self.groups) > 1

    def on(self, days: Days, times: Numbers) -> Mask:
        return np.isin(times // DAY % 7, days)

    def write_run(self, draft: Draft, cases: int) -> None:
        if self.is_daily:
            draft.run += [
                ("start", clock_text(self.opens)),
                ("closing", clock_text(self.closes % DAY) if self.closes != DAY else "24:00"),
            ]
            draft.run.append(("replications", int(np.clip(round(300_000 * sum(self.weights) / cases, -1), 30, 500))))
        else:
            is_ever_shut = self.closes - self.opens < DAY
            first = min(self.begins, self.begins // DAY * DAY + self.opens) if is_ever_shut else self.begins
            start, length = first % WEEK // SLOT * SLOT, (self.ends - first) / DAY
            until = (
                f"{start / DAY + length:.0f} days" if length > 10 else f"{np.ceil((start + length * DAY) / HOUR):.0f} h"
            )
            draft.run += [
                ("start", clock_text(start, with_day=True)),
                ("until", until),
                ("replications", int(np.clip(600_000 // cases, 5, 30))),
            ]
        draft.run.append(("input_error", "true"))
        if self.has_kinds_of_day:
            chances = ", ".join(f"{each}/{sum(self.weights)}" for each in self.weights)
            kinds = "; ".join(f"{k} is {days_text(days)}" for k, days in enumerate(self.groups, 1))
            draft.declare(
                "state", "day_kind", f'"discrete({list(range(1, len(self.groups) + 1))}, [{chances}])"', kinds
            )

    def calendar(self, draft: Draft, name: str, by_group: list[Steps], comment: str) -> str:
        """A setting's value. Where each replication is one of several kinds of day, it picks a calendar."""
        texts = [self.day_text(steps) for steps in by_group]
        if len(set(texts)) == 1 and (self.is_daily or sum(map(len, self.groups)) == 7):
            return texts[0]
        if not self.is_daily:
            closed = [day for day in EVERY_DAY if not any(day in days for days in self.groups)]
            return braced(
                [*zip(map(days_text, self.groups), texts, strict=True), *([(days_text(closed), 0)] if closed else [])]
            )
        names = [
            draft.declare("calendars", draft.fresh(f"{days_text(days)[:3].lower()}_{name}"), text, comment)
            if "{" in text
            else f"({text})"
            for days, text in zip(self.groups, texts, strict=True)
        ]
        return "".join(f"{each} if day_kind == {k} else " for k, each in enumerate(names[:-1], 1)) + names[-1]

    def day_text(self, steps: Steps) -> str:
        if self.is_daily:  # Only what falls between opening and closing.
            in_turn = sorted(((time - self.opens) % DAY, value) for time, value in steps)
            first = next((value for since, value in in_turn if since == 0), in_turn[-1][1])
            steps = [
                (self.opens, first),
                *(
                    ((self.opens + since) % DAY, value)
                    for since, value in in_turn
                    if 0 < since < self.closes - self.opens
                ),
            ]
        kept = [(time, value) for k, (time, value) in enumerate(steps) if not k or value != steps[k - 1][1]]
        return kept[0][1] if len(kept) == 1 else braced((clock_text(time), value) for time, value in sorted(kept))


def rhythm_of(pattern: Pattern, arrivals: Numbers, departures: Numbers) -> Rhythm:
    profiles = [each for each in pattern.profiles if each.count]
    is_open = np.any([each.by_slot() > 0.01 * each.rates.max() for each in profiles], axis=0)
    opens, night = _longest_night(is_open)
    overnight = np.mean((departures - opens) // DAY > (arrivals - opens) // DAY)
    is_daily = bool(night >= SHORTEST_NIGHT and overnight <= MOST_LEFT_OVERNIGHT)
    seen = np.unique((arrivals - opens * is_daily) // DAY) % 7
    weights = [max(1, int(np.isin(seen, each.days).sum())) for each in profiles]
    return Rhythm(
        [each.days for each in profiles],
        weights,
        is_daily,
        opens,
        opens + DAY - night,
        float(arrivals.min()),
        float(departures.max()),
    )


def _longest_night(is_open: Mask) -> tuple[float, float]:
    """When it ends, and how long it is."""
    best, run = (0.0, 0.0), 0
    for slot in range(2 * len(is_open)):
        if is_open[slot % len(is_open)]:
            best = max(best, (float(run * SLOT), float(slot % len(is_open) * SLOT)), key=lambda pair: pair[0])
        run = 0 if is_open[slot % len(is_open)] else run + 1
    return best[1], best[0]


def in_units(seconds: Numbers, draft: Draft) -> Numbers:
    return seconds / (seconds_in(draft.time_unit) or 1)
