from pathlib import Path

import pytest

from helpers import bundled, cli, outcome, study, values
from nextevent import RunError
from nextevent.language.yaml.writer import write_yaml
from nextevent.resources import bundled_models
from random_blocks import random_network


def unless_deadlocked(text, *settings):
    try:
        return values(text, *settings, engine="python")
    except RunError as error:
        assert error.problems[0].message.startswith("deadlock")
        return None


@pytest.mark.parametrize("seed", range(20))
def test_every_entity_is_accounted_for_and_nothing_overfills_or_stays_held(seed):
    network = random_network(seed)
    if found := unless_deadlocked(network.text, "run.replications=2"):
        assert found["total_inside"] == found["counted"]
        for name, most in network.most.items():
            assert max(value or 0 for value in found[name]) <= most, name
    if network.drains and (drained := unless_deadlocked(network.text, "run.until=900", "run.replications=1")):
        assert drained["held"] == drained["total_inside"] == drained["wholes"] == [0]


@pytest.mark.parametrize("seed", range(30, 34))
def test_both_runtimes_agree_and_nothing_carries_over_between_replications(seed):
    """One worker runs them in a row on the same memory, and four start afresh."""
    text = random_network(seed).text
    assert outcome(text, workers=1) == outcome(text, workers=4) == outcome(text, engine="python")


@pytest.mark.parametrize("name", [name for name in bundled_models() if "\nblocks:" in bundled(name)])
def test_the_expanded_model_gives_the_same_bits(name):
    program = study(bundled(name)).scenarios[0].program
    settings = ["run.replications=2", "run.warmup=0", f"run.until={program.start + min(program.until / 100, 100)}"]
    Path("model.yaml").write_text(bundled(name), encoding="utf-8")
    plain = cli("expand", "model.yaml").output
    assert "\nblocks:" not in plain and study(plain).warnings == ()
    assert values(plain, *settings, engine="python") == values(bundled(name), *settings, engine="python")


@pytest.mark.parametrize("seed", range(4))
def test_any_expansion_is_a_valid_model(seed):
    plain = write_yaml(study(random_network(seed).text).expansion.document)
    assert write_yaml(study(plain).expansion.document) == plain


def test_the_clinic_takes_at_most_35_lines():
    assert len(bundled("clinic").splitlines()) <= 35
