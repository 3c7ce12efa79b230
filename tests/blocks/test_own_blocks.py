from pathlib import Path

import pytest

from helpers import once, problem, results
from nextevent.report.drawings.graph import graph_svg

GATE = """
settings:
  opens: {required: true}
  to: {kind: exit}
entrance: enter
queues: {line: {of: entity}}
state: {open: false}
events:
  start: {schedule: [{event: lift, after: opens}]}
  enter: {takes: {it: entity}, do: ["add(line, it)"]}
  lift: {do: [open = true]}
  pass:
    when: open and size(line) > 0
    schedule: [{event: to, with: {it: next_one}}]
    do: [let next_one = take(line)]
measures:
  passed: count(pass)
"""
CELL = """
settings:
  work: {kind: per_entity, required: true}
  staff: {kind: calendar, default: 1}
  to: {kind: exit}
entrance: make
blocks:
  make: {type: station, service: work, servers: staff, to: cool}
  cool: {type: delay, time: 2 * work, to: {to: 1, make: 0}}
measures:
  busy: time_average(make_busy)
"""
TWO_GATES = """
blocks:
  door: {type: arrivals, at: [1, 2], to: a}
  a: {type: gate.yaml, opens: 5, to: b}
  b: {type: gate.yaml, opens: 9}
"""


def test_a_block_is_used_twice():
    Path("gate.yaml").write_text(GATE)
    found = once(TWO_GATES)
    assert (found["a_passed"], found["b_passed"], found["exit_mean_time"]) == (2, 2, 7.5)


def test_a_block_is_made_of_blocks():
    Path("cell.yaml").write_text(CELL)
    found = once("""
        blocks:
          door: {type: arrivals, at: [0], classes: big, to: one}
          one: {type: cell.yaml, work: {big: 2}, staff: {0: 0, 10: 1}, to: two}
          two: {type: cell.yaml, work: 1}
    """)
    assert (found["exit_mean_time"], found["one_make_mean_wait"], found["two_busy"]) == (19, 10, pytest.approx(1 / 19))


def test_a_mistake_in_a_block_file_points_there_and_names_the_use():
    Path("gate.yaml").write_text(GATE.replace("open = true", "opn = true"))
    found = problem(TWO_GATES)
    assert (found.file, found.line, found.code) == ("gate.yaml", 11, "unknown-name")
    assert "in the block `a`, on line 4" in str(found)


def test_a_mistake_in_a_setting_points_to_the_setting():
    Path("gate.yaml").write_text(GATE)
    found = problem(TWO_GATES.replace("opens: 9", "opens: 9 + nine"))
    assert (found.file, found.line, found.column) == ("model.yaml", 5, 35)


def test_a_block_cannot_hold_itself():
    Path("loop.yaml").write_text("blocks: {inner: {type: loop.yaml}}")
    assert problem("blocks: {a: {type: loop.yaml}}").code == "block-in-itself"


def test_the_graph_groups_events_by_block():
    Path("gate.yaml").write_text(GATE)
    assert graph_svg(results(TWO_GATES, engine="python")["model"]["graph"]).count('class="group"') == 4
