import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nextevent.randomness import primes
from nextevent.randomness.generators import make_generator
from nextevent.randomness.primes import is_prime, primes_of, primes_of_power_less_one


def has_no_divisor(number):
    return number > 1 and all(number % divisor for divisor in range(2, math.isqrt(number) + 1))


def test_small_primes_are_those_found_by_division():
    assert [n for n in range(12_000) if is_prime(n)] == [n for n in range(12_000) if has_no_divisor(n)]


def test_the_mersenne_primes():
    assert [k for k in range(1, 129) if is_prime(2**k - 1)] == [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127]


@pytest.mark.parametrize(
    "factors", [(3, 11, 17), (151, 751, 28351), (149491, 747451, 34233211), (1287836182261, 2575672364521)]
)
def test_strong_pseudoprimes_are_seen_through(factors):
    assert not is_prime(math.prod(factors))


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        (1, []),
        (2**64, [2]),
        (1009**2, [1009]),
        (2**31 - 2, [2, 3, 7, 11, 31, 151, 331]),
        ((2**31 - 1) ** 2, [2**31 - 1]),
        (2**64 + 1, [274177, 67280421310721]),
        (2**67 - 1, [193707721, 761838257287]),
    ],
)
def test_known_factors(number, expected):
    assert primes_of(number) == expected


@given(st.lists(st.integers(2, 10**6), min_size=1, max_size=4))
def test_the_primes_found_make_up_the_number(factors):
    number = math.prod(factors)
    found = primes_of(number)
    assert all(has_no_divisor(prime) and number % prime == 0 for prime in found)
    assert pow(math.prod(found), number.bit_length(), number) == 0


def test_a_power_less_one_is_factored_in_pieces():
    fermat_factors = [3, 5, 17, 257, 641, 65537, 274177, 6700417, 67280421310721]
    assert primes_of_power_less_one(2, 128) == fermat_factors


@pytest.mark.parametrize(
    ("name", "constants", "period"),
    [
        ("randu", {}, 2**29),
        ("lcgrand", {}, 2**31 - 2),
        ("lcg", {"a": 25214903917, "c": 11, "m": 2**48}, 2**48),
        ("lcg", {"a": 2, "c": 0, "m": 2**61 - 1}, 61),
        ("mrg", {"a": [107374182, 0, 0, 0, 104480], "m": 2**31 - 1}, (2**31 - 1) ** 5 - 1),
        ("lagged_fibonacci", {"lags": [24, 55], "m": 2**32}, 2**31 * (2**55 - 1)),
        ("shift_register", {"lags": [1, 127], "bits": 32}, 2**127 - 1),
    ],
)
def test_known_periods(name, constants, period):
    listed = {key: value if isinstance(value, list) else [value] for key, value in constants.items()}
    assert make_generator(name, listed, 1).period(1).length == period


def test_a_number_that_is_too_hard_is_given_up(monkeypatch):
    monkeypatch.setattr(primes, "STEPS_AT_128_BITS", 1000)
    assert primes_of((2**61 - 1) * (2**89 - 1)) is None
    assert primes_of_power_less_one(2, 101) is None
