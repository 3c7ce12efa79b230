"""The stretches of a replication over which the measures are taken, and the rows that each kind emits."""

from functools import partial
from itertools import accumulate

from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.measures import Measures
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.table import REPLICATION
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
        self.emit_row = ins.Invoke(builder.routine(partial(self.write_row, measures.output)))

    def write_row(self, output: int, *, only_sums: bool = False) -> None:
        self.measures.work_out(self.observed, only_sums=only_sums)
        self.builder.emit(ins.Emit(output, self.measures.row))

    def open(self) -> None:
        """As the run begins, and after a warm-up or a gap."""
        self.builder.emit(self.clear)

    def number(self) -> Value:
        """Of the independent value that the row is, or is half of."""
        return call(floor, Cell(REPLICATION) / (1 + self.counters.evaluator.model.run.antithetic))

    def end(self) -> Value:
        """Of the window that opens now."""
        return self.until

    def close(self) -> None:
        """Of a window that is not the last. The next opens at once."""

    def before_clock_moves(self, horizon: Value) -> Value:
        """Gives the time by which this must be called again."""
        return Fixed(INFINITY)

    def finish(self) -> None:
        self.counters.settle()
        self.builder.set(self.observed, self.counters.observing)
        self.builder.emit(self.emit_row)
        self.counters.quantiles.keep(self.number(), self.observed)


class Batches(Windows):
    """A row for each of `count` equal windows."""

    def __init__(
        self, counters: Counters, measures: Measures, until: float, warmup: float, count: int, gap: float
    ) -> None:
        super().__init__(counters, measures, until)
        self.gap = gap
        self.first_opens = Fixed(warmup)
        self.length = (until - warmup - (count - 1) * gap) / count
        self.closed, self.count = self.builder.counter(), Fixed(float(count))

    def end(self) -> Value:
        end = (self.closed + 1) * Fixed(self.length) + self.closed * Fixed(self.gap) + self.first_opens
        return select(self.closed + 1 < self.count, self.counters.evaluator.clock.on_tick(end), self.until)

    def number(self) -> Value:
        return self.closed

    def close(self) -> None:
        self.finish()
        self.builder.increase(self.closed)
        self.open()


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
        return list(zip(sums, accumulate((each.count for each in sums), initial=2), strict=False))

    def load(self, group: Cell, weight: Value, total_weight: Operand) -> None:
        """Sets the counters from a group's sums and the total of all groups."""
        builder = self.builder
        for each, offset in self.parts():
            sources = (group.at(offset).address, weight, self.total.at(offset).address, total_weight)
            builder.run(blend, CELLS, each.first.address, each.count, *sources)
        builder.set(self.counters.opened_at, CLOCK - (group * weight + self.total * total_weight))
        builder.set(self.observed, group.at(1) * weight + self.total.at(1) * total_weight)
        builder.set(self.counters.observing, self.observed > 0)


class Periods(_Pooled):
    """After the replication's own row, one for each period of the cycle, from its sums averaged over all the cycles.

    The counters run on, and a period gets what they gained in it. `total` holds what has been shared out so far.
    """

    def __init__(
        self, counters: Counters, measures: Measures, until: float, period: float, count: int, last_ends: float
    ) -> None:
        super().__init__(counters, measures, until, count)
        self.period, self.last_ends = Fixed(period), Fixed(last_ends)
        self.began = self.builder.cells()
        self.output = self.builder.output(measures.width)
        self.offsets = {each.first.base: offset for each, offset in self.parts()}
        counters.backdate = self.backdate

    def number_at(self, time: Value) -> Value:
        return call(floor, time / self.period * (1 + 1e-14))

    def group_at(self, time: Value) -> Cell:
        return self.group(call(fmod, self.number_at(time), self.groups))

    def open(self) -> None:
        super().open()
        self.builder.set(self.began, CLOCK)
        self.builder.emit(ins.Fill(self.total, self.size, 0.0))

    def end(self) -> Value:
        following = self.counters.evaluator.clock.on_tick((self.number_at(CLOCK) + 1) * self.period)
        return operation(
            "min", select(self.last_ends > CLOCK, operation("min", following, self.last_ends), INFINITY), self.until
        )

    def backdate(self, first: Cell, copy: Value | None, amount: Value, time: Value) -> None:
        builder, offset = self.builder, (copy or ONE) + (self.offsets[first.base] - 1)
        with builder.when(self.counters.observing):
            builder.increase(self.total.at(offset), amount)
            with builder.when((time >= 0) & (time < self.last_ends)):
                builder.increase(self.group_at(time).at(offset), amount)

    def close(self) -> None:
        builder = self.builder
        with builder.when(self.began < self.last_ends):
            self.counters.settle_sums()
            group, length = self.group_at(self.began), builder.copy(CLOCK - self.began)
            builder.increase(group, length)
            # A period that the run ends in is whole if nothing more could have happened.
            builder.increase(group.at(1), select(self.last_ends < INFINITY, length / self.period, 1.0))
            for each, offset in self.parts():
                builder.run(
                    share_out,
                    CELLS,
                    group.at(offset).address,
                    each.count,
                    each.first.address,
                    self.total.at(offset).address,
                )
        builder.set(self.began, CLOCK)

    def finish(self) -> None:
        builder = self.builder
        super().finish()
        with builder.when(self.counters.observing):
            self.close()
        with builder.counting(self.groups) as number:
            group = self.group(number - 1)
            self.load(group, builder.copy(select(group.at(1), ONE / group.at(1), 0.0)), 0.0)
            self.write_row(self.output, only_sums=True)


def share_out(cells: Array[float], target: int, count: int, sums: int, shared: int) -> None:
    for k in range(count):
        cells[target + k] += cells[sums + k] - cells[shared + k]
        cells[shared + k] = cells[sums + k]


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
                    self.add_to(self.group(call(fmod, self.begun - 1, self.groups)))
                builder.increase(self.begun)
                builder.emit(self.clear)
            builder.set(self.was_false, ~holds)
        return call(just_after, horizon)

    def add_to(self, group: Cell) -> None:
        self.counters.settle_sums()
        self.builder.increase(group, self.counters.elapsed)
        self.builder.increase(group.at(1))
        for each, offset in self.parts():
            kept = group.at(offset).address
            self.builder.run(blend, CELLS, kept, each.count, kept, 1.0, each.first.address, 1.0)

    def finish(self) -> None:
        builder, total = self.builder, self.total.address
        with builder.counting(self.groups) as number:
            builder.run(blend, CELLS, total, self.size, total, 1.0, self.group(number - 1).address, 1.0)
        self.load(self.total, ZERO, 1.0)
        builder.emit(self.emit_row)
        with builder.counting(builder.copy(operation("min", self.total.at(1), self.groups))) as number:
            self.load(self.group(number - 1), ZERO - 1, 1.0)
            builder.emit(self.emit_row)
