"""Edits on the canvas change what they should, and nothing else."""

import random
from difflib import SequenceMatcher

import pytest

from helpers import bundled, means, results, study
from nextevent import ModelError
from nextevent.blocks.library import offered_types
from nextevent.blocks.outline import outline_of
from nextevent.language.yaml.text import clean_source
from nextevent.resources import bundled_models
from nextevent.studio.edits.drawing import Drawing
from nextevent.studio.edits.text import document_of, node_at, with_value
from nextevent.studio.edits.writing import value_of
from nextevent.studio.forms import block_form, study_form

VALUES = ["3", "a, b: #c", "08:00", "x[1] > 2", ["1", "2"], {"a": "uniform(1, 2)", "b": {"c": "d"}}, "'", None]


def drawing(text):
    return Drawing(text, lambda own: clean_source("model.yaml", own))


def arrows(text):
    return {(each["source"], each["target"]) for each in outline_of(document_of(text))["links"]}


def paths_in(value, path=()):
    inner = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [*([path] if path else []), *(found for key, each in inner for found in paths_in(each, (*path, key)))]


@pytest.mark.parametrize("name", [name for name in bundled_models() if ": &" not in bundled(name)])
def test_a_random_edit_means_what_was_asked_and_leaves_the_other_lines(name):
    text, chance = bundled(name, optimised=True), random.Random(name)
    document = document_of(text)
    for path in chance.sample(paths_in(value_of(document)), 8):
        node, value = node_at(document, path), chance.choice(VALUES)
        is_added = isinstance(value_of(node), dict) and value is not None and chance.random() < 0.5
        path = (*path, "fresh") if is_added else path
        changed = with_value(text, path, value)
        if value is not None:
            assert value_of(node_at(document_of(changed), path)) == value
        first, last = (text.count("\n", 0, place) for place in (node.span.start, node.span.end))
        for kind, start, end, _, _ in SequenceMatcher(
            None, text.split("\n"), changed.split("\n"), autojunk=False
        ).get_opcodes():
            assert kind in ("equal", "insert") or first - 2 <= start <= end <= last + 2, (path, value)
        if is_added and value_of(node):
            assert with_value(changed, path, None) == text


@pytest.mark.parametrize("name", [name for name in bundled_models() if name not in ("by_hand", "same_instant")])
def test_a_rename_follows_every_mention_and_renaming_back_gives_the_same_bytes(name):
    text = bundled(name, optimised=True)
    document, edited = document_of(text), drawing(text)
    names = [
        key.text for section in ("blocks", "parameters", "state", "events") for key, _ in document[section].pairs()
    ]
    names = sorted(set(names) - {"start", "exit"})
    chosen = random.Random(name).sample(names, min(3, len(names)))
    for number, old in enumerate(chosen):
        edited.rename(old, f"zz{number}")
    assert len(study(edited.text).base.table.events) == len(study(text).base.table.events)
    for number, old in enumerate(chosen):
        edited.rename(f"zz{number}", old)
    assert edited.text == text
    assert (
        all(block_form(document, each) for each in document_of(text)["blocks"].entries)
        if document["blocks"]
        else study_form(document)
    )


@pytest.mark.parametrize("kind", offered_types())
@pytest.mark.parametrize("start", ["blank", "clinic"])
def test_a_new_block_leaves_a_model_that_runs(kind, start):
    edited = drawing(bundled("clinic") if start == "clinic" else "")
    edited.add(kind, "doctor" if start == "clinic" else "")
    assert edited.selected in document_of(edited.text)["blocks"]
    assert results(edited.text, "run.replications=1", engine="python")["scenarios"][0]["events"] > 10


def test_inserting_branching_attaching_and_deleting():
    edited = drawing(bundled("clinic"))
    edited.add("delay", "triage", "doctor")
    assert "to: {delay: 0.9, home: 0.1}            # One in ten" in edited.text
    edited.add("pool", "doctor")
    edited.connect("doctor", "triage")
    assert {("staff", "doctor"), ("doctor", "triage"), ("doctor", "home"), ("delay", "doctor")} <= arrows(edited.text)
    assert means(edited.text, "run.replications=2")["staff_utilisation"] > 0
    edited.disconnect("doctor", "triage")
    edited.delete("staff")
    edited.delete("delay")
    assert edited.text == bundled("clinic")


def test_a_deleted_block_hands_on_its_branches_or_its_main_one():
    edited = drawing(bundled("clinic"))
    edited.delete("triage")
    assert edited.get("blocks", "door", "to") == {"doctor": "0.9", "home": "0.1"}
    edited = drawing(bundled("clinic").replace("to: triage", "to: {triage: 0.7, exit: 0.3}"))
    edited.delete("triage")
    assert edited.get("blocks", "door", "to") == {"doctor": "0.7", "exit": "0.3"}


def test_a_change_of_meaning_that_could_be_overlooked_is_told():
    edited = drawing(bundled("tanker_port"))
    edited.delete("tug")
    assert "`tow_in` and `tow_out`" in edited.notice
    edited.fill(["time_unit"], "days")
    assert "now in days, not hours" in edited.notice


def test_a_class_is_renamed_at_every_mention():
    edited = drawing(bundled("clinic"))
    edited.rename("urgent", "acute")
    assert edited.text == bundled("clinic").replace("urgent", "acute")


@pytest.mark.parametrize(("name", "code"), [("doctor", "name-in-use"), ("urgent", "name-in-use"), ("2 x", "bad-name")])
def test_a_name_that_will_not_do_is_refused(name, code):
    with pytest.raises(ModelError) as caught:
        drawing(bundled("clinic")).rename("triage", name)
    assert caught.value.problems[0].code == code


def test_an_edit_that_would_also_change_an_alias_is_refused():
    with pytest.raises(ModelError):
        with_value("parameters:\n  a: &both {value: 1}\n  b: *both\n", ["parameters", "b", "value"], "2")
