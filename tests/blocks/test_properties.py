import pytest

from helpers import bundled, cli, study, values
from nextevent.language.yaml_writer import write_yaml
from nextevent.resources import bundled_models
from random_blocks import random_network


@pytest.mark.parametrize("seed", range(25))
def test_every_entity_is_accounted_for_and_nothing_overfills_or_stays_held(seed):
    text, stations = random_network(seed)
    found = values(text, engine="python")
    assert found["total_inside"] == found["counted"]
    for name, block in stations.items():
        assert max(found[f"{name}_most"]) <= (block["servers"] if isinstance(block["servers"], int) else 2)
        assert max(found[f"{name}_longest"]) <= block.get("room", 1000)
        assert all(0 <= share <= 1 + 1e-12 for share in found[f"{name}_utilisation"])
    drained = values(text, "run.until=1500", "run.replications=2", engine="python")
    if not any(block.get("shift_end") == "restart" for block in stations.values()):
        assert drained["held"] == drained["total_inside"] == [0, 0]


@pytest.mark.parametrize("seed", range(25, 29))
def test_nothing_carries_over_between_replications(seed):
    """One worker runs them in a row on the same memory, and six start afresh."""
    text, _ = random_network(seed)
    assert values(text, workers=1) == values(text, workers=6) == values(text, engine="python")


@pytest.mark.parametrize("name", [name for name in bundled_models() if "\nblocks:" in bundled(name)])
def test_the_expanded_model_gives_the_same_bits(name):
    program = study(bundled(name)).scenarios[0].program
    settings = ["run.replications=2", "run.warmup=0", f"run.until={program.start + min(program.until / 100, 200)}"]
    plain = cli("expand", name).output
    assert "\nblocks:" not in plain and study(plain).warnings == ()
    assert values(plain, *settings, engine="python") == values(bundled(name), *settings, engine="python")


@pytest.mark.parametrize("seed", range(8))
def test_any_expansion_is_a_valid_model(seed):
    plain = write_yaml(study(random_network(seed)[0]).expansion.document)
    assert write_yaml(study(plain).expansion.document) == plain


def test_the_clinic_takes_at_most_35_lines():
    assert len(bundled("clinic").splitlines()) <= 35
