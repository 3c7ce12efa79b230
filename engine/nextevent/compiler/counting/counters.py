"""The statistical counters behind `mean`, `count`, `time_average` and the rest. Only those that are asked for exist."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from nextevent.compiler.checking.dependencies import mentions, reads
from nextevent.compiler.counting import sketch
from nextevent.compiler.counting.quantiles import Key, Quantiles
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.instructions import Routine
from nextevent.compiler.routines.lists import item_cell
from nextevent.compiler.routines.values import CELLS, ONE, Cell, Value, as_value, call, operation, select
from nextevent.language import terms
from nextevent.language.terms import Term
from nextevent.portable import sqrt

# Which counters each function needs, beyond the count.
_NEEDS = {
    "mean": ("total",),
    "total": ("total",),
    "sd": ("origin", "deviations", "squares"),
    "total_of_squares": ("origin", "deviations", "squares"),
    "minimum": ("minimum",),
    "maximum": ("maximum",),
    "time_average": ("area",),
    "time_minimum": ("minimum",),
    "time_maximum": ("maximum",),
}
_FEWEST = {"total": 0, "total_of_squares": 0, "count_above": 0, "sd": 2}
_ADDITIVE = ("count", "total", "above", "area")
_EMPTY = {"minimum": math.inf, "maximum": -math.inf}


@dataclass
class _Group:
    """Counters by name, each with a cell for every copy."""

    copies: int
    cells: dict[str, Cell] = field(default_factory=dict)

    def at(self, index: Value | None) -> dict[str, Cell]:
        return {name: item_cell(first, index) for name, first in self.cells.items()}


class Counters:
    def __init__(
        self, evaluator: Evaluator, users: Iterable[tuple[Term, int]], binned: set[Term], pooled: Iterable[Key]
    ) -> None:
        """`users` are the expressions that read statistics, each with the number of members it is `per`.

        The tallies in `pooled` are kept in bins, and the quantiles in `binned` are read from those.
        """
        self.evaluator = evaluator
        self.builder = builder = evaluator.builder
        self.binned = binned
        self.quantiles = Quantiles(builder, {key: 1 if key[1] else evaluator.copies(key[0]) for key in pooled})
        # Moves an amount that was added to a sum, for one copy, to the period of an earlier time.
        self.backdate: Callable[[Cell, Value | None, Value, Value], None] | None = None
        self.observing = builder.counter()
        self.opened_at = builder.cells()
        # For a tally or an event: one group for its copies, and one, pooled, for all of them together.
        self.observed: dict[tuple[str, bool], _Group] = {}
        self.sketches: dict[tuple[str, bool], Cell] = {}
        self.thresholds: dict[tuple[terms.Reference, Term | None], _Group] = {}
        self.timed: dict[tuple[str, int], _Group] = {}
        self.catch_up: dict[tuple[str, int], Routine] = {}
        self.key_of: dict[Term, tuple[str, int]] = {}
        self.fills: list[ins.Fill] = []
        self.sums: list[ins.Fill] = []  # Those that can be added up over stretches of time.
        levels: dict[tuple[str, int], Term] = {}
        for user, members in users:
            for term in user.walk():
                if isinstance(term, terms.TimeStatistic):
                    levels[self.add_timed(term, members if mentions(term, terms.Member) else 1)] = term.of
                elif isinstance(term, terms.TallyStatistic):
                    self.add_tally(term, members if mentions(term, terms.Member) else 1)
                elif isinstance(term, terms.EventCount):
                    self.add_observed(term.event, ())
        for key, level in levels.items():
            self.watch(key, level)

    def provide(self, group: _Group, names: Iterable[str]) -> _Group:
        for name in names:
            if name not in group.cells:
                group.cells[name] = self.builder.cells(group.copies)
                self.fills.append(ins.Fill(group.cells[name], group.copies, _EMPTY.get(name, 0.0)))
                self.sums += self.fills[-1:] if name in _ADDITIVE else []
        return group

    def add_observed(self, subject: terms.Reference, names: Iterable[str]) -> _Group:
        copies = self.evaluator.copies(subject.name) if subject.index else 1
        return self.provide(self.observed.setdefault(_key(subject), _Group(copies)), ("count", *names))

    def add_tally(self, term: terms.TallyStatistic, members: int) -> None:
        group = self.add_observed(term.tally, _NEEDS.get(term.function, ()))
        if term.function in ("share_above", "count_above"):
            self.provide(self.thresholds.setdefault((term.tally, term.argument), _Group(members)), ["above"])
        if term.function == "quantile" and term not in self.binned and _key(term.tally) not in self.sketches:
            self.sketches[_key(term.tally)] = self.builder.cells(group.copies * sketch.SIZE)

    def add_timed(self, term: terms.TimeStatistic, members: int) -> tuple[str, int]:
        key = self.key_of[term] = (term.of.span.text, members)
        self.provide(self.timed.setdefault(key, _Group(members)), ("since", *_NEEDS[term.function]))
        return key

    def watch(self, key: tuple[str, int], level: Term) -> None:
        """The level is worked out just before it may change, and only if it has lasted, so no passing state counts."""
        builder, group = self.builder, self.timed[key]

        def catch_up(member: Value) -> None:
            cells = group.at(member if group.copies > 1 else None)
            with builder.when(cells["since"] < CLOCK), self.evaluator.as_member(member, group.copies):
                value = builder.hold(self.evaluator.number(level))
                if "area" in cells:
                    builder.increase(cells["area"], value * (CLOCK - cells["since"]))
                self.update_extremes(cells, value)
                builder.set(cells["since"], CLOCK)

        routine = self.catch_up[key] = builder.routine(catch_up, 1)
        self.evaluator.watchers.add(reads(level), group.copies, lambda k: builder.emit(ins.Invoke(routine, (k,))))

    def update_extremes(self, cells: dict[str, Cell], value: Value) -> None:
        for name in sorted(cells.keys() & _EMPTY):
            self.builder.set(cells[name], operation(name[:3], cells[name], value))

    def sketch_address(self, key: tuple[str, bool], index: Value | None) -> Value:
        return self.sketches[key].at(((index or ONE) - 1) * sketch.SIZE).address

    def clear(self) -> None:
        """Emits the start of counting from now."""
        builder = self.builder
        builder.emit(*self.fills)
        builder.set(self.opened_at, CLOCK)
        self.quantiles.empty()
        for group in self.timed.values():
            with builder.counting(group.copies) as member:
                builder.set(group.at(member)["since"], CLOCK)
        for key in self.sketches:
            with builder.counting(self.observed[key].copies) as member:
                builder.run(sketch.clear, CELLS, self.sketch_address(key, member))

    def settle_sums(self) -> None:
        for key, routine in self.catch_up.items():
            with self.builder.counting(self.timed[key].copies) as member:
                self.builder.emit(ins.Invoke(routine, (member,)))

    def settle(self) -> None:
        """Emits what must come before the counters are read."""
        self.settle_sums()
        for name in self.sketches:
            with self.builder.counting(self.observed[name].copies) as member:
                self.builder.run(sketch.sort, CELLS, self.sketch_address(name, member))

    def add(self, first: Cell, copy: Value | None, amount: Value, at: Value | None) -> None:
        self.builder.increase(item_cell(first, copy), amount)
        if at and self.backdate:
            self.backdate(first, copy, amount, at)

    def observe(self, name: str, index: Value | None, value: Value, at: Value | None = None) -> None:
        """Emits the recording of a value in a tally, or of one occurrence of an event."""
        builder = self.builder
        for key, copy in (((name, False), index), ((name, True), None)):
            if key not in self.observed:
                continue
            firsts, cells = self.observed[key].cells, self.observed[key].at(copy)
            if "total" in cells:
                self.add(firsts["total"], copy, value, at)
            if "origin" in cells:  # Sums about the first value lose no digits when the spread is small.
                builder.set(cells["origin"], select(cells["count"], cells["origin"], value))
                deviation = builder.copy(value - cells["origin"])
                builder.increase(cells["deviations"], deviation)
                builder.increase(cells["squares"], deviation * deviation)
            self.add(firsts["count"], copy, ONE, at)
            self.quantiles.observe(key, copy, value)
            self.update_extremes(cells, value)
            if key in self.sketches:
                builder.run(sketch.observe, CELLS, self.sketch_address(key, copy), value)
        for (tally, threshold), group in self.thresholds.items():
            if tally.name == name and threshold:
                self.compare(tally, threshold, group, index, value, at)

    def compare(
        self,
        tally: terms.Reference,
        threshold: Term,
        group: _Group,
        index: Value | None,
        value: Value,
        at: Value | None,
    ) -> None:
        evaluator = self.evaluator

        def count_for(member: Value, concerned: Value) -> None:
            above = concerned & (value > evaluator.clock.on_tick(evaluator.number(threshold)))
            self.add(group.cells["above"], member, self.builder.hold(above), at)

        if index and isinstance(tally.index, terms.Member) and group.copies == evaluator.copies(tally.name):
            with evaluator.as_member(index, group.copies):
                count_for(index, ONE)
            return
        with self.builder.counting(group.copies) as member, evaluator.as_member(member, group.copies):
            count_for(member, index.equals(evaluator.number(tally.index)) if index and tally.index else ONE)

    @property
    def elapsed(self) -> Value:
        return select(self.observing, CLOCK - self.opened_at, 0.0)

    def read(self, term: Term) -> Value:
        """In a measure, a statistic is missing if the warm-up never ended; in `stop_when`, it is 0 until then."""
        builder = self.builder
        if isinstance(term, terms.Elapsed):
            return self.elapsed
        if builder.lenient:
            builder.missing_unless(self.observing)
        if isinstance(term, terms.TimeStatistic):
            builder.missing_unless(self.elapsed > 0)
            group = self.timed[self.key_of[term]]
            value: Value = group.at(self.evaluator.member if group.copies > 1 else None)[_NEEDS[term.function][0]]
            value = builder.copy(value / self.elapsed if term.function == "time_average" else value)
            builder.missing_unless(value.equals(value))
            return value
        assert isinstance(term, terms.TallyStatistic | terms.EventCount)
        subject = term.tally if isinstance(term, terms.TallyStatistic) else term.event
        index = self.evaluator.index(subject)
        cells = self.observed[_key(subject)].at(index)
        if isinstance(term, terms.EventCount) or term.function == "count":
            return select(self.observing, cells["count"], 0.0)
        return self.summary(term, cells, index)

    def summary(self, term: terms.TallyStatistic, cells: dict[str, Cell], index: Value | None) -> Value:
        builder, count = self.builder, cells["count"]
        builder.missing_unless(count >= as_value(_FEWEST.get(term.function, 1)))
        if term.function == "mean":
            return cells["total"] / count
        if term.function == "sd":
            spread = cells["squares"] - cells["deviations"] * cells["deviations"] / count
            builder.missing_unless(spread.equals(spread))
            return call(sqrt, operation("max", 0.0, spread) / (count - 1))
        if term.function == "total_of_squares":
            return cells["squares"] + cells["origin"] * (cells["deviations"] * 2 + count * cells["origin"])
        if term.function in ("share_above", "count_above"):
            group = self.thresholds[term.tally, term.argument]
            above = group.at(self.evaluator.member if group.copies > 1 else None)["above"]
            return above / count if term.function == "share_above" else above
        if term.argument:
            p = builder.hold(self.evaluator.number(term.argument))
            builder.require((p >= 0) & (p <= 1), "bad-quantile", term.argument.span, value=p)
            if term in self.binned:
                return builder.copy(self.quantiles.read(_key(term.tally), index, count, p))
            return builder.copy(call(sketch.quantile, CELLS, self.sketch_address(_key(term.tally), index), count, p))
        return cells[term.function]


def _key(subject: terms.Reference) -> tuple[str, bool]:
    return subject.name, subject.index is None
