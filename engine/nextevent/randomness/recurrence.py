"""Jumping far ahead in a linear recurrence, by powers of x modulo its characteristic polynomial."""

from dataclasses import dataclass
from functools import lru_cache
from operator import mul


@dataclass(frozen=True)
class Recurrence:
    """x[n] = (a1 x[n-1] + ... + ak x[n-k]) mod m. A state lists the last k values, oldest first."""

    coefficients: tuple[int, ...]
    modulus: int

    def after(self, state: list[int], steps: int) -> list[int]:
        order, values, weights = len(state), list(state), _power_of_x(self, steps)
        for _ in range(order - 1):
            values.append(sum(map(mul, self.coefficients, reversed(values))) % self.modulus)
        return [sum(map(mul, weights, values[start:])) % self.modulus for start in range(order)]

    def spaced(self, state: list[int], start: int, spacing: int, count: int) -> list[list[int]]:
        """The states after `start`, `start + spacing`, ... steps."""
        states = [self.after(state, start)]
        while len(states) < count:
            states.append(self.after(states[-1], spacing))
        return states

    def reduced(self, polynomial: list[int]) -> list[int]:
        """Lowest power first."""
        lags = [(lag, a) for lag, a in enumerate(self.coefficients, start=1) if a]
        while len(polynomial) > len(self.coefficients):
            top = polynomial.pop() % self.modulus
            for lag, a in lags:
                polynomial[-lag] += top * a
        return [coefficient % self.modulus for coefficient in polynomial]


@lru_cache(maxsize=1024)
def _power_of_x(recurrence: Recurrence, steps: int) -> list[int]:
    power = [1]
    for bit in bin(steps)[2:]:
        square = [0] * (2 * len(power) - 1)
        for i, a in enumerate(power):
            for j, b in enumerate(power if a else ()):
                square[i + j] += a * b
        power = recurrence.reduced([0, *square] if int(bit) else square)
    return power
