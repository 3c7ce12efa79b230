"""The course of a replication: its beginning, the end of its warm-up, and its end."""

from nextevent.compiler import instructions as ins
from nextevent.compiler.behaviour import Behaviour
from nextevent.compiler.builder import CLOCK
from nextevent.compiler.counters import Counters
from nextevent.compiler.evaluator import Evaluator
from nextevent.compiler.instructions import Block
from nextevent.compiler.measures import Measures
from nextevent.compiler.table import ALARM, UPCOMING
from nextevent.compiler.values import ZERO, Cell, Fixed, known, operation
from nextevent.language.problems import Problems
from nextevent.language.terms import Term
from nextevent.portable import INFINITY


class Timeline:
    def __init__(self, evaluator: Evaluator, counters: Counters, measures: Measures, behaviour: Behaviour) -> None:
        self.evaluator = evaluator
        self.builder = builder = evaluator.builder
        self.counters = counters
        self.measures = measures
        self.behaviour = behaviour
        self.settings = evaluator.model.run
        self.until = self.time(self.settings.until, INFINITY)
        self.warmup = self.time(self.settings.warmup, 0.0)
        self.boundary = builder.cells()  # The end of the warm-up, and then of the run.
        self.clear = builder.routine(counters.clear)
        self.draws_output: int | None = None

    def time(self, term: Term | None, default: float) -> float:
        value = known(self.builder.aside(lambda: self.evaluator.number(term))[1]) if term else None
        return default if value is None else value

    def check(self, problems: Problems) -> None:
        until, warmup = self.settings.until, self.settings.warmup
        if until and self.until <= 0:
            problems.add("bad-until", until.span, until=self.until)
        elif warmup and not 0 <= self.warmup < self.until:
            problems.add(
                "bad-warmup" if self.warmup < 0 else "warmup-too-long",
                warmup.span,
                warmup=self.warmup,
                until=self.until,
            )

    def stop_if_due(self) -> None:
        if self.settings.stop_when:
            self.builder.emit(ins.If(self.evaluator.number(self.settings.stop_when), (ins.Stop(),)))

    def begin(self, initial_state: Block, start: int, conditions: int) -> None:
        builder = self.builder
        builder.emit(*builder.resets, *initial_state, ins.Invoke(self.clear))
        builder.set(self.counters.observing, Fixed(float(self.warmup == 0)))
        builder.set(self.boundary, Fixed(self.warmup or self.until))
        self.behaviour.begin()
        self.set_alarm()
        if conditions:
            with builder.counting(conditions) as place:
                builder.emit(ins.Wake(place - 1))
        builder.emit(ins.Schedule(start, None, ZERO, ()))

    def set_alarm(self) -> None:
        self.builder.set(Cell(ALARM), operation("min", self.boundary, self.behaviour.next_sample))

    def checkpoint(self) -> None:
        builder, upcoming, until = self.builder, Cell(UPCOMING), Fixed(self.until)
        horizon = builder.copy(operation("min", upcoming, until))
        self.behaviour.sample_before(horizon)
        builder.emit(ins.If(horizon.equals(INFINITY), (ins.Stop(),)))
        with builder.when(upcoming >= self.boundary):
            builder.set(CLOCK, self.boundary)
            builder.emit(ins.If(self.counters.observing, (ins.Stop(),)), ins.Invoke(self.clear))
            builder.set(self.counters.observing, 1.0)
            builder.set(self.boundary, until)
        self.set_alarm()

    def finish(self) -> None:
        builder, counts = self.builder, self.evaluator.draws.counts.values()
        self.counters.settle()
        self.measures.work_out()
        if counts:
            row, self.draws_output = builder.cells(len(counts)), builder.output(len(counts))
            builder.emit(
                *(ins.Set(row.at(k), count) for k, count in enumerate(counts)), ins.Emit(self.draws_output, row)
            )
