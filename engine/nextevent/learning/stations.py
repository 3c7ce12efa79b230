"""The stations and pools of a learnt model."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.stats import kruskal

from nextevent.analysis.arrays import Numbers
from nextevent.learning.crews import SLOT, SLOTS, Crew, Workload, on_duty, open_slots, ranks_of, slot_of
from nextevent.learning.days import Rhythm, Steps, in_units
from nextevent.learning.draft import Draft, Setting, braced, rows
from nextevent.learning.laws import draw_for, patience_for, patience_unseen, short
from nextevent.learning.visits import Codes, Mask, Visits
from nextevent.units import DAY

FEWEST_OF_A_CLASS = 15
LEVEL, LEAST_DIFFERENCE = 0.001, 0.1
# A wait while somebody was free is a delay if it is this common, and this long beside the work.
LEAST_SHARE_DELAYED, LEAST_DELAY = 0.3, 0.05


@dataclass
class Team:
    """A crew with what was found of it. `staff` is by weekday and slot."""

    crew: Crew
    work: Workload
    staff: Codes
    has_queue: bool
    name: str = ""
    size: list[Setting] = field(default_factory=list)

    def on_duty_at(self, times: Numbers) -> Codes:
        return np.asarray(self.staff[(times // DAY % 7).astype(int), slot_of(times)])

    def open_time(self, times: Numbers) -> Numbers:
        """For how long it has been open, by then."""
        is_open = self.staff.ravel() > 0
        weeks, into = np.divmod(times, 7 * DAY)
        slots, before = (into // SLOT).astype(int), np.append(0, np.cumsum(is_open)) * SLOT
        return np.asarray(weeks * before[-1] + before[slots] + is_open[slots] * (into % SLOT))


class Stations:
    """`names` are those of the steps' blocks. `ready` is when each row's case was done with what came before."""

    def __init__(
        self,
        draft: Draft,
        rhythm: Rhythm,
        visits: Visits,
        ready: Numbers,
        crews: list[Crew],
        names: list[str],
        classes: list[str],
    ) -> None:
        self.draft, self.rhythm, self.visits, self.names, self.classes = draft, rhythm, visits, names, classes
        self.step = visits.resolution()
        self.ready = np.where(np.isnan(ready), visits.joined, ready)
        self.joined = np.where(np.isnan(visits.joined), self.ready, visits.joined)
        self.served = np.isfinite(visits.start) & np.isfinite(visits.end)
        self.delayed: list[int] = []  # Steps at which it is not known when each joined the line.
        self.teams = [self.team_of(crew) for crew in crews if (crew.rows & self.served).any()]

    def moments(self, chosen: Mask) -> Numbers:
        """Work that begins on the stroke of closing does not show that it is open."""
        starts = self.visits.start[chosen]
        return starts[(starts % SLOT > 0) | (self.visits.end[chosen] - starts < 4 * SLOT)]

    def team_of(self, crew: Crew) -> Team:
        own, staff, has_queue = crew.rows & self.served, np.zeros((7, SLOTS), dtype=int), False
        work = Workload(self.visits.start[own], self.visits.end[own])
        everyone, mine = self.moments(self.served), self.moments(own)
        others = tuple(day for day in range(7) if not any(day in days for days in self.rhythm.groups))
        for days in (*self.rhythm.groups, others):
            if (on := own & self.rhythm.on(days, self.visits.start)).any() and self.rhythm.on(
                days, everyone
            ).mean() > 0.002:
                is_open = open_slots(mine[self.rhythm.on(days, mine)], everyone[self.rhythm.on(days, everyone)])
                staff[list(days)], shown = on_duty(self.visits.only(on), self.joined[on], work, is_open, self.step)
                has_queue |= shown
        return Team(crew, work, staff if staff.any() else staff + 1, has_queue)

    @cached_property
    def hides_a_queue(self) -> bool:
        """Whether cases waited before their first row, so that its starts are not their arrivals."""
        unseen = self.served & np.isnan(self.joined)
        return any(
            team.work.follow_on(self.visits.start[unseen & team.crew.rows], self.step).any() for team in self.teams
        )

    def teams_at(self, step: int) -> list[Team]:
        return [team for team in self.teams if step in team.crew.steps]

    def is_unlimited(self, team: Team) -> bool:
        """Nobody is named as doing it, and nobody ever waits for it."""
        return not (team.has_queue or len(self.names) == 1 or (self.visits.worker[team.crew.rows] >= 0).any())

    def is_pool(self, team: Team) -> bool:
        return len(team.crew.steps) > 1 or len(self.teams_at(team.crew.steps[0])) > 1

    def size_of(self, team: Team, name: str) -> tuple[str, str]:
        """One parameter is the most on duty, so that one more is one more at all hours."""
        most, count = int(team.staff.max()), rows(int(team.crew.rows.sum()))
        parameter = self.draft.declare("parameters", self.draft.fresh(name), str(most), count)
        if not team.has_queue and not (self.visits.worker[team.crew.rows] >= 0).any():
            self.draft.assume(
                f"No queue was seen, so `{parameter}` is the most that were ever busy. There may be more."
            )
        elif np.ptp(team.staff[team.staff > 0]):
            self.draft.assume(
                "Where no queue shows how many were on duty, it is as in the hours beside, or the most seen at work."
            )

        def steps(levels: Codes) -> Steps:
            if self.rhythm.is_daily and levels.any():  # Those on duty last finish the day's work.
                turned = np.roll(levels, -(shift := int(self.rhythm.opens // SLOT)))
                last = int(np.flatnonzero(turned)[-1])
                levels = np.roll(np.append(turned[:last], [turned[last]] * (SLOTS - last)), shift)
            texts = (
                "0" if not each else parameter if each == most else f"{parameter} - {most - each}"
                for each in levels.tolist()
            )
            return list(zip(np.arange(0.0, DAY, SLOT).tolist(), texts, strict=True))

        rhythm = self.rhythm
        if not rhythm.is_daily:  # Some work on days when nobody comes.
            alike: dict[bytes, tuple[int, ...]] = {}
            for day in np.flatnonzero(team.staff.any(axis=1)).tolist():
                alike[team.staff[day].tobytes()] = (*alike.get(team.staff[day].tobytes(), ()), day)
            rhythm = replace(rhythm, groups=list(alike.values()))
        return rhythm.calendar(
            self.draft, parameter, [steps(team.staff[days[0]]) for days in rhythm.groups], count
        ), count

    def pools(self) -> None:
        """They are named for their work, and never for a worker."""
        for team in (each for each in self.teams if self.is_pool(each) and not self.is_unlimited(each)):
            busiest = int(np.bincount(self.visits.step[team.crew.rows]).argmax())
            is_mixed = any(len(self.teams_at(step)) > 1 for step in team.crew.steps) and len(team.crew.steps) > 1
            stem = "shared" if is_mixed else "_".join(self.names[busiest].split("_")[:2])
            team.name = self.draft.fresh(f"team_for_{stem}")
            team.size = [("type", "pool", ""), ("size", self.size_of(team, f"staff_for_{stem}")[0], "")]

    def worked(self, step: int) -> tuple[Numbers, bool]:
        """Each row's time at work, and whether work is put down overnight and taken up again."""
        visits, times, pauses = self.visits, self.visits.end - self.visits.start, 0
        for team in self.teams_at(step):
            own = np.flatnonzero(team.crew.rows & self.served & (visits.step == step))
            open_time = team.open_time(visits.end[own]) - team.open_time(visits.start[own])
            paused = (times[own] - open_time > 4 * SLOT) & (team.on_duty_at(visits.end[own] - 1e-3) > 0)
            times[own[paused]], pauses = open_time[paused], pauses + int(paused.sum())
        return times, pauses >= 3

    def by_class(self, name: str, seconds: Numbers, chosen: Mask) -> tuple[str, str]:
        """With its comment. Classes get times of their own only where those really differ."""
        values, kinds, step = (
            in_units(seconds[chosen], self.draft),
            self.visits.kind[chosen],
            float(in_units(np.array(self.step), self.draft)),
        )
        groups = {k: own for k in range(len(self.classes)) if len(own := values[kinds == k]) >= FEWEST_OF_A_CLASS}
        means = [each.mean() for each in groups.values()]
        if len(groups) < 2 or np.ptp(means) <= LEAST_DIFFERENCE * values.mean() or kruskal(*groups.values())[1] > LEVEL:
            text = self.draft.input(name, draw_for(values, step))
            return text, "" if text.isidentifier() else rows(len(values))
        found = [
            (self.classes[k], self.draft.input(name.replace("_", f"_of_{self.classes[k]}_", 1), draw_for(own, step)))
            for k, own in groups.items()
        ]
        if not np.isin(kinds, list(groups)).all():
            found.append(("others", self.draft.input(name, draw_for(values, step))))
        elif len(groups) < len(self.classes):  # They never come here.
            found.append(("others", found[0][1]))
        return braced(found), "" if all(text.isidentifier() for _, text in found) else rows(len(values))

    def delay(self, step: int) -> list[Setting]:
        """The wait of those who began when somebody had been free is none of a queue's doing."""
        visits, teams = self.visits, self.teams_at(step)
        own = self.served & (visits.step == step) & np.isfinite(self.ready)
        is_told = np.isfinite(visits.joined) & (visits.joined > self.ready + self.step)
        if own.any() and is_told[own].mean() >= LEAST_SHARE_DELAYED:
            until = visits.joined
        else:
            until, just_before = visits.start, np.nan_to_num(visits.start) - max(2 * self.step, 1.0)
            was_free = [
                self.is_unlimited(team) | (team.work.busy(just_before) < team.on_duty_at(just_before)) for team in teams
            ]
            own &= np.any(was_free, axis=0)
        waits = np.maximum(0, until - self.ready)
        work = self.worked(step)[0][self.served & (visits.step == step)]
        if (
            own.sum() < 10
            or np.mean(waits[own] > 2 * self.step) < LEAST_SHARE_DELAYED
            or waits[own].mean() < LEAST_DELAY * work.mean()
        ):
            return []
        hours: list[Setting] = []
        while_open = np.zeros(len(visits))
        while_open[own] = teams[0].open_time(until[own]) - teams[0].open_time(self.ready[own])
        spreads = [each[own].std() / max(each[own].mean(), 1e-9) for each in (waits, while_open)]
        if not self.rhythm.is_daily and spreads[1] < 0.8 * spreads[0] and not self.is_unlimited(teams[0]):
            waits, hours = np.maximum(0, while_open), [("opening_hours", self.hours_of(teams[0]), "")]
        self.delayed += [] if until is visits.joined else [step]
        self.draft.assume("Waits while somebody was free are modelled as delays, which more staff would not shorten.")
        return [("type", "delay", ""), ("time", *self.by_class(f"delay_before_{self.names[step]}", waits, own)), *hours]

    def hours_of(self, team: Team) -> str:
        name = self.draft.fresh("open_hours")
        days = [day for day in range(7) if team.staff[day].any()]
        steps = [
            [(float(slot * SLOT), str(int(each > 0))) for slot, each in enumerate(team.staff[day])] for day in days
        ]
        alike = {
            str(each): tuple(day for day, other in zip(days, steps, strict=True) if other == each) for each in steps
        }
        rhythm = replace(self.rhythm, groups=list(alike.values()))
        return self.draft.declare(
            "calendars",
            name,
            rhythm.calendar(self.draft, name, [steps[days.index(each[0])] for each in rhythm.groups], ""),
        )

    def settings(self, step: int) -> list[Setting]:
        teams, name, own = self.teams_at(step), self.names[step], self.served & (self.visits.step == step)
        if not (teams and own.any()):
            return [("type", "delay", ""), ("time", "0", "no row has both its times")]
        seconds, pauses = self.worked(step)
        time = self.by_class(f"time_at_{name}", seconds, own)
        if all(map(self.is_unlimited, teams)):
            return [
                ("type", "delay", ""),
                ("time", *time),
                *([("opening_hours", self.hours_of(teams[0]), "")] if pauses else []),
            ]
        found: list[Setting] = [("type", "station", "")]
        if not self.is_pool(teams[0]):
            found.append(("servers", self.size_of(teams[0], f"staff_at_{name}")[0], ""))
        else:
            found.append(
                (
                    "pool",
                    teams[0].name if len(teams) == 1 else f"{{any_of: [{', '.join(each.name for each in teams)}]}}",
                    "",
                )
            )
        found += [("service", *time), *([("shift_end", "resume", "")] if pauses else [])]
        return found + self.priority(step, teams[0]) + self.losses(step)

    def priority(self, step: int, team: Team) -> list[Setting]:
        visits, left = self.visits, np.where(self.visits.lost, self.visits.end, self.visits.start)
        for groups, steps in (
            (visits.kind, [step] if len(self.teams_at(step)) > 1 else team.crew.steps),
            (visits.step, team.crew.steps),
        ):
            own = np.isin(visits.step, steps) & ~np.isin(visits.step, self.delayed)
            if ranks := ranks_of(groups[own], self.joined[own], left[own], ~visits.lost[own]):
                if groups is visits.step:
                    return [("priority", str(ranks.get(step, 1)), "from the order of service")]
                table = [(self.classes[k], rank) for k, rank in ranks.items() if rank > 1]
                return [("priority", braced([*table, ("others", 1)]), "from the order of service")]
        return []

    def losses(self, step: int) -> list[Setting]:
        visits, here = self.visits, (self.visits.step == step) & np.isfinite(self.joined)
        if not (lost := here & visits.lost).any():
            return []
        left = np.where(visits.lost, visits.end, visits.start)
        waits, found = left - self.joined, list[Setting]()
        at_once = lost & (waits <= self.step / 2)
        soon_after = lost & ~at_once & (waits <= 1.5 * self.step)
        if at_once.sum() > 2 * soon_after.sum() + 4:
            found.append(self.turning_away(here & np.isfinite(left), at_once, left))
            here, lost = here & ~at_once, lost & ~at_once
        if not lost.any():
            return found
        if np.isfinite(waits[lost]).mean() > 0.5:
            here &= np.isfinite(waits)
            draw = patience_for(
                in_units(waits[here], self.draft), visits.lost[here], float(in_units(np.array(self.step), self.draft))
            )
        else:
            self.draft.assume(
                "The log does not say when they gave up. Patience is taken to be exponential, and to lose as many."
            )
            served = np.flatnonzero(here & np.isfinite(visits.start))
            served = served[np.argsort(self.joined[served])]
            before = served[
                np.clip(np.searchsorted(self.joined[served], self.joined[here], "right"), 1, len(served)) - 1
            ]
            following = served[np.clip(np.searchsorted(self.joined[served], self.joined[here]), 0, len(served) - 1)]
            offered = np.maximum(
                0,
                np.minimum(
                    visits.start[following] - self.joined[here],
                    np.maximum(waits[following], visits.end[before] - self.joined[here]),
                ),
            )
            draw = patience_unseen(in_units(np.nan_to_num(offered), self.draft), int(lost.sum()))
        name = self.draft.input(f"patience_at_{self.names[step]}", draw)
        return [*found, ("patience", name, "allowing for those served first")]

    def turning_away(self, here: Mask, at_once: Mask, left: Numbers) -> Setting:
        """A full line, if they left only when it was at its longest."""
        stayed = here & ~at_once & (left > self.joined)
        waiting = (
            Workload(self.joined[stayed], left[stayed]).busy(self.joined[at_once])
            if stayed.any()
            else np.zeros(1, dtype=int)
        )
        longest = Workload(self.joined[stayed], left[stayed]).busy(self.joined[stayed]).max() if stayed.any() else 0
        if np.mean(waiting >= longest) > 0.8:
            return "room", str(longest), rows(int(at_once.sum()))
        self.draft.assume("Those who left at once are modelled as a fixed share, whatever the queue.")
        return "balk_if", f"random() < {short(at_once.sum() / here.sum())}", rows(int(at_once.sum()))
