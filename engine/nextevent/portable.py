"""The primitives of portable code: Python that both runtimes run, to the same bits.

The Python runtime calls a portable function as it stands, and the native runtime translates its source (see
`runtime/native/translate.py`). So such a function keeps to a subset:

- annotated arguments of `float`, `int`, `bool` or `Array`; `if`, `while`, `for ... in range`; calls to other portable
  functions; module constants;
- nothing that raises: use the functions below in place of `math`, and `divide` where a divisor can be 0;
- integers of 64 bits: `wrap` whatever may overflow, and give `>>`, `//` and `%` no negative number.
"""

import math
import struct
from collections.abc import Callable
from typing import Annotated, Protocol, TypeVar

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., object])
# An argument that is known during translation. Each value gets its own copy of the function.
Compiled = Annotated[T, "compiled"]

INFINITY = math.inf
NAN = math.nan

_DOUBLE = struct.Struct("<d")
_WORD = struct.Struct("<Q")


class Array(Protocol[T]):
    """A list in the Python runtime, a pointer in the native one."""

    def __getitem__(self, index: int, /) -> T: ...

    def __setitem__(self, index: int, value: T, /) -> None: ...


def seldom(function: F) -> F:
    """Marks a function that is kept out of line, so that the hot path stays small and compiles quickly."""
    vars(function)["attributes"] = "noinline cold"
    return function


def outlined(function: F) -> F:
    """Marks a function that is too long to gain from a copy at each call."""
    vars(function)["attributes"] = "noinline"
    return function


def log(x: float) -> float:
    return math.log(x) if x > 0 else -INFINITY if x == 0 else NAN


def log10(x: float) -> float:
    return math.log10(x) if x > 0 else -INFINITY if x == 0 else NAN


def log1p(x: float) -> float:
    return math.log1p(x) if x > -1 else -INFINITY if x == -1 else NAN


def exp(x: float) -> float:
    return _or_infinity(math.exp, x)


def expm1(x: float) -> float:
    return _or_infinity(math.expm1, x)


def _or_infinity(function: Callable[[float], float], x: float) -> float:
    try:
        return function(x)
    except OverflowError:
        return INFINITY


def erfc(x: float) -> float:
    return math.erfc(x)


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0 and not exponent.is_integer():
            return NAN
        return math.copysign(INFINITY, base) if exponent % 2 == 1 else INFINITY


def sqrt(x: float) -> float:
    return math.sqrt(x) if x >= 0 else NAN


def sin(x: float) -> float:
    return math.sin(x) if math.isfinite(x) else NAN


def cos(x: float) -> float:
    return math.cos(x) if math.isfinite(x) else NAN


def floor(x: float) -> float:
    return math.copysign(math.floor(x), x) if math.isfinite(x) else x


def ceil(x: float) -> float:
    return math.copysign(math.ceil(x), x) if math.isfinite(x) else x


def whole(x: float) -> int:
    """As `int`, and quicker, for a number that surely fits in 63 bits."""
    return int(x)


def fabs(x: float) -> float:
    return math.fabs(x)


def fmod(x: float, y: float) -> float:
    return math.fmod(x, y) if y != 0 and math.isfinite(x) else NAN


def divide(x: float, y: float) -> float:
    return x / y if y != 0 else x * math.copysign(INFINITY, y)


def polynomial(x: float, coefficients: tuple[float, ...]) -> float:
    """Horner's rule, highest power first. The coefficients must be a module constant."""
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = total * x + coefficient
    return total


def wrap(word: int) -> int:
    return word & 0xFFFF_FFFF_FFFF_FFFF


def float_bits(x: float) -> int:
    bits: int = _WORD.unpack(_DOUBLE.pack(x))[0]
    return bits


def bits_float(bits: int) -> float:
    x: float = _DOUBLE.unpack(_WORD.pack(bits))[0]
    return x
