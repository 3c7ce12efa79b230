import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from helpers import assert_mean, bundled, cli, measures, values, warning_codes
from nextevent.experiment.inputs import examine_generator
from nextevent.randomness.congruential import Congruential, multiply_mod
from nextevent.randomness.generators import GENERATORS, make_generator
from nextevent.randomness.periods import searched


def examined(generator, seed=1, count=100):
    return examine_generator(count, [f"run.generator={generator}", f"run.seed={seed}"])


def integers(found):
    return [each["z"] for each in found["first_values"]]


def test_the_textbook_congruential_generator():
    found = json.loads(cli("rng", "lcg", "a=5", "c=3", "m=16", "--seed", 7, "--json", "-").stdout)
    assert integers(found) == [6, 1, 8, 11, 10, 5, 12, 15, 14, 9, 0, 3, 2, 13, 4, 7]
    assert (found["period"]["length"], found["period"]["reason"]) == (16, "full, by the Hull–Dobell theorem")


def test_the_textbook_middle_square():
    assert integers(examined("middle_square", 7182))[:3] == [5811, 7677, 9363]


def test_the_minimal_standard_has_park_and_millers_check_value_and_a_primitive_root():
    assert make_generator("minimal_standard", {}, 1).state_after(1, 10_000)[0] == 1043618065
    assert examined("minimal_standard")["period"]["length"] == 2**31 - 2


def test_the_published_chi_squared_of_lcgrand():
    test = examined("lcgrand", count=32768)["tests"]["chi_squared"]
    assert test["statistic"] == pytest.approx(4141.0)
    assert stats.chi2.ppf(0.9, 4095) == pytest.approx(4211.4, abs=0.05)
    assert test["p_value"] > 0.1


def test_the_mersenne_twister_is_numpys():
    assert (
        examined("mt19937", 5489, 1000)["values"].tolist() == np.random.RandomState(5489).random_sample(3000).tolist()
    )


def test_small_recurrences_by_hand():
    assert integers(examined("{type: lagged_fibonacci, lags: [1, 2], m: 10, start: [1, 1]}"))[:6] == [2, 3, 5, 8, 3, 1]
    assert examined("{type: lagged_fibonacci, lags: [1, 2], m: 10, start: [1, 1]}")["period"]["length"] == 60
    register = examined("{type: shift_register, lags: [3, 5], bits: 4, start: [1, 1, 1, 1, 1]}")
    assert (integers(register)[:3], register["period"]["length"]) == ([0b0001, 0b1011, 0b1010], 31)
    assert integers(examined("{type: mrg, a: [2, 3], m: 7, start: [1, 2]}"))[:3] == [0, 6, 5]
    assert integers(examined("combined"))[0] == (40014 - 40692) % 2147483562


@pytest.mark.parametrize(
    ("generator", "failing"), [("sfc64", set()), ("randu", {"serial_3d"}), ("middle_square", {"chi_squared", "period"})]
)
def test_the_tests_tell_good_from_bad(generator, failing):
    failed = set(examined(generator, 7183, 32768)["failed"])
    assert failed >= failing
    assert bool(failed) == bool(failing)


@given(st.integers(2, 500), st.integers(1, 10**6), st.integers(0, 10**6), st.integers(0, 10**6))
def test_a_congruential_period_is_that_found_by_search(m, a, c, seed):
    generator = Congruential("lcg", 1 + a % (m - 1), c % m, m)
    period = generator.period(seed)
    assert period.length == searched(seed % m, lambda z: (generator.a * z + generator.c) % m)[1]
    assert period.reason.startswith("full") == (period.length == m)


@given(st.integers(2, 2**62), st.integers(0, 2**62), st.integers(0, 2**62))
def test_multiplication_by_doubling(m, a, z):
    assert multiply_mod(a % m, z % m, m) == a * z % m


NEEDING_CONSTANTS = [
    "{type: lcg, a: 25214903917, c: 11, m: 2^48}",
    "{type: lcg, a: 6364136223846793005, c: 1, m: 2^64}",
    "{type: lcg, a: 2806196910506780709, c: 1, m: 2^63}",
    "{type: mrg, a: [107374182, 0, 0, 0, 104480], m: 2^31 - 1}",
]
ALL = [name for name in GENERATORS if name not in ("lcg", "mrg")] + NEEDING_CONSTANTS


@pytest.mark.parametrize("generator", ALL)
def test_any_generator_drives_a_model_alike_on_both_runtimes(generator):
    settings = (f"run.generator={generator}", "run.replications=3")
    assert values(bundled("small_bank"), *settings) == values(bundled("small_bank"), *settings, engine="python")


@pytest.mark.parametrize("generator", [name for name in ALL if name not in ("middle_square", "randu")])
def test_a_sound_generator_gives_the_right_answer(generator):
    found = measures(bundled("first_25_delays"), f"run.generator={generator}", "run.replications=300")
    assert_mean(found["Wq"], 2.12449)


@pytest.mark.parametrize("generator", ["combined", "lagged_fibonacci", "shift_register", "minimal_standard"])
def test_jumping_ahead_is_stepping(generator):
    made = make_generator(generator, {}, 5)
    stepped, jumped = made.state_after(5, 0), made.state_after(5, 300)
    assert [made.uniform(stepped) for _ in range(310)][300:] == [made.uniform(jumped) for _ in range(10)]


@pytest.mark.parametrize(
    ("generator", "code"),
    [
        ("{type: lcg, a: 5, c: 3, m: 16}", "period-used-up"),
        ("{type: lcg, a: 21, c: 1, m: 4096}", "streams-overlap"),
        ("{type: middle_square, digits: 2}", "period-used-up"),
    ],
)
def test_a_run_says_when_its_generator_is_too_short(generator, code):
    assert code in warning_codes(bundled("small_bank"), f"run.generator={generator}")
