"""Those who have not finished when the run ends, and the end that `closing` makes."""

import pytest

from helpers import assert_mean, both_engines, means, measures, once, results, warning_codes

WARD = """
    blocks:
      door: {{type: arrivals, rate: 2, to: ward}}
      ward: {{type: {}: exponential(mean=10)}}
    run: {{until: 20, replications: 200}}
"""
OWN_QUEUE = """
    blocks:
      door: {type: arrivals, at: [0, 1, 2, 3], to: ring}
    state: {busy: 0}
    queues: {line: {of: entity}}
    events:
      ring: {takes: {it: entity}, do: ["add(line, it)"]}
      answer:
        when: size(line) > 0 and not busy
        do: [take(line), busy = 1]
        schedule: [{event: done, after: 20}]
      done: {do: [busy = 0]}
    measures: {served: count(done)}
    run: {closing: 10}
"""


def warnings_of(text, code, *settings):
    return [each for each in results(text, *settings)["warnings"] if each["code"] == code]


@pytest.mark.parametrize("kind", ["delay, time", "station, servers: 1000, service"])
def test_those_still_inside_are_counted(kind):
    (warning,) = warnings_of(WARD.format(kind), "still-inside")
    assert_mean(measures(WARD.format(kind))["total_inside"], 17.2933)  # 20 (1 - e^-2)
    assert float(warning["arguments"]["count"]) == pytest.approx(means(WARD.format(kind))["total_inside"], rel=0.01)
    assert "`closing`" in warning["hint"]


@pytest.mark.parametrize("remedy", [("run.until=400", "run.warmup=100"), ("run={closing: 20, replications: 200}",)])
def test_the_remedy_gives_the_right_time_and_no_warning(remedy):
    found = results(WARD.format("delay, time"), *remedy)
    stay = found["scenarios"][0]["measures"]["exit_mean_time"]
    assert abs(stay["mean"] - 10) <= 2 * stay["half_width"]
    assert found["warnings"] == []


def test_a_class_that_is_passed_over_is_named():
    model = """
        blocks:
          door: {type: arrivals, rate: 1, classes: {urgent: 0.93, routine: 0.07}, to: desk}
          desk: {type: station, service: exponential(mean=1), priority: {urgent: 1, routine: 0}}
        run: {until: 500, replications: 200}
    """
    assert "desk_mean_wait_of[routine]" in [
        each["arguments"]["measure"] for each in warnings_of(model, "still-waiting")
    ]


@both_engines
def test_closing_waits_for_the_models_own_work(engine):
    found = once(OWN_QUEUE, engine=engine)
    assert (found["served"], found["total_overrun"]) == (4, 70)


def test_work_that_is_stranded_at_closing_says_why():
    model = """
        blocks:
          door: {type: arrivals, at: [1, 2, 3], to: oven}
          oven: {type: station, service: 1, servers: {0: 1, 2.5: 0}}
        run: {closing: 10, replications: 2}
    """
    (warning,) = warnings_of(model, "stranded")
    assert warning["arguments"]["level"] == "oven"
    assert "nobody was on duty" in warning["message"]


def test_overtime_is_the_same_under_closing_and_until():
    model = """
        time_unit: minutes
        blocks:
          door: {type: arrivals, at: [16:50], to: desk}
          desk: {type: station, service: 30, servers: {09:00-17:00: 1}}
    """
    ends = ("closing: 17:00", "until: 20:00")
    assert [once(f"{model}    run: {{start: 09:00, {end}}}")["desk_overtime"] for end in ends] == [20, 20]


@both_engines
def test_background_events_do_not_keep_a_run_going(engine):
    model = """
        events:
          start: {schedule: [tick, {event: work, after: 7.5}, {event: work, after: 2}]}
          tick: {background: true, schedule: [{event: tick, after: 1}]}
          work:
        measures: {ended: now, ticks: count(tick)}
    """
    assert once(model, engine=engine) == {"ended": 7.5, "ticks": 8}


@both_engines
def test_pending_counts_the_events_to_come(engine):
    model = """
        events:
          start: {schedule: [{event: work, after: 1}, {event: work, after: 2}, {event: other, after: 9}]}
          work:
          other:
        measures: {ended: now}
        run: {stop_when: pending(work) == 0}
    """
    assert once(model, engine=engine)["ended"] == 2


def test_a_day_that_ends_empty_gets_no_warning():
    assert warning_codes(WARD.format("delay, time"), "blocks.door.until=20", "run.until=400") == []
