from unittest.mock import patch

import pytest

from helpers import bundled, machine_code, outcome, study, values
from nextevent.resources import bundled_models
from nextevent.runtime.native import jit
from nextevent.runtime.native.program import Assembled
from random_models import random_model


def assert_the_same_everywhere(number, text, *settings):
    """Optimising takes most of the time, so every third model gets it."""
    expected = outcome(text, *settings, engine="python")
    for optimised in (False, True) if number % 3 == 0 else (False,):
        with machine_code(optimised=optimised):
            assert outcome(text, *settings, engine="native") == expected


@pytest.mark.parametrize("seed", range(30))
def test_a_random_model_gives_the_same_results_or_the_same_error_on_both_runtimes(seed):
    assert_the_same_everywhere(seed, random_model(seed))


def test_a_replication_that_outlasts_the_plain_code_gives_the_same_results():
    settings = ["run.until=3e6", "run.replications=1"]
    with machine_code(optimised=False):
        expected = outcome(bundled("queue"), *settings)
    with patch.object(jit, "PATIENCE", 0.01), patch.object(jit, "_remembered", jit.Tiers):
        assert outcome(bundled("queue"), *settings) == expected


def test_many_random_models_run_to_their_end():
    assert sum(isinstance(outcome(random_model(seed), engine="python"), dict) for seed in range(12)) >= 5


@pytest.mark.parametrize("name", bundled_models())
def test_a_bundled_model_gives_the_same_results_on_both_runtimes(name):
    program = study(bundled(name)).scenarios[0].program
    length = min(program.until, 20 if program.model.time_unit in ("days", "hours", "seconds") else 150)
    settings = ["run.replications=2", f"run.until={program.start + length}", "run.warmup=0"]
    assert_the_same_everywhere(list(bundled_models()).index(name), bundled(name), *settings)


def test_the_number_of_workers_changes_nothing():
    assert outcome(bundled("small_bank"), workers=1) == outcome(bundled("small_bank"), workers=5)


def test_more_replications_extend_fewer():
    few, many = (values(bundled("small_bank"), f"run.replications={n}")["mean_wait"] for n in (3, 50))
    assert few == many[:3]


def test_the_earliest_failing_replication_is_reported_for_any_number_of_workers():
    model = """
        state: {x: 0}
        events:
          start:
            do: [x = 1 / (random() > 0.001)]
        run: {replications: 50000}
    """
    assert len({outcome(model, workers=workers) for workers in (1, 2, 7)}) == 1


def test_another_length_of_run_needs_no_new_machine_code():
    one, other = (Assembled(study(bundled("queue"), f"run.until={n}").base.table) for n in (50_000, 70_000))
    assert one.text == other.text
    assert one.fixed != other.fixed
