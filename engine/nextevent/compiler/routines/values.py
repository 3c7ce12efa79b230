"""The values of the instruction set: doubles, worked out with no side effect and no way to fail.

Python's operators build them, and fold whatever is known before the run.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass

from nextevent import portable

# The meaning of each operation. Any number but 0 is true.
TESTS: dict[str, Callable[..., bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    "not": operator.not_,
    "and": lambda a, b: a != 0 and b != 0,
    "or": lambda a, b: a != 0 or b != 0,
}
ARITHMETIC: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": portable.divide,
    "negate": operator.neg,
    "min": min,
    "max": max,
    "select": lambda test, then, otherwise: then if test else otherwise,
}


class Value:
    def __add__(self, other: Operand) -> Value:
        return operation("+", self, other)

    def __sub__(self, other: Operand) -> Value:
        return operation("-", self, other)

    def __mul__(self, other: Operand) -> Value:
        return operation("*", self, other)

    def __truediv__(self, other: Operand) -> Value:
        return operation("/", self, other)

    def __lt__(self, other: Operand) -> Value:
        return operation("<", self, other)

    def __le__(self, other: Operand) -> Value:
        return operation("<=", self, other)

    def __gt__(self, other: Operand) -> Value:
        return operation("<", other, self)

    def __ge__(self, other: Operand) -> Value:
        return operation("<=", other, self)

    def __and__(self, other: Operand) -> Value:
        return operation("and", self, other)

    def __or__(self, other: Operand) -> Value:
        return operation("or", self, other)

    def __invert__(self) -> Value:
        return operation("not", self)

    def equals(self, other: Operand) -> Value:
        return operation("==", self, other)

    def differs(self, other: Operand) -> Value:
        return operation("!=", self, other)


Operand = Value | float


@dataclass(frozen=True, eq=False)
class Constant(Value):
    value: float


@dataclass(frozen=True, eq=False)
class Fixed(Constant):
    """Comes from a parameter. Native code reads it as data, so another value needs no new compilation."""


class Local(Value):
    """A variable of one routine."""


@dataclass(frozen=True, eq=False)
class Cell(Value):
    """One of the doubles that hold the whole state of a replication: number `base + offset`."""

    base: int
    offset: Value | None = None

    def at(self, offset: Operand) -> Cell:
        total = as_value(offset) if self.offset is None else self.offset + offset
        return Cell(self.base + int(total.value)) if type(total) is Constant else Cell(self.base, total)

    @property
    def address(self) -> Value:
        return Constant(float(self.base)) if self.offset is None else self.offset + self.base


@dataclass(frozen=True, eq=False)
class Operation(Value):
    operator: str
    operands: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Call(Value):
    """A portable function. Each argument is converted to its annotated type; an `Array` is given `CELLS`."""

    function: Callable[..., object]
    arguments: tuple[Value, ...]


class AllCells(Value):
    pass


@dataclass(frozen=True, eq=False)
class Passed(Value):
    """A portable function, as the argument of another."""

    function: Callable[..., float]


CELLS = AllCells()
ZERO = Constant(0.0)
ONE = Constant(1.0)


def as_value(operand: Operand) -> Value:
    return operand if isinstance(operand, Value) else Constant(float(operand))


def known(value: Value) -> float | None:
    return value.value if isinstance(value, Constant) else None


def _folded(function: Callable[..., float], operands: tuple[Value, ...]) -> Value | None:
    if not all(isinstance(operand, Constant) for operand in operands):
        return None
    kind = Fixed if any(isinstance(operand, Fixed) for operand in operands) else Constant
    return kind(float(function(*map(known, operands))))


def operation(name: str, *operands: Operand) -> Value:
    values = tuple(map(as_value, operands))
    if name == "and" and any(known(value) == 0 for value in values):
        return ZERO
    return _folded(TESTS.get(name) or ARITHMETIC[name], values) or Operation(name, values)


def select(test: Value, then: Operand, otherwise: Operand) -> Value:
    return operation("select", test, then, otherwise)


def call(function: Callable[..., float], *arguments: Operand) -> Value:
    values = tuple(map(as_value, arguments))
    return _folded(function, values) or Call(function, values)


def is_finite(value: Value) -> Value:
    return call(portable.fabs, value) < portable.INFINITY


def is_whole(value: Value) -> Value:
    return call(portable.floor, value).equals(value)
