"""What follows from the parameters, as steps that can be taken again for other values.

The compiler sees each such value as a `Bound` cell. Where it lets one decide the shape of the code, that becomes a
*guard*. The table then serves every row of parameters that passes its guards, and no other.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.values import TESTS, Bound, Call, Cell, Constant, Operation, Value

Slot = int  # A cell's number, or less than 0 for a constant.


class _Step(NamedTuple):
    target: Slot
    function: Callable[..., float]
    arguments: tuple[Slot, ...]
    made: Value


class Binding:
    """`cells` gives the first of so many new ones. `row` has NaN for a parameter that is as written."""

    def __init__(self, cells: Callable[[int], Cell], row: Sequence[float]) -> None:
        self.cells, self.first = cells, cells(len(row)).base
        self.numbers: dict[Slot, float] = dict(enumerate(row, start=self.first))
        self.constants: dict[str, Slot] = {}
        self.made: dict[tuple[object, ...], Bound] = {}
        self.steps: list[_Step] = []
        self.guards: set[Slot] = set()
        # Otherwise each test of the parameters is left to the run, which is slower and serves more of their values.
        self.is_assuming = True

    def parameter(self, position: int) -> Bound:
        return Bound(self.first + position, binder=self)

    def slot(self, value: Value) -> Slot:
        if isinstance(value, Bound):
            return value.base
        assert isinstance(value, Constant)
        slot = self.constants.setdefault(repr(value.value), -1 - len(self.constants))
        self.numbers[slot] = value.value
        return slot

    def derived(self, made: Operation | Call, function: Callable[..., float]) -> Bound:
        arguments = tuple(map(self.slot, made.operands if isinstance(made, Operation) else made.arguments))
        if (key := (function, *arguments)) not in self.made:
            is_test = isinstance(made, Operation) and made.operator in TESTS
            self.made[key] = Bound(self.cells(1).base, binder=self, is_test=is_test)
            self.add(_Step(self.made[key].base, function, arguments, made))
        return self.made[key]

    def copy_to(self, cell: Cell, value: Bound) -> None:
        self.add(_Step(cell.base, float, (value.base,), value))

    def add(self, step: _Step) -> None:
        self.steps.append(step)
        self.numbers[step.target] = _result(step, self.numbers)

    def assumed(self, test: Bound) -> float | None:
        return self.pinned(test) if self.is_assuming else None

    def pinned(self, value: Bound) -> float:
        self.guards.add(value.base)
        return self.numbers[value.base]

    def worked_out(self, row: Sequence[float]) -> dict[Slot, float] | None:
        """None if the row fails a guard."""
        numbers, guards = self.numbers | dict(enumerate(row, start=self.first)), self.guards
        for step in self.steps:
            numbers[step.target] = _result(step, numbers)
        return numbers if all(numbers[slot] == self.numbers[slot] for slot in guards) else None

    def instructions(self, other_shape: int | None) -> Iterator[ins.Instruction]:
        """With the number of a fault for it, they check the guards too."""

        def check(slot: Slot) -> Iterator[ins.Instruction]:
            if other_shape is not None and slot in self.guards:
                yield ins.If(Cell(slot).differs(self.numbers[slot]), (ins.Fail(other_shape, ()),))

        for slot in sorted(self.guards - {step.target for step in self.steps}):
            yield from check(slot)
        for step in self.steps:
            yield ins.Set(Cell(step.target), step.made)
            yield from check(step.target)


def _result(step: _Step, numbers: dict[Slot, float]) -> float:
    try:
        return float(step.function(*[numbers[slot] for slot in step.arguments]))
    except ArithmeticError:  # A check before it has failed, so it is not used.
        return math.nan
