"""Lowering each kind of draw, including those that work out other terms as they go."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Protocol

from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.expressions.correlations import Correlations
from nextevent.compiler.expressions.draws import Draws
from nextevent.compiler.expressions.rates import Cycle, poisson_gap
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.lists import KnownList, Lists, ListValue
from nextevent.compiler.routines.values import (
    ONE,
    ZERO,
    Cell,
    Local,
    Value,
    as_value,
    call,
    is_finite,
    is_whole,
    operation,
    select,
)
from nextevent.language import terms
from nextevent.language.expressions.compositions import is_random
from nextevent.language.model import Model
from nextevent.language.terms import DENSITY_VARIABLE, Term
from nextevent.portable import INFINITY
from nextevent.randomness.quantiles import uniform
from nextevent.randomness.special import LEAST_UNIFORM

HALVINGS = 53
# With less of a distribution left, the uniforms would be too coarse to draw from it.
LEAST_SHARE_LEFT = 1e-9
DENSITY_POINTS = 2000
PEAK_MARGIN = 1.1
MOST_TRIES = 1_000_000


class Evaluating(Protocol):
    """What works out the terms inside a draw."""

    model: Model
    builder: Builder
    draws: Draws
    lists: Lists
    locals: dict[str, tuple[Value, ...]]

    def number(self, term: Term) -> Value: ...

    def listing(self, term: Term) -> ListValue: ...

    def ahead(self, term: Term) -> float | KnownList | None: ...

    def setting(self, term: Term | None, default: float) -> float: ...

    def pinning(self) -> AbstractContextManager[None]: ...


class Variates:
    def __init__(self, evaluator: Evaluating) -> None:
        self.evaluator = evaluator
        self.builder, self.draws = evaluator.builder, evaluator.draws
        self.correlations = Correlations(evaluator.model, self.draws)
        self.replayed: dict[Term, Cell] = {}

    def input(self, term: terms.Input) -> Value:
        if term.name not in self.correlations.streams:
            return self.evaluator.number(term.body)
        self.builder.require(as_value(self.draws.supplied is None), "not-invertible", term.span, purpose="`truncated`")
        self.require_rising(term.body)
        return self.at(self.correlations.uniform(term.name), term.body)

    def draw(self, term: Term) -> Value:
        evaluator, draws = self.evaluator, self.draws
        if isinstance(term, terms.Empirical | terms.Grouped | terms.PoissonGap) and mentions(term, terms.Invalid):
            return Local()
        match term:
            case terms.Draw():
                arguments = [self.builder.hold(evaluator.number(argument)) for argument in term.arguments]
                return draws.distribution(term, dict(zip(term.names, arguments, strict=True)))
            case terms.Discrete():
                values, chances = evaluator.listing(term.values), evaluator.listing(term.probabilities)
                return evaluator.lists.number(values, draws.choice(term, values.length, chances))
            case terms.Empirical():
                return draws.empirical(term, self.known_list(term.values))
            case terms.Grouped():
                return draws.grouped(term, self.known_list(term.edges), self.known_list(term.counts))
            case terms.Hyperexponential():
                return draws.hyperexponential(term, *map(evaluator.listing, (term.probabilities, term.means)))
            case terms.PoissonGap():
                starts, rates = self.known_list(term.starts), evaluator.listing(term.rates)
                cycle = Cycle(evaluator.setting(term.every, INFINITY), evaluator.setting(term.lead_in, 0.0))
                return poisson_gap(
                    draws, term, starts, rates, cycle, evaluator.number(term.scale) if term.scale else ONE
                )
            case terms.Truncated():
                return self.truncated(term)
            case terms.Mixture():
                return self.mixture(term)
            case terms.SumOf():
                return self.sum_of(term)
            case terms.FromDensity():
                return self.from_density(term)
        assert isinstance(term, terms.Replay)
        return self.replay(term)

    def known_list(self, term: Term) -> ListValue:
        with self.evaluator.pinning():
            return self.evaluator.listing(term)

    def replay(self, term: terms.Replay) -> Value:
        evaluator, builder, result = self.evaluator, self.builder, Local()
        values = evaluator.listing(term.values)
        if term not in self.replayed:
            self.replayed[term] = builder.counter()
        used = self.replayed[term]
        if term.cycle:
            builder.set(used, select(evaluator.number(term.cycle) & (used >= values.length), 0.0, used))
        if term.then is None:
            builder.require(used < values.length, "replay-exhausted", term.span, length=values.length)
        with builder.when(used < values.length):
            builder.increase(used)
            builder.set(result, evaluator.lists.number(values, used))
        if term.then:
            with builder.otherwise():
                builder.set(result, evaluator.number(term.then))
        return result

    def mixture(self, term: terms.Mixture) -> Value:
        chosen = self.draws.choice(term, as_value(len(term.parts)), self.evaluator.listing(term.probabilities))
        result = self.builder.copy(0.0)
        for number, part in enumerate(term.parts, start=1):
            with self.builder.when(chosen.equals(number)):
                self.builder.set(result, self.evaluator.number(part))
        return result

    def sum_of(self, term: terms.SumOf) -> Value:
        count = self.builder.hold(self.evaluator.number(term.count))
        countable = is_whole(count) & (count >= 0) & (count <= 2.0**52)
        self.builder.require(countable, "not-whole", term.count.span, what="the number of draws", value=count)
        total = self.draws.methods.total(count, lambda: self.evaluator.number(term.of))
        self.builder.require(total.equals(total), "undefined-sum", term.span)
        return total

    def at(self, u: Value, term: Term) -> Value:
        with self.draws.supplying(u):
            return self.builder.hold(self.evaluator.number(term))

    def require_rising(self, term: Term) -> None:
        for part in filter(is_random, term.walk()):
            if isinstance(part, terms.Operation) and part.operator in ("*", "/"):
                (factor,) = (operand for operand in part.operands if not is_random(operand))
                self.builder.require(self.evaluator.number(factor) >= 0, "not-rising", part.span)
            elif isinstance(part, terms.Discrete):
                values = self.evaluator.ahead(part.values)
                in_order = isinstance(values, KnownList) and list(values.numbers) == sorted(values.numbers)
                self.builder.require(as_value(in_order), "not-rising", part.span)

    def remembered(self, term: Term, count: int, work_out: Callable[[], Sequence[Value]]) -> Sequence[Value]:
        """Worked out at the first draw only, unless the term reads something that changes."""
        locals_ = [part for part in term.walk() if isinstance(part, terms.Local)]
        own = isinstance(term, terms.FromDensity) and all(
            part.name == DENSITY_VARIABLE and part in term.density.walk() for part in locals_
        )
        if mentions(term, terms.State, terms.Member, terms.Now, terms.Reference) or (locals_ and not own):
            return work_out()
        done = self.builder.cells(1 + count)
        with self.builder.when(~done):
            for offset, value in enumerate(work_out(), start=1):
                self.builder.set(done.at(offset), value)
            self.builder.set(done, 1.0)
        return [done.at(offset) for offset in range(1, 1 + count)]

    def bounds(self, term: terms.Truncated | terms.FromDensity) -> tuple[Value, Value]:
        low = self.builder.hold(self.evaluator.number(term.low)) if term.low else as_value(-INFINITY)
        high = self.builder.hold(self.evaluator.number(term.high)) if term.high else as_value(INFINITY)
        names = {"argument": "min", "relation": "at most", "other": "max"}
        self.builder.require(low <= high, "arguments-out-of-order", term.span, value=low, bound=high, **names)
        return low, high

    def truncated(self, term: terms.Truncated) -> Value:
        """The uniforms that fall within the bounds are found by halving, so no distribution function is needed."""
        builder, (low, high) = self.builder, self.bounds(term)
        self.require_rising(term.of)

        def last_uniform(keeps: Callable[[Value], Value]) -> Value:
            u, step = builder.copy(0.0), builder.copy(0.5)
            with builder.counting(HALVINGS):
                builder.increase(u, select(keeps(self.at(builder.copy(u + step), term.of)), step, 0.0))
                builder.set(step, step * 0.5)
            return u

        def ends() -> list[Value]:
            first = last_uniform(lambda x: x < low) if term.low else ZERO
            return [first + LEAST_UNIFORM, last_uniform(lambda x: x <= high) if term.high else ONE - LEAST_UNIFORM]

        first, last = self.remembered(term, 2, ends)
        builder.require(last - first >= LEAST_SHARE_LEFT, "nothing-left", term.span)
        drawn = self.at(builder.copy(call(uniform, self.draws.uniform(term.stream), first, last)), term.of)
        return builder.copy(operation("min", operation("max", drawn, low), high))

    def density(self, term: terms.FromDensity, x: Value) -> Value:
        evaluator = self.evaluator
        outer, evaluator.locals = evaluator.locals, evaluator.locals | {DENSITY_VARIABLE: (x,)}
        value = self.builder.hold(evaluator.number(term.density))
        evaluator.locals = outer
        self.builder.require(value >= 0, "negative-density", term.density.span, value=value, x=x)
        return value

    def from_density(self, term: terms.FromDensity) -> Value:
        """Acceptance and rejection under a flat roof. A density found above the roof stops the run."""
        builder, (low, high) = self.builder, self.bounds(term)
        builder.require(
            is_finite(high - low), "bad-argument", term.span, argument="max - min", value=high - low, rule="finite"
        )

        def searched_peak() -> list[Value]:
            highest = builder.copy(0.0)
            with builder.counting(DENSITY_POINTS) as point:
                x = builder.copy(call(uniform, (point - 0.5) / DENSITY_POINTS, low, high))
                builder.set(highest, operation("max", highest, self.density(term, x)))
            return [highest * PEAK_MARGIN]

        peak = builder.hold(
            self.evaluator.number(term.peak) if term.peak else self.remembered(term, 1, searched_peak)[0]
        )
        x, tries, accepted = Local(), builder.copy(0.0), builder.copy(0.0)
        with builder.loop(~accepted, interruptible=True):
            builder.require(tries < MOST_TRIES, "all-rejected", term.span, tries=f"{MOST_TRIES:,}")
            builder.increase(tries)
            builder.set(x, call(uniform, self.draws.uniform(term.stream), low, high))
            value = self.density(term, x)
            builder.require(value <= peak * (1 + 1e-12), "density-above-peak", term.span, value=value, x=x, peak=peak)
            builder.set(accepted, self.draws.uniform(term.stream) * peak < value)
        return x
