"""The rules in docs/block-reference.md, mostly on cases small enough to work by hand."""

import numpy as np
import pytest
from scipy import stats

from helpers import assert_mean, both_engines, measures, once, problem, results, values


def model(*blocks, rest="", until="100"):
    lines = "".join(f"  {block}\n" for block in blocks)
    return f"time_unit: minutes\nblocks:\n{lines}run: {{until: {until}}}\n{rest}"


def desk(arrivals, settings, **more):
    return model(f"door: {{type: arrivals, to: desk, {arrivals}}}", f"desk: {{type: station, {settings}}}", **more)


@pytest.mark.parametrize("quiet", [0, 0.001])
def test_a_quiet_period_before_a_busy_one_gives_poisson_counts(quiet):
    table = f"{{00:00: {quiet}, 08:00: 30, 09:00: 0, 12:00: 4, 14:00: {quiet}}}"
    counted = "measures:\n  rush: total(early)\n  noon: total(late)\ntallies: [early, late]"
    text = model(
        f"door: {{type: arrivals, per_hour: {table}, to: note}}",
        "note: {type: action, do: ['record(early, now >= 32:00 and now < 33:00)', 'record(late, now >= 36:00)']}",
        rest=counted,
        until="38 h",
    )
    found = values(text, "run.replications=4000")
    for counts, mean in ((found["rush"], 30), (found["noon"], 8), (found["door_count"], 76 + 26 * quiet)):
        assert_mean(counts, mean)
        assert_mean((np.array(counts) - mean) ** 2, mean)
    assert stats.binomtest(int((np.array(found["noon"]) <= 4).sum()), 4000, stats.poisson(8).cdf(4)).pvalue > 1e-4


def test_a_table_that_ends_in_zero_and_does_not_repeat_ends_the_run():
    text = "blocks:\n  door: {type: arrivals, rate: {0: 0, 5: 2, 10: 0}}\nrun: {replications: 2000}"
    assert_mean(measures(text)["total_in"], 10)


@both_engines
@pytest.mark.parametrize(("rule", "done_at", "busy"), [("finish", 15, 15), ("resume", 25, 15), ("restart", 35, 25)])
def test_work_in_hand_at_the_end_of_a_shift(rule, done_at, busy, engine):
    found = once(desk("at: [0]", f"service: 15, servers: {{0: 1, 10: 0, 20: 1}}, shift_end: {rule}"), engine=engine)
    on_duty = 90 + (5 if rule == "finish" else 0)
    assert (found["exit_mean_time"], found["desk_utilisation"]) == pytest.approx((done_at, busy / on_duty))
    assert found.get("desk_overtime", 5) == pytest.approx(5)


def test_work_that_ends_with_the_shift_is_not_interrupted_and_none_begins():
    found = once(desk("at: [0, 1]", "service: 10, servers: {0: 1, 10: 0}, shift_end: restart"))
    assert (found["total_out"], found["total_inside"], found["desk_utilisation"]) == (1, 1, 1)


def test_with_nobody_ever_on_duty_there_is_no_utilisation():
    assert once(desk("at: [0]", "service: 1, servers: 0"))["desk_utilisation"] is None


def test_a_pool_on_shifts_can_interrupt():
    text = model(
        "door: {type: arrivals, at: [0], to: desk}",
        "staff: {type: pool, size: {0: 2, 4: 1, 10: 2}}",
        "desk: {type: station, pool: {staff: 2}, service: 6, shift_end: resume}",
    )
    assert once(text)["exit_mean_time"] == 12


def test_a_pool_goes_to_the_higher_priority_and_then_to_the_longer_wait():
    sources = [
        f"to_{name}: {{type: arrivals, at: {at}, to: {name}}}"
        for name, at in zip("abc", ([0, 2], [1], [3]), strict=True)
    ]
    stations = [
        f"{name}: {{type: station, pool: staff, service: 10, priority: {rank}}}"
        for name, rank in zip("abc", (0, 0, 1), strict=True)
    ]
    found = once(model(*sources, *stations, "staff: {type: pool, size: 1}"))
    assert [found[f"{name}_mean_wait"] for name in "abc"] == [14, 19, 7]


def test_a_departure_makes_room_for_an_arrival_of_the_same_instant():
    assert once(desk("gap: 5", "service: 5, room: 0"))["total_lost"] == 0


def test_arrivals_of_one_instant_do_not_overfill():
    found = once(desk("at: [1, 1], group: 5", "service: 500, servers: 2, room: 3"))
    assert (found["total_inside"], found["total_lost"]) == (5, 5)


def test_a_group_spreads_over_the_shortest_lines():
    stations = [f"{name}: {{type: station, service: 500, room: 1}}" for name in "abc"]
    text = model("door: {type: arrivals, at: [1], group: 6, to: {shortest: [a, b, c]}}", *stations)
    assert set(values(text)["total_lost"]) == {0}


def test_one_whose_patience_ends_as_a_server_frees_is_served():
    found = once(desk("at: [0, 0, 0]", "service: 5, patience: 5"))
    assert (found["total_out"], found["total_lost"]) == (2, 1)


def test_a_batch_waits_for_its_minimum_and_leaves_together():
    found = once(desk("at: [0, 2, 3, 3, 3, 3]", "service: 10, batch: 3, min_batch: 2"))
    assert (found["total_out"], found["total_inside"], found["desk_mean_wait"]) == (5, 1, (2 + 27) / 5)


def test_the_parts_of_one_entity_meet_each_other_and_no_others():
    text = model(
        "door: {type: arrivals, at: [0, 1], to: fork}",
        "fork: {type: split, to: [slow, fast]}",
        "slow: {type: delay, time: 20 if arrived == 0 else 5, to: meet}",
        "fast: {type: delay, time: 1, to: meet}",
        "meet: {type: join, parts_of: fork}",
    )
    found = once(text)
    assert (found["exit_count"], found["exit_mean_time"], found["total_inside"]) == (2, 12.5, 0)


def ring(jobs):
    full = "type: station, service: exponential(mean=1), room: 1, when_full: block"
    return model(f"door: {{type: arrivals, at_start: {jobs}, to: a}}", f"a: {{{full}, to: b}}", f"b: {{{full}, to: a}}")


@both_engines
def test_a_deadlock_is_reported_at_its_block(engine):
    found = problem(ring(4), engine=engine)
    assert found.message.startswith("deadlock") and found.line in (4, 5)


def test_blocking_that_will_clear_is_no_deadlock():
    assert min(values(ring(3), "run.until=2000")["a_throughput"]) > 0.5


def test_a_busy_server_with_a_way_out_is_no_deadlock():
    full = "type: station, room: 0, when_full: block"
    text = model(
        "door: {type: arrivals, at: [0, 0], classes: stays, to: a}",
        "other: {type: arrivals, at: [0], classes: leaves, to: b}",
        f"a: {{{full}, service: 1, to: {{when: {{b: now < 5, exit: otherwise}}}}}}",
        f"b: {{{full}, servers: 1, service: {{stays: 1, leaves: 9}}, to: {{by_class: {{stays: a, leaves: exit}}}}}}",
    )
    assert once(text, "blocks.a.servers=3")["total_out"] == 3


def test_own_events_send_entities_to_blocks_and_take_them_back():
    events = """
events:
  start: {schedule: [{event: desk, after: 2, with: {it: new(entity)}}]}
  done: {takes: {c: entity}, do: ["record(took, now - c.arrived)"]}
tallies: [took]
"""
    found = once(model("desk: {type: station, service: 3, to: done}", rest=events))
    assert (found["mean_took"], found["total_in"], found["total_out"]) == (5, 1, 1)


def test_a_timetable_repeats_and_arrivals_stop_at_their_limit_or_time():
    assert once(model("door: {type: arrivals, at: [08:00, 08:30], every: 1 day}", until="3 days"))["total_in"] == 6
    assert once(model("door: {type: arrivals, gap: 10, first: 0, until: 50}"))["total_in"] == 5
    assert once(model("door: {type: arrivals, gap: 10, limit: 3}"))["total_in"] == 3


@both_engines
def test_at_closing_arrivals_stop_and_those_on_duty_finish_the_work(engine):
    text = desk("gap: 10, first: 08:00", "service: 25, servers: {08:00-09:00: 1}").replace(
        "until: 100", "start: 08:00, closing: 09:00"
    )
    found = once(text, engine=engine)
    assert (found["total_in"], found["total_out"], found["total_overrun"]) == (6, 6, 6 * 25 - 60)
    assert found["desk_utilisation"] == 1


def test_a_system_that_is_empty_at_closing_ends_just_then():
    found = once(desk("gap: 10", "service: 2").replace("until: 100", "closing: 95"))
    assert (found["total_overrun"], found["desk_utilisation"]) == (0, pytest.approx(18 / 95))


def test_a_share_in_a_period_is_of_all_who_came_in_all_replications():
    """By Erlang's formula, one server with a load of 1 turns away half. A mean of hourly shares is far lower."""
    text = desk("per_hour: 1", "service: exponential(mean=1 h), room: 0", until="22 h")
    found = results(text, "run.period=1 h", "run.warmup=20 h", "run.replications=20000")["scenarios"][0]["periods"]
    share = found["measures"]["desk_share_lost"]
    assert np.all(np.abs(np.array(share["mean"]) - 0.5) < 2 * np.array(share["half_width"]))
    assert 0.005 < share["half_width"][0] < 0.02
