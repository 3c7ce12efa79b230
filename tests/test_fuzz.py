"""A little of the fuzzing, and what more of it has found."""

import json
from pathlib import Path

import pytest

from fuzzing.models import MONTE_CARLO
from fuzzing.targets import case
from helpers import cli
from nextevent import NexteventError
from nextevent.studio.completion import completions

LONG = 1_000_000


@pytest.mark.parametrize("seed", range(40))
def test_a_spoiled_input_runs_or_is_refused(seed):
    target, rng = case(seed)
    try:
        target(rng)
    except NexteventError as error:
        assert "error[" in str(error)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("extreme", ["1e308", "-1e308", "1e-320"])
def test_an_extreme_cell_is_read_without_a_word_from_numpy(extreme):
    Path("times.csv").write_text(f"time\n3\n{extreme}\n" + "1.5\n2.5\n4\n7\n" * 5)
    Path("model.yaml").write_text("data: {d: {file: times.csv}}\n" + MONTE_CARLO.format("empirical(d)"))
    assert cli("run", "model.yaml").exit_code == 0
    assert cli("fit", "times.csv").exit_code in (0, 2)


# Each of these takes hours with a pattern that tries again from every letter.
def test_a_long_run_of_digits_in_a_cell_is_passed_over():
    Path("times.csv").write_text("time\n3\n" + "1" * 100_000 + "x!\n" + "1.5\n2.5\n4\n7\n" * 5)
    found = json.loads(cli("fit", "times.csv", "--json", "-").stdout)
    assert (found["n"], len(found["warnings"])) == (21, 1)


@pytest.mark.parametrize(
    "text", ['title: "a" ' + '"' * LONG + " x", "calendars: {c: {'8" + " " * 900 + "x': 1}}"], ids=["quotes", "spaces"]
)
def test_a_long_run_of_one_sign_in_a_model_is_refused(text):
    Path("model.yaml").write_text(text)
    assert cli("check", "model.yaml").exit_code == 2


def test_completion_passes_over_a_long_word():
    text = f"title: {'a' * LONG}\nrun:\n  "
    assert "replications" in [each["caption"] for each in completions(text, len(text))]
