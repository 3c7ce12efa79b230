"""The machine code for each primitive of portable code and of the kernel."""

import ast
import ctypes
import sys
from collections.abc import Callable
from typing import Any

from nextevent import portable
from nextevent.runtime.native import pointers
from nextevent.runtime.native.operands import Known, Operand, Operators, Translated

Intrinsic = Callable[..., Translated]

# These are called under other names, or LLVM would rewrite them into forms that round differently.
_C_LIBRARY: dict[Callable[..., float], str] = {
    portable.log: "log",
    portable.log10: "log10",
    portable.log1p: "log1p",
    portable.exp: "exp",
    portable.expm1: "expm1",
    portable.erfc: "erfc",
    portable.power: "pow",
    portable.sin: "sin",
    portable.cos: "cos",
    portable.fmod: "fmod",
}
_EXACT = (portable.sqrt, portable.floor, portable.ceil, portable.fabs)

DECLARATIONS = [
    *(
        f"declare double @c.{name}({', '.join(['double'] * f.__code__.co_argcount)}) nounwind willreturn memory(none)"
        for f, name in _C_LIBRARY.items()
    ),
    *(f"declare double @llvm.{function.__name__}.f64(double)" for function in _EXACT),
    "declare i64 @llvm.fptosi.sat.i64.f64(double)",
    "declare i64 @llvm.cttz.i64(i64, i1)",
    "declare i1 @llvm.expect.i1(i1, i1)",
]


def c_library_symbols() -> dict[str, int]:
    """The addresses of the very functions that Python's `math` calls."""
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    return {f"c.{name}": ctypes.cast(library[name], ctypes.c_void_p).value or 0 for name in _C_LIBRARY.values()}


def _template(text: str, result: type, *kinds: type) -> Intrinsic:
    def translate(operators: Operators, *arguments: Translated) -> Operand:
        return operators.result(result, text.format(*map(operators.converted, arguments, kinds)))

    return translate


def _on_floats(name: str, function: Callable[..., float]) -> Intrinsic:
    count = function.__code__.co_argcount
    return _template(f"call double @{name}({', '.join(['{}'] * count)})", float, *[float] * count)


def _polynomial(operators: Operators, x: Translated, coefficients: Known) -> Translated:
    total: Translated = Known(coefficients.value[0])
    for coefficient in coefficients.value[1:]:
        total = operators.binary(ast.Add(), operators.binary(ast.Mult(), total, x), Known(coefficient))
    return total


def _pointer(operators: Operators, kind: Known, address: Translated) -> Operand:
    return operators.result(kind.value, f"inttoptr {operators.converted(address, int)} to ptr")


def _beyond(operators: Operators, kind: Known, start: Operand, words: Translated) -> Operand:
    return Operand(operators.code.offset(start.text, operators.converted(words, int).text), kind.value)


INTRINSICS: dict[Any, Intrinsic] = {
    **{function: _on_floats(f"c.{name}", function) for function, name in _C_LIBRARY.items()},
    **{function: _on_floats(f"llvm.{function.__name__}.f64", function) for function in _EXACT},
    float: lambda operators, x: operators.converted(x, float),
    int: Operators.truncated,
    min: lambda operators, a, b: operators.extreme(ast.Lt(), a, b),
    max: lambda operators, a, b: operators.extreme(ast.Gt(), a, b),
    portable.divide: lambda operators, a, b: operators.binary(ast.Div(), a, b),
    portable.polynomial: _polynomial,
    portable.whole: _template("fptosi {} to i64", int, float),
    portable.wrap: lambda operators, word: word,
    portable.float_bits: _template("bitcast {} to i64", int, float),
    portable.bits_float: _template("bitcast {} to double", float, int),
    pointers.pointer: _pointer,
    pointers.address_of: lambda operators, target: operators.result(int, f"ptrtoint {target} to i64"),
    pointers.beyond: _beyond,
    pointers.words_in: lambda operators, struct: Known(pointers.words_in(struct.value)),
    pointers.trailing_zeros: _template("call i64 @llvm.cttz.i64({}, i1 true)", int, int),
    pointers.either: _template("select {}, {}, {}, !unpredictable !1", int, bool, int, int),
    pointers.unlikely: _template("call i1 @llvm.expect.i1({}, i1 false)", bool, bool),
}
