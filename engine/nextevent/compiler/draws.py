"""Draws, lowered to a uniform, checks of the arguments, and an inverse distribution function."""

from collections.abc import Mapping
from itertools import accumulate

from nextevent.compiler import instructions as ins
from nextevent.compiler.builder import Builder
from nextevent.compiler.lists import KnownList, Lists, ListValue
from nextevent.compiler.values import CELLS, Cell, Local, Value, as_value, call, is_finite, is_whole, known
from nextevent.language import terms
from nextevent.portable import fabs
from nextevent.randomness import quantiles
from nextevent.randomness.catalogue import Rule
from nextevent.randomness.generator import Generator
from nextevent.wording import number_text

PROBABILITY_TOLERANCE = 1e-6


class Draws:
    def __init__(self, builder: Builder, lists: Lists, generator: Generator) -> None:
        self.builder = builder
        self.lists = lists
        self.streams: dict[str, int] = {}
        # Kept only where streams can run into each other.
        self.counts: list[Cell] | None = [] if generator.period else None

    def uniform(self, stream: str) -> Value:
        index = self.streams.setdefault(stream, len(self.streams))
        self.builder.emit(ins.NextUniform(u := Local(), index))
        if self.counts is not None:
            if index == len(self.counts):
                self.counts.append(self.builder.counter())
            self.builder.increase(self.counts[index])
        return u

    def distribution(self, draw: terms.Draw, arguments: Mapping[str, Value]) -> Value:
        if not self.check_arguments(draw, arguments):
            return self.builder.copy(0.0)
        parameters = [
            arguments[each] if isinstance(each, str) else call(each[0], *(arguments[name] for name in each[1]))
            for each in draw.form.derived or draw.form.arguments
        ]
        drawn = self.builder.copy(call(draw.form.quantile, self.uniform(draw.stream), *parameters))
        self.builder.require(is_finite(drawn), "draw-too-large", draw.span)
        return drawn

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

    def choice(self, draw: terms.Random, count: Value, chances: ListValue) -> Value:
        """A position from 1 to `count`, each with its probability."""
        require, span = self.builder.require, draw.span
        require(count.equals(chances.length), "lengths-differ", span, values=count, probabilities=chances.length)
        require(chances.length > 0, "empty-list", span)
        least, total = self.lists.summary("min", chances), self.lists.summary("sum", chances)
        require(least >= 0, "negative-probability", span, value=least)
        if known(chances.length) != 0 and known(least >= 0) != 0:
            require(call(fabs, total - 1) <= PROBABILITY_TOLERANCE, "probabilities-total", span, total=total)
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
        drawn = self.builder.copy(call(quantiles.interpolated, u, CELLS, first.address, values.length))
        self.builder.require(is_finite(drawn), "draw-too-large", draw.span)
        return drawn
