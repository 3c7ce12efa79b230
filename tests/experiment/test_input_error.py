"""Intervals that allow for limited data, against the textbook interval of a mean."""

from pathlib import Path

import numpy as np
import pytest

from helpers import results
from nextevent.document.plain import plain
from nextevent.results import Results
from results_schema import assert_fits_schema

SUMS = """
{declared}
tallies: [seen]
events: {{start: {{do: [{{repeat: 200, do: ["record(seen, {drawn})"]}}]}}}}
measures: {{m: mean(seen)}}
run: {{replications: 40, input_error: true}}
"""


@pytest.fixture(autouse=True)
def few_events(monkeypatch):
    monkeypatch.setattr("nextevent.experiment.resampling.EVENTS", 4000)


def found(declared, drawn, *settings):
    document = results(SUMS.format(declared=declared, drawn=drawn), *settings)
    assert_fits_schema(document)
    return document, document["scenarios"][0]["measures"]["m"].get("with_inputs")


def test_a_column_is_resampled_and_what_follows_from_it_is_refitted():
    values = np.random.default_rng(1).normal(10, 2, 50)
    Path("x.csv").write_text("\n".join(map(str, values)), encoding="utf-8")
    document, both = found("data: {x: {file: x.csv}}\nparameters: {centre: mean(x)}", "normal(centre, 0.1)")
    assert both["high"] - both["low"] == pytest.approx(2 * 2.01 * values.std(ddof=1) / np.sqrt(50), rel=0.3)
    assert "Allowing for the limited data" in Results(plain(document)).to_html()


def test_the_input_with_the_largest_error_is_named():
    inputs = (
        'inputs: {a: {draw: "exponential(mean=10)", observations: 40}, b: {draw: "uniform(0, 20)", observations: 900}}'
    )
    _, both = found(inputs, "a + b")
    assert both["high"] - both["low"] == pytest.approx(2 * 2.02 * np.sqrt(100 / 40 + 400 / 12 / 900), rel=0.3)
    assert both["shares"]["a"] > 0.9


def test_a_rate_varies_as_its_count_would_also_where_a_scenario_sets_it():
    declared = "parameters: {rate: {value: 4, min: 3.9, observations: 100}}\nscenarios: {now: {}, twice: {rate: 8}}"
    document, both = found(declared, "rate + 0.01 * random()")
    assert both["high"] - both["low"] == pytest.approx(2 * 1.98 * 0.4, rel=0.3)
    gap = document["comparisons"][0]["with_inputs"]
    assert gap["high"] - gap["low"] == pytest.approx(both["high"] - both["low"], rel=0.01)


def test_with_no_data_it_says_so():
    document, both = found("", "random()")
    assert both is None
    assert [each["code"] for each in document["warnings"]] == ["no-input-error"]
