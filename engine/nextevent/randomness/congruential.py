"""Linear congruential generators with the user's constants, alone or combined."""

import math
from dataclasses import dataclass
from functools import cache

from nextevent.portable import Array, wrap
from nextevent.randomness.generator import OneCycle, Period, UnusableGenerator, fraction
from nextevent.randomness.periods import least_period, multiple_of_any_period
from nextevent.randomness.primes import is_prime, primes_of

LARGEST_MODULUS = 2**62
# Any congruential sequence is on its cycle after this many steps.
SETTLED = 64
WORDS = 4
Z, A, C, M = range(WORDS)


def multiply_mod(a: int, z: int, m: int) -> int:
    """By doubling where the product would not fit in 64 bits."""
    if (a | z) >> 31 == 0:
        return a * z % m
    product = 0
    while a:
        product = (product + z * (a & 1)) % m
        z = (z + z) % m
        a >>= 1
    return product


def next_uniform(state: Array[int]) -> float:
    state[Z] = (multiply_mod(state[A], state[Z], state[M]) + state[C]) % state[M]
    return fraction(state[Z], state[M])


def next_uniform_of_64_bits(state: Array[int]) -> float:
    state[Z] = wrap(state[A] * state[Z] + state[C])
    return fraction(state[Z] >> 11, 1 << 53)


def next_uniform_of_63_bits(state: Array[int]) -> float:
    state[Z] = wrap((state[A] * state[Z] + state[C]) << 1) >> 1
    return fraction(state[Z] >> 10, 1 << 53)


_WIDE = {2**63: next_uniform_of_63_bits, 2**64: next_uniform_of_64_bits}


@dataclass(unsafe_hash=True)
class Congruential(OneCycle):
    """z ← (a z + c) mod m, from z = the seed."""

    name: str
    a: int
    c: int
    m: int
    words = WORDS

    def __post_init__(self) -> None:
        if not (2 <= self.m <= LARGEST_MODULUS or self.m in _WIDE):
            raise UnusableGenerator("m must be from 2 to 2^62, or 2^63 or 2^64")
        if not (0 < self.a < self.m and 0 <= self.c < self.m):
            raise UnusableGenerator("a must be from 1 to m - 1, and c from 0 to m - 1")
        self.uniform = _WIDE.get(self.m, next_uniform)

    def z_after(self, z: int, steps: int) -> int:
        a, m = self.a, self.m
        increments = steps if a == 1 else (pow(a, steps, m * (a - 1)) - 1) // (a - 1)
        return (pow(a, steps, m) * z + self.c * increments) % m

    def state_after(self, seed: int, steps: int) -> list[int]:
        if self.c == 0 and seed % self.m == 0:
            raise UnusableGenerator("with c = 0, a seed that is a multiple of m gives nothing but zeros")
        return [self.z_after(seed, steps), self.a, self.c, wrap(self.m)]

    def integer(self, state: list[int]) -> int:
        return state[Z]

    def period(self, seed: int) -> Period:
        return _period(self, seed)

    def reason(self, length: int) -> str:
        a, c, m = self.a, self.c, self.m
        if c == 0 and is_prime(m):
            return f"m is prime, and a is {'' if length == m - 1 else 'not '}a primitive root of it"
        if c == 0:
            return "the order of a from this seed; with c = 0 and m not prime, the period cannot be full"
        unshared = next(
            (prime for prime in primes_of(m) or [] if (a - 1) % prime), 4 if m % 4 == 0 and (a - 1) % 4 else 0
        )
        if math.gcd(c, m) > 1:
            return "not full, by the Hull–Dobell theorem: c and m have a common factor"
        if unshared:
            return f"not full, by the Hull–Dobell theorem: {unshared} divides m but not a - 1"
        return "full, by the Hull–Dobell theorem"


@cache
def _period(generator: Congruential, seed: int) -> Period:
    z = generator.z_after(seed, SETTLED)
    length = least_period(*multiple_of_any_period(generator.m), lambda steps: generator.z_after(z, steps) == z)
    return Period(length, generator.reason(length))


PARTS, COMBINED, FIRST_PART = range(3)


def next_combined(state: Array[int]) -> float:
    cycle = state[FIRST_PART + M] - 1
    total = 0
    for part in range(state[PARTS]):
        at = FIRST_PART + part * WORDS
        state[at + Z] = multiply_mod(state[at + A], state[at + Z], state[at + M])
        total = (total + (cycle - state[at + Z] % cycle if part & 1 else state[at + Z])) % cycle
    state[COMBINED] = total if total else cycle
    return fraction(state[COMBINED], cycle + 1)


class Combined(OneCycle):
    """(z1 - z2 + z3 - ...) mod (m1 - 1) of multiplicative generators (L'Ecuyer, 1988). Each starts from the seed."""

    name = "combined"
    uniform = staticmethod(next_combined)

    def __init__(self, a: list[int], m: list[int]) -> None:
        if not (2 <= len(a) == len(m) <= 8 and max(m) <= LARGEST_MODULUS):
            raise UnusableGenerator("a and m must be lists of the same length, from 2 to 8, with m at most 2^62")
        self.parts = [Congruential("", multiplier, 0, modulus) for multiplier, modulus in zip(a, m, strict=True)]
        self.words = FIRST_PART + WORDS * len(a)

    def state_after(self, seed: int, steps: int) -> list[int]:
        return [len(self.parts), 0, *(word for part in self.parts for word in part.state_after(seed, steps))]

    def integer(self, state: list[int]) -> int:
        return state[COMBINED]

    def period(self, seed: int) -> Period:
        return Period(
            math.lcm(*(part.cycle(seed) for part in self.parts)), "the least common multiple of the parts' periods"
        )
