"""From the columns of a log to its visits. Each row that is left out, or put right, is counted and named."""

from collections import defaultdict, deque
from dataclasses import replace
from itertools import islice

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data.cells import DURATIONS, NUMBERS, TIMESTAMPS
from nextevent.data.grid import text_of
from nextevent.data.vocabulary import words, words_in
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Source
from nextevent.learning.reading.roles import LOST, MOMENTS, MOST_STEPS, SERVED
from nextevent.learning.reading.table import Column
from nextevent.learning.visits import Codes, Mask, Visits
from nextevent.units import DAY, HOUR, seconds_in
from nextevent.wording import counted, listed, plain_form, quoted

MOST_KINDS = 8
FEWEST_CASES = 20
_YES, _NO = words("1 true yes y si s oui ja x"), words("0 false no n non nein")
_NOT = words("not no")


class Rows:
    """`unit` is that of plain numbers whose heading names none."""

    def __init__(self, roles: dict[str, Column], unit: str, lost_words: tuple[str, ...]) -> None:
        self.roles, self.unit, self.lost_words = roles, unit, lost_words
        self.any = next(iter(roles.values()))
        self.count = len(self.any.cells)
        self.warnings: list[Problem] = []
        self.assumptions: list[str] = []
        self.is_dated = "date" in roles or any(roles[role].kind == TIMESTAMPS for role in MOMENTS if role in roles)

    def tell(self, rows: Mask, what: str, column: Column | None = None) -> None:
        if len(places := np.flatnonzero(rows)):
            shown = [str(self.any.rows[k] + 1) for k in places[:6]]
            if len(places) > len(shown):
                shown.append(f"{len(places) - len(shown):,} more")
            details = {"count": counted(len(places), "row"), "what": what, "places": listed(shown)}
            self.warnings.append(Problem("log-rows", (column or self.any).span(int(places[0])), details))

    def lengths(self, role: str) -> Numbers:
        """In seconds."""
        if (column := self.roles.get(role)) is None:
            return np.full(self.count, np.nan)
        values, reader = column.read(take="values", time_unit="seconds")
        return (
            values
            if reader.is_time
            else values * self.seconds_of(column, float(np.nanmedian(values[values > 0])) if (values > 0).any() else 0)
        )

    def seconds_of(self, column: Column, usual: float) -> float:
        """Telephone systems give whole seconds, and people minutes."""
        unit = column.unit or self.unit
        if not unit:
            lengths = (self.roles[role] for role in ("duration", "wait") if role in self.roles)
            named = next((each.unit for each in lengths if each.unit), "")
            usual = usual if "duration" not in self.roles else float(np.nanmedian(self.roles["duration"].read()[0]))
            unit = self.unit = named or (
                "seconds" if usual > 60 and all(map(str.isdigit, column.sample)) else "minutes"
            )
            self.assumptions.append(f"Plain numbers in the log are taken to be {unit}. If not, give --unit.")
        return seconds_in(unit) or 1.0

    def moments(self, role: str) -> Numbers:
        if (column := self.roles.get(role)) is None:
            return np.full(self.count, np.nan)
        if not column.kind:  # A range of times, of which this is the start.
            column = replace(column, cells=[text_of(cell).partition("-")[0].strip() for cell in column.cells])
        values, reader = column.read(take="times", time_unit="seconds", times="clock" if "date" in self.roles else "")
        self.warnings += reader.warnings
        if reader.kind == NUMBERS:
            return values if reader.is_time else values * self.seconds_of(column, 0)
        return values + self.days(values, role) if reader.kind == DURATIONS else values

    def days(self, clock: Numbers, role: str) -> Numbers:
        """A date may stand only on its first row. With none, a new day is where the clock goes back."""
        known = np.maximum.accumulate(np.where(np.isfinite(clock), np.arange(self.count), 0))
        if "date" in self.roles:
            dates = self.roles["date"].read(take="times", time_unit="seconds")[0] // DAY * DAY
            return dates[np.maximum.accumulate(np.where(np.isfinite(dates), np.arange(self.count), 0))]
        first = next(each for each in MOMENTS if each in self.roles)
        if role != first:
            return self.moments(first) // DAY * DAY
        return DAY * np.append(0, np.cumsum(np.diff(clock[known]) < -3 * HOUR)).astype(np.float64)

    def times(self) -> tuple[Numbers, Numbers, Numbers]:
        """A time of day that is far before the one that it follows is the next day's."""
        joined, start, end = map(self.moments, MOMENTS)
        for role, later, earlier in (("start", start, joined), ("end", end, np.fmax(joined, start))):
            if role in self.roles and self.roles[role].kind == DURATIONS:
                later[earlier - later > 4 * HOUR] += DAY
        wait, duration = self.lengths("wait"), self.lengths("duration")
        start = np.where(np.isnan(start), joined + wait, start)
        start = np.where(np.isnan(start), end - duration, start)
        if self.roles.keys().isdisjoint(("start", "wait", "end")):
            start, joined = joined, np.full(self.count, np.nan)
        return np.where(np.isnan(joined), start - wait, joined), start, np.where(np.isnan(end), start + duration, end)

    def codes(self, role: str) -> tuple[Codes, list[str]]:
        return self.roles[role].codes() if role in self.roles else (np.full(self.count, -1), [])

    def lost(self, joined: Numbers, start: Numbers, end: Numbers) -> Mask:
        """With no outcome, it is those who were never served."""
        if "outcome" not in self.roles:
            unserved = (
                np.isfinite(joined)
                & ~(end > start)
                & (np.isnan(start) | np.isnan(end) | ((end == start) & (start > joined) & ("duration" in self.roles)))
            )
            is_cut = np.isnan(end) & (joined > np.nanmax(joined, initial=0) - np.nanmax(end - joined, initial=0))
            return np.asarray(unserved & ~is_cut & ~(np.isfinite(start) & np.isnan(end) & ("start" in self.roles)))
        (codes, names), heading = self.codes("outcome"), set(words_in(self.roles["outcome"].heading))
        flagged = _YES if heading & LOST else _NO if heading & SERVED else frozenset()

        def means_lost(name: str) -> bool:
            own = set(words_in(name))
            if self.lost_words:
                return plain_form(name) in map(plain_form, self.lost_words)
            return plain_form(name) in flagged or bool(own & LOST) or bool(own & _NOT and own & (SERVED | {"answer"}))

        # A case that was seen and then turned down is no customer lost.
        named = [k for k, name in enumerate(names) if means_lost(name)]
        lost = [
            k
            for k in named
            if self.lost_words
            or not np.mean((end - start)[codes == k] > 0) > 0.5
            or ("start" not in self.roles and "duration" not in self.roles)
        ]
        if lost:
            self.assumptions.append(
                f"An outcome of {quoted(names[k] for k in lost)} means that they left unserved. If not, give --lost."
            )
        return np.isin(codes, lost)

    def visits(self) -> Visits:
        joined, start, end = self.times()
        lost = self.lost(joined, start, end)
        end, start = np.where(lost, np.fmax(end, start), end), np.where(lost, np.nan, start)
        (case, _), (step, steps), (worker, _), (kind, kinds) = map(self.codes, ("case", "activity", "server", "type"))
        if len(steps) > MOST_STEPS:
            raise refusal("too-many-steps", self.roles["activity"].span(0), count=f"{len(steps):,}", limit=MOST_STEPS)
        case, step = (
            case if "case" in self.roles else np.arange(self.count),
            step if steps else np.zeros(self.count, dtype=int),
        )
        found = Visits(
            case, step, joined, start, end, worker, kind, lost, np.isnan(end) & ~lost, steps or ["service"], kinds
        )
        found = self.cleaned(self.paired(found) if "lifecycle" in self.roles else found)
        if len(found.firsts) < FEWEST_CASES:
            raise refusal(
                "too-few-values",
                Source(self.any.grid.file, "").span(),
                least=FEWEST_CASES,
                where="the log",
                count=len(found.firsts),
            )
        return _with_few_kinds(self.with_starts(found.in_order()))

    def paired(self, found: Visits) -> Visits:
        """A row that completes a step takes its other times from the rows that scheduled and started it."""
        codes, names = self.codes("lifecycle")
        stages, moments = [name.casefold() for name in [*names, "complete"]], found.first_seen
        joined, start, end, step = *np.full((3, self.count), np.nan), found.step.copy()
        begun: dict[tuple[int, int, str], deque[float]] = defaultdict(deque)
        order = np.lexsort((codes == (stages.index("complete")), moments))
        for row, case, own, code in zip(
            order.tolist(), found.case[order].tolist(), step[order].tolist(), codes[order].tolist(), strict=True
        ):
            if stages[code] == "complete":
                end[row] = moments[row]
                joined[row], start[row] = (
                    each.popleft() if (each := begun.get((case, own, stage))) else np.nan
                    for stage in ("schedule", "start")
                )
            else:
                begun[case, own, stages[code]].append(moments[row])
                step[row] = -2
        return replace(found, step=step, joined=joined, start=start, end=end, is_open=np.zeros_like(found.lost))

    def cleaned(self, found: Visits) -> Visits:
        is_row = found.step > -2
        bare = is_row & (np.isnan(found.first_seen) | (found.case < 0) | (found.step < 0))
        self.tell(bare, "left out, with no time, case or step that can be read")
        is_row &= ~bare
        # Where a row is all that there is of a customer, two that are alike may be a pair who came together.
        names = found.case if "case" in self.roles else self.identities()
        table = np.nan_to_num(
            np.column_stack([names, found.step, found.joined, found.start, found.end, found.worker, found.kind]), nan=-1
        )
        order = np.lexsort(table.T)
        repeats = np.zeros(self.count, dtype=bool)
        repeats[order[1:]] = (table[order[1:]] == table[order[:-1]]).all(axis=1)
        self.tell(repeats & is_row, "left out, as repeats")
        backwards = (
            is_row & ~repeats & ((found.end < found.start) | (found.start < found.joined) | (found.end < found.joined))
        )
        self.tell(
            backwards, "with an end before its start, or a start before its arrival, whose lengths of time are not used"
        )
        if not any(
            _is_monotone(each[is_row & np.isfinite(each)])
            for each in (found.first_seen, found.start, found.end)
            if np.isfinite(each).any()
        ):
            seen = np.where(is_row, found.first_seen, np.nan)
            within = (found.case[1:] == found.case[:-1]) if "case" in self.roles else True
            self.tell(np.append(False, (np.diff(seen) < 0) & within), "out of order, and sorted")
        # They still came, and still took this step.
        start = np.where(backwards, np.where(np.isnan(found.joined), found.start, np.nan), found.start)
        return replace(found, start=start, end=np.where(backwards, np.nan, found.end)).only(is_row & ~repeats)

    def identities(self) -> Codes:
        """Rows are told apart by all their cells."""
        rows = islice(self.any.grid.rows(), self.any.rows[0], None)
        hashes = np.fromiter((hash(tuple(row)) % 2**52 for row in rows), int)[
            np.array(self.any.rows) - self.any.rows[0]
        ]
        has_names = len(self.any.grid.row(self.any.rows[0])) > len(self.roles)
        is_fine = (np.nan_to_num(self.moments(next(role for role in MOMENTS if role in self.roles))[:500]) % 60).any()
        return hashes if has_names or is_fine or "server" in self.roles else np.arange(self.count)

    def with_starts(self, found: Visits) -> Visits:
        """Where a log has only ends, a step began when both its case and its worker were free."""
        if np.isfinite(found.start).any():
            return found
        if not (found.worker >= 0).any():
            raise refusal("no-starts", Source(self.any.grid.file, "").span())
        self.assumptions.append(
            "The log has no starts. A step is taken to begin once its case and worker were free, which overstates it."
        )
        ready = np.where(np.append(False, found.case[1:] == found.case[:-1]), np.roll(found.end, 1), found.joined)
        order, free = np.lexsort((found.end, found.worker)), np.full(len(found), np.nan)
        free[order[1:]] = np.where(
            (found.worker[order[1:]] == found.worker[order[:-1]]) & (found.worker[order[1:]] >= 0),
            found.end[order[:-1]],
            np.nan,
        )
        start = np.where(np.isnan(ready), found.end, np.fmax(ready, free))
        return replace(found, start=np.where(found.lost, np.nan, start))


def _is_monotone(values: Numbers) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _with_few_kinds(found: Visits) -> Visits:
    """A case has the kind of its first row that has one. The rarest kinds become one."""
    if not found.kinds:
        return found
    rows = np.where(found.kind >= 0, np.arange(len(found)), len(found))
    of_case = np.append(found.kind, -1)[np.minimum.reduceat(rows, found.firsts)]
    counts = np.bincount(of_case[of_case >= 0], minlength=len(found.kinds))
    kept = [k for k in np.argsort(-counts, kind="stable")[: MOST_KINDS - 1].tolist() if counts[k] >= 10]
    places = np.full(len(found.kinds) + 1, len(kept))
    places[kept] = np.arange(len(kept))
    kind = np.repeat(places[of_case], np.diff([*found.firsts, len(found)]))
    kinds = [found.kinds[k] for k in kept]
    if (kind == len(kept)).any():
        kinds.append("other")
    return (
        replace(found, kind=kind, kinds=kinds)
        if len(kinds) > 1
        else replace(found, kind=np.full(len(found), -1), kinds=[])
    )
