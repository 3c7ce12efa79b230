"""Jumping far ahead in a linear recurrence, by powers of its matrix."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Recurrence:
    """x[n] = (a1 x[n-1] + ... + ak x[n-k]) mod m. A state lists the last k values, oldest first."""

    coefficients: tuple[int, ...]
    modulus: int

    def spaced(self, state: list[int], start: int, spacing: int, count: int) -> list[list[int]]:
        """The states after `start`, `start + spacing`, ... steps."""
        vector = _jump(self, start) @ np.array(state, dtype=object) % self.modulus
        states = []
        for _ in range(count):
            states.append(vector.tolist())
            vector = _jump(self, spacing) @ vector % self.modulus
        return states


@lru_cache(maxsize=256)
def _jump(recurrence: Recurrence, steps: int) -> NDArray[np.object_]:
    order = len(recurrence.coefficients)
    square = np.eye(order, k=1, dtype=object)
    square[-1] = recurrence.coefficients[::-1]
    product = np.eye(order, dtype=object)
    while steps:
        if steps & 1:
            product = product @ square % recurrence.modulus
        square = square @ square % recurrence.modulus
        steps >>= 1
    return product
