"""Events to routines."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from nextevent.compiler.checking.dependencies import reads
from nextevent.compiler.checking.ranges import single_lets
from nextevent.compiler.counting.behaviour import Behaviour
from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.log import Log
from nextevent.compiler.expressions.arithmetic import apply, next_multiple
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.lowering.background import Background
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.lists import StoredList, is_settled, item_cell
from nextevent.compiler.routines.table import TRUTH, Condition, EventEntry, Match
from nextevent.compiler.routines.values import (
    ONE,
    ZERO,
    Cell,
    Fixed,
    Local,
    Value,
    call,
    is_finite,
    is_whole,
    known,
    operation,
)
from nextevent.language import model, terms
from nextevent.portable import INFINITY, NAN


class EventLowering:
    def __init__(
        self, evaluator: Evaluator, counters: Counters, behaviour: Behaviour, background: Background, log: Log | None
    ) -> None:
        self.evaluator = evaluator
        self.builder = evaluator.builder
        self.counters = counters
        self.behaviour = behaviour
        self.background = background
        self.log = log
        self.time_step = evaluator.setting(evaluator.model.run.time_step, 0.0)
        self.events = evaluator.model.events
        self.numbers = {name: number for number, name in enumerate(self.events)}
        self.priorities = {name: self.priority(event) for name, event in self.events.items()}
        self.matches: dict[Match, int] = {}
        self.conditions = tuple(self.lower_conditions())

    def priority(self, event: model.Event) -> Value:
        return self.builder.aside(partial(self.evaluator.number, event.priority))[1] if event.priority else ZERO

    def lower_conditions(self) -> Iterator[Condition]:
        conditional = [(event, event.when) for event in self.events.values() if event.when]
        first = 0
        priorities = {event: self.builder.pinned(self.priorities[event.name]) or 0.0 for event, _ in conditional}
        for event, when in sorted(conditional, key=lambda pair: (pair[0].late, -priorities[pair[0]])):
            members = self.evaluator.members(event)
            self.evaluator.watchers.add(reads(when), members, partial(self.wake, first))
            yield Condition(
                self.numbers[event.name],
                members,
                bool(event.per),
                self.builder.routine(partial(self.test, event, when), 1),
                priorities[event] if event.late else INFINITY,
            )
            first += members

    def wake(self, first: int, member: Value) -> None:
        self.builder.emit(ins.Wake(member + (first - 1)))

    def test(self, event: model.Event, when: terms.Term, member: Local) -> None:
        with self.evaluator.as_member(member if event.per else ONE, self.evaluator.members(event)):
            self.builder.set(Cell(TRUTH), self.evaluator.number(when))

    def entry(self, event: model.Event, afterwards: Callable[[], None]) -> EventEntry:
        def write(*arguments: Local) -> None:
            self.builder.event, member = event.name, arguments[0] if event.per else None
            with self.evaluator.as_member(member or ONE, self.evaluator.members(event)):
                self.name_locals(event, iter(arguments))
                self.evaluator.lets = single_lets(event)
                self.counters.observe(event.name, member, ONE)
                self.block(event.do)
                if self.log:
                    self.log.write_move(event, self.numbers[event.name])
                for edge in event.cancels:
                    self.guarded(edge.condition, partial(self.cancel, edge))
                for edge in event.schedules:
                    self.guarded(edge.condition, partial(self.schedule, edge))
            self.builder.event = None
            afterwards()

        width = 1 if event.per else sum(kind.width for kind in event.takes.values())
        return EventEntry(event.name, self.builder.routine(write, width))

    def name_locals(self, event: model.Event, arguments: Iterator[Local]) -> None:
        """A `let` is NaN until it has run."""
        locals_ = self.evaluator.locals = {
            name: tuple(islice(arguments, kind.width)) for name, kind in event.takes.items()
        }
        doubtful = {term.name for term in event.terms() if isinstance(term, terms.Local) and term.maybe_unset}
        for statement in model.flattened(event.do):
            if isinstance(statement, model.Assign) and isinstance(target := statement.target, terms.Local):
                fresh = partial(self.builder.copy, NAN) if target.name in doubtful else Local
                if target.name not in locals_:
                    locals_[target.name] = tuple([fresh() for _ in range(target.type.width)])

    def guarded(self, condition: terms.Term | None, write: Callable[[], None]) -> Value:
        """Code under a condition that the parameters make false is left out, and so are its checks."""
        test = self.evaluator.test(condition) if condition else ONE
        if known(test) != 0:
            with self.builder.when(test):
                write()
        return test

    def block(self, statements: tuple[model.Statement, ...]) -> None:
        for statement in statements:
            self.statement(statement)

    def statement(self, statement: model.Statement) -> None:
        evaluator, builder = self.evaluator, self.builder
        match statement:
            case model.Assign():
                self.assign(statement)
            case model.Add():
                line = evaluator.line(statement.queue)
                item = tuple([builder.hold(number) for number in evaluator.numbers(statement.value)])
                evaluator.queues.add(line, item, statement.span)
            case model.Remove():
                line = evaluator.line(statement.queue)
                evaluator.queues.remove(line, evaluator.numbers(statement.entity)[0], statement)
            case model.Record():
                index, value = evaluator.index(statement.tally), builder.hold(evaluator.number(statement.value))
                builder.require(is_finite(value), "record-never", statement.value.span, tally=statement.tally.name)
                at = builder.hold(evaluator.number(statement.at)) if statement.at and self.counters.backdate else None
                self.counters.observe(statement.tally.name, index, value, at)
                self.behaviour.observe(statement.tally.name, index, value)
                if self.log:
                    self.log.write(statement, index, value)
            case model.Require():
                test = evaluator.number(statement.test)
                builder.require(test, "requirement", statement.span, complaint=statement.complaint)
            case model.Discard():
                evaluator.evaluate(statement.value)
            case model.Branch():
                test = self.guarded(statement.test, partial(self.block, statement.then))
                if known(test) == 0:
                    self.block(statement.otherwise)
                elif known(test) is None:
                    with builder.otherwise():
                        self.block(statement.otherwise)
            case model.Repeat():
                self.repeat(statement)

    def repeat(self, statement: model.Repeat) -> None:
        times = self.evaluator.number(statement.times)
        times = times if is_settled(times) else self.builder.copy(times)
        countable = is_whole(times) & (times >= 0) & (times <= 2.0**52)
        self.builder.require(countable, "not-whole", statement.times.span, what="the number of repeats", value=times)
        if not known(times.equals(0)):
            with self.builder.counting(times, interruptible=True):
                self.block(statement.body)

    def assign(self, statement: model.Assign) -> None:
        evaluator, builder, target = self.evaluator, self.builder, statement.target
        changed: tuple[str, Value | None, int] | None = None
        if isinstance(target, terms.Item) and isinstance(target.of, terms.State):
            stored, name = evaluator.listing(target.of), target.of.name
            assert isinstance(stored, StoredList)
            index = evaluator.lists.checked_index(evaluator.number(target.index), stored.length, name, target.span)
            places: tuple[Value, ...] = (item_cell(stored.first, index),)
            changed = (name, index, int(known(stored.length) or 0))
        else:
            places = evaluator.numbers(target)
            changed = (target.name, None, 1) if isinstance(target, terms.State) else None
        values = evaluator.numbers(statement.value)
        if statement.operator:
            clock = evaluator.clock_for(target)
            values = (apply(builder, statement.operator, [places[0], values[0]], statement.span, clock),)
        if changed:
            evaluator.watchers.changing(*changed)
        for place, value in zip(places, values, strict=True):
            assert isinstance(place, Local | Cell)
            builder.set(place, value)

    def given(self, edge: model.Edge) -> dict[str, tuple[Value, ...]]:
        return {name: self.evaluator.numbers(term) for name, term in edge.values.items()}

    def schedule(self, edge: model.Edge) -> None:
        builder, time = self.builder, None
        if edge.delay:
            delay = builder.hold(self.evaluator.number(edge.delay))
            if delay not in self.evaluator.draws.never_negative:
                builder.require(delay >= 0, "negative-delay", edge.delay.span, event=edge.target, delay=delay)
            if known(delay.equals(INFINITY)):
                return
            clock, times = self.evaluator.clock, self.evaluator.times
            is_fixed = times is not None and edge.delay in times.fixed_delays
            time = builder.copy(operation("max", CLOCK, clock.add(CLOCK, delay)) if is_fixed else CLOCK + delay)
            if self.time_step:
                stepped = clock.on_tick(call(next_multiple, time, Fixed(self.time_step)))
                builder.set(time, operation("max", CLOCK, stepped))
        with builder.when(time < INFINITY if time else ONE):
            given = self.given(edge)
            priority = self.evaluator.number(edge.priority) if edge.priority else self.priorities[edge.target]
            arguments = tuple(number for name in self.events[edge.target].takes for number in given.get(name, ()))
            builder.emit(ins.Schedule(self.numbers[edge.target], time, priority, arguments))
            self.behaviour.crossings.count(edge)
            if time:
                self.background.scheduled(edge.target, time)

    def cancel(self, edge: model.Edge) -> None:
        given, position = self.given(edge), 0
        matched: dict[int, Value] = {}
        for name, kind in self.events[edge.target].takes.items():
            if name in given:
                matched[position] = given[name][0]  # An entity's first number is its id.
            position += kind.width
        match = self.matches.setdefault(Match(self.numbers[edge.target], tuple(matched)), len(self.matches))
        self.builder.emit(ins.Cancel(match, tuple(matched.values()), edge.cancels_all))
