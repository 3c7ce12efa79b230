"""Lists, which the instruction set knows only as runs of cells."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce

from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.values import (
    CELLS,
    ONE,
    ZERO,
    Bound,
    Cell,
    Constant,
    Fixed,
    Value,
    call,
    is_whole,
    known,
    operation,
)
from nextevent.language.source import Span
from nextevent.portable import Array


@dataclass(frozen=True, eq=False)
class KnownList:
    """Known before the run. Either `numbers` or `rows` is empty."""

    numbers: Sequence[float] = ()
    rows: tuple[KnownList, ...] = ()

    @property
    def length(self) -> Value:
        return Constant(float(len(self.numbers) + len(self.rows)))

    def changed(self, change: Callable[[Sequence[float]], Sequence[float]]) -> KnownList:
        return KnownList(change(self.numbers), tuple(row.changed(change) for row in self.rows))

    def flattened(self) -> list[float]:
        return [*self.numbers, *(number for row in self.rows for number in row.numbers)]


@dataclass(frozen=True, eq=False)
class StoredList:
    """In the cells. A nested list holds the address and the length of each row."""

    first: Cell
    length: Value
    nested: bool = False
    row_of: tuple[KnownList, Value] | None = None


@dataclass(frozen=True, eq=False)
class BoundList(StoredList):
    """Follows from the parameters, and is filled before the run."""

    items: tuple[Value | ListValue, ...] = ()


ListValue = KnownList | StoredList


def is_settled(item: object) -> bool:
    """Before the run."""
    return isinstance(item, Constant | Bound | KnownList | BoundList)


def numbers_of(values: ListValue) -> list[Value] | None:
    """Of a list of numbers that is settled."""
    if isinstance(values, KnownList):
        return [Fixed(number) for number in values.numbers]
    return [item for item in values.items if isinstance(item, Value)] if isinstance(values, BoundList) else None


def total_of(cells: Array[float], start: int, length: int) -> float:
    total = 0.0
    for index in range(start, start + length):
        total += cells[index]
    return total


def least_of(cells: Array[float], start: int, length: int) -> float:
    least = cells[start]
    for index in range(start, start + length):
        least = min(least, cells[index])
    return least


def greatest_of(cells: Array[float], start: int, length: int) -> float:
    greatest = cells[start]
    for index in range(start, start + length):
        greatest = max(greatest, cells[index])
    return greatest


_SUMMARIES = {"sum": total_of, "min": least_of, "max": greatest_of}


class Lists:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.placed: dict[KnownList, StoredList] = {}
        self.sorted: dict[KnownList, KnownList] = {}
        # Values known to be whole numbers from 1 up to a bound, such as the current member, need no check.
        self.bounded: dict[Value, float] = {ONE: 1.0}

    def stored(self, values: ListValue) -> StoredList:
        if isinstance(values, StoredList):
            return values
        if values not in self.placed:
            rows = [self.stored(row) for row in values.rows]
            directory = [number for row in rows for number in (row.first.base, known(row.length) or 0.0)]
            first = self.builder.place(directory or values.numbers or [0.0])
            self.placed[values] = StoredList(first, values.length, nested=bool(rows))
        return self.placed[values]

    def made_of(self, items: Sequence[Value | ListValue]) -> ListValue:
        numbers = [item.value for item in items if isinstance(item, Constant)]
        rows = tuple(item for item in items if isinstance(item, KnownList))
        if len(numbers) + len(rows) == len(items):
            return KnownList(numbers, rows)
        contents: list[Value] = []
        for item in items:
            contents += [item] if isinstance(item, Value) else [self.stored(item).first.address, item.length]
        length, nested = Constant(float(len(items))), len(contents) > len(items)
        if all(map(is_settled, items)):
            return BoundList(self.builder.place_values(contents), length, nested, items=tuple(items))
        first = self.builder.cells(len(contents))
        for offset, value in enumerate(contents):
            self.builder.set(first.at(offset), value)
        return StoredList(first, length, nested)

    def checked_index(self, index: Value, length: Value, name: str, span: Span) -> Value:
        """The index, once it is sure to lie in 1 ... length."""
        if self.bounded.get(index, float("inf")) <= (known(length) or 0):
            return index
        index = self.builder.hold(index)
        within = (index >= 1) & (index <= length) & is_whole(index)
        self.builder.require(within, "bad-index", span, name=name, index=index, length=length)
        return self.builder.copy(1.0) if known(within) == 0 else index

    def item(self, values: ListValue, index: Value) -> Value | ListValue:
        position = known(index)
        if isinstance(values, KnownList) and position is not None:
            return values.rows[int(position) - 1] if values.rows else Fixed(values.numbers[int(position) - 1])
        if isinstance(values, BoundList) and position is not None:
            return values.items[int(position) - 1]
        stored = self.stored(values)
        if not stored.nested:
            return item_cell(stored.first, index)
        entry = item_cell(stored.first, index * 2 - 1)
        start, length = self.builder.copy(entry), self.builder.copy(entry.at(1))
        return StoredList(Cell(0, start), length, row_of=(values, index) if isinstance(values, KnownList) else None)

    def number(self, values: ListValue, index: Value) -> Value:
        """An item of a list that holds no lists."""
        item = self.item(values, index)
        assert isinstance(item, Value)
        return item

    def summary(self, function: str, values: ListValue) -> Value:
        """Of a list that is not empty, unless it is a sum."""
        if isinstance(values, KnownList):
            return Fixed(_SUMMARIES[function]([*values.numbers, 0.0], 0, len(values.numbers)))
        if numbers := numbers_of(values):
            return sum(numbers, ZERO) if function == "sum" else reduce(partial(operation, function), numbers)
        return self.builder.copy(call(_SUMMARIES[function], CELLS, values.first.address, values.length))

    def in_order(self, values: ListValue) -> ListValue | None:
        """The list sorted, if that can be done before the run."""
        if isinstance(values, KnownList):
            if values not in self.sorted:
                self.sorted[values] = values.changed(sorted)
            return self.sorted[values]
        if values.row_of is None or (table := self.in_order(values.row_of[0])) is None:
            return None
        row = self.item(table, values.row_of[1])
        return None if isinstance(row, Value) else row


def item_cell(first: Cell, index: Value | None) -> Cell:
    """The cell of a copy, counting from 1. With no index there is just one."""
    return first if index is None else Cell(first.base - 1, first.offset).at(index)
