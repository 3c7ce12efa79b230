"""Files that a release wrote or accepted, which every later release must open whole."""

import json
from pathlib import Path

import pytest

import nextevent
from pages import Page
from results_schema import PATH, assert_fits_schema, schema_text

each_format = pytest.mark.parametrize(
    "folder", sorted(Path(__file__).with_name("stored").iterdir()), ids=lambda f: f.name
)


def means(document):
    return {(s["name"], label): each["mean"] for s in document["scenarios"] for label, each in s["measures"].items()}


@each_format
def test_stored_results_open_whole(folder):
    stored, loaded = json.loads((folder / "results.json").read_bytes()), nextevent.Results.load(folder / "results.json")
    assert_fits_schema(stored)
    assert stored.items() <= loaded.to_dict().items()
    assert stored["model"]["title"] in Page(loaded.to_html()).text
    assert len(loaded.to_csv().splitlines()) == 1 + len(means(stored))
    assert loaded.to_xlsx().startswith(b"PK")


@each_format
def test_a_stored_model_repeats_its_stored_results(folder):
    stored = means(json.loads((folder / "results.json").read_bytes()))
    # Format 1 began with every average taken run by run.
    found = means(nextevent.run(folder / "model.yaml", set={"run.averages": "per_run"}).to_dict())
    assert {key: found[key] for key in stored} == pytest.approx(stored, rel=1e-6)


def test_the_schema_of_results_is_that_of_their_records():
    pytest.importorskip("msgspec", reason="msgspec, which writes the schema, is not installed.")
    assert PATH.read_text(encoding="utf-8") == schema_text(), "run `python tests/results_schema.py`"
