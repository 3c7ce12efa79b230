"""Terms to values. What is known before the run is folded, and what follows from the parameters is bound."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.checking.times import Times
from nextevent.compiler.expressions.arithmetic import apply
from nextevent.compiler.expressions.clock import Clock
from nextevent.compiler.expressions.draws import Draws
from nextevent.compiler.expressions.queues import Line, Queues
from nextevent.compiler.expressions.searches import found_first, found_total
from nextevent.compiler.expressions.variates import Variates
from nextevent.compiler.expressions.watchers import Watchers
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK, Builder
from nextevent.compiler.routines.lists import BoundList, KnownList, Lists, ListValue, StoredList, is_settled
from nextevent.compiler.routines.values import (
    ONE,
    Bound,
    Cell,
    Constant,
    Fixed,
    Local,
    Value,
    as_test,
    known,
    operation,
)
from nextevent.language import terms
from nextevent.language.model import Declaration, Model
from nextevent.language.terms import LIST, TABLE, Term

Numbers = tuple[Value, ...]
Result = Value | Numbers | ListValue

_CHANGING = (terms.State, terms.Local, terms.Member, terms.Now, terms.Elapsed, terms.MeasureValue, terms.Invalid)
_CHANGING_TOO = (terms.Reference, terms.New, terms.Random, terms.Replay, terms.SumOf, terms.TimeStatistic)


class Evaluator:
    def __init__(self, model: Model, builder: Builder) -> None:
        self.model = model
        self.builder = builder
        self.lists = Lists(builder)
        self.watchers = Watchers(builder)
        self.draws = Draws(builder, self.lists, model.run)
        self.queues = Queues(model, builder, self.draws, self.watchers, self.copies)
        self.set_sizes: dict[str, int] = {}
        self.named: dict[str, Value | ListValue] = {}  # Parameters and state variables.
        self.locals: dict[str, Numbers] = {}
        self.lets: dict[str, Term] = {}  # Of the event in hand.
        self.member: Value = ONE
        self.statistic: Callable[[Term], Result] = self.unknown
        self.last_id = builder.counter()
        self.variates = Variates(self)
        self.is_pinning = False
        self.times: Times | None = None
        self.clock = Clock()

    def set_clock(self) -> None:
        """Once the parameters have their values."""
        self.times = Times(self.model, self.settled)
        self.clock = Clock(self.times.ticks)

    def clock_for(self, *operands: Term) -> Clock | None:
        return self.clock if self.times and self.times.include(operands, self.lets) else None

    def members(self, declaration: Declaration) -> int:
        return self.set_sizes[declaration.per] if declaration.per else 1

    def copies(self, name: str) -> int:
        model = self.model
        return self.members(model.queues.get(name) or model.tallies.get(name) or model.events[name])

    @contextmanager
    def as_member(self, member: Value, members: int) -> Iterator[None]:
        self.lists.bounded.setdefault(member, members)
        outer, self.member = self.member, member
        yield
        self.member = outer

    def number(self, term: Term) -> Value:
        result = self.evaluate(term)
        assert isinstance(result, Value)
        return result

    def test(self, term: Term) -> Value:
        return as_test(self.number(term))

    def numbers(self, term: Term) -> Numbers:
        """A number, or an entity's attributes."""
        result = self.evaluate(term)
        return result if isinstance(result, tuple) else (self.as_number(result),)

    def listing(self, term: Term) -> ListValue:
        result = self.evaluate(term)
        assert isinstance(result, KnownList | StoredList)
        return result

    @staticmethod
    def as_number(result: Result) -> Value:
        assert isinstance(result, Value)
        return result

    @contextmanager
    def pinning(self) -> Iterator[None]:
        """The parameters mentioned meanwhile are constants, and the table holds only for their present values."""
        outer, self.is_pinning = self.is_pinning, True
        try:
            yield
        finally:
            self.is_pinning = outer

    def pinned(self, value: Value | ListValue) -> Value | ListValue:
        if isinstance(value, BoundList):
            return self.lists.made_of([self.pinned(item) for item in value.items])
        return Fixed(self.builder.binding.pinned(value)) if isinstance(value, Bound) else value

    def ahead(self, term: Term, given: dict[str, float] | None = None) -> float | KnownList | None:
        """The term's value if it is known before the run. It pins the parameters that it mentions."""
        with self.pinning():
            result = self.settled(term, given)
        return result.value if isinstance(result, Constant) else result if isinstance(result, KnownList) else None

    def settled(self, term: Term, given: dict[str, float] | None = None) -> Value | ListValue | None:
        """The term if it is a constant or bound. Emits and reports nothing."""
        locals_: dict[str, Numbers] = {name: (Constant(value),) for name, value in (given or {}).items()}
        changing = (part for part in term.walk() if isinstance(part, _CHANGING + _CHANGING_TOO))
        if any(not (isinstance(part, terms.Local) and part.name in locals_) for part in changing):
            return None
        reported, outer, self.locals = len(self.builder.certain_failures), self.locals, locals_
        code, result = self.builder.aside(lambda: self.evaluate(term))
        self.locals = outer
        del self.builder.certain_failures[reported:]
        return None if code or isinstance(result, tuple) or not is_settled(result) else result

    def setting(self, term: Term | None, default: float) -> float:
        """A number of the run's settings; the default also if it has been reported as wrong."""
        with self.pinning():
            value = known(self.builder.aside(lambda: self.number(term))[1]) if term else None
        return default if value is None else value

    def time_setting(self, term: Term | None, default: float) -> float:
        """Never -0, whose bits would sort wrongly."""
        return self.builder.pinned(self.clock.on_tick(Constant(self.setting(term, default)))) or 0.0

    def index(self, reference: terms.Reference) -> Value | None:
        if reference.index is None:
            return None
        copies = Constant(float(self.copies(reference.name)))
        return self.lists.checked_index(self.number(reference.index), copies, reference.name, reference.span)

    def line(self, reference: terms.Reference) -> Line:
        return Line(reference.name, self.index(reference))

    def evaluate(self, term: Term) -> Result:
        builder = self.builder
        match term:
            case terms.Number():
                return Constant(term.value)
            case terms.Parameter() | terms.State():
                return self.pinned(self.named[term.name]) if self.is_pinning else self.named[term.name]
            case terms.SetSize():
                return Constant(float(self.set_sizes[term.name]))
            case terms.Member():
                return self.member
            case terms.Now():
                return CLOCK
            case terms.Local():
                return self.local(term)
            case terms.Input():
                return self.variates.input(term)
            case terms.ListOf():
                return self.lists.made_of([self.listing(i) if i.type == LIST else self.number(i) for i in term.items])
            case terms.Item():
                return self.item(term)
            case terms.ListSummary():
                return self.summary(term)
            case terms.Attribute():
                return self.numbers(term.of)[term.position]
            case terms.Operation(operator="and" | "or"):
                return self.logic(term)
            case terms.Operation():
                operands = [self.number(each) for each in term.operands]
                of_times = term.operands[:1] if term.operator in ("/", "%") else term.operands
                return apply(builder, term.operator, operands, term.span, self.clock_for(*of_times))
            case terms.Choice():
                return self.choice(term)
            case terms.QueueSize():
                return self.queues.length(self.line(term.queue))
            case terms.Front():
                search = term.search
                item = found_first(self, term, search) if search else self.queues.front(self.line(term.queue), term)
                return item if term.type.attributes else item[0]
            case terms.QueueSum():
                return found_total(self, term)
            case terms.Contains():
                return self.queues.position(self.line(term.queue), self.numbers(term.entity)[0]) >= 0
            case terms.Pending():
                return self.pending(term.of.name)
            case terms.New():
                return self.new(term)
            case terms.Copy():
                attributes = [builder.copy(each) for each in self.numbers(term.of)[1:]]
                builder.increase(self.last_id)
                return (builder.copy(self.last_id), *attributes)
            case terms.Random() | terms.Replay() | terms.SumOf():
                return self.variates.draw(term)
            case terms.Invalid():
                return self.unknown(term)
        return self.statistic(term)

    def unknown(self, term: Term) -> Result:
        """Stands for a term that was refused: nothing can be concluded from it, and it never runs."""
        if term.type in (LIST, TABLE):
            return StoredList(Cell(0), Local(), nested=term.type == TABLE)
        return tuple(Local() for _ in term.type.attributes) or Local()

    def local(self, term: terms.Local) -> Result:
        numbers = self.locals.get(term.name, ())
        if len(numbers) != term.type.width:
            return self.unknown(term)
        if term.maybe_unset:
            self.builder.require(numbers[0].equals(numbers[0]), "no-value-yet", term.span)
        return numbers if term.type.attributes else numbers[0]

    def item(self, term: terms.Item) -> Result:
        values = self.listing(term.of)
        index = self.lists.checked_index(self.number(term.index), values.length, term.of.span.text, term.span)
        item = self.lists.item(values, index)
        if isinstance(term.of, terms.MeasureValue):
            self.builder.missing_unless(self.as_number(item).equals(self.as_number(item)))
        return item

    def summary(self, term: terms.ListSummary) -> Value:
        values = self.listing(term.of)
        if term.function == "size":
            return values.length
        if term.function != "sum":
            self.builder.require(values.length > 0, "empty-list", term.span)
        if mentions(term.of, terms.MeasureValue):  # A missing member leaves the least and the greatest unknown too.
            total = self.lists.summary("sum", values)
            self.builder.missing_unless(total.equals(total))
        result = self.lists.summary(term.function, values)
        self.builder.require_or_missing(result.equals(result), "undefined-sum", term.span)
        return result

    def logic(self, term: terms.Operation) -> Value:
        deciding = term.operator == "or"
        left = self.test(term.operands[0])
        if known(left) is not None and bool(known(left)) == deciding:
            return left.differs(0)
        with self.builder.maybe_skipped() if known(left) is None else nullcontext():
            code, right = self.builder.aside(lambda: self.number(term.operands[1]))
        if not code:
            return operation(term.operator, left, right)
        result = self.builder.copy(left.differs(0))
        self.builder.emit(ins.If(~result if deciding else result, (*code, ins.Set(result, right.differs(0)))))
        return result

    def choice(self, term: terms.Choice) -> Result:
        test = self.test(term.test)
        if known(test) is not None:
            return self.evaluate(term.then if known(test) else term.otherwise)
        is_list = term.type in (LIST, TABLE)
        results = tuple(Local() for _ in range(2 if is_list else term.type.width))

        def choose(chosen: Term) -> None:
            stored = self.lists.stored(self.listing(chosen)) if is_list else None
            parts = (stored.first.address, stored.length) if stored else self.numbers(chosen)
            self.builder.emit(*map(ins.Set, results, parts))

        with self.builder.when(test), self.builder.maybe_skipped():
            choose(term.then)
        with self.builder.otherwise(), self.builder.maybe_skipped():
            choose(term.otherwise)
        if is_list:
            return StoredList(Cell(0, results[0]), results[1], nested=term.type == TABLE)
        return results if term.type.attributes else results[0]

    def pending(self, name: str) -> Value:
        count = self.builder.copy(0.0)
        if name in self.model.queues:
            with self.builder.counting(self.copies(name)) as member:
                self.builder.increase(count, self.queues.length(Line(name, member)))
            return count
        with self.builder.each_pending() as (event, _, _):
            self.builder.increase(count, event.equals(list(self.model.events).index(name)))
        return count

    def new(self, term: terms.New) -> Numbers:
        given = zip(term.given_names, term.given, strict=True)
        made: dict[str, Numbers] = {name: (self.builder.copy(self.number(value)),) for name, value in given}
        self.builder.increase(self.last_id)
        made["id"] = (self.builder.copy(self.last_id),)
        outer, self.locals = self.locals, made
        for name, default in zip([a for a in term.type.attributes if a not in made], term.defaults, strict=True):
            made[name] = (self.builder.hold(self.number(default)),)
        self.locals = outer
        return tuple(made[name][0] for name in term.type.attributes)
