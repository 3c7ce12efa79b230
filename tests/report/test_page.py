import pytest

from helpers import bundled, results
from nextevent.report.drawings import graph
from nextevent.report.page import report_page
from nextevent.report.text.figures import Shown
from pages import Page


@pytest.fixture(scope="module")
def bank():
    return results(bundled("small_bank"), "tellers=3", illustrated=True)


def test_the_report_has_the_answers_first_and_all_that_repeats_the_run(bank):
    text, wait = Page(report_page(bank)).text, Shown.of(bank["scenarios"][0]["measures"]["mean_wait"])
    parts = [
        f"Mean wait{wait.mean} minutes",
        "With 95% confidence",
        f"{wait.mean} {wait.half_width}",
        "One run proves nothing",
        "nobody leaves it",
        "(busy < tellers)",
        "--set tellers=3",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert " ".join(bundled("small_bank").split()) in text
    assert f"nextevent {bank['version']}" in text


def test_the_report_needs_no_other_file_and_repeats_no_id(bank):
    page = Page(report_page(bank))
    assert page.all("src") == []
    assert all(link.startswith(("#", "data:")) for link in page.all("href") + page.all("xlink:href"))
    assert len(page.all("id")) == len(set(page.all("id")))
    assert {link[1:] for link in page.all("xlink:href")} <= set(page.all("id"))


def test_the_same_results_give_the_same_page(bank):
    assert report_page(bank) == report_page(bank)


def test_markup_in_a_model_stays_text():
    hostile = r"<b id=planted>$\frac{$ &amp; {{ 7 * 7 }}</b>"
    model = (
        bundled("small_bank")
        .replace("A small bank", f"'{hostile}'")
        .replace("time_unit: minutes", f"time_unit: '{hostile}'")
    )
    page = Page(report_page(results(model, "run.replications=5", illustrated=True)))
    assert "planted" not in page.all("id")
    assert page.text.count(hostile) > 5


def test_graph_labels_keep_their_signs():
    edge = {"source": "a", "target": "a", "kind": "schedules", "after": r"\N <b>&", "if": "x < 1", "with": {}}
    event = {"name": "a", "per": None, "when": None, "do": [], "group": "", "from_block": False}
    drawn = graph.graph_svg({"events": [event | {"line": 1, "description": ""}], "edges": [edge], "levels": []})
    assert r"\N <b>& ~ (x < 1)" in Page(drawn).text


def test_without_graphviz_the_edges_are_shown_as_a_table(bank, monkeypatch):
    monkeypatch.setattr(graph, "graphviz_fault", lambda: "pygraphviz is not installed")
    assert "<details open>\n<summary>The edges as a table" in report_page(bank)
