"""The values of the instruction set, as LLVM assembly."""

import ast
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from nextevent.compiler.routines.values import AllCells, Call, Cell, Constant, Fixed, Local, Operation, Passed, Value
from nextevent.portable import Array
from nextevent.runtime.native.assembly import Function
from nextevent.runtime.native.operands import Known, Operand, Operators, Translated
from nextevent.runtime.native.translate import Module, signature

_ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}
_RELATIONS = {"<": ast.Lt(), "<=": ast.LtE(), "==": ast.Eq(), "!=": ast.NotEq()}


class ValueWriter:
    """A parameter's value is appended to `fixed`, and read from that place after cell `first_fixed`."""

    def __init__(self, module: Module, code: Function, fixed: list[float], first_fixed: int) -> None:
        self.module = module
        self.fixed = fixed
        self.first_fixed = first_fixed
        self.code = code
        self.operators = Operators(code)
        self.slots: dict[Local, str] = {}

    def call(self, function: Callable[..., object], *arguments: Translated) -> Any:
        return self.module.call(self.operators, function, arguments)

    def address(self, place: Local | Cell) -> str:
        if isinstance(place, Local):
            if place not in self.slots:
                self.slots[place] = self.code.slot("double")
            return self.slots[place]
        if place.offset is None:
            return self.code.offset("%cells", place.base)
        return self.code.offset("%cells", self.code.compute(f"add i64 {place.base}, {self.whole(place.offset).text}"))

    def whole(self, value: Value) -> Operand:
        """Of a value that the compiler has made sure is a small whole number."""
        if type(value) is Constant:
            return Operand(str(int(value.value)), int)
        return self.operators.result(int, f"fptosi {self.number(value)} to i64")

    def number(self, value: Value) -> Operand:
        return self.operators.converted(self.value(value), float)

    def truth(self, value: Value) -> Operand:
        return self.operators.converted(self.value(value), bool)

    def value(self, value: Value) -> Translated:
        match value:
            case Fixed():
                self.fixed.append(value.value)
                return self.value(Cell(self.first_fixed + len(self.fixed) - 1))
            case Constant():
                return Known(value.value)
            case Local() | Cell():
                return self.operators.result(float, f"load double, ptr {self.address(value)}")
            case Passed():
                return Known(value.function)
            case AllCells():
                return Operand("%cells", Array[float])
            case Operation():
                return self.operation(value.operator, value.operands)
            case Call():
                kinds = zip(value.arguments, signature(value.function)[0].values(), strict=True)
                given = [self.whole(each) if kind is int else self.value(each) for each, (kind, _) in kinds]
                result: Translated = self.call(value.function, *given)
                return result
        raise TypeError(value)

    def operation(self, name: str, operands: tuple[Value, ...]) -> Operand:
        operators = self.operators
        if name in ("and", "or", "not"):
            truths = ", ".join(self.truth(operand).text for operand in operands)
            return operators.result(bool, f"xor i1 {truths}, true" if name == "not" else f"{name} i1 {truths}")
        if name == "select":
            test, then, otherwise = self.truth(operands[0]), self.number(operands[1]), self.number(operands[2])
            return operators.result(float, f"select {test}, {then}, {otherwise}")
        numbers = [self.number(operand) for operand in operands]
        if name == "negate":
            return operators.result(float, f"fneg {numbers[0]}")
        if name in _RELATIONS:
            return operators.compared(_RELATIONS[name], *numbers)
        if name in _ARITHMETIC:
            return operators.binary(_ARITHMETIC[name], *numbers)
        return operators.extreme(ast.Lt() if name == "min" else ast.Gt(), *numbers)

    def store(self, place: Local | Cell, value: Translated) -> None:
        self.code.do(f"store {self.operators.converted(value, float)}, ptr {self.address(place)}")

    def load_all(self, address: str, targets: Iterable[Local]) -> None:
        for offset, target in enumerate(targets):
            self.store(target, self.operators.result(float, f"load double, ptr {self.code.offset(address, offset)}"))

    def store_all(self, address: str, numbers: Iterable[Operand]) -> Operand:
        for offset, number in enumerate(numbers):
            self.code.do(f"store {number}, ptr {self.code.offset(address, offset)}")
        return Operand(address, Array[float])

    def array(self, numbers: Sequence[Operand]) -> Operand:
        return self.store_all(self.code.slot(f"[{len(numbers)} x double]"), numbers)
