"""The log: a row for each value that is recorded after the warm-up, and for each move of an entity through a block."""

from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.table import REPLICATION
from nextevent.compiler.routines.values import Cell, Operand, Value, as_value
from nextevent.language import model, terms
from nextevent.portable import NAN

# The tally counts from 0 in file order. The member is 1 without `per`, and the entity's id is NaN if there is none.
LOG_REPLICATION, LOG_TIME, LOG_TALLY, LOG_MEMBER, LOG_ENTITY, LOG_VALUE = LOG_COLUMNS = range(6)
# A move has these, and then the entity's attributes.
MOVE_REPLICATION, MOVE_TIME, MOVE_EVENT, MOVE_ENTITY = range(4)
MOST_ROWS = 10_000_000
# The events of the bundled blocks, by what they mean for the entity in hand.
BEGINS, ENDS, LOSSES = ("begin", "load"), ("finish", "unload", "put_down"), ("renege", "lose", "balk")
MOVES = ("join", "enter", "leave", "interrupt", *BEGINS, *ENDS, *LOSSES)


class Log:
    def __init__(self, evaluator: Evaluator, observing: Value) -> None:
        self.evaluator = evaluator
        self.builder = builder = evaluator.builder
        self.observing = observing
        self.tallies = {name: number for number, name in enumerate(evaluator.model.tallies)}
        self.row, self.output = builder.cells(len(LOG_COLUMNS)), builder.output(len(LOG_COLUMNS))
        self.rows, self.moved = builder.counter(), builder.counter()
        entities = (kind for event in evaluator.model.events.values() if event.block for kind in event.takes.values())
        self.attributes = next((kind.attributes for kind in entities if kind.attributes), ())
        self.move, self.moves = (
            builder.cells(MOVE_ENTITY + len(self.attributes)),
            builder.output(MOVE_ENTITY + len(self.attributes)),
        )
        self.most = max(1, MOST_ROWS // evaluator.model.run.replications)

    def write(self, statement: model.Record, index: Value | None, value: Value) -> None:
        builder, tally = self.builder, self.tallies[statement.tally.name]
        row: list[Operand] = [Cell(REPLICATION), CLOCK, tally, index or 1.0, self.entity(statement), value]
        with builder.when(self.observing):
            builder.require(self.rows < self.most, "log-too-long", statement.span, limit=f"{MOST_ROWS:,}")
            builder.increase(self.rows)
            for column, number in zip(LOG_COLUMNS, row, strict=True):
                builder.set(self.row.at(column), number)
            builder.emit(ins.Emit(self.output, self.row))

    def write_move(self, event: model.Event, number: int) -> None:
        """Of the entity that a block's event has in hand, once its statements are done."""
        builder, entity = self.builder, self.evaluator.locals.get("it", ())
        if (
            event.block
            and entity
            and len(entity) == len(self.attributes)
            and event.name.removeprefix(f"{event.block}_") in MOVES
        ):
            with builder.when(self.observing):
                builder.require(self.moved < 3 * self.most, "log-too-long", event.span, limit=f"{MOST_ROWS:,}")
                builder.increase(self.moved)
                row: list[Value | float] = [Cell(REPLICATION), CLOCK, number, *entity]
                builder.emit(*(ins.Set(self.move.at(k), as_value(each)) for k, each in enumerate(row)))
                builder.emit(ins.Emit(self.moves, self.move))

    def entity(self, statement: model.Record) -> Operand:
        """The one that the recorded value mentions; failing that, the only one that the event was handed."""
        event = self.evaluator.model.events[self.builder.event or model.START]
        mentioned = {t.name for t in statement.value.walk() if isinstance(t, terms.Local) and t.type.attributes}
        names = mentioned or {name for name, kind in event.takes.items() if kind.attributes}
        return self.evaluator.locals.get(names.pop(), (NAN,))[0] if len(names) == 1 else NAN
