"""The distribution that an expression has in theory, where it can be worked out."""

import math
from collections.abc import Callable

import numpy as np

from nextevent.analysis import families, laws
from nextevent.analysis.laws import Law
from nextevent.compiler.program import Program
from nextevent.compiler.routines.lists import KnownList
from nextevent.language import terms
from nextevent.language.terms import DENSITY_VARIABLE, Term

DENSITY_POINTS = 4000


class _Unknown(Exception):
    pass


def law_of(term: Term, program: Program) -> Law | None:
    try:
        return _Theory(program).law(term)
    except (_Unknown, ArithmeticError, ValueError):
        return None


class _Theory:
    def __init__(self, program: Program) -> None:
        self.program = program

    def number(self, term: Term | None, default: float = 0.0) -> float:
        value = self.program.ahead(term) if term else default
        if not isinstance(value, float):
            raise _Unknown
        return value

    def numbers(self, term: Term) -> list[float]:
        value = self.program.ahead(term)
        if not isinstance(value, KnownList):
            raise _Unknown
        return list(value.numbers)

    def law(self, term: Term) -> Law:
        match term:
            case terms.Input():
                return self.law(term.body)
            case terms.Draw():
                arguments = zip(term.names, map(self.number, term.arguments), strict=True)
                return families.LAWS[term.distribution](**dict(arguments))
            case terms.Discrete():
                return laws.of_points(self.numbers(term.values), self.numbers(term.probabilities))
            case terms.Hyperexponential():
                return families.hyperexponential(self.numbers(term.probabilities), self.numbers(term.means))
            case terms.Empirical():
                values = np.sort(self.numbers(term.values))
                return laws.through(values, np.linspace(1, 0, len(values))[::-1])
            case terms.Grouped():
                totals = np.cumsum([0, *self.numbers(term.counts)])
                return laws.through(self.numbers(term.edges), totals / totals[-1])
            case terms.Truncated():
                return self.law(term.of).truncated(self.number(term.low, -math.inf), self.number(term.high, math.inf))
            case terms.Mixture():
                return laws.mixed([self.law(part) for part in term.parts], self.numbers(term.probabilities))
            case terms.SumOf():
                return self.summed([(term.of, 1.0, int(self.number(term.count)))])
            case terms.FromDensity():
                return self.integrated(term)
            case terms.Operation() if self.program.ahead(term) is None:
                return self.operation(term.operator, *term.operands)
        return laws.of_points([self.number(term)], [1])

    def summed(self, parts: list[tuple[Term, float, int]]) -> Law:
        inputs = self.program.model.inputs.values()
        if any(each.autocorrelation or each.correlations for each in inputs):
            raise _Unknown
        total = laws.summed([(self.law(term).scaled(sign, 0.0), count) for term, sign, count in parts])
        if total is None:
            raise _Unknown
        return total

    def integrated(self, term: terms.FromDensity) -> Law:
        edges = np.linspace(self.number(term.low), self.number(term.high), DENSITY_POINTS + 1)
        heights = [
            self.program.ahead(term.density, {DENSITY_VARIABLE: x}) for x in ((edges[1:] + edges[:-1]) / 2).tolist()
        ]
        if not all(isinstance(height, float) for height in heights):
            raise _Unknown
        totals = np.cumsum(np.array([0.0, *heights]))
        return laws.through(edges, totals / totals[-1])

    def operation(self, operator: str, first: Term, *others: Term) -> Law:
        if not others:
            return self.function(operator, self.law(first))
        (second,) = others
        if operator in ("min", "max"):
            one, other = self.law(first), self.law(second)
            whole = one.whole and other.whole
            if operator == "max":
                return Law(lambda x: one.below(x) * other.below(x), whole=whole)
            return Law(lambda x: 1 - one.above(x) * other.above(x), whole=whole)
        sign, left, right = -1.0 if operator == "-" else 1.0, self.program.ahead(first), self.program.ahead(second)
        if operator in ("+", "-") and isinstance(left, float):
            return self.law(second).scaled(sign, left)
        if operator in ("+", "-"):
            if isinstance(right, float):
                return self.law(first).scaled(1.0, sign * right)
            return self.summed([(first, 1.0, 1), (second, sign, 1)])
        if operator == "*" and isinstance(left, float) and left:
            return self.law(second).scaled(left, 0.0)
        if operator in ("*", "/") and isinstance(right, float) and right:
            return self.law(first).scaled(right if operator == "*" else 1 / right, 0.0)
        raise _Unknown

    @staticmethod
    def function(name: str, law: Law) -> Law:
        tails: dict[str, Callable[..., object]] = {
            "negate": law.scaled(-1.0, 0.0).below,
            "ceil": lambda x: law.below(np.floor(x)),
            "floor": lambda x: law.below(laws.just_below(np.floor(x) + 1)),
            "round": lambda x: law.below(laws.just_below(np.floor(x) + 0.5)),
            "abs": lambda x: np.maximum(0, law.below(x) - law.below(laws.just_below(-x))),
            "exp": lambda x: np.where(x > 0, law.below(np.log(x)), 0),
            "ln": lambda x: law.below(np.exp(np.minimum(x, 690))),
            "sqrt": lambda x: np.where(x >= 0, law.below(np.minimum(x, 1e150) ** 2), 0),
        }
        if name not in tails:
            raise _Unknown
        return Law(tails[name], whole=name in ("ceil", "floor", "round") or (law.whole and name in ("negate", "abs")))
