"""The tallies whose quantiles are pooled. Their bins are added up over groups of replications, and then emitted."""

from itertools import accumulate

from nextevent.compiler.counting import bins
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.values import CELLS, ONE, Cell, Operand, Value, as_value, call
from nextevent.portable import bits_float, float_bits

# A row is a bin, and then these.
GROUP, COPY, ROW_SIZE = bins.BIN_SIZE, bins.BIN_SIZE + 1, bins.BIN_SIZE + 2
# The first 32 replications are each a group, and then there are 16 groups for each doubling of their number.
GROUP_BITS = 4

Key = tuple[str, bool]


def group_of(number: float) -> float:
    """The first replication of the group. It does not depend on how many there are, so more can be added."""
    return bits_float((float_bits(number) >> (52 - GROUP_BITS)) << (52 - GROUP_BITS))


class Quantiles:
    def __init__(self, builder: Builder, copies: dict[Key, int]) -> None:
        """`copies` is by tally, and by whether all its members are taken together."""
        self.builder = builder
        self.count = sum(copies.values())
        ends = accumulate(copies.values())
        self.numbers = {key: range(end - count, end) for (key, count), end in zip(copies.items(), ends, strict=True)}
        self.cells = builder.cells(2 * bins.SIZE * self.count)
        self.row, self.output = builder.cells(ROW_SIZE), builder.output(ROW_SIZE)
        self.emit_pools = ins.Invoke(builder.routine(self.write_pools, rare=True))

    def bins_of(self, number: Value) -> Cell:
        return self.cells.at(number * (2 * bins.SIZE))

    def address(self, key: Key, index: Value | None) -> Value:
        return self.bins_of((index or ONE) + (self.numbers[key].start - 1)).address

    def observe(self, key: Key, index: Value | None, value: Value) -> None:
        if key in self.numbers:
            self.builder.run(bins.observe, CELLS, self.address(key, index), value)

    def read(self, key: Key, index: Value | None, count: Value, p: Value) -> Value:
        return call(bins.quantile, CELLS, self.address(key, index), count, p)

    def empty(self, kept: Operand = 0.0) -> None:
        if self.count:
            with self.builder.counting(self.count) as number:
                self.builder.run(bins.pour, CELLS, self.bins_of(number - 1).address, kept)

    def keep(self, number: Value, observed: Value) -> None:
        """Adds what the replication, pair or batch of this number has recorded to its group."""
        builder = self.builder
        if not self.count:
            return
        group = builder.copy(call(group_of, number))
        with builder.when(group.differs(self.row.at(GROUP))):
            builder.emit(self.emit_pools)
            builder.set(self.row.at(GROUP), group)
        self.empty(kept=observed)

    def write_pools(self) -> None:
        builder = self.builder
        with builder.counting(as_value(self.count)) as number:
            builder.set(self.row.at(COPY), number - 1)
            taking = call(bins.take, CELLS, self.bins_of(number - 1).at(bins.SIZE).address, self.row.address)
            with builder.loop(taking):
                builder.emit(ins.Emit(self.output, self.row))

    def wrap_up(self) -> None:
        if self.count:
            self.builder.emit(self.emit_pools)
