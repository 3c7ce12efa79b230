import pytest

from helpers import both_engines, bundled, once, values

pytestmark = both_engines

LOG = """
state: {log: 0, open: 0}
measures: {seen: log, ended: now}
events:
  mark:
    takes: {digit: number, group: number}
    do: [log = log * 10 + digit]
"""


def edge(digit, extra="", group=0):
    return f"      - {{event: mark, with: {{digit: {digit}, group: {group}}}{', ' + extra if extra else ''}}}\n"


def test_immediate_then_conditional_then_timed(engine):
    assert once(bundled("same_instant"), engine=engine) == {"seen": 12345678, "finished_at": 10}


def test_the_run_ends_when_nothing_is_pending_and_never_schedules_nothing(engine):
    model = LOG + "  start:\n    schedule:\n" + edge(1, "after: 7") + edge(2, "after: never")
    assert once(model, engine=engine) == {"seen": 1, "ended": 7}


def test_the_clock_goes_to_until_and_events_there_do_not_happen(engine):
    model = LOG + "  start:\n    schedule:\n" + edge(1, "after: 7") + edge(2, "after: 9")
    assert once(model, "run.until=9", engine=engine) == {"seen": 1, "ended": 9}
    assert once(model, "run.until=50", engine=engine) == {"seen": 12, "ended": 50}


def test_stop_when_ends_right_after_its_event_even_with_immediate_ones_pending(engine):
    model = LOG + "  start:\n    schedule:\n" + edge(1) + edge(2) + edge(3)
    assert once(model, "run.stop_when=log > 5", "run.until=9", engine=engine) == {"seen": 12, "ended": 0}


@pytest.mark.parametrize(
    ("cancel", "left"),
    [
        ("{event: mark}", 3241),
        ("{event: mark, all: true}", 0),
        ("{event: mark, with: {group: 1}}", 5341),
        ("{event: mark, with: {group: 1}, all: true}", 534),
        ("{event: mark, with: {group: 1, digit: 1}}", 5324),
        ("{event: mark, with: {group: 9}}", 53241),
        ("{event: mark, if: open}", 53241),
    ],
)
def test_cancel_takes_the_earliest_match(engine, cancel, left):
    edges = edge(1, "after: 9", 1) + edge(2, "after: 5", 1) + edge(3, "after: 5, priority: 1") + edge(4, "after: 5")
    model = f"{LOG}  undo:\n    cancel: [{cancel}]\n  start:\n    schedule:\n      - undo\n{edges}{edge(5)}"
    assert once(model, engine=engine)["seen"] == left


def test_conditional_events_go_by_priority_then_file_then_member(engine):
    model = """
        sets: {k: 3}
        state: {log: 0, a: 1, b: {initial: 1, per: k}, c: 1}
        events:
          start:
          first_in_file: {when: a, do: [a = 0, log = log * 10 + 7]}
          members:
            per: k
            when: b[k]
            do:
              - b[k] = 0
              - log = log * 10 + k
          urgent: {when: c, priority: 1, do: [c = 0, log = log * 10 + 9]}
        measures: {seen: log}
    """
    assert once(model, engine=engine) == {"seen": 97123}


def test_thousands_of_conditions_are_each_woken(engine):
    model = """
        sets: {k: 5000}
        state: {token: {initial: 0, per: k}, passed: 0}
        events:
          start:
            do:
              - token[5000] = 1
          pass:
            per: k
            when: token[k]
            do:
              - token[k] = 0
              - passed += k
              - if: k > 7
                then:
                  - token[k - 7] = 1
        measures: {total_passed: passed}
    """
    assert once(model, engine=engine) == {"total_passed": sum(range(5000, 0, -7))}


def test_a_false_condition_draws_nothing_and_after_is_drawn_before_with(engine):
    model = """
        inputs:
          next: replay([1, 2, 3])
        state: {got: 0}
        events:
          start:
            schedule:
              - {event: note, if: got, after: next, with: {x: next}}
              - {event: note, with: {x: next}, after: next}
          note: {takes: {x: number}, do: [got = x]}
        measures: {value: got, time: now}
    """
    assert once(model, engine=engine) == {"value": 2, "time": 1}


def test_many_pending_events_happen_in_time_order_among_cancellations(engine):
    model = """
        state: {made: 0, last: 0, disorder: 0}
        events:
          start: {schedule: [make]}
          make:
            do: [made += 1]
            cancel:
              - {event: ring, if: made % 3 == 0, with: {n: made - 1}}
            schedule:
              - {event: ring, after: floor(100 * random()), with: {n: made}}
              - {event: make, if: made < 6000}
          ring:
            takes: {n: number}
            do:
              - disorder += now * 10000 + n < last or n % 3 == 2
              - last = now * 10000 + n
        measures: {rung: count(ring), wrong: disorder}
    """
    assert once(model, engine=engine) == {"rung": 4000, "wrong": 0}


def test_thousands_of_pending_events_with_ties_and_cancellations_keep_their_order(engine):
    model = """
        state: {made: 0, trail: 0}
        events:
          start: {schedule: [make]}
          make:
            do: [made += 1]
            schedule:
              - {event: ring, after: "discrete_uniform(0, 40)", priority: made % 3, with: {key: made % 700}}
              - {event: make, if: made < 3000}
              - {event: ring, if: made % 5 == 0, with: {key: made % 700}}
              - {event: ring, if: made % 10 == 0, with: {key: made % 700 - 1}}
            cancel: [{event: ring, if: made % 7 < 2, with: {key: (made - 2) % 700}}]
          ring:
            takes: {key: number}
            do: [trail = (trail * 31 + key) % 1000003]
            cancel: [{event: ring, if: key % 4 == 0, with: {key: key - 1}}]
        measures: {order: trail, rings: count(ring)}
        run: {until: 30, replications: 2}
    """
    found = values(model, engine=engine, workers=1)
    assert found == values(model, engine="python", workers=2)
    assert 1500 < found["rings"][0] < 3900
