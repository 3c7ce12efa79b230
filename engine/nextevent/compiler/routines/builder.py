"""Writing routines: cells, locals, blocks and checks."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.binding import Binding
from nextevent.compiler.routines.instructions import Block, Instruction, Routine
from nextevent.compiler.routines.table import NOW, SHARED_CELLS, Fault
from nextevent.compiler.routines.values import (
    ONE,
    Bound,
    Call,
    Cell,
    Constant,
    Local,
    Operand,
    Value,
    as_test,
    as_value,
    known,
)
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Span

T = TypeVar("T")

MOST_CELLS = 50_000_000
CLOCK = Cell(NOW)
_ARITHMETIC_FAULTS = ("division-by-zero", "not-a-number", "undefined-function", "bad-index")


class Builder:
    def __init__(self, origin: Span, parameters: Sequence[float] = ()) -> None:
        self.origin = origin
        self.cell_count = SHARED_CELLS
        self.data: list[tuple[int, Sequence[float]]] = []
        self.resets: list[Instruction] = []
        self.faults: list[Fault] = []
        self.output_widths: list[int] = []
        self.current: list[Instruction] = []
        # Checks that fail whatever happens in the run, each with the event that holds it, if one does.
        self.certain_failures: list[tuple[str | None, Problem]] = []
        self.event: str | None = None
        # In a measure, what cannot be worked out is missing, and no error.
        self.lenient = False
        self.binding = Binding(self.cells, parameters)

    def cells(self, count: int = 1) -> Cell:
        first, self.cell_count = self.cell_count, self.cell_count + count
        if self.cell_count > MOST_CELLS:
            raise refusal("model-too-large", self.origin, limit=f"{MOST_CELLS:,} numbers in memory")
        return Cell(first)

    def counter(self, count: int = 1) -> Cell:
        """Cells that are 0 at the start of every replication."""
        first = self.cells(count)
        self.resets.append(ins.Fill(first, count, 0.0))
        return first

    def place(self, numbers: Sequence[float]) -> Cell:
        first = self.cells(len(numbers))
        self.data.append((first.base, numbers))
        return first

    def place_values(self, values: Sequence[Value]) -> Cell:
        """Of which each is a constant or bound."""
        first = self.place([each.value if isinstance(each, Constant) else 0.0 for each in values])
        for offset, each in enumerate(values):
            if isinstance(each, Bound):
                self.binding.copy_to(first.at(offset), each)
        return first

    def pinned(self, value: Value) -> float | None:
        """As `known`, but also of what follows from the parameters. The table then holds only for this value of it."""
        return self.binding.pinned(value) if isinstance(value, Bound) else known(value)

    def binding_first(self, begin: Routine, *, checked: bool) -> Routine:
        """Once nothing more will be bound. A job works it all out before its first replication."""
        if checked:
            self.faults.append(Fault(Problem("other-shape", self.origin), (), None))
        steps, done = tuple(self.binding.instructions(len(self.faults) - 1 if checked else None)), self.cells()
        bind = ins.If(~done, (ins.Invoke(Routine(steps, rare=True)), ins.Set(done, ONE)))
        return Routine((bind, *begin.body)) if steps else begin

    def initial_cells(self) -> NDArray[np.float64]:
        cells = np.zeros(self.cell_count)
        for first, numbers in self.data:
            cells[first : first + len(numbers)] = numbers
        for cell, number in self.binding.numbers.items():
            if cell >= 0:
                cells[cell] = number
        return cells

    def output(self, width: int) -> int:
        self.output_widths.append(width)
        return len(self.output_widths) - 1

    def emit(self, *instructions: Instruction) -> None:
        self.current.extend(instructions)

    def set(self, target: Local | Cell, value: Operand) -> None:
        self.emit(ins.Set(target, as_value(value)))

    def increase(self, target: Local | Cell, amount: Operand = 1.0) -> None:
        self.set(target, target + amount)

    def run(self, function: Callable[..., None], *arguments: Operand) -> None:
        self.emit(ins.Run(Call(function, tuple(map(as_value, arguments)))))

    def copy(self, value: Operand) -> Local:
        self.set(local := Local(), value)
        return local

    def hold(self, value: Value) -> Value:
        """A value that is cheap to use more than once."""
        return value if isinstance(value, Constant | Bound | Local) or value is CLOCK else self.copy(value)

    def aside(self, write: Callable[[], T]) -> tuple[Block, T]:
        """What `write` emits, kept out of the current block, and what it returns."""
        outer, self.current = self.current, []
        result = write()
        inner, self.current = self.current, outer
        return tuple(inner), result

    def routine(self, write: Callable[..., object], parameters: int = 0, *, rare: bool = False) -> Routine:
        locals_ = tuple(Local() for _ in range(parameters))
        return Routine(self.aside(lambda: write(*locals_))[0], locals_, rare)

    @contextmanager
    def _nested(self, wrap: Callable[[Block], Instruction]) -> Iterator[None]:
        outer, self.current = self.current, []
        yield
        inner, self.current = self.current, outer
        self.emit(wrap(tuple(inner)))

    @contextmanager
    def when(self, test: Value) -> Iterator[None]:
        if known(test):
            yield
        else:
            with self._nested(lambda block: ins.If(test, block)):
                yield

    @contextmanager
    def otherwise(self) -> Iterator[None]:
        """Follows a `when` whose test is not known."""
        branch = self.current.pop()
        assert isinstance(branch, ins.If)
        with self._nested(lambda block: replace(branch, otherwise=block)):
            yield

    @contextmanager
    def loop(self, test: Value, *, interruptible: bool = False) -> Iterator[None]:
        with self._nested(lambda block: ins.While(test, block, interruptible)):
            yield

    @contextmanager
    def counting(self, last: Operand, *, interruptible: bool = False) -> Iterator[Value]:
        """A loop over 1, 2, ... `last`."""
        if type(last := as_value(last)) is Constant and last.value == 1:
            yield ONE
            return
        number = self.copy(1.0)
        with self.loop(number <= last, interruptible=interruptible):
            yield number
            self.increase(number)

    @contextmanager
    def each_pending(self, width: int = 0) -> Iterator[tuple[Local, Local, tuple[Local, ...]]]:
        """Gives the event's number, its time, and so many of its arguments."""
        found = Local(), Local(), tuple(Local() for _ in range(width))
        with self._nested(lambda block: ins.EachPending(*found, block)):
            yield found

    @contextmanager
    def maybe_skipped(self) -> Iterator[None]:
        """For the part of `and`, `or` or `if` that the state may spare: its arithmetic fails only if it is reached."""
        earlier = len(self.certain_failures)
        yield
        found = self.certain_failures[earlier:]
        self.certain_failures[earlier:] = [each for each in found if each[1].code not in _ARITHMETIC_FAULTS]

    def require(self, holds: Value, code: str, span: Span, /, **details: object) -> None:
        """Fail with this problem unless `holds`. Details that are values are filled in when it happens."""
        if known(holds := as_test(holds)):
            return
        values = {name: value for name, value in details.items() if isinstance(value, Value)}
        problem = Problem(code, span, {name: value for name, value in details.items() if name not in values})
        if known(holds) == 0:
            numbers = {
                name: "?" if (number := self.pinned(value)) is None else number for name, value in values.items()
            }
            self.certain_failures.append((self.event, replace(problem, details={**problem.details, **numbers})))
        self.faults.append(Fault(problem, tuple(values), self.event))
        self.emit(ins.If(~holds, (ins.Fail(len(self.faults) - 1, tuple(values.values())),)))

    def require_or_missing(self, holds: Value, code: str, span: Span, /, **details: object) -> None:
        if self.lenient and known(holds) is None:
            self.missing_unless(holds)
        else:
            self.require(holds, code, span, **details)

    def missing_unless(self, holds: Value) -> None:
        self.emit(ins.If(~holds, (ins.Return(),)))
