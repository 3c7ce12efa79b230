"""Queues and their orders, lowered to insertion, reading and deletion by position."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from nextevent.compiler.expressions.draws import Draws
from nextevent.compiler.expressions.watchers import Watchers
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.lists import item_cell
from nextevent.compiler.routines.table import QueueEntry
from nextevent.compiler.routines.values import ZERO, Cell, Fixed, Local, Value, call, operation, select
from nextevent.language import model, terms
from nextevent.language.source import Span
from nextevent.portable import floor


@dataclass(frozen=True)
class Line:
    """One copy of a queue. `index` counts from 1, has been checked, and is None without `per`."""

    name: str
    index: Value | None


class Queues:
    def __init__(
        self, source: model.Model, builder: Builder, draws: Draws, watchers: Watchers, copies: Callable[[str], int]
    ) -> None:
        self.model = source
        self.builder = builder
        self.draws = draws
        self.watchers = watchers
        self.copies = copies
        self.numbers = {name: number for number, name in enumerate(source.queues)}
        self.searched: set[str] = set()
        self.taken_within: set[str] = set()  # Not only at their ends.
        self.queued = builder.counter()
        # A random queue picks its next item at every change, so that `first` and `take` agree.
        self.picked: dict[str, Cell] = {}

    def entries(self) -> tuple[QueueEntry, ...]:
        def entry(name: str, queue: model.Queue) -> QueueEntry:
            plain = queue.order in ("fifo", "lifo") and name not in self.searched | self.taken_within
            return QueueEntry(name, self.copies(name), queue.of.width, plain, name in self.searched)

        return tuple(entry(name, queue) for name, queue in self.model.queues.items())

    def address(self, line: Line) -> tuple[int, Value]:
        return self.numbers[line.name], ZERO if line.index is None else line.index - 1

    def length(self, line: Line) -> Value:
        self.builder.emit(ins.Length(*self.address(line), length := Local()))
        return length

    def add(self, line: Line, item: tuple[Value, ...], span: Span) -> None:
        queue, limit = self.model.queues[line.name], self.model.run.limits.queued_items
        self.builder.require(self.queued < Fixed(float(limit)), "queues-too-long", span, limit=f"{limit:,}")
        key = item[queue.rank_position]
        rank = {"lowest": key, "highest": operation("negate", key)}.get(queue.order, ZERO)
        self.change(line, ins.Insert(*self.address(line), rank, item), +1)

    def front(self, line: Line, term: terms.Front) -> tuple[Value, ...]:
        queue, length = self.model.queues[line.name], self.length(line)
        code = "empty-queue" if line.index is None else "empty-queue-member"
        self.builder.require_or_missing(length > 0, code, term.span, queue=line.name, member=line.index or ZERO)
        position = length - 1 if queue.order == "lifo" else ZERO
        if queue.order == "random":
            position = self.builder.copy(self.pick(line))
        return self.read(line, position, removes=term.removes)

    def read(self, line: Line, position: Value, *, removes: bool = False) -> tuple[Value, ...]:
        item = tuple(Local() for _ in range(self.model.queues[line.name].of.width))
        self.builder.emit(ins.Read(*self.address(line), position, item))
        if removes:
            self.change(line, ins.Delete(*self.address(line), position), -1)
        return item

    @contextmanager
    def in_turn(self, line: Line, goes_on: Value) -> Iterator[Value]:
        """A loop over the positions, in the order of `take`. A random queue is gone round from its next item."""
        builder, order, length = self.builder, self.model.queues[line.name].order, self.length(line)
        passed = builder.copy(0.0)
        with builder.loop((passed < length) & goes_on):
            position: Value = length - 1 - passed if order == "lifo" else passed
            if order == "random":
                position = self.pick(line) + passed
                position = select(position < length, position, position - length)
            yield builder.copy(position)
            builder.increase(passed)

    def position(self, line: Line, identity: Value) -> Value:
        self.searched.add(line.name)
        self.builder.emit(ins.Find(*self.address(line), identity, position := Local()))
        return position

    def remove(self, line: Line, identity: Value, statement: model.Remove) -> None:
        position = self.position(line, identity)
        names = {"queue": statement.queue.span.text, "entity": statement.entity.span.text}
        self.builder.require(position >= 0, "not-in-queue", statement.span, id=identity, **names)
        self.change(line, ins.Delete(*self.address(line), position), -1)

    def change(self, line: Line, instruction: ins.Instruction, growth: int) -> None:
        self.watchers.changing(line.name, line.index, self.copies(line.name))
        self.builder.emit(instruction)
        self.builder.increase(self.queued, growth)
        if self.model.queues[line.name].order == "random":
            u = self.draws.uniform(f"the order of {line.name}")
            self.builder.set(self.pick(line), call(floor, u * self.length(line)))

    def pick(self, line: Line) -> Cell:
        if line.name not in self.picked:
            self.picked[line.name] = self.builder.cells(self.copies(line.name))
        return item_cell(self.picked[line.name], line.index)
