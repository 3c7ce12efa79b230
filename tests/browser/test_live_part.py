"""The report runs the model, and must agree with `nextevent run`."""

import math
from itertools import count
from pathlib import Path

import pytest

import nextevent
from helpers import blocks, bundled, results, study
from nextevent.resources import bundled_models
from nextevent.studio.edits.entries import with_entry
from random_blocks import random_network
from random_models import random_model

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed.").expect

ALONE = dict.fromkeys(("scenarios", "sweep", "design", "minimise", "maximise", "compare"), "")
DESK = blocks(
    "door: {type: arrivals, per_hour: 30, to: desk}",
    "desk: {type: station, servers: staff, service: 'exponential(mean=work)'}",
    rest="parameters: {staff: {value: 3, min: 1}, work: 4}\ntargets: desk_mean_wait <= 3",
    run="until: 2000, replications: 40",
)


@pytest.fixture(autouse=True)
def without_charts_or_replay(monkeypatch):
    """They take most of a report's time."""
    monkeypatch.setattr("nextevent.experiment.conclusions.findings.replay", lambda *_: None)
    monkeypatch.setattr("nextevent.report.charts.canvas.Canvas.chart", lambda *_, **__: "")


def opened(page, text, **settings):
    Path("model.yaml").write_text(text, encoding="utf-8")
    nextevent.run("model.yaml", set=settings).write_report("report.html")
    page.goto(Path("report.html").resolve().as_uri())


def moved(page, name, value):
    page.fill(f"input[type=number][data-parameter={name}]", str(value))
    expect(page.locator("#live")).to_have_attribute("aria-busy", "false")
    pairs = "rows => rows.map((row) => [row.dataset.liveMeasure, row.dataset.mean])"
    return {label: float(mean or "nan") for label, mean in page.eval_on_selector_all("[data-live-measure]", pairs)}


def assert_agrees(page, text, **settings):
    """With its last parameter that can change moved a little."""
    opened(page, text, **settings)
    field = page.locator("[data-parameter]:not([data-fixed])").last
    name, value = field.get_attribute("data-parameter"), float(field.input_value())
    value = value + 1 if value.is_integer() else value * 0.99
    found = moved(page, name, value)
    expected = nextevent.run("model.yaml", set=settings | {name: value}).to_dict()["scenarios"][0]["measures"]
    assert found == pytest.approx(
        {label: math.nan if each["mean"] is None else each["mean"] for label, each in expected.items()},
        rel=1e-9,
        abs=1e-12,
        nan_ok=True,
    )


@pytest.mark.parametrize("name", bundled_models())
def test_every_gallery_model_agrees_with_a_run(page, name):
    text = bundled(name)
    found = study(text)
    program, given = found.base, {key: "" for key in ALONE if found.expansion.written[key]}
    run = program.model.run
    if not found.scenarios[0].maker.tables.free or name == "jockeying_bank":  # Its one parameter sets its shape.
        text = with_entry(text, "parameters", "spare", "1")
    given |= {"run.precision": ""} if run.precision else {}
    given |= {"run.warmup": (program.until - program.start) / 10} if run.automatic_warmup else {}
    given |= {"run.replications": min(run.replications, 4)} if run.method == "replications" else {}
    assert_agrees(page, text, **given)


@pytest.mark.parametrize("seed", range(3))
def test_a_random_network_agrees(page, seed):
    assert_agrees(page, random_network(30 + seed).text + "\nparameters: {spare: 1}\n", **{"run.replications": 40})


@pytest.mark.parametrize("seed", range(4))
def test_a_random_event_graph_agrees(page, seed):
    texts = (with_entry(random_model(each), "parameters", "spare", "1") for each in count(100 * seed))
    assert_agrees(page, next(text for text in texts if runs(text)))


def runs(text):
    try:
        return bool(results(text))
    except nextevent.NexteventError:
        return False


@pytest.mark.parametrize(
    "settings",
    [
        {"run.replications": 150},
        {"run.antithetic": True},
        {"run.generator": "mrg32k3a"},
        {"run.generator": "lcgrand", "run.antithetic": True},
        {"run.method": "batch_means", "run.replications": ""},
        {"blocks.desk.service": "truncated(normal(work, 3), 0, 9)"},
    ],
)
def test_each_method_and_generator_agrees(page, settings):
    assert_agrees(page, DESK, **settings)


def test_a_slider_shows_the_change_the_target_and_the_map(page):
    opened(page, DESK)
    page.locator("#live [type=range]").first.fill("5")
    row = page.locator("[data-live-measure=desk_mean_wait]")
    expect(page.locator("[data-part=status]")).to_contain_text("From 40 of 40 runs. These figures skip")
    expect(row).to_contain_text("meets its target")
    assert row.locator("td").last.inner_text().startswith("−")
    expect(page.locator("#live .wide [data-figure=desk_utilisation]")).to_have_text("40% busy")
    assert not [each for each in page.requested if not each.startswith(("file:", "blob:"))]


def test_the_interval_is_that_of_a_run(page):
    opened(page, DESK)
    moved(page, "work", 4.5)
    wait = nextevent.run("model.yaml", set={"work": 4.5}).to_dict()["scenarios"][0]["measures"]["desk_mean_wait"]
    expect(page.locator("[data-live-measure=desk_mean_wait]")).to_contain_text(f"± {wait['half_width']:.2f}")


def test_a_bad_value_an_error_and_an_overload_are_told_in_words(page):
    opened(page, DESK)
    trouble = page.locator("[data-part=trouble]")
    assert all(map(math.isnan, moved(page, "staff", 0).values()))
    expect(trouble).to_contain_text("staff cannot be below 1")
    moved(page, "staff", 1)
    expect(trouble).to_contain_text("overloads the system: the line at desk grows")
    moved(page, "work", -2)
    expect(trouble).to_contain_text("-2")
    page.get_by_role("button", name="Back to the study").click()
    expect(trouble).to_be_hidden()


def test_a_run_without_end_can_be_stopped_and_memory_is_capped(page):
    model = (
        "parameters: {n: 1, kept: 1}\nqueues: {q: {}}\nmeasures: {m: n}\nrun: {limits: {queued_items: 1000000000}}\n"
    )
    loops = "[{repeat: n, do: [let u = random()]}, {repeat: kept, do: ['add(q, 1)']}]"
    opened(page, f"{model}events: {{start: {{do: {loops}}}}}")
    page.fill("[data-parameter=n]", "1e14")
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#live")).to_have_attribute("aria-busy", "false")
    assert moved(page, "n", 2) == {"m": 2}
    moved(page, "kept", 9e8)
    expect(page.locator("[data-part=trouble]")).to_contain_text("more memory")


def test_it_can_be_left_out_and_saved_results_have_it_unless_they_need_a_file():
    Path("model.yaml").write_text(DESK, encoding="utf-8")
    found = nextevent.run("model.yaml")
    assert 0 < len(found.to_html()) - len(found.to_html(live=False)) < 150_000
    assert "wasm-unsafe-eval" not in nextevent.run("model.yaml", set={"run.live": False}).to_html()
    Path("saved.json").write_text(found.to_json(), encoding="utf-8")
    assert nextevent.Results.load("saved.json").to_html() == found.to_html()
    Path("x.csv").write_text("1\n2\n", encoding="utf-8")
    Path("model.yaml").write_text(DESK + "\ndata: {x: {file: x.csv}}", encoding="utf-8")
    Path("saved.json").write_text(nextevent.run("model.yaml").to_json(), encoding="utf-8")
    assert "lack the model&#39;s other files" in nextevent.Results.load("saved.json").to_html()
