"""The values of the instruction set: doubles, worked out with no side effect and no way to fail.

Python's operators build them, and fold whatever is known before the run.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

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
    """Native code reads it as data, so a table that differs only in this needs no new machine code."""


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


class Binder(Protocol):
    def derived(self, made: Operation | Call, function: Callable[..., float]) -> Bound: ...

    def assumed(self, test: Bound) -> float | None: ...


@dataclass(frozen=True, eq=False)
class Bound(Cell):
    """A cell that follows from the parameters alone, and is filled before the run. See `binding.py`."""

    binder: Binder = field(kw_only=True)
    is_test: bool = field(default=False, kw_only=True)

    def __reduce__(self) -> tuple[type[Cell], tuple[int]]:
        return Cell, (self.base,)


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
    """To learn how a test of the parameters comes out is to make the table hold only where it does."""
    if isinstance(value, Bound) and value.is_test:
        return value.binder.assumed(value)
    return value.value if isinstance(value, Constant) else None


def as_test(value: Value) -> Value:
    """So that a parameter which serves as a switch can be `known`."""
    return value.differs(0) if isinstance(value, Bound) and not value.is_test else value


def _folded(made: Operation | Call, function: Callable[..., float], operands: tuple[Value, ...]) -> Value:
    if not all(isinstance(operand, Constant | Bound) for operand in operands):
        return made
    if bound := next((operand for operand in operands if isinstance(operand, Bound)), None):
        return bound.binder.derived(made, function)
    kind = Fixed if any(isinstance(operand, Fixed) for operand in operands) else Constant
    return kind(float(function(*map(known, operands))))


def operation(name: str, *operands: Operand) -> Value:
    values = tuple(map(as_value, operands))
    may_shorten = name == "and" and not all(isinstance(value, Bound) for value in values)
    if may_shorten and any(known(as_test(value)) == 0 for value in values):
        return ZERO
    return _folded(Operation(name, values), TESTS.get(name) or ARITHMETIC[name], values)


def select(test: Value, then: Operand, otherwise: Operand) -> Value:
    return operation("select", test, then, otherwise)


def call(function: Callable[..., float], *arguments: Operand) -> Value:
    values = tuple(map(as_value, arguments))
    return _folded(Call(function, values), function, values)


def is_finite(value: Value) -> Value:
    return call(portable.fabs, value) < portable.INFINITY


def is_whole(value: Value) -> Value:
    return call(portable.floor, value).equals(value)
