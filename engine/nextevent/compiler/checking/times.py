"""Which of a model's terms are times, and the ticks that its fixed times are whole numbers of."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.checking.ranges import Ahead, single_lets
from nextevent.compiler.routines.lists import KnownList
from nextevent.compiler.routines.ticks import SLACK
from nextevent.language import model, terms
from nextevent.language.terms import Term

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
    """`fine` and `coarse` are as in `ticks.py`. They are 0 if every delay is random, as no times are then equal."""

    def __init__(self, source: model.Model, ahead: Ahead) -> None:
        self.ahead = ahead
        self.fine = self.coarse = 0
        self.variables: set[str] = set()  # Those that hold times.
        self.fixed_delays = {
            edge.delay: lets
            for event in source.events.values()
            for lets in [single_lets(event)]
            for edge in event.schedules
            if edge.delay and not is_continuous(edge.delay, lets) and ahead(edge.delay) != 0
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
        self.coarse = _extended(1, self.constants(part for term in leading for part in term.walk()), MOST_COARSE)
        folded = [[value] for term in leading if isinstance(value := ahead(term), float)]
        self.coarse = _extended(self.coarse, folded, MOST_COARSE)
        roots = [*leading, *(each.initial for each in source.state.values())]
        others = self.constants([*(part for term in roots for part in term.walk()), *everything])
        self.fine = _extended(self.coarse, [*folded, *others, *([1 / each] for each in SPARE_DIVISORS)], MOST_FINE)

    def constants(self, found: Iterable[Term]) -> list[list[float]]:
        """A list of data stays together, since it is on the ticks as a whole or not at all."""
        numbers: dict[object, list[float]] = {}
        for term in found:
            if isinstance(term, terms.Number):
                numbers[term.value] = [term.value]
            elif isinstance(term, terms.Parameter) and term.name not in numbers:
                value = self.ahead(term)
                numbers[term.name] = list(value.flattened()) if isinstance(value, KnownList) else [value or 0.0]
            elif isinstance(term, terms.Operation) and term.operator == "/":
                divisor = self.ahead(term.operands[1])
                if isinstance(divisor, float) and divisor:
                    numbers[1 / divisor] = [1 / divisor]
        return list(numbers.values())

    def include(self, operands: Iterable[Term], lets: dict[str, Term]) -> bool:
        """Whether one of these is a time that may be equal to another."""
        if not self.fine:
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


def _extended(ticks: int, lists: Iterable[list[float]], most: int) -> int:
    """A multiple of `ticks`, up to `most`, that makes whole numbers of as many of the lists as it can."""
    for numbers in lists:
        values, wanted = np.abs(numbers), ticks
        values = values[(values > 0) & (values < 1e12)]
        while wanted <= most and len(off := _off_ticks(values * wanted)):
            wanted *= _denominator(float(off[0])) or most + 1
        ticks = wanted if wanted <= most else ticks
    return ticks


def _off_ticks(counts: Numbers) -> Numbers:
    return counts[np.abs(counts - np.round(counts)) > counts * SLACK]


def _denominator(number: float) -> int | None:
    """None unless a fraction fits far better than one of that size would by chance."""
    largest = min(MOST_FINE, math.sqrt(0.01 / SLACK) / math.sqrt(number))
    fraction = Fraction(number).limit_denominator(max(1, int(largest)))
    return (
        fraction.denominator
        if fraction.denominator > 1 and abs(fraction - Fraction(number)) <= number * SLACK
        else None
    )
