"""What the parameters of a compiled model come to, for one row of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.lists import BoundList, KnownList, ListValue
from nextevent.compiler.routines.values import Bound, Constant, Fixed, Value


class Values:
    """`cells` are those of the binding."""

    def __init__(self, compiled: Evaluator, cells: Mapping[int, float]) -> None:
        self.compiled, self.cells = compiled, cells

    def of_row(self, row: Sequence[float]) -> Values | None:
        cells = self.compiled.builder.binding.worked_out(row)
        return None if cells is None else Values(self.compiled, cells)

    def plain(self, value: Value | ListValue) -> Value | ListValue:
        if isinstance(value, BoundList):
            items = [self.plain(item) for item in value.items]
            rows = tuple(item for item in items if isinstance(item, KnownList))
            return KnownList([item.value for item in items if isinstance(item, Constant)], rows)
        return Fixed(self.cells[value.base]) if isinstance(value, Bound) else value

    @cached_property
    def parameters(self) -> dict[str, float | KnownList]:
        found = {name: self.plain(self.compiled.named[name]) for name in self.compiled.model.parameters}
        return {
            n: v.value if isinstance(v, Constant) else v
            for n, v in found.items()
            if isinstance(v, Constant | KnownList)
        }

    @cached_property
    def evaluator(self) -> Evaluator:
        """One to which the parameters are constants, and which leaves the table alone."""
        model = self.compiled.model
        evaluator = Evaluator(model, Builder(model.source.span()))
        evaluator.set_sizes = self.compiled.set_sizes
        evaluator.named = {name: self.plain(self.compiled.named[name]) for name in (*model.parameters, *model.data)}
        return evaluator
