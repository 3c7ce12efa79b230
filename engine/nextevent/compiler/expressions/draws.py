"""Draws, lowered to a uniform, checks of the arguments, and an inverse distribution function."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import accumulate, pairwise

from nextevent.compiler.expressions.methods import Methods
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.lists import KnownList, Lists, ListValue, is_settled
from nextevent.compiler.routines.table import StreamEntry
from nextevent.compiler.routines.values import (
    CELLS,
    ONE,
    ZERO,
    Cell,
    Constant,
    Local,
    Passed,
    Value,
    as_value,
    call,
    is_finite,
    is_whole,
    known,
    select,
)
from nextevent.language import terms
from nextevent.language.model import RunSettings
from nextevent.portable import INFINITY, fabs
from nextevent.randomness import inversion_table, quantiles
from nextevent.randomness.catalogue import INVERSION, Form, Function, Rule, Source
from nextevent.randomness.special import LEAST_UNIFORM
from nextevent.wording import number_text

PROBABILITY_TOLERANCE = 1e-6
_QUICK = (quantiles.scaled, quantiles.uniform, quantiles.triangular, quantiles.lognormal)


def _stays_positive_and_finite(form: Form, parameters: list[Value]) -> bool:
    """Speed: such a draw needs no check. A quantile function rises, so its ends tell."""
    low, high = (call(form.quantile, form.standard(u), *parameters) for u in (LEAST_UNIFORM, 1 - LEAST_UNIFORM))
    return bool(known((low >= 0) & (low <= high) & (high < 1e300)))


class Draws:
    def __init__(self, builder: Builder, lists: Lists, run: RunSettings) -> None:
        self.builder = builder
        self.lists = lists
        # By name and by reader: a named reader goes through the same numbers at its own pace.
        self.streams: dict[tuple[str, str], int] = {}
        self.standards: dict[int, list[Function]] = {}
        self.tables: dict[tuple[Function, tuple[object, ...]], Cell] = {}
        self.never_negative: set[Value] = set()
        self.counted = run.generator.can_overlap
        self.mirrored = builder.cells() if run.antithetic else None  # Whether this is the second of a pair.
        self.counts: dict[str, Cell] = {}
        self.supplied: Value | None = None
        self.methods = Methods(builder, self.uniform)

    def entries(self) -> tuple[StreamEntry, ...]:
        standards = (each.pop() if len(each) == 1 else quantiles.unit for each in map(set, self.standards.values()))
        return tuple(StreamEntry(name, standard) for (name, _), standard in zip(self.streams, standards, strict=True))

    def next_draw(self, stream: str, reader: str, standard: Function) -> Local:
        number = self.streams.setdefault((stream, reader), len(self.streams))
        self.standards.setdefault(number, []).append(standard)
        self.builder.emit(ins.NextDraw(drawn := Local(), number, standard))
        if self.counted and not reader:
            if stream not in self.counts:
                self.counts[stream] = self.builder.counter()
            self.builder.increase(self.counts[stream])
        return drawn

    def uniform(self, stream: str, reader: str = "") -> Value:
        if self.supplied is not None:
            return self.supplied
        u = self.next_draw(stream, reader, quantiles.unit)
        return self.builder.copy(select(self.mirrored, ONE - u, u)) if self.mirrored else u

    def standardised(self, stream: str, standard: Function, shapes: list[Value]) -> Value:
        if not shapes and self.supplied is None and not self.mirrored:
            return self.next_draw(stream, "", standard)
        fixed = tuple(each.value if isinstance(each, Constant) else each for each in shapes)
        if not shapes or not all(map(is_settled, shapes)):
            return call(standard, self.uniform(stream), *shapes)
        if (standard, fixed) not in self.tables:
            self.tables[standard, fixed] = self.builder.cells(inversion_table.SIZE)
        table = self.tables[standard, fixed].address
        return call(inversion_table.tabled_quantile, self.uniform(stream), CELLS, table, Passed(standard), *shapes)

    @contextmanager
    def supplying(self, u: Value) -> Iterator[None]:
        """The draw lowered meanwhile inverts this uniform, and takes none from its stream."""
        outer, self.supplied = self.supplied, u
        yield
        self.supplied = outer

    def finite(self, value: Value, draw: terms.Term) -> Value:
        drawn = self.builder.copy(value)
        self.builder.require(is_finite(drawn), "draw-too-large", draw.span)
        return drawn

    def distribution(self, draw: terms.Draw, arguments: Mapping[str, Value]) -> Value:
        if not self.check_arguments(draw, arguments):
            return self.builder.copy(0.0)

        def parameter(source: Source) -> Value:
            if isinstance(source, tuple):
                return call(source[0], *(arguments[name] for name in source[1]))
            return arguments[source] if isinstance(source, str) else as_value(source)

        form = draw.form
        shapes, parameters = ([*map(parameter, each)] for each in (form.shapes, form.derived or form.arguments))
        if draw.method != INVERSION:
            return self.finite(self.methods.draw(draw, *map(self.builder.hold, shapes[:1] + parameters)), draw)
        drawn = call(form.quantile, self.standardised(draw.stream, form.standard, shapes), *parameters)
        if shapes or form.quantile not in _QUICK or not _stays_positive_and_finite(form, parameters):
            return self.finite(drawn, draw)
        self.never_negative.add(safe := self.builder.copy(drawn))
        return safe

    def check_arguments(self, draw: terms.Draw, arguments: Mapping[str, Value]) -> bool:
        """Stops at the first rule that is sure to fail, and says whether there was none."""
        for name, value in arguments.items():
            finite = is_finite(value)
            self.builder.require(finite, "bad-argument", draw.span, argument=name, value=value, rule="finite")
            if known(finite) == 0:
                return False
        return all(self.check_rule(draw, rule, arguments) for rule in draw.form.rules)

    def check_rule(self, draw: terms.Draw, rule: Rule, arguments: Mapping[str, Value]) -> bool:
        value = arguments[rule.argument]
        bound = arguments[rule.bound] if isinstance(rule.bound, str) else as_value(rule.bound)
        tests = {"above": value > bound, "at least": value >= bound, "at most": value <= bound}
        holds = tests.get(rule.relation) or is_whole(value)
        details = {"argument": rule.argument, "value": value}
        if isinstance(rule.bound, str):
            other = {"relation": rule.relation, "other": rule.bound, "bound": bound}
            self.builder.require(holds, "arguments-out-of-order", draw.span, **details, **other)
        else:
            text = f"{rule.relation} {number_text(rule.bound)}" if rule.relation in tests else "a whole number"
            self.builder.require(holds, "bad-argument", draw.span, **details, rule=text)
        return known(holds) != 0

    def check_probabilities(self, draw: terms.Random, count: Value, chances: ListValue) -> None:
        require, span = self.builder.require, draw.span
        require(count.equals(chances.length), "lengths-differ", span, values=count, probabilities=chances.length)
        require(chances.length > 0, "empty-list", span)
        least, total = self.lists.summary("min", chances), self.lists.summary("sum", chances)
        require(least >= 0, "negative-probability", span, value=least)
        if known(chances.length) != 0 and known(least >= 0) != 0:
            require(call(fabs, total - 1) <= PROBABILITY_TOLERANCE, "probabilities-total", span, total=total)

    def choice(self, draw: terms.Random, count: Value, chances: ListValue) -> Value:
        """A position from 1 to `count`, each with its probability."""
        self.check_probabilities(draw, count, chances)
        search = quantiles.first_sum_above
        if isinstance(chances, KnownList):
            cumulative = list(accumulate(chances.numbers))
            # The sum may fall just short of 1: then the last value that can happen takes the rest.
            possible = cumulative.index(cumulative[-1]) + 1 if cumulative else 0
            search, chances = quantiles.first_above, KnownList(cumulative[:possible])
        first = self.lists.stored(chances).first
        return self.builder.copy(call(search, self.uniform(draw.stream), CELLS, first.address, chances.length) + 1)

    def empirical(self, draw: terms.Empirical, values: ListValue) -> Value:
        self.builder.require(values.length > 0, "empty-list", draw.span)
        ordered = self.lists.in_order(values)
        self.builder.require(as_value(ordered is not None), "list-not-fixed", draw.values.span)
        first = self.lists.stored(ordered or values).first
        u = self.uniform(draw.stream)
        return self.finite(call(quantiles.interpolated, u, CELLS, first.address, values.length), draw)

    def grouped(self, draw: terms.Grouped, edges: ListValue, counts: ListValue) -> Value:
        if not (isinstance(edges, KnownList) and isinstance(counts, KnownList)):
            self.builder.require(ZERO, "list-not-fixed", draw.span)
            return Local()
        totals = list(accumulate(counts.numbers, initial=0.0))
        rising = all(low <= high for numbers in (edges.numbers, totals) for low, high in pairwise(numbers))
        sound = rising and len(edges.numbers) == len(totals) and 0 < totals[-1] < INFINITY
        self.builder.require(as_value(sound), "bad-groups", draw.span)
        shares = KnownList([total / totals[-1] for total in totals] if sound else totals)
        addresses = (self.lists.stored(each).first.address for each in (edges, shares))
        return self.finite(
            call(quantiles.within_groups, self.uniform(draw.stream), CELLS, *addresses, counts.length), draw
        )

    def hyperexponential(self, draw: terms.Hyperexponential, chances: ListValue, means: ListValue) -> Value:
        self.check_probabilities(draw, means.length, chances)
        least = self.lists.summary("min", means)
        self.builder.require(least > 0, "bad-argument", draw.span, argument="means", value=least, rule="above 0")
        addresses = (self.lists.stored(each).first.address for each in (chances, means))
        return self.finite(
            call(quantiles.hyperexponential, self.uniform(draw.stream), CELLS, *addresses, means.length), draw
        )
