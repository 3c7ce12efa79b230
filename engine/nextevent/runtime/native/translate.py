"""Portable code to LLVM assembly. `nextevent.portable` and `pointers.py` say what the subset holds."""

import ast
import builtins
import inspect
import operator
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, get_args, get_type_hints

from nextevent.runtime.native.assembly import PRELUDE, Function
from nextevent.runtime.native.intrinsics import DECLARATIONS, INTRINSICS
from nextevent.runtime.native.operands import Known, Operand, Operators, Translated, kind_of, machine_type
from nextevent.runtime.native.pointers import fields, is_struct, unmarked, words_in

Portable = Callable[..., object]

_FOLDS: dict[type, Callable[[Any, Any], object]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.LShift: operator.lshift,
}


class _Place(NamedTuple):
    address: str
    kind: Any
    mark: str = ""


@cache
def _definitions(module: str) -> dict[str, ast.FunctionDef]:
    statements = ast.parse(inspect.getsource(sys.modules[module])).body
    return {each.name: each for each in statements if isinstance(each, ast.FunctionDef)}


@cache
def signature(function: Portable) -> tuple[dict[str, tuple[Any, str]], Any]:
    """The kind and mark of each argument, and the kind of the result."""
    hints = get_type_hints(function, include_extras=True)
    result = hints.pop("return")
    return {name: unmarked(hint) for name, hint in hints.items()}, result


class Module:
    """Holds the functions that are called, each translated once. `supplied` replaces module constants by name."""

    def __init__(self, supplied: Mapping[str, object]) -> None:
        self.supplied = supplied
        self.names: dict[tuple[object, ...], str] = {}
        self.functions: list[Function] = []

    def define(self, function: Portable, linkage: str = "internal", /, **compiled: object) -> str:
        if vars(function).get("generated"):
            return f"@{function.__name__}"
        if (key := (function, *compiled.values())) not in self.names:
            home = function.__module__.rpartition(".")[2]
            name = self.names[key] = f"@{home}.{function.__name__}.{len(self.names)}"
            self.functions.append(_Translation(self, function, name, linkage, compiled).code)
        return self.names[key]

    def call(self, operators: Operators, function: Portable, arguments: Sequence[Translated]) -> Translated:
        if function in INTRINSICS:
            return INTRINSICS[function](operators, *arguments)
        (taken, result), given, compiled = signature(function), [], {}
        for value, (name, (kind, mark)) in zip(arguments, taken.items(), strict=True):
            if mark == "compiled" and isinstance(value, Known):
                compiled[name] = value.value
            else:
                given.append(operators.converted(value, kind))
        text = f"call {machine_type(result)} {self.define(function, **compiled)}({', '.join(map(str, given))})"
        if result is not type(None):
            return operators.result(result, text)
        operators.code.do(text)
        return Known(None)

    def text(self) -> str:
        return "\n".join([*DECLARATIONS, *(function.text() for function in self.functions), PRELUDE])


class _Translation:
    def __init__(
        self, module: Module, function: Portable, name: str, linkage: str, compiled: Mapping[str, object]
    ) -> None:
        taken, self.result = signature(function)
        taken = {argument: each for argument, each in taken.items() if argument not in compiled}
        arguments = (
            f"{machine_type(kind)} {'noalias ' if mark == 'exclusive' else ''}%{argument}"
            for argument, (kind, mark) in taken.items()
        )
        attributes = f"nounwind {vars(function).get('attributes', '')}"
        self.code = Function(f"{linkage} {machine_type(self.result)} {name}({', '.join(arguments)}) {attributes}")
        self.module = module
        self.operators = Operators(self.code)
        self.constants = vars(builtins) | vars(sys.modules[function.__module__]) | {**module.supplied, **compiled}
        self.variables: dict[str, _Place] = {}
        self.loops: list[tuple[str, str]] = []  # Where `continue` and `break` go.
        for argument, (kind, _) in taken.items():
            self.assign(ast.Name(argument), Operand(f"%{argument}", kind))
        self.block(_definitions(function.__module__)[function.__name__].body)
        self.code.end("ret void" if self.result is type(None) else "unreachable")

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self.statement(statement)

    def statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr():
                self.value(node.value)
            case ast.Assign(targets=[target]):
                self.assign(target, self.value(node.value))
            case ast.AugAssign():
                place = self.place(node.target)
                self.store(place, self.operators.binary(node.op, self.load(place), self.value(node.value)))
            case ast.Return(value=None):
                self.code.end("ret void")
            case ast.Return(value=ast.expr() as value):
                self.code.end(f"ret {self.operators.converted(self.value(value), self.result)}")
            case ast.If():
                self.either(self.value(node.test), lambda: self.block(node.body), lambda: self.block(node.orelse))
            case ast.While(orelse=[]):
                self.loop(lambda: self.value(node.test), lambda: self.block(node.body))
            case ast.For(iter=ast.Call(func=ast.Name("range"), args=bounds), orelse=[]):
                *start, end = map(self.value, bounds)
                self.count(node, start[0] if start else Known(0), end)
            case ast.Continue() | ast.Break():
                self.code.jump(self.loops[-1][isinstance(node, ast.Break)])
            case _:
                raise SyntaxError(f"not portable: {ast.unparse(node)}")

    def either(self, test: Translated, then: Callable[[], None], otherwise: Callable[[], None]) -> None:
        if isinstance(test, Known):
            return then() if test.value else otherwise()
        code = self.code
        yes, no, end = code.label(), code.label(), code.label()
        code.branch(self.operators.converted(test, bool).text, yes, no)
        for label, write in ((yes, then), (no, otherwise)):
            code.start(label)
            write()
            code.jump(end)
        return code.start(end)

    def loop(self, test: Callable[[], Translated], body: Callable[[], None]) -> None:
        code = self.code
        again, inside, end = code.label(), code.label(), code.label()
        code.start(again)
        code.branch(self.operators.converted(test(), bool).text, inside, end)
        code.start(inside)
        self.loops.append((again, end))
        body()
        self.loops.pop()
        code.jump(again)
        code.start(end)

    def count(self, node: ast.For, first: Translated, end: Translated) -> None:
        self.store(counter := _Place(self.code.slot("i64"), int), first)

        def body() -> None:
            self.assign(node.target, current := self.load(counter))
            self.store(counter, self.operators.binary(ast.Add(), current, Known(1)))
            self.block(node.body)

        self.loop(lambda: self.operators.compared(ast.Lt(), self.load(counter), end), body)

    def assign(self, target: ast.expr, value: Translated) -> None:
        if isinstance(target, ast.Name) and target.id not in self.variables:
            self.variables[target.id] = _Place(self.code.slot(machine_type(kind_of(value))), kind_of(value))
        self.store(self.place(target), value)

    def place(self, node: ast.expr) -> _Place:
        if isinstance(node, ast.Name):
            return self.variables[node.id]
        assert isinstance(node, ast.Attribute | ast.Subscript)
        owner = self.value(node.value)
        assert isinstance(owner, Operand)
        return self.part(owner, node)

    def part(self, owner: Operand, node: ast.Attribute | ast.Subscript) -> _Place:
        if isinstance(node, ast.Attribute):
            field = fields(owner.kind)[node.attr]
            return _Place(self.code.offset(owner.text, field.offset), field.kind, field.mark)
        (item,), index = get_args(owner.kind), self.value(node.slice)
        if is_struct(item):  # The records stand one after another.
            index = self.operators.binary(ast.Mult(), index, Known(words_in(item)))
        address = self.code.offset(owner.text, self.operators.converted(index, int).text)
        return _Place(address, item, "inline" if is_struct(item) else "")

    def load(self, place: _Place) -> Operand:
        if place.mark == "inline":
            return Operand(place.address, place.kind)
        how = "load volatile" if place.mark == "shared" else "load"
        return self.operators.result(place.kind, f"{how} {machine_type(place.kind)}, ptr {place.address}")

    def store(self, place: _Place, value: Translated) -> None:
        how = "store volatile" if place.mark == "shared" else "store"
        self.code.do(f"{how} {self.operators.converted(value, place.kind)}, ptr {place.address}")

    def value(self, node: ast.expr) -> Translated:
        match node:
            case ast.Constant():
                return Known(node.value)
            case ast.Name():
                return self.load(self.place(node)) if node.id in self.variables else Known(self.constants[node.id])
            case ast.Attribute() | ast.Subscript():
                owner = self.value(node.value)
                if isinstance(owner, Operand):
                    return self.load(self.part(owner, node))
                if isinstance(node, ast.Attribute):
                    return Known(getattr(owner.value, node.attr))
                return Known(owner.value[self.known(node.slice)])
            case ast.BinOp():
                left, right = self.value(node.left), self.value(node.right)
                if isinstance(left, Known) and isinstance(right, Known):
                    return Known(_FOLDS[type(node.op)](left.value, right.value))
                return self.operators.binary(node.op, left, right)
            case ast.UnaryOp(op=ast.Not() | ast.USub()):
                return self.negated(node.op, self.value(node.operand))
            case ast.Compare(ops=[relation], comparators=[other]):
                return self.operators.compared(relation, self.value(node.left), self.value(other))
            case ast.BoolOp(values=[first, *rest]):
                others = ast.BoolOp(node.op, rest) if len(rest) > 1 else rest[0]
                test, is_and = self.value(first), isinstance(node.op, ast.And)
                if isinstance(test, Known):
                    return self.value(others) if bool(test.value) == is_and else test
                then, otherwise = (others, ast.Constant(False)) if is_and else (ast.Constant(True), others)
                return self.chosen(test, then, otherwise, bool)
            case ast.IfExp():
                return self.chosen(self.value(node.test), node.body, node.orelse)
            case ast.Call(keywords=[]):
                return self.module.call(self.operators, self.known(node.func), list(map(self.value, node.args)))
        raise SyntaxError(f"not portable: {ast.unparse(node)}")

    def known(self, node: ast.expr) -> Any:
        found = self.value(node)
        assert isinstance(found, Known)
        return found.value

    def negated(self, sign: ast.unaryop, value: Translated) -> Translated:
        if isinstance(value, Known):
            return Known(not value.value if isinstance(sign, ast.Not) else -value.value)
        if isinstance(sign, ast.Not):
            return self.operators.result(bool, f"xor {self.operators.converted(value, bool)}, true")
        return self.operators.result(value.kind, f"fneg {value}" if value.kind is float else f"sub i64 0, {value.text}")

    def chosen(self, test: Translated, then: ast.expr, otherwise: ast.expr, kind: Any = None) -> Operand:
        places: list[_Place] = []

        def choose(node: ast.expr) -> None:
            value = self.value(node)
            if not places:
                places.append(_Place(self.code.slot(machine_type(kind or kind_of(value))), kind or kind_of(value)))
            self.store(places[0], value)

        self.either(test, lambda: choose(then), lambda: choose(otherwise))
        return self.load(places[0])
