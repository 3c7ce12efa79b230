"""Typed values in a function under translation, and Python's operators on them."""

import ast
from typing import Any, NamedTuple

from nextevent.runtime.native.assembly import Function, double


class Operand(NamedTuple):
    """`kind` is `int`, `float`, `bool`, a `Struct` or an `Array`."""

    text: str
    kind: Any

    def __str__(self) -> str:
        return f"{machine_type(self.kind)} {self.text}"


class Known(NamedTuple):
    """A Python object that is known during translation."""

    value: Any


Translated = Operand | Known

_ON_FLOATS = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_ON_INTEGERS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.FloorDiv: "udiv", ast.Mod: "urem"}
_ON_INTEGERS |= {ast.LShift: "shl", ast.RShift: "lshr", ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"}
_RELATIONS = {
    ast.Lt: ("olt", "slt"),
    ast.LtE: ("ole", "sle"),
    ast.Gt: ("ogt", "sgt"),
    ast.GtE: ("oge", "sge"),
    ast.Eq: ("oeq", "eq"),
    ast.NotEq: ("une", "ne"),
    ast.Is: ("", "eq"),
    ast.IsNot: ("", "ne"),
}


def machine_type(kind: Any) -> str:
    return {int: "i64", float: "double", bool: "i1", type(None): "void"}.get(kind, "ptr")


def kind_of(value: Translated) -> Any:
    if isinstance(value, Operand):
        return value.kind
    return next(kind for kind in (bool, int, float) if isinstance(value.value, kind))


def common_kind(*values: Translated) -> Any:
    kinds = [kind_of(value) for value in values]
    return float if float in kinds else int if int in kinds else kinds[0]


class Operators:
    def __init__(self, code: Function) -> None:
        self.code = code

    def result(self, kind: Any, instruction: str) -> Operand:
        return Operand(self.code.compute(instruction), kind)

    def converted(self, value: Translated, kind: Any) -> Operand:
        """Only as Python would without being asked: a float never becomes an integer."""
        found = kind_of(value)
        if isinstance(value, Known) and (found is not float or kind is not int):
            number = kind(value.value)
            return Operand(double(number) if kind is float else str((number + 2**63) % 2**64 - 2**63), kind)
        if isinstance(value, Operand) and found == kind:
            return value
        if kind is bool:
            zero = {int: "icmp ne {}, 0", float: "fcmp une {}, 0.0"}.get(found, "icmp ne {}, null")
            return self.result(bool, zero.format(value))
        if widening := {(bool, int): "zext", (bool, float): "uitofp", (int, float): "sitofp"}.get((found, kind)):
            return self.result(kind, f"{widening} {value} to {machine_type(kind)}")
        raise TypeError(f"{found} where {kind} is needed")

    def truncated(self, value: Operand) -> Operand:
        if value.kind is not float:
            return self.converted(value, int)
        return self.result(int, f"call i64 @llvm.fptosi.sat.i64.f64({value})")

    def binary(self, operator: ast.operator, left: Translated, right: Translated) -> Operand:
        kind = float if isinstance(operator, ast.Div) else common_kind(left, right)
        name = (_ON_FLOATS if kind is float else _ON_INTEGERS)[type(operator)]
        return self.result(kind, f"{name} {self.converted(left, kind)}, {self.converted(right, kind).text}")

    def compared(self, relation: ast.cmpop, left: Translated, right: Translated) -> Operand:
        kind, (ordered, signed) = common_kind(left, right), _RELATIONS[type(relation)]
        name = f"fcmp {ordered}" if kind is float else f"icmp {signed}"
        return self.result(bool, f"{name} {self.converted(left, kind)}, {self.converted(right, kind).text}")

    def extreme(self, better: ast.cmpop, first: Translated, second: Translated) -> Operand:
        """As Python's `min` and `max`: the first, unless the second is strictly better."""
        kind = common_kind(first, second)
        first, second = self.converted(first, kind), self.converted(second, kind)
        return self.result(kind, f"select {self.compared(better, second, first)}, {second}, {first}")
