"""The range that a random expression can reach, where the model says enough to tell."""

import math
from collections import Counter
from typing import Protocol

from nextevent.compiler.routines.lists import KnownList
from nextevent.language import model, terms
from nextevent.language.terms import Term

Extent = tuple[float, float]


class Ahead(Protocol):
    """A term's value if it is known before the run, given the values of some locals."""

    def __call__(self, term: Term, given: dict[str, float] | None = None, /) -> float | KnownList | None: ...


def single_lets(event: model.Event) -> dict[str, Term]:
    """Only a `let` that is never changed says what its name can be."""
    assignments = [each for each in model.flattened(event.do) if isinstance(each, model.Assign)]
    named = [(each.target.name, each.value) for each in assignments if isinstance(each.target, terms.Local)]
    counts = Counter(name for name, _ in named)
    return {name: value for name, value in named if name not in event.takes and counts[name] == 1}


class Ranges:
    def __init__(self, ahead: Ahead, event: model.Event) -> None:
        self.ahead = ahead
        self.lets = single_lets(event)
        self.found: dict[Term, Extent | None] = {}

    def of(self, term: Term) -> Extent | None:
        if term not in self.found:
            self.found[term] = self.work_out(term)
        return self.found[term]

    def work_out(self, term: Term) -> Extent | None:
        match term:
            case terms.Input():
                return self.of(term.body)
            case terms.Local() if term.name in self.lets:
                return self.of(self.lets[term.name])
            case terms.Draw():
                ends = [
                    self.of(term.arguments[term.names.index(end)]) if isinstance(end, str) else (end, end)
                    for end in term.form.support
                ]
                return (ends[0][0], ends[1][1]) if ends[0] and ends[1] else None
            case terms.Choice():
                ways = [extent for way in (term.then, term.otherwise) if (extent := self.of(way))]
                if term.span.source.maker and len(ways) == 2:  # By class, so that either may be taken.
                    return min(ways)[0], max(high for _, high in ways)
            case terms.Discrete() | terms.Empirical() | terms.Replay():
                return self.of(term.values)
            case terms.Grouped():
                return self.of(term.edges)
            case terms.Hyperexponential():
                return 0.0, math.inf
            case terms.Mixture():
                parts = [extent for part in term.parts if (extent := self.of(part))]
                return (min(parts)[0], max(high for _, high in parts)) if len(parts) == len(term.parts) else None
            case terms.Truncated() | terms.FromDensity():
                whole = self.of(term.of) if isinstance(term, terms.Truncated) else (-math.inf, math.inf)
                low, high = (self.of(bound) if bound else whole for bound in (term.low, term.high))
                return (max(whole[0], low[0]), min(whole[1], high[1])) if whole and low and high else None
            case terms.Operation():
                extents = [extent for operand in term.operands if (extent := self.of(operand))]
                if len(extents) == len(term.operands) and (extent := _combined(term.operator, extents)):
                    return extent
        value = self.ahead(term)
        if isinstance(value, KnownList):
            return (min(value.numbers), max(value.numbers)) if value.numbers else None
        return None if value is None else (value, value)


def _combined(operator: str, extents: list[Extent]) -> Extent | None:
    lows, highs = zip(*extents, strict=True)
    match operator:
        case "+":
            return sum(lows), sum(highs)
        case "-":
            return lows[0] - highs[1], highs[0] - lows[1]
        case "negate":
            return -highs[0], -lows[0]
        case "min":
            return min(lows), min(highs)
        case "max":
            return max(lows), max(highs)
        case "round" | "floor" | "ceil" if lows[0] <= -1:
            return extents[0]
        case "/" if lows[1] > 0:
            return _combined("*", [extents[0], (1 / highs[1], 1 / lows[1])])
        case "*":
            products = [a * b if a and b else 0.0 for a in extents[0] for b in extents[1]]
            return min(products), max(products)
    return None
