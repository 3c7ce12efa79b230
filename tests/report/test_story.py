"""The first screen: what it says of where time is lost, and the words and units in which it says it."""

import pytest

from helpers import blocks, bundled, results
from nextevent.report.page import report_page
from nextevent.report.story import Story
from nextevent.report.text.readable import by_identifier, readable, scale_for
from pages import Page


def story(text):
    told = readable(results(text))
    return " ".join(Story(told, told["scenarios"][0]).sentences())


def line(first, second, rest=""):
    return blocks(
        "door: {type: arrivals, rate: 1, to: cutting}",
        f"cutting: {{type: station, service: exponential(mean={first}), to: packing}}",
        f"packing: {{type: station, service: exponential(mean={second})}}",
        rest=rest,
        run="until: 20000, warmup: 1000",
    )


def test_the_busiest_step_with_most_of_the_waiting_is_the_bottleneck():
    """In theory the queues hold 0.5 and 4.82, and the second wait is 4.82."""
    said = story(line(0.5, 0.85))
    assert "Most of the waiting, 91% of it, is at packing, where the mean wait is 4." in said
    assert "busy 85% of their time, more than any others: this is the bottleneck" in said


@pytest.mark.parametrize(
    ("times", "opening"),
    [((0.85, 0.85), "No one step holds most"), ((0.2, 0.6), "Most of the waiting"), ((0.1, 0.1), "Hardly anybody")],
)
def test_no_bottleneck_is_claimed_where_the_figures_show_none(times, opening):
    said = story(line(*times))
    assert (said.startswith(opening), "bottleneck" in said) == (True, False)


def test_it_says_when_and_for_whom():
    said = story(bundled("clinic"))
    assert "for those who come from 10:00 to 11:00" in said
    assert "routine cases wait" in said


@pytest.mark.parametrize(
    ("size", "unit", "factor", "said"),
    [(0.0958, "per minute", 60, "an hour"), (0.08, "hours", 60, "minutes"), (5000, "minutes", 1 / 1440, "days")],
)
def test_a_figure_gets_a_handy_unit(size, unit, factor, said):
    assert scale_for(size, unit) == (pytest.approx(factor), said)


def test_an_interval_is_scaled_with_its_estimate_and_the_results_are_left_alone():
    found = results(line(0.5, 0.85))
    told = by_identifier(readable(found)["scenarios"][0])["packing_utilisation"]
    own = found["scenarios"][0]["measures"]["packing_utilisation"]
    assert (told["unit"], told["mean"], told["half_width"]) == ("%", 100 * own["mean"], 100 * own["half_width"])
    assert own["mean"] == pytest.approx(0.85, abs=0.01)


@pytest.mark.parametrize(("limit", "verdict"), [(0.9, "met"), (0.8, "not met"), (0.85, "too close to tell")])
def test_a_target_is_met_only_by_the_whole_interval(limit, verdict):
    found = results(line(0.5, 0.85, f"targets: packing_utilisation <= {limit}"))
    assert found["scenarios"][0]["measures"]["packing_utilisation"]["target"]["verdict"] == verdict
    assert f"Target of {100 * limit:.0f}% or less: {verdict}" in Page(report_page(found)).text
