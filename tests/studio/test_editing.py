import numpy as np
import pytest

from helpers import bundled, study
from nextevent.experiment.conclusions.description import parameter_values
from nextevent.experiment.planning.controls import controls
from nextevent.resources import bundled_models
from nextevent.studio.completion import completions
from nextevent.studio.edits.entries import takes_scenarios, with_entry, with_scenario
from nextevent.studio.edits.text import document_of


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("inputs:\n  a: 1  # Kept.\n", "inputs:\n  a: 2  # Kept.\n"),
        ("inputs:\n  a: {draw: 1, unit: h}\n", "inputs:\n  a: {draw: 2, unit: h}\n"),
        ("inputs: {b: 1}\n", "inputs: {b: 1, a: 2}\n"),
        ("inputs:\n    b: 1\n\n# Next.\nevents: {}\n", "inputs:\n    b: 1\n    a: 2\n\n# Next.\nevents: {}\n"),
        ("title: t\n\nevents: {}\n", "title: t\n\ninputs:\n  a: 2\n\nevents: {}\n"),
    ],
)
def test_an_entry_is_written_without_moving_anything_else(before, after):
    assert with_entry(before, "inputs", "a", "2") == after


@pytest.mark.parametrize("name", bundled_models())
def test_a_gallery_models_controls_start_at_its_values_and_can_be_pinned(name):
    text = bundled(name)
    before = study(text)
    values = {each["name"]: each["value"] for each in controls(before, before.base)}
    assert all(
        c["range"]["min"] <= float(c["value"]) <= c["range"]["max"] for c in controls(before, before.base) if c["range"]
    )
    if takes_scenarios(document_of(text)):
        pinned = with_scenario(text, "pinned", values)
        assert set(text.split("\n")) <= set(pinned.split("\n"))
        after = parameter_values(study(pinned).scenarios[-1].program)
        assert all(np.allclose(after[name], value) for name, value in parameter_values(before.base).items())


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ("title: t\nti|", "time_unit", "title"),
        ("run:\n  rep|", "replications", "events"),
        ("run: {until: 5, method: |}", "batch_means", "until"),
        ("events:\n  a:\n    schedule:\n      - {event: |}\n  b: {}", "b", "exponential"),
        ("state: {busy: 0}\nevents:\n  a:\n    do:\n      - bu|", "busy", "a"),
        ("blocks:\n  desk: {type: |}", "station", "servers"),
        ("blocks:\n  desk:\n    type: station\n    ser|", "servers", "type"),
    ],
)
def test_completion_offers_what_fits_the_place(typed, offered, not_offered):
    captions = [each["caption"] for each in completions(typed.replace("|", ""), typed.index("|"))]
    assert offered in captions
    assert not_offered not in captions
