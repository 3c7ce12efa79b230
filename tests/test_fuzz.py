"""A little of the fuzzing, and what more of it has found."""

import json
import re
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from fuzzing.models import MONTE_CARLO
from fuzzing.targets import case
from helpers import cli
from nextevent import NexteventError
from nextevent.blocks.outline import outline_of
from nextevent.report.drawings.flow_map import map_svg
from nextevent.studio.completion import completions
from nextevent.studio.edits.text import document_of

LONG = 1_000_000


@pytest.mark.parametrize("seed", range(40))
def test_a_spoiled_input_runs_or_is_refused(seed):
    target, rng = case(seed)
    try:
        target(rng)
    except NexteventError as error:
        assert "error[" in str(error)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("extreme", ["1e308", "-1e308", "1e-320"])
def test_an_extreme_cell_is_read_without_a_word_from_numpy(extreme):
    Path("times.csv").write_text(f"time\n3\n{extreme}\n" + "1.5\n2.5\n4\n7\n" * 5)
    Path("model.yaml").write_text("data: {d: {file: times.csv}}\n" + MONTE_CARLO.format("empirical(d)"))
    assert cli("run", "model.yaml").exit_code == 0
    assert cli("fit", "times.csv").exit_code in (0, 2)


# Each of these takes hours with a pattern that tries again from every letter.
def test_a_long_run_of_digits_in_a_cell_is_passed_over():
    Path("times.csv").write_text("time\n3\n" + "1" * 100_000 + "x!\n" + "1.5\n2.5\n4\n7\n" * 5)
    found = json.loads(cli("fit", "times.csv", "--json", "-").stdout)
    assert (found["n"], len(found["warnings"])) == (21, 1)


@pytest.mark.parametrize(
    "text", ['title: "a" ' + '"' * LONG + " x", "calendars: {c: {'8" + " " * 900 + "x': 1}}"], ids=["quotes", "spaces"]
)
def test_a_long_run_of_one_sign_in_a_model_is_refused(text):
    Path("model.yaml").write_text(text)
    assert cli("check", "model.yaml").exit_code == 2


def test_completion_passes_over_a_long_word():
    text = f"title: {'a' * LONG}\nrun:\n  "
    assert "replications" in [each["caption"] for each in completions(text, len(text))]


def test_a_roster_with_a_cell_of_many_words_is_read_or_refused():
    Path("roster.csv").write_text(f"{'not ' * 20_000};morning\nWorkdays;9.00-13.00\n")
    Path("model.yaml").write_text("time_unit: hours\ncalendars: {c: {file: roster.csv}}\n" + MONTE_CARLO.format("c"))
    assert cli("check", "model.yaml").exit_code in (0, 2)


def test_a_block_with_no_name_is_drawn():
    assert "<svg" in map_svg(outline_of(document_of('blocks: {"": {}}')), 6)


def learnt(headings, cells_of):
    rows = (cells_of(k, datetime(2026, 3, 2 + k // 24, 8) + timedelta(minutes=k % 24 * 15)) for k in range(120))
    Path("log.csv").write_text("\n".join([headings, *(";".join(map(str, row)) for row in rows)]))
    return cli("learn", "log.csv").output


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_log_with_no_ends_is_said_not_to_match():
    assert "does NOT match" in learnt("arrival;start", lambda k, came: [came, came + timedelta(minutes=1 + k % 7)])


def test_a_blank_does_not_change_the_order_of_unnamed_times():
    def cells_of(k, came):
        return [came, *(came + timedelta(minutes=n + k % 3) if k < 119 else "" for n in (1, 5))]

    taken = re.findall(r"^([xyz]) +(\w+)", learnt("x;y;z", cells_of), re.MULTILINE)
    assert dict(taken) == {"x": "arrival", "y": "start", "z": "end"}


def test_an_impossible_number_of_agents_is_named():
    assert "120 rows with an impossible number" in learnt(
        "interval;calls;agents", lambda k, came: [came, k % 7, -1e308]
    )


@pytest.mark.parametrize("key", ["2026-12-22 Tue 08:00-12:00", "2026-12-22 Tuesday", "2026-12-22 to 08:00"])
def test_words_after_a_date_are_refused_and_do_not_move_it(key):
    dated = MONTE_CARLO.format("c") + "\nrun: {start: 2026-12-21, until: 2026-12-29}"
    Path("model.yaml").write_text(f"time_unit: hours\ncalendars: {{c: {{{key}: 3}}}}\n{dated}")
    assert "error[bad-calendar-time]" in cli("check", "model.yaml").stderr


@pytest.mark.parametrize("extreme", ["1e308", "1e-300", "exponential(mean=1e308)", "exponential(mean=1e-300)"])
@pytest.mark.parametrize("setting", ["gap", "service"])
def test_an_extreme_time_does_not_break_the_forecast_of_loads(setting, extreme):
    times = {"gap": "exponential(mean=2)", "service": "exponential(mean=1)", setting: extreme}
    parts = "door: {{type: arrivals, gap: {gap}, to: desk}}, desk: {{type: station, service: {service}}}"
    Path("model.yaml").write_text(f"blocks: {{{parts.format(**times)}}}\nrun: {{warmup: 10, until: 100}}")
    assert cli("check", "model.yaml").exit_code == 0
