"""Finding the period of a sequence: by number theory where it can jump ahead, and otherwise by search."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from nextevent.randomness.primes import primes_of

State = TypeVar("State", bound=Hashable)

LONGEST_SEARCH = 300_000


def least_period(multiple: int, primes: Iterable[int], returns_after: Callable[[int], bool]) -> int:
    """From a multiple of the period, and the primes that divide it."""
    for prime in primes:
        while multiple % prime == 0 and returns_after(multiple // prime):
            multiple //= prime
    return multiple


def multiple_of_any_period(modulus: int) -> tuple[int, list[int]]:
    """Of a congruential sequence, with its primes: m times Euler's totient of m."""
    primes = primes_of(modulus) or []
    totient = modulus // math.prod(primes) * math.prod(prime - 1 for prime in primes)
    return modulus * totient, sorted({*primes, *(primes_of(totient) or [])})


def searched(start: State, step: Callable[[State], State]) -> tuple[int, int] | None:
    """How many steps lead into the cycle, and its length."""
    seen: dict[State, int] = {}
    state = start
    while state not in seen:
        if len(seen) > LONGEST_SEARCH:
            return None
        seen[state] = len(seen)
        state = step(state)
    return seen[state], len(seen) - seen[state]
