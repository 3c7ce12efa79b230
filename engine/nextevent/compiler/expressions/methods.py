"""The classical alternatives to inversion. A product of uniforms is a sum of logarithms, which cannot underflow."""

import math
from collections.abc import Callable

from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.values import ONE, ZERO, Cell, Local, Value, as_value, call
from nextevent.language import terms
from nextevent.portable import cos, exp, log, sin, sqrt


class Methods:
    def __init__(self, builder: Builder, uniform: Callable[[str], Value]) -> None:
        self.builder = builder
        self.uniform = uniform
        self.spares: dict[terms.Draw, Cell] = {}

    def draw(self, draw: terms.Draw, first: Value, second: Value = ZERO) -> Value:
        """The parameters are those of the distribution's quantile function."""

        def uniform() -> Value:
            return self.uniform(draw.stream)

        match draw.distribution:
            case "normal" | "lognormal":
                z = self.box_muller(draw) if draw.method == "box_muller" else self.total(as_value(12), uniform) - 6
                return first + second * z if draw.distribution == "normal" else call(exp, first + second * z)
            case "erlang":
                return ZERO - second * self.total(first, lambda: call(log, uniform()))
            case "poisson":
                return self.trials_to_pass(first, lambda: ZERO - call(log, uniform())) - 1
            case "binomial":
                return self.total(first, lambda: uniform() <= second)
        successes, p = (ONE, first) if draw.distribution == "geometric" else (first, second)
        return self.trials_to_pass(successes - 1, lambda: uniform() <= p)

    def box_muller(self, draw: terms.Draw) -> Value:
        """Two uniforms give two values: the one with the cosine now, and the one with the sine next time."""
        builder, z = self.builder, Local()
        if draw not in self.spares:
            self.spares[draw] = builder.counter(2)
        has_spare, spare = self.spares[draw], self.spares[draw].at(1)
        with builder.when(has_spare):
            builder.set(z, spare)
        with builder.otherwise():
            radius = builder.copy(call(sqrt, call(log, self.uniform(draw.stream)) * -2))
            angle = builder.copy(self.uniform(draw.stream) * math.tau)
            builder.set(z, radius * call(cos, angle))
            builder.set(spare, radius * call(sin, angle))
        builder.set(has_spare, ~has_spare)
        return z

    def total(self, count: Value, term: Callable[[], Value]) -> Value:
        total = self.builder.copy(0.0)
        with self.builder.counting(count, interruptible=True):
            self.builder.increase(total, term())
        return total

    def trials_to_pass(self, bound: Value, term: Callable[[], Value]) -> Value:
        total, trials = self.builder.copy(0.0), self.builder.copy(0.0)
        with self.builder.loop(total <= bound, interruptible=True):
            self.builder.increase(total, term())
            self.builder.increase(trials)
        return trials
