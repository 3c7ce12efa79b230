"""The stretches of a replication over which the measures are taken, and the rows that each kind emits."""

from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.measures import Measures
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.values import CELLS, ONE, ZERO, Cell, Fixed, Operand, Value, call, operation, select
from nextevent.language.terms import Term
from nextevent.portable import INFINITY, Array, bits_float, float_bits, floor, fmod

# Cycles are dealt in turn into this many groups, so memory does not grow with their number.
CYCLE_GROUPS = 100


class Windows:
    """One row for all the time after the warm-up."""

    gap = 0.0

    def __init__(self, counters: Counters, measures: Measures, until: float) -> None:
        self.builder = builder = counters.builder
        self.counters = counters
        self.measures = measures
        self.until = Fixed(until)
        self.clear = ins.Invoke(builder.routine(counters.clear))
        self.observed = builder.cells()
        self.emit_row = ins.Invoke(builder.routine(lambda: measures.work_out(self.observed)))

    def end(self) -> Value:
        """Of the window that opens now."""
        return self.until

    def close(self) -> None:
        """Of a window that is not the last."""

    def before_clock_moves(self, horizon: Value) -> Value:
        """Gives the time by which this must be called again."""
        return Fixed(INFINITY)

    def finish(self) -> None:
        self.counters.settle()
        self.builder.set(self.observed, self.counters.observing)
        self.builder.emit(self.emit_row)


class Batches(Windows):
    """A row for each of `count` equal windows."""

    def __init__(
        self, counters: Counters, measures: Measures, until: float, warmup: float, count: int, gap: float
    ) -> None:
        super().__init__(counters, measures, until)
        self.gap = gap
        self.length = (until - warmup - (count - 1) * gap) / count
        self.closed, self.count = self.builder.counter(), Fixed(float(count))

    def end(self) -> Value:
        return select(self.closed + 1 < self.count, CLOCK + Fixed(self.length), self.until)

    def close(self) -> None:
        self.builder.increase(self.closed)
        self.finish()


def blend(
    cells: Array[float], target: int, count: int, one: int, weight: float, other: int, other_weight: float
) -> None:
    for k in range(count):
        cells[target + k] = weight * cells[one + k] + other_weight * cells[other + k]


class _Pooled(Windows):
    """Adds the sums of each window to one of several groups. A group holds its time, its windows, and its sums."""

    def __init__(self, counters: Counters, measures: Measures, until: float, groups: int) -> None:
        super().__init__(counters, measures, until)
        self.groups, self.size = groups, 2 + sum(each.count for each in counters.sums)
        self.first = self.builder.counter(self.size * (groups + 1))
        self.total = self.first.at(self.size * groups)

    def group(self, index: Value) -> Cell:
        return Cell(self.first.base, self.builder.copy(index * self.size))

    def parts(self) -> list[tuple[ins.Fill, int]]:
        sums = self.counters.sums
        return [(each, 2 + sum(earlier.count for earlier in sums[:k])) for k, each in enumerate(sums)]

    def add_to(self, group: Cell, share_of_a_window: Value) -> None:
        self.counters.settle()
        self.builder.increase(group, self.counters.elapsed)
        self.builder.increase(group.at(1), share_of_a_window)
        for each, offset in self.parts():
            kept = group.at(offset).address
            self.builder.run(blend, CELLS, kept, each.count, kept, 1.0, each.first.address, 1.0)

    def emit_from(self, group: Cell, weight: Value, total_weight: Operand) -> None:
        """A row, from a group's sums and the total of all groups."""
        builder = self.builder
        for each, offset in self.parts():
            sources = (group.at(offset).address, weight, self.total.at(offset).address, total_weight)
            builder.run(blend, CELLS, each.first.address, each.count, *sources)
        builder.set(self.counters.opened_at, CLOCK - (group * weight + self.total * total_weight))
        builder.set(self.observed, group.at(1) * weight + self.total.at(1) * total_weight)
        builder.set(self.counters.observing, self.observed > 0)
        builder.emit(self.emit_row)


class Periods(_Pooled):
    """A row for each period of the cycle, from its sums averaged over all the cycles."""

    def __init__(self, counters: Counters, measures: Measures, until: float, period: float, count: int) -> None:
        super().__init__(counters, measures, until, count)
        self.period = Fixed(period)

    def number_at(self, time: Value) -> Value:
        return call(floor, time / self.period * (1 + 1e-14))

    def end(self) -> Value:
        return operation("min", (self.number_at(CLOCK) + 1) * self.period, self.until)

    def close(self) -> None:
        index = call(fmod, self.number_at(self.counters.opened_at), self.groups)
        # A period that the run ends in is whole if nothing more could have happened.
        self.add_to(self.group(index), select(self.until < INFINITY, self.counters.elapsed / self.period, 1.0))

    def finish(self) -> None:
        with self.builder.when(self.counters.observing):
            self.close()
        with self.builder.counting(self.groups) as number:
            group = self.group(number - 1)
            self.emit_from(group, self.builder.copy(select(group.at(1), ONE / group.at(1), 0.0)), 0.0)


def just_after(time: float) -> float:
    return bits_float(float_bits(time) + 1)


class Cycles(_Pooled):
    """A row for all complete cycles together, and then one with each group left out: a jackknife."""

    def __init__(self, counters: Counters, measures: Measures, until: float, condition: Term) -> None:
        super().__init__(counters, measures, until, CYCLE_GROUPS)
        self.condition = condition
        self.was_false, self.begun = self.builder.counter(), self.builder.counter()

    def before_clock_moves(self, horizon: Value) -> Value:
        """So a state that lasts no time starts no cycle."""
        builder = self.builder
        with builder.when(horizon > CLOCK):
            holds = builder.copy(self.counters.evaluator.number(self.condition))
            with builder.when(holds & self.was_false & self.counters.observing):
                with builder.when(self.begun):
                    self.add_to(self.group(call(fmod, self.begun - 1, self.groups)), ONE)
                builder.increase(self.begun)
                builder.emit(self.clear)
            builder.set(self.was_false, ~holds)
        return call(just_after, horizon)

    def finish(self) -> None:
        builder, total = self.builder, self.total.address
        with builder.counting(self.groups) as number:
            builder.run(blend, CELLS, total, self.size, total, 1.0, self.group(number - 1).address, 1.0)
        self.emit_from(self.total, ZERO, 1.0)
        with builder.counting(builder.copy(operation("min", self.total.at(1), self.groups))) as number:
            self.emit_from(self.group(number - 1), ZERO - 1, 1.0)
