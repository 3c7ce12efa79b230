"""The language's operators and mathematical functions, each with the check that keeps NaN out of a run."""

from collections.abc import Callable
from functools import partial, reduce

from nextevent import portable
from nextevent.compiler.checking.times import COMPARISONS
from nextevent.compiler.expressions.clock import Clock
from nextevent.compiler.routines.builder import CLOCK, Builder
from nextevent.compiler.routines.lists import is_settled
from nextevent.compiler.routines.ticks import modulo
from nextevent.compiler.routines.values import Value, call, is_finite, is_whole, known, operation
from nextevent.language.source import Span
from nextevent.portable import fabs, floor, power


def rounded(x: float) -> float:
    """Halves go away from zero, as a spreadsheet's ROUND."""
    whole = floor(fabs(x))
    if fabs(x) - whole >= 0.5:
        whole += 1
    return 0.0 - whole if x < 0 else whole


def rounded_to(x: float, digits: float) -> float:
    scale = power(10.0, min(fabs(digits), 300.0))
    if digits < 0:
        return rounded(x / scale) * scale
    # The nudge lets 1.005, which is stored as 1.00499999999999989, round as it was written.
    return rounded(x * scale * 1.0000000000000002) / scale if fabs(x * scale) < 1e15 else x


def next_multiple(time: float, step: float) -> float:
    """A time that only rounding has carried past a multiple, as in 0.1 + 0.2, stays at that multiple."""
    return portable.ceil(time / step * (1 - 1e-14)) * step


def next_at(time_of_day: float, since: float, day: float) -> float:
    """The first time after `since` at which the clock shows this."""
    days = max(0.0, floor((since - time_of_day) / day + 1e-12) + 1)
    return time_of_day + days * day


_ALWAYS_DEFINED: dict[str, Callable[[float], float]] = {"abs": fabs, "floor": floor, "ceil": portable.ceil}
_PARTLY_DEFINED: dict[str, Callable[[float], float]] = {
    "sqrt": portable.sqrt,
    "exp": portable.exp,
    "ln": portable.log,
    "log10": portable.log10,
    "sin": portable.sin,
    "cos": portable.cos,
}


def apply(builder: Builder, operator: str, operands: list[Value], span: Span, clock: Clock | None = None) -> Value:
    """`clock` is given if an operand is a time."""
    if clock and operator in COMPARISONS:
        operands = [clock.on_tick(operand) for operand in operands]
    if clock and (of_times := clock.operator(operator)):
        return _binary(builder, operator, builder.hold(operands[0]), builder.hold(operands[1]), span, of_times)
    if operator == "next_at":
        return call(next_at, *operands)
    if operator in (">", ">="):
        return operation(operator.replace(">", "<"), *reversed(operands))
    if operator in ("<", "<=", "==", "!=", "not", "negate"):
        return operation(operator, *operands)
    if operator in ("min", "max"):
        return reduce(lambda best, other: builder.hold(operation(operator, best, other)), operands)
    if operator in _ALWAYS_DEFINED:
        return call(_ALWAYS_DEFINED[operator], *operands)
    if operator in ("+", "-", "*") and _cannot_make_nan(operator, *operands):
        return operation(operator, *operands)
    held = [builder.hold(operand) for operand in operands]
    if operator in _PARTLY_DEFINED:
        result = builder.hold(call(_PARTLY_DEFINED[operator], held[0]))
        builder.require_or_missing(is_finite(result), "undefined-function", span, function=operator, argument=held[0])
        return result
    if operator == "round":
        if len(held) == 2:
            builder.require(is_whole(held[1]), "not-whole", span, what="the number of digits", value=held[1])
        return call(rounded if len(held) == 1 else rounded_to, *held)
    return _binary(builder, operator, held[0], held[1], span)


def _binary(
    builder: Builder,
    operator: str,
    left: Value,
    right: Value,
    span: Span,
    instead: Callable[[Value, Value], Value] | None = None,
) -> Value:
    if operator in ("/", "%"):
        builder.require_or_missing(right.differs(0), "division-by-zero", span)
        if known(right.equals(0)):
            return builder.copy(left)  # Reported once; nothing more is concluded from it.
    if operator == "/" and not instead and _cannot_make_nan("*", right):
        return left / right
    function = {"%": modulo, "^": power}.get(operator)
    usual = partial(call, function) if function else partial(operation, operator)
    result = builder.hold((instead or usual)(left, right))
    defined = is_finite(result) if function else result.equals(result)
    builder.require_or_missing(defined, "not-a-number", span, left=left, operator=operator, right=right)
    return result


def _cannot_make_nan(operator: str, *operands: Value) -> bool:
    """NaN comes only of ∞ - ∞ and 0 × ∞. Bound operands alone are checked before the run, and need no guard."""
    if len(operands) > 1:
        return not all(map(is_settled, operands)) and any(_cannot_make_nan(operator, each) for each in operands)
    (operand,) = operands
    if not is_settled(operand):
        return operand is CLOCK and operator != "*"
    return bool(known(is_finite(operand) & operand.differs(0) if operator == "*" else is_finite(operand)))
