"""The parts of a report that tell rather than tabulate: findings, the model in words, the replay and the inputs."""

import json

import pytest
from scipy import stats

import nextevent
from helpers import bundled, cli, results, study
from nextevent.experiment.running import replay
from nextevent.experiment.running.trace import trace
from nextevent.report.page import report_page
from nextevent.report.text import findings, words
from pages import Page
from random_models import chain


@pytest.fixture(scope="module")
def bank():
    return results(bundled("small_bank"), illustrated=True)


def sentences(document):
    return {each.label: f"{each.subject}: {each.answer}{each.rest}" for each in findings.headlines(document)}


def test_a_difference_is_called_one_only_when_its_interval_excludes_zero():
    clear = sentences(results(bundled("small_bank"), "scenarios={now: {}, more: {tellers: 3}}"))["mean_wait"]
    assert "minutes lower in `more` than in `now`" in clear
    alike = ["scenarios={now: {}, again: {}}", "run.common_random_numbers=false"]
    assert "no clear difference" in sentences(results(bundled("small_bank"), *alike))["mean_wait"]


def test_one_run_claims_no_interval():
    assert "One run gives no interval" in sentences(results(bundled("small_bank"), "run.replications=1"))["mean_wait"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("size(line) > 0 and busy < tellers", "`line` is not empty and `busy` is below `tellers`"),
        ("a == 1 or b > 2 and c <= 3", "`a` is 1 or (`b` is above 2 and `c` is at most 3)"),
        ("not open", "`open` is false"),
    ],
)
def test_a_condition_in_words_keeps_its_meaning(text, said):
    assert words.condition(text) == said


def test_the_words_have_every_event_and_edge(bank):
    passages = words.passages(bank["model"])
    assert [each.name for each in passages] == [event["name"] for event in bank["model"]["graph"]["events"]]
    told = {each.name: " ".join(sentence for _, sentence in each.steps) for each in passages}
    scheduling = [edge for edge in bank["model"]["graph"]["edges"] if edge["kind"] == "schedules"]
    assert len(scheduling) > 3
    assert all(f"`{edge['target']}` follows" in told[edge["source"]] for edge in scheduling)


def test_the_replay_is_the_first_replication(bank):
    steps, played = list(trace(study(bundled("small_bank")).base, bank["seed"], 0)), bank["replay"]
    assert played["times"] == pytest.approx([step.clock for step in steps])
    levels = [0] * len(steps[0].levels)
    for step, changes in zip(steps, played["changes"], strict=True):
        for number, value in zip(changes[::2], changes[1::2], strict=True):
            levels[number] = value
        assert levels == pytest.approx(step.levels, rel=1e-5)


def test_the_replay_of_a_long_run_is_cut():
    found = results(bundled("small_bank"), "run.until=100000", "tellers=3", "run.replications=2", illustrated=True)
    assert len(found["replay"]["times"]) == replay.MOST_STEPS


def test_an_input_is_drawn_with_its_own_quantiles():
    model = """
    inputs: {job: "gamma(shape=2, scale=3)"}
    state: {x: 0}
    events: {start: {do: [x = job]}}
    measures: {drawn: x}
    """
    (entry,) = results(model, illustrated=True)["model"]["distributions"]
    shown = [entry["shape"][key] for key in ("low", "median", "high")]
    assert shown == pytest.approx(stats.gamma(2, scale=3).ppf([0.05, 0.5, 0.95]))


@pytest.mark.parametrize(
    ("model", "settings"),
    [(chain(200), ["run.replications=3"]), (bundled("small_bank"), [f"sweep.tellers={list(range(1, 101))}"])],
    ids=["200 events", "100 scenarios"],
)
def test_a_large_study_makes_a_small_report(model, settings):
    assert len(report_page(results(model, *settings, illustrated=True)).encode()) < 1_500_000


@pytest.fixture
def saved(bank, tmp_path):
    (tmp_path / "bank.json").write_text(json.dumps(bank))
    (tmp_path / "own").mkdir()
    return nextevent.Results.load(tmp_path / "bank.json")


def test_a_template_can_be_extended(saved, tmp_path):
    (tmp_path / "own/custom.css").write_text("h1 { color: teal }")
    (tmp_path / "own/report.html").write_text(
        '{% extends "built-in/report.html" %}{% block footer %}Seed {{ results.seed }}, by Planning{% endblock %}'
    )
    page = saved.to_html("own")
    assert "h1 { color: teal }" in page
    assert "Seed 1, by Planning" in page
    assert "Findings" in page


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("report.html", "\n{{ nothing }}", "report.html:2:1: error[bad-template]"),
        ("report.html", "{% if %}", "report.html:1:1: error[bad-template]"),
        ("report.html", "{{ say.__builtins__.open }}", "error[bad-template]"),
        ("reprot.html", "", "error[no-templates]"),
    ],
)
def test_a_mistaken_template_is_named(saved, tmp_path, name, text, message):
    (tmp_path / "own" / name).write_text(text)
    outcome = cli("report", "bank.json", "--templates", "own")
    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_results_show_themselves_in_a_notebook(saved):
    page = Page(saved._repr_html_())
    assert page.all("srcdoc") == [saved.to_html()]
    assert "allow-same-origin" not in page.all("sandbox")[0]
