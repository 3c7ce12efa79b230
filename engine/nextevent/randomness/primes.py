"""Telling primes, and finding those that divide a number."""

import math
from itertools import count

SMALL_PRIMES = [n for n in range(2, 1000) if all(n % divisor for divisor in range(2, math.isqrt(n) + 1))]
# No composite number below 3 × 10²⁴ deceives the first 13. The rest are for larger numbers.
WITNESSES = SMALL_PRIMES[:25]
# A composite number up to this is always split, in seconds at worst. A larger one gets a limited search.
LARGEST_FACTORED = 2**90
STEPS_AT_128_BITS = 2**20
STEPS_TO_A_GCD = 128


def is_prime(number: int) -> bool:
    """The test of Miller and Rabin."""
    if number <= WITNESSES[-1]:
        return number in WITNESSES
    odd, halvings = number - 1, 0
    while odd % 2 == 0:
        odd, halvings = odd // 2, halvings + 1

    def passes(witness: int) -> bool:
        power = pow(witness, odd, number)
        if power == 1:
            return True
        for _ in range(halvings):
            if power == number - 1:
                return True
            power = power * power % number
        return False

    return all(map(passes, WITNESSES))


def primes_of(number: int) -> list[int] | None:
    """In order, and each once. None if the number is too hard to factor."""
    primes = {prime for prime in SMALL_PRIMES if number % prime == 0}
    while (number := _without(number, primes)) > 1:
        part = number
        while not is_prime(part):
            if (divisor := _divisor(part)) is None:
                return None
            part = min(divisor, part // divisor)
        primes.add(part)
    return sorted(primes)


def primes_of_power_less_one(base: int, exponent: int) -> list[int] | None:
    """Of base^exponent - 1. It comes in pieces, since base^d - 1 divides it if d divides the exponent."""
    primes: set[int] = set()
    for d in range(1, exponent + 1):
        if exponent % d == 0:
            if (more := primes_of(_without(base**d - 1, primes))) is None:
                return None
            primes.update(more)
    return sorted(primes)


def _without(number: int, primes: set[int]) -> int:
    for prime in primes:
        while number % prime == 0:
            number //= prime
    return number


def _divisor(composite: int) -> int | None:
    """Pollard's rho. A walk that meets all the primes at once tells nothing, and another is tried."""
    most_steps = math.inf if composite <= LARGEST_FACTORED else STEPS_AT_128_BITS * (128 / composite.bit_length()) ** 2
    walks = (_walk(composite, increment, most_steps) for increment in count(1))
    return next(found for found in walks if found != composite)


def _walk(composite: int, increment: int, most_steps: float) -> int | None:
    """x² + increment comes round modulo a prime long before it does so modulo the whole number."""
    here, lap = 2, 1
    while lap <= most_steps:
        mark, product = here, 1
        for step in range(1, lap + 1):
            here = (here * here + increment) % composite
            product = product * (here - mark) % composite
            is_due = step % STEPS_TO_A_GCD == 0 or lap < STEPS_TO_A_GCD
            if is_due and (shared := math.gcd(product, composite)) > 1:
                return shared
        lap *= 2
    return None
