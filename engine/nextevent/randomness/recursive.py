"""Generators that look back several values: multiple recursive, lagged Fibonacci and shift register."""

from functools import cache
from operator import mul

from nextevent.portable import Array
from nextevent.randomness.congruential import LARGEST_MODULUS, multiply_mod
from nextevent.randomness.generator import OneCycle, Period, Stream, UnusableGenerator, fraction
from nextevent.randomness.periods import least_period, searched
from nextevent.randomness.primes import primes_of, primes_of_power_less_one
from nextevent.randomness.recurrence import Recurrence

LONGEST_LAG = 128
# A state: this header; a lag and a coefficient for each term; and the last values, as a ring.
MODULUS, ORDER, TERMS, DIGITS, OLDEST, LATEST, FIRST_TERM = range(7)


def next_uniform(state: Array[int]) -> float:
    m = state[MODULUS]
    order = state[ORDER]
    ring = FIRST_TERM + 2 * state[TERMS]
    number = 0
    bound = 1
    for _ in range(state[DIGITS]):
        x = 0
        for term in range(state[TERMS]):
            earlier = state[ring + (state[OLDEST] + order - state[FIRST_TERM + 2 * term]) % order]
            x = (x + multiply_mod(state[FIRST_TERM + 2 * term + 1], earlier, m)) % m
        state[ring + state[OLDEST]] = x
        state[OLDEST] = (state[OLDEST] + 1) % order
        number = number * m + x
        bound *= m
    state[LATEST] = number
    return fraction(number, bound)


class Recursive(OneCycle):
    """Each uniform takes `digits` values of the recurrence, as its digits in base m. `start` lists the first values."""

    uniform = staticmethod(next_uniform)

    def __init__(self, name: str, a: list[int], m: int, start: list[int], digits: int = 1) -> None:
        if not (2 <= m <= LARGEST_MODULUS and 1 <= len(a) <= LONGEST_LAG and a[-1] % m):
            raise UnusableGenerator(f"m must be from 2 to 2^62, with up to {LONGEST_LAG} coefficients, the last not 0")
        if start and not (len(start) == len(a) and any(value % m for value in start)):
            raise UnusableGenerator(f"start must list {len(a)} values, not all 0")
        self.name, self.digits, self.start = name, digits, [value % m for value in start]
        self.recurrence = Recurrence(tuple(coefficient % m for coefficient in a), m)
        self.terms = [word for lag, each in enumerate(self.recurrence.coefficients, 1) if each for word in (lag, each)]
        self.words = FIRST_TERM + len(self.terms) + len(a)

    def first_values(self, seed: int) -> list[int]:
        order, m = len(self.recurrence.coefficients), self.recurrence.modulus
        # The 1 keeps the values from being all 0, or all even.
        return self.start or [1, *(Stream(seed, str(index)).digest() % m for index in range(1, order))]

    def state_after(self, seed: int, steps: int) -> list[int]:
        return self.state_of(self.recurrence.after(self.first_values(seed), steps * self.digits))

    def state_of(self, values: list[int]) -> list[int]:
        return [self.recurrence.modulus, len(values), len(self.terms) // 2, self.digits, 0, 0, *self.terms, *values]

    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        """Speed: every replication is the same jump after the one before."""
        start, following = (self.position(stream, replications.start + k) * self.digits for k in (0, 1))
        spaced = self.recurrence.spaced(self.first_values(stream.seed), start, following - start, len(replications))
        return [self.state_of(values) for values in spaced]

    def position(self, stream: Stream, replication: int) -> int:
        # Where the first values are given, or there is only one, the seed chooses a place on the cycle.
        shift = stream.seed - 1 if self.start or len(self.recurrence.coefficients) == 1 else 0
        return super().position(stream, replication) + shift * Stream(0, "").digest() % self.cycle(stream.seed)

    def integer(self, state: list[int]) -> int:
        return state[LATEST]

    def period(self, seed: int) -> Period:
        return _period(self.recurrence, tuple(self.first_values(seed)), self.digits)


@cache
def _period(recurrence: Recurrence, start: tuple[int, ...], digits: int) -> Period:
    m, order = recurrence.modulus, len(start)

    def returns_after(steps: int) -> bool:
        return recurrence.after(list(start), steps * digits) == list(start)

    # For m a power of a prime p, and a polynomial that is irreducible modulo p.
    if len(bases := primes_of(m) or []) == 1 and returns_after(longest := (bases[0] ** order - 1) * (m // bases[0])):
        if (primes := primes_of_power_less_one(bases[0], order)) is None:
            return Period(None, f"it divides a number of {len(str(longest))} digits, which is too hard to factor")
        length = least_period(longest, [*bases, *primes], returns_after)
        return Period(length, "the longest possible" if length == longest else f"the longest possible is {longest:,}")

    def step(values: tuple[int, ...]) -> tuple[int, ...]:
        for _ in range(digits):
            values = (*values[1:], sum(map(mul, recurrence.coefficients, reversed(values))) % m)
        return values

    found = searched(start, step) if m**order < 2**40 else None
    return Period(found[1], "by search") if found else Period(None, "too long to search, and not the longest possible")


def _trinomial(lags: list[int]) -> list[int]:
    if not (len(lags) == 2 and 0 < lags[0] < lags[1] <= LONGEST_LAG):
        raise UnusableGenerator(f"lags must be two rising numbers up to {LONGEST_LAG}")
    return [int(lag in lags) for lag in range(1, lags[1] + 1)]


def lagged_fibonacci(lags: list[int], m: int, start: list[int]) -> Recursive:
    return Recursive("lagged_fibonacci", _trinomial(lags), m, start)


def shift_register(lags: list[int], bits: int, start: list[int]) -> Recursive:
    """Tausworthe (1965): each bit is the exclusive or of two earlier ones."""
    if not 1 <= bits <= 52:
        raise UnusableGenerator("bits must be from 1 to 52")
    return Recursive("shift_register", _trinomial(lags), 2, start, bits)
