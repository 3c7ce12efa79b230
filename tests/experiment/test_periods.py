"""Measures by period."""

import pytest

from helpers import both_engines, results

# They wait 0, 20 and 30, and the last two begin in later periods than they came in.
LATE = """
    blocks:
      door: {type: arrivals, at: [0, 5, 20], to: desk}
      desk: {type: station, service: 25}
    run: {closing: 30, period: 10, replications: 2}
"""


def by_period(found, label):
    return found["scenarios"][0]["periods"]["measures"][label]


@both_engines
def test_a_wait_belongs_to_the_period_of_arrival(engine):
    found = results(LATE, engine=engine)
    assert by_period(found, "desk_mean_wait")["mean"] == [10, None, 30]
    assert by_period(found, "exit_mean_time")["mean"] == [35, None, 55]


def test_one_who_gives_up_belongs_to_the_period_of_arrival():
    found = results(LATE, "blocks.desk.patience=12")
    assert by_period(found, "desk_share_reneged")["mean"] == [0.5, None, 0]


def test_periods_take_no_second_run():
    plain = results(LATE, "run={closing: 30, replications: 2}")["scenarios"][0]
    assert results(LATE)["scenarios"][0]["events"] == plain["events"]


def test_a_period_with_a_handful_of_observations_is_marked():
    found = results("""
        blocks:
          door: {type: arrivals, rate: {0: 1, 50: 0.003}, to: rest}
          rest: {type: delay, time: exponential(mean=1)}
        run: {closing: 100, period: 50, replications: 30}
    """)
    times = by_period(found, "exit_mean_time")
    assert times["few_seen"] == [False, True]
    assert times["mean"][0] == pytest.approx(1, abs=2 * times["half_width"][0])
