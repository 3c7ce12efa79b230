import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import both_engines, once
from nextevent.compiler.expressions.arithmetic import modulo, rounded

WORKED = {
    "1 + 2 * 3": 7,
    "10 - 4 - 3": 3,
    "12 / 3 / 2": 2,
    "-2 ^ 2": -4,
    "2 ** -1": 0.5,
    "2 * 3 ^ 2": 18,
    "-7 % 3": 2,
    "1 + 1 == 2": 1,
    "not 1 == 2": 1,
    "1 or 1 and 0": 1,
    "2 and 3": 1,
    "5 if 0 else 6 if 1 else 7": 6,
    "1 if 0 or 1 else 2": 1,
    "0 and 1 / 0": 0,
    "1 or 1 / 0": 1,
    "3 if 1 else 1 / 0": 3,
    "true + true - false": 2,
    "min(3, 1, 2) + max(1, 5)": 6,
    "round(2.5) - round(-0.5) + round(1.005, 2)": 5.01,
    "floor(-1.5) * ceil(1.2) + abs(-3)": -1,
    "ln(exp(2)) + log10(1000) + sqrt(16) + sin(0) + cos(0)": 10,
    "never > 1e308": 1,
    "size([4, 5]) + sum([4, 5]) + [[1, 2], [3, 4]][2][1]": 14,
    "6 × 2 ÷ 3 − 1 ≥ 3": 1,
}


def as_measures(expressions, head=""):
    lines = "".join(f'  m{number}: "{text}"\n' for number, text in enumerate(expressions))
    return f"{head}events:\n  start:\nmeasures:\n{lines}"


def test_expressions_known_before_the_run():
    assert list(once(as_measures(WORKED)).values()) == pytest.approx(list(WORKED.values()))


@both_engines
def test_the_same_expressions_worked_out_during_the_run(engine):
    hidden = [text.replace("1 ", "one ").replace("(2", "(one * 2").replace("0 ", "0 * one ") for text in WORKED]
    found = once(as_measures(hidden, "state: {one: 1}\n"), engine=engine)
    assert list(found.values()) == pytest.approx(list(WORKED.values()))


def test_names_that_yaml_or_python_would_take_for_their_own_are_good():
    names = ["lambda", "class", "in", "on", "no", "y", "null_", "mean", "size", "rate", "año", "λ", "s", "S", "数"]
    head = "parameters:\n" + "".join(f"  {name}: {number}\n" for number, name in enumerate(names))
    assert list(once(as_measures(names, head)).values()) == list(range(len(names)))


def test_numbers_are_read_as_people_mean_them():
    model = as_measures("abcd", "parameters: {a: 1e3, b: 010, c: .5, d: '7'}\n")
    assert list(once(model).values()) == [1000, 10, 0.5, 7]


def test_parameters_may_be_declared_in_any_order_and_follow_a_setting():
    assert once(as_measures("a", "parameters: {a: b * 2, b: {value: 3, min: 0}}\n"), "b=5") == {"m0": 10}


def test_attributes_are_worked_out_in_order_and_entities_are_copied():
    model = """
        entities:
          job: {size: 2, cost: size * 10}
        state: {a: 0, b: 0}
        queues: {line: {of: job}}
        events:
          start:
            do:
              - let j = new(job, size=3)
              - add(line, j)
              - j.cost += 1
              - a = j.cost + contains(line, j)
              - b = take(line).cost
        measures: {changed: a, queued: b}
    """
    assert once(model) == {"changed": 32, "queued": 30}


def test_the_longest_expression_allowed_runs():
    assert once(as_measures([" + ".join(["one"] * 1000)], "state: {one: 1}\n")) == {"m0": 1000}


@given(st.floats(-1e9, 1e9), st.floats(0.001, 1e3) | st.floats(-1e3, -0.001))
def test_the_remainder_has_the_sign_of_the_divisor(x, y):
    assert modulo(x, y) == x % y


@given(st.floats(-1e15, 1e15))
def test_rounding_is_to_a_nearest_whole_number_and_symmetric(x):
    assert abs(rounded(x) - x) <= 0.5
    assert rounded(x) == -rounded(-x) == math.floor(rounded(x))
