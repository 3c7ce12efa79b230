"""A list of the unfinished, made when the warm-up ends and when the run does. It costs the events nothing."""

from functools import partial

from nextevent.compiler.checking.unfinished import PENDING, QUEUE, Holding, Unfinished
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.expressions.queues import Line
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.table import REPLICATION
from nextevent.compiler.routines.values import Cell, Local, Operand, Value, as_value
from nextevent.portable import NAN

# A row for each entity in each holding. The id is NaN for a bare number. The first row of a census has no holding.
OF_REPLICATION, AT_END, HOLDING, IDENTITY, MEMBER, AGE = COLUMNS = range(6)
NO_HOLDING = -1
# Only the first replications are counted, and fewer of those in which very many are inside.
MOST_COUNTED, MOST_ROWS = 200, 100_000


class Census:
    def __init__(self, evaluator: Evaluator, unfinished: dict[str, Unfinished]) -> None:
        self.evaluator = evaluator
        self.builder = builder = evaluator.builder
        self.holdings = list(dict.fromkeys(each for found in unfinished.values() for each in found.holdings))
        self.row, self.output = builder.cells(len(COLUMNS)), builder.output(len(COLUMNS))
        self.note = builder.routine(self.write_row, 4, rare=True)
        self.routine = builder.routine(self.count, 1, rare=True)

    def take(self, *, at_end: bool) -> None:
        if self.holdings:
            with self.builder.when(Cell(REPLICATION) < MOST_COUNTED):
                self.builder.emit(ins.Invoke(self.routine, (as_value(at_end),)))

    def write_row(self, holding: Value, identity: Value, member: Value, since: Value) -> None:
        for column, value in ((HOLDING, holding), (IDENTITY, identity), (MEMBER, member), (AGE, CLOCK - since)):
            self.builder.set(self.row.at(column), value)
        self.builder.emit(ins.Emit(self.output, self.row))

    def count(self, at_end: Value) -> None:
        builder = self.builder
        inside = builder.copy(self.evaluator.queues.queued)
        with builder.each_pending():
            builder.increase(inside)
        builder.emit(ins.If(inside * Cell(REPLICATION) > MOST_ROWS, (ins.Return(),)))
        builder.set(self.row.at(OF_REPLICATION), Cell(REPLICATION))
        builder.set(self.row.at(AT_END), at_end)
        builder.emit(ins.Invoke(self.note, tuple(map(as_value, (NO_HOLDING, NAN, NAN, NAN)))))
        for number, holding in enumerate(self.holdings):
            if holding.since.kind == QUEUE:
                builder.emit(ins.Invoke(builder.routine(partial(self.count_queue, number, holding), rare=True)))
        self.count_pending()

    def count_queue(self, number: int, holding: Holding) -> None:
        builder, queues, queue = self.builder, self.evaluator.queues, self.evaluator.model.queues[holding.since.name]
        with builder.counting(self.evaluator.members(queue)) as copy:
            line = Line(queue.name, copy)
            with builder.counting(queues.length(line)) as place:
                item = tuple(Local() for _ in range(_width(holding)))
                builder.emit(ins.Read(*queues.address(line), place - 1, item))
                self.list_one(number, holding, item, copy if queue.per else NAN)

    def count_pending(self) -> None:
        events = {name: number for number, name in enumerate(self.evaluator.model.events)}
        pending = {number: each for number, each in enumerate(self.holdings) if each.since.kind == PENDING}
        with self.builder.each_pending(max(map(_width, pending.values()), default=0)) as (event, _, arguments):
            for number, holding in pending.items():
                with self.builder.when(event.equals(events[holding.since.name])):
                    self.list_one(number, holding, arguments, NAN)

    def list_one(self, number: int, holding: Holding, values: tuple[Local, ...], copy: Operand) -> None:
        identity = NAN if holding.identity is None else values[holding.identity]
        member = copy if holding.member is None else values[holding.member]
        since = values[holding.since.position]
        has_begun = (since <= CLOCK) & since.differs(0) if holding.zero_is_unset else since <= CLOCK
        with self.builder.when(has_begun):
            self.builder.emit(ins.Invoke(self.note, tuple(map(as_value, (number, identity, member, since)))))


def _width(holding: Holding) -> int:
    return 1 + max(holding.since.position, holding.member or 0)
