import pytest
from hypothesis import given
from hypothesis import strategies as st

from nextevent.report.text.figures import Shown, beside


@pytest.mark.parametrize(
    ("mean", "half", "shown"),
    [
        (21.3456, 3.14, "21.3 ± 3.1"),
        (0.902345, 0.01678, "0.902 ± 0.017"),
        (123456.7, 2345.0, "123,500 ± 2,300"),
        (5.04, 0.996, "5.0 ± 1.0"),
        (-0.0004, 0.25, "0.00 ± 0.25"),
        (1.23456e-9, 2.1e-11, "1.235e-09 ± 2.1e-11"),
    ],
)
def test_an_estimate_has_the_digits_that_its_interval_supports(mean, half, shown):
    found = Shown.of({"mean": mean, "half_width": half})
    assert f"{found.mean} ± {found.half_width}" == shown


@given(st.floats(-1e20, 1e20), st.floats(1e-12, 1e20))
def test_rounding_moves_an_estimate_by_far_less_than_its_interval(mean, half):
    assert abs(float(beside(mean, half).replace(",", "")) - mean) <= 0.051 * half + 1e-14 * abs(mean)


def test_an_expected_value_is_judged_by_the_interval():
    assert Shown.of({"mean": 10, "half_width": 1, "expect": 10.9}).agrees
    assert Shown.of({"mean": 10, "half_width": 1, "expect": 11.1}).agrees is False
    assert Shown.of({"mean": 10, "half_width": None, "expect": 11}).agrees is None
