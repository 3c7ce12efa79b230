"""The values that each parameter may be given. Even a real range is a row of close steps."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from nextevent.compiler.program import Program
from nextevent.compiler.tables import Tables
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.nodes import Mapping, Node, Scalar
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Span
from nextevent.wording import closest, quoted

# A real range has from so many steps to ten times as many.
FEWEST_REAL_STEPS = 1000

Point = tuple[int, ...]  # A place on each axis, from 0.


@dataclass(frozen=True)
class Axis:
    name: str
    span: Span
    size: int
    first: float = 0.0
    step: float = 1.0
    last: float = math.inf
    listed: tuple[float, ...] = ()
    is_real: bool = False

    def value(self, place: int) -> float:
        if self.listed:
            return self.listed[place]
        return min(self.last, float(f"{self.first + place * self.step:.13g}"))

    def nearest(self, value: float) -> int:
        if self.listed:
            return min(range(self.size), key=lambda place: abs(self.listed[place] - value))
        return round(min(max((value - self.first) / self.step, 0), self.size - 1))


def read_axes(choose: Node, tables: Tables, program: Program, problems: Problems) -> Iterator[Axis]:
    declared = {name: each for name, each in tables.model.parameters.items() if not each.span.source.maker}
    for key, node in choose.pairs():
        if key.text not in declared:
            problems.add("unknown-parameter", key.span, known=quoted(declared), suggestion=closest(key.text, declared))
        elif key.text not in tables.free:
            problems.add("cannot-choose", key.span)
        else:
            axis = _axis(key, node, tables.model.time_unit)
            ends = (("min", declared[key.text].low, 0, -1), ("max", declared[key.text].high, axis.size - 1, 1))
            for name, term, place, sign in ends:
                if isinstance(bound := term and program.ahead(term), float) and sign * (axis.value(place) - bound) > 0:
                    details = {"name": key.text, "value": axis.value(place), "key": name, "bound": bound}
                    problems.add("choice-out-of-range", node.span, **details)
            yield axis


def _axis(key: Scalar, node: Node, time_unit: str) -> Axis:
    if not isinstance(node, Mapping):
        values = sorted({plain_number(each, time_unit) for each in node.as_list()})
        return Axis(key.text, key.span, len(values), listed=tuple(values))
    first, last = (plain_number(node[end], time_unit) for end in ("from", "to"))
    is_whole, step = bool(node["whole"].data()), plain_number(node["step"], time_unit) if node["step"] else None
    if not (-1e15 < first <= last < 1e15) or (is_whole and math.ceil(first) > last) or step == 0:
        raise refusal("bad-choice", node.span)
    if is_whole or step or first == last:
        first, step = (math.ceil(first), max(1, round(step or 1))) if is_whole else (first, step or 1)
        return Axis(key.text, key.span, math.floor(min((last - first) / step, 1e15) + 1e-9) + 1, first, step)
    step = 10.0 ** math.floor(math.log10((last - first) / FEWEST_REAL_STEPS) + 1e-9)
    return Axis(key.text, key.span, math.ceil((last - first) / step - 1e-9) + 1, first, step, last, is_real=True)
