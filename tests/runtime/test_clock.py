"""Times that are equal on paper are equal in the run."""

import random
from fractions import Fraction

import pytest

from helpers import both_engines, means, once, problem, study
from nextevent.compiler.routines import ticks

UNITS = {"ms": Fraction(1, 1000), "seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}


def fixed_time_model(seed, written):
    """`written` turns seconds into the model's text. Every time is a multiple of one step, so ties abound."""
    draw = random.Random(seed)
    step = draw.choice([1, 6, 20, 100, 420, 1200])

    def time(least, most):
        return written(step * draw.randint(least, most))

    shift = f"{{0: 1, {time(3, 5)}: 0, {time(6, 7)}: 2, every: {written(step * 9)}}}"
    return f"""
        blocks:
          beat: {{type: arrivals, gap: {time(2, 4)}, until: {time(300, 400)}, to: first}}
          diary: {{type: arrivals, at: [{time(0, 2)}, {time(3, 5)}, {time(6, 8)}], every: {time(9, 12)}, to: first}}
          first: {{type: station, service: {time(1, 3)}, room: {draw.randint(0, 2)}, patience: {time(1, 4)}, to: walk}}
          walk: {{type: delay, time: {time(1, 2)} + {time(1, 2)}, to: fork}}
          fork: {{type: route, when: {{second: now % {time(4, 6)} < {time(1, 3)}, exit: otherwise}}}}
          second: {{type: station, service: {time(1, 4)}, servers: {shift}, patience: {time(2, 6)}}}
        measures:
          slow: share_above(exit_time, {time(4, 9)})
          steps_waited: total(first_wait) / ({written(step)})
        run: {{warmup: {time(10, 20)}, until: {time(500, 600)}}}
    """.replace("\n        ", "\n")


def free_of_units(found):
    timeless = ("total_", "slow", "steps_waited", "share", "count", "utilisation", "waiting")
    return {name: value for name, value in found.items() if any(word in name for word in timeless)}


@pytest.mark.parametrize("seed", range(6))
def test_a_model_of_fixed_times_gives_the_same_in_every_unit(seed):
    # In whole seconds, doubles make no error, so this is the answer on paper.
    on_paper = free_of_units(once(fixed_time_model(seed, str)))
    for unit in UNITS:
        text = f"time_unit: {unit}" + fixed_time_model(seed, lambda seconds: f"{seconds} s")
        assert free_of_units(once(text)) == pytest.approx(on_paper, rel=1e-9), unit
    in_decimals = fixed_time_model(seed, lambda seconds: str(seconds / 1000))
    assert free_of_units(once(in_decimals)) == pytest.approx(on_paper, rel=1e-9)


MEETING = """
    state: {met: 0, due: 0}
    events:
      start: {schedule: [{event: round, after: FIRST}]}
      round:
        do: [due = now + 0.3]
        schedule: [{event: half, after: 0.1}, {event: round, after: 0.3}]
      half: {schedule: [{event: whole, after: 0.2, priority: 1}]}
      whole: {do: [met += now == due]}
    measures: {missed: count(whole) - met}
    run: {stop_when: count(whole) == 3000}
"""


@both_engines
@pytest.mark.parametrize("first", ["0", "1e12", "exponential(mean=0.01)", "uniform(min=1e6 - 1, max=1e6)"])
def test_a_tenth_and_two_tenths_meet_three_tenths_after_any_time(first, engine):
    assert means(MEETING.replace("FIRST", f'"{first}"'), "run.replications=3", engine=engine)["missed"] == 0


def test_no_error_builds_up_in_a_long_run_or_in_a_variable():
    text = """
        state: {next: 0, ticks: 0, off: 0}
        events:
          start: {schedule: [tick, beat]}
          tick: {do: [next += 1 / 7, ticks += 1], schedule: [{event: tick, after: next - now, priority: 1}]}
          beat: {do: [off += ticks != 7 * now + 1], schedule: [{event: beat, after: 1}]}
        measures: {wrong: off, beats: count(beat)}
        run: {until: 300000}
    """
    assert once(text, engine="native") == {"wrong": 0, "beats": 300_000}


def test_fixed_services_after_random_arrivals_lose_nobody():
    text = """
        blocks:
          door: {type: arrivals, rate: 3, to: press}
          press: {type: station, service: 0.3, to: belt}
          belt: {type: delay, time: 0.7, to: paint}
          paint: {type: station, service: 0.1 + 0.2, room: 0, to: dry}
          dry: {type: delay, time: 1}
        measures: {waited: "share_above(paint_wait, 0)", quick: "minimum(exit_time) == 2.3"}
        run: {until: 500, replications: 20}
    """
    found = means(text)
    assert (found["total_lost"], found["waited"], found["quick"]) == (0, 0, 1)


def test_a_model_of_random_delays_has_no_arithmetic_of_ticks():
    text = "blocks: {a: {type: arrivals, rate: 1, to: b}, b: {type: station, service: exponential(mean=0.5)}}"
    random_only, fixed = (
        repr(study(each, "run.until=10").base.table.events)
        for each in (text, text.replace("exponential(mean=0.5)", "0.5"))
    )
    assert ticks.add_times.__name__ in fixed
    assert ticks.add_times.__name__ not in random_only


NIGHT = """
time_unit: minutes
parameters: {ends: 01:00}
blocks: {door: {type: arrivals, gap: 1 h%s}}
measures: {length: elapsed, at: ends}
"""


@pytest.mark.parametrize(
    ("run", "hours"),
    [
        ("start: 06:00, until: 01:00", 19),
        ("start: 06:00, until: ends", 19),
        ("start: 06:00, until: 06:00", 24),
        ("start: 06:00, closing: 01:00", 19),
        ("start: Tue 06:00, until: 17:00", 11),
        ("start: 22:00, warmup: 01:00, until: 06:00", 5),
    ],
)
def test_a_time_of_day_before_the_start_is_of_the_next_day(run, hours):
    assert once(NIGHT % "" + f"run: {{{run}}}")["length"] == 60 * hours


def test_arrivals_end_on_the_next_day_too():
    assert once(NIGHT % ", until: 01:30" + "run: {start: 22:00, until: 06:00}")["door_count"] == 3


def test_a_warm_up_that_is_written_as_a_length_is_still_refused():
    assert problem(NIGHT % "" + "run: {start: 06:00, warmup: 02:00, until: 17:00}").code == "before-start"
