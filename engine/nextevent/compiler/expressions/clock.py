"""Lowering the arithmetic of times. A model whose delays are all random gets the plain operators."""

from collections.abc import Callable

from nextevent.compiler.routines import ticks
from nextevent.compiler.routines.values import Constant, Fixed, Value, call, operation


class Clock:
    def __init__(self, ticks: tuple[Value, ...] = ()) -> None:
        self.ticks = tuple(Fixed(each.value) if isinstance(each, Constant) else each for each in ticks)

    def on_tick(self, time: Value) -> Value:
        return call(ticks.on_tick, time, *self.ticks) if self.ticks else time

    def add(self, time: Value, more: Value) -> Value:
        return call(ticks.add_times, time, more, *self.ticks) if self.ticks else time + more

    def operator(self, name: str) -> Callable[[Value, Value], Value] | None:
        """What stands for a binary operator where an operand is a time."""
        operators: dict[str, Callable[[Value, Value], Value]] = {
            "+": self.add,
            "-": lambda time, less: self.add(time, operation("negate", less)),
            "/": lambda time, length: call(ticks.times_within, time, length, *self.ticks),
            "%": lambda time, cycle: call(ticks.time_into, time, cycle, *self.ticks),
        }
        return operators.get(name)
