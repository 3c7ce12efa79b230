"""Which of a model's terms are times, and the ticks that its fixed times are whole numbers of."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from nextevent.compiler.checking.ranges import single_lets
from nextevent.compiler.routines.lists import BoundList, KnownList, ListValue
from nextevent.compiler.routines.ticks import SLACK, ticks_for
from nextevent.compiler.routines.values import ONE, Bound, Constant, Value, call, known
from nextevent.language import model, terms
from nextevent.language.terms import Term

Settled = Callable[[Term], Value | ListValue | None]

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
MOST_COARSE, MOST_FINE = 10**5, 10**9
# For what the run itself multiplies and divides, as far as there is room.
SPARE_DIVISORS = (10, 60, 600, 3600, 25_200, 252_000)
_WHOLE_DRAWS = ("bernoulli", "discrete_uniform", "binomial", "poisson", "negative_binomial", "geometric")
_KEEP_TIMES = ("+", "-", "min", "max", "%")


def is_continuous(term: Term, lets: dict[str, Term]) -> bool:
    """Whether it is drawn from a continuum, and so equals no other time on paper."""
    match term:
        case terms.Draw():
            return term.distribution not in _WHOLE_DRAWS
        case terms.Empirical() | terms.Grouped() | terms.Hyperexponential() | terms.PoissonGap() | terms.FromDensity():
            return True
        case terms.Input():
            return is_continuous(term.body, {})
        case terms.Local() if term.name in lets:
            return is_continuous(lets[term.name], lets)
        case terms.Truncated() | terms.SumOf():
            return is_continuous(term.of, lets)
        case terms.Mixture():
            return all(is_continuous(part, lets) for part in term.parts)
        case terms.Choice():
            return all(_is_never(way) or is_continuous(way, lets) for way in (term.then, term.otherwise))
        case terms.Operation(operator="+" | "-" | "*" | "/" | "exp" | "ln" | "sqrt" | "abs" | "negate"):
            return any(is_continuous(operand, lets) for operand in term.operands)
        case terms.Operation(operator="max", operands=(terms.Number(value=0), drawn) | (drawn, terms.Number(value=0))):
            return is_continuous(drawn, lets)
    return False


def _is_never(term: Term) -> bool:
    return isinstance(term, terms.Number) and term.value == math.inf


def _summands(term: Term) -> Iterator[Term]:
    match term:
        case terms.Input():
            yield from _summands(term.body)
        case terms.Item(of=terms.State() as variable):
            yield variable
        case terms.Choice():
            yield from (*_summands(term.then), *_summands(term.otherwise))
        case terms.Operation() if term.operator in _KEEP_TIMES:
            yield from (each for operand in term.operands for each in _summands(operand))
        case _:
            yield term


class Times:
    """`ticks` are the fine and the coarse of `ticks.py`. There are none if every delay is random."""

    def __init__(self, source: model.Model, settled: Settled) -> None:
        self.settled = settled
        self.ticks: tuple[Value, ...] = ()
        self.variables: set[str] = set()  # Those that hold times.
        self.fixed_delays = {
            edge.delay: lets
            for event in source.events.values()
            for lets in [single_lets(event)]
            for edge in event.schedules
            if edge.delay and not is_continuous(edge.delay, lets) and not self.is_zero(edge.delay)
        }
        if not (self.fixed_delays or source.run.time_step):
            return
        delays = [
            lets.get(delay.name, delay) if isinstance(delay, terms.Local) else delay
            for delay, lets in self.fixed_delays.items()
        ]
        everything = [term for event in source.events.values() for term in event.terms()]
        self.variables = _time_variables(delays, everything)
        run = source.run
        leading = [*filter(None, (run.start, run.time_step)), *delays]
        folded = [value for term in leading if isinstance(value := settled(term), Value)]
        coarse = _extended(
            ONE, [*self.constants(part for term in leading for part in term.walk()), *folded], MOST_COARSE
        )
        roots = [*leading, *(each.initial for each in source.state.values())]
        others = self.constants([*(part for term in roots for part in term.walk()), *everything])
        spare = (Constant(1 / each) for each in SPARE_DIVISORS)
        self.ticks = _extended(coarse, [*folded, *others, *spare], MOST_FINE), coarse

    def is_zero(self, delay: Term) -> bool:
        return isinstance(value := self.settled(delay), Value) and bool(known(value.equals(0)))

    def constants(self, found: Iterable[Term]) -> list[Value]:
        numbers: dict[object, list[Value]] = {}
        for term in found:
            if isinstance(term, terms.Number):
                numbers[term.value] = [Constant(term.value)]
            elif isinstance(term, terms.Parameter) and term.name not in numbers:
                numbers[term.name] = list(_steps_of(self.settled(term)))
            elif isinstance(term, terms.Operation) and term.operator == "/":
                divisor = self.settled(term.operands[1])
                if isinstance(divisor, Value):
                    numbers[divisor if isinstance(divisor, Bound) else ("/", known(divisor))] = [ONE / divisor]
        return [value for each in numbers.values() for value in each]

    def include(self, operands: Iterable[Term], lets: dict[str, Term]) -> bool:
        """Whether one of these is a time that may be equal to another."""
        if not self.ticks:
            return False
        parts = [part for operand in operands for part in _summands(operand)]
        times = (isinstance(p, terms.Now) or (isinstance(p, terms.State) and p.name in self.variables) for p in parts)
        return any(times) and not any(is_continuous(part, lets) for part in parts)


def _time_variables(delays: list[Term], everything: list[Term]) -> set[str]:
    """The state variables that are added up to a delay, or set beside `now`."""
    sums = [list(_summands(delay)) for delay in delays]
    for term in everything:
        if isinstance(term, terms.Operation) and term.operator in ("+", "-", *COMPARISONS):
            parts = [part for operand in term.operands for part in _summands(operand)]
            if any(isinstance(part, terms.Now) for part in parts):
                sums.append(parts)
    return {part.name for parts in sums for part in parts if isinstance(part, terms.State)}


def _extended(ticks: Value, times: Iterable[Value], most: float) -> Value:
    """A multiple of `ticks`, up to `most`, that makes whole numbers of as many of the times as it can."""
    for time in times:
        ticks = call(ticks_for, time, ticks, most)
    return ticks


def _steps_of(value: Value | ListValue | None) -> Iterator[Value]:
    """For a list of data, one step of which all are multiples, since it is on the ticks as a whole or not at all."""
    if isinstance(value, BoundList):
        yield from (step for item in value.items for step in _steps_of(item))
    elif isinstance(value, KnownList):
        numbers, ticks = np.abs(value.flattened()), 1.0
        numbers = numbers[(numbers > 0) & (numbers < 1e12)]
        while len(off := numbers[np.abs(numbers * ticks - np.round(numbers * ticks)) > numbers * ticks * SLACK]):
            if ticks == (ticks := ticks_for(float(off[0]), ticks, MOST_FINE)):
                return
        yield Constant(1 / ticks)
    elif isinstance(value, Value):
        yield value
