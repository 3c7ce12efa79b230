"""`seize` and `release`, and who gets the units of a pool. The cases are small enough to work by hand."""

import pytest

from helpers import assert_mean, blocks, both_engines, comes, measures, once, problem, warning_codes

BED = "beds: {type: pool, size: 1}"


def pool(name, settings="size: 1"):
    return f"{name}: {{type: pool, {settings}}}"


def station(name, settings):
    return f"{name}: {{type: station, {settings}}}"


@both_engines
def test_a_bed_is_held_through_several_steps_and_then_cleaned(engine):
    text = blocks(
        comes([0, 1], "admit"),
        BED,
        "admit: {type: seize, pool: beds, to: see}",
        station("see", "service: 4, to: rest"),
        "rest: {type: delay, time: 6, to: leave}",
        "leave: {type: release, after: 3}",
    )
    found = once(text, engine=engine)
    assert (found["admit_mean_wait"], found["exit_mean_time"], found["beds_mean_busy"]) == (6, 16, 26 / 200)


@pytest.mark.parametrize(
    "way_out",
    [
        "{type: delay, time: 0}",
        "{type: station, service: 1, servers: 0, room: 0}",
        "{type: station, service: 1, balk_if: true}",
        "{type: station, service: 1, servers: 0, patience: 0}",
        "{type: stock, reorder_at: -1, up_to: 0, when_short: lose_all}",
        "{type: delay, time: 0, to: gone}",
    ],
)
def test_what_is_held_is_given_back_on_leaving_by_any_way(way_out):
    own = "events: {gone: {takes: {it: entity}}}" if "gone" in way_out else ""
    text = blocks(
        comes([0, 1, 2], "admit"), BED, "admit: {type: seize, pool: beds, to: out}", f"out: {way_out}", rest=own
    )
    assert once(text)["beds_mean_busy"] == once(text)["total_inside"] == 0


def test_the_first_part_holds_and_then_the_whole():
    text = blocks(
        comes([0], "admit"),
        BED,
        "admit: {type: seize, pool: beds, to: fork}",
        "fork: {type: split, to: [quick, slow]}",
        "quick: {type: delay, time: 2, to: NEXT}",
        "slow: {type: delay, time: 10, to: meet}",
        "meet: {type: join, size: PARTS, to: rest}",
        "rest: {type: delay, time: 10}",
    )
    held = [
        once(text.replace("NEXT", to).replace("PARTS", n))["beds_mean_busy"] for to, n in (("exit", "1"), ("meet", "2"))
    ]
    assert held == [2 / 200, 20 / 200]


def crossing(first, second):
    return blocks(
        comes([0], "x1"),
        comes([1], "y1"),
        pool("a"),
        pool("b"),
        "x1: {type: seize, pool: a, to: x_wait}",
        "x_wait: {type: delay, time: 5, to: x2}",
        "x2: {type: seize, pool: b}",
        f"y1: {{type: seize, pool: {first}, to: y2}}",
        f"y2: {{type: seize, pool: {second}}}",
    )


@both_engines
def test_a_deadlock_is_named(engine):
    message = problem(crossing("b", "a"), engine=engine).message
    assert message.startswith("deadlock") and "`a`" in message and "`b`" in message
    assert once(crossing("a", "b"), engine=engine)["total_out"] == 2


def test_a_circle_that_can_clear_is_no_deadlock():
    assert once(crossing("b", "a"), "blocks.a.size=2")["total_out"] == 2
    assert once(crossing("b", "a"), "blocks.y2.patience=50")["total_out"] == 1


def test_asking_again_for_what_is_held_is_a_deadlock():
    text = blocks(
        comes([0], "admit"), BED, "admit: {type: seize, pool: beds, to: see}", station("see", "pool: beds, service: 1")
    )
    assert "held already" in problem(text).message


def large_and_small(reserve):
    return blocks(
        "trickle: {type: arrivals, gap: 3, first: 0, until: 150, to: small}",
        comes([1], "large"),
        pool("crew", f"size: 2{reserve}"),
        station("small", "pool: crew, service: 4"),
        station("large", "pool: {crew: 2}, service: 1"),
        run="until: 200, replications: 2",
    )


def test_a_pool_can_keep_units_for_a_large_request():
    assert once(large_and_small(", reserve: true"))["large_mean_wait"] == 3
    assert warning_codes(large_and_small(", reserve: true")) == []


def test_a_large_request_that_is_passed_over_is_warned_of():
    assert once(large_and_small(""))["large_mean_wait"] == 150
    assert warning_codes(large_and_small("")) == ["starved"]
    assert warning_codes(large_and_small(", reserve: false")) == []


def test_the_first_free_pool_serves_in_its_own_time():
    text = blocks(
        comes([0, 0, 0], "talk"),
        pool("expert"),
        pool("novice"),
        station("talk", "pool: {any_of: [expert, novice]}, service: {expert: 7, novice: 4}"),
    )
    assert once(text)["exit_mean_time"] == pytest.approx((7 + 4 + 8) / 3)


def test_a_later_step_can_depend_on_who_is_held():
    text = blocks(
        comes([0, 0], "take"),
        pool("expert"),
        pool("novice"),
        "take: {type: seize, pool: {any_of: [expert, novice]}, to: work}",
        "work: {type: delay, time: {expert: 2, novice: 10}}",
    )
    assert once(text)["exit_mean_time"] == 6


def test_one_whose_pool_is_free_passes_one_whose_pool_is_not():
    text = blocks(
        comes([0, 1], "see", "urgent"),
        comes([2], "see", "minor"),
        pool("doctor"),
        pool("nurse"),
        station("see", "pool: {urgent: doctor, minor: nurse}, service: 10"),
    )
    found = once(text)
    assert (found["see_mean_wait_of[minor]"], found["see_mean_wait_of[urgent]"]) == (0, 4.5)


@both_engines
@pytest.mark.parametrize(("rule", "done_at"), [("resume", 25), ("restart", 29)])
def test_a_claim_for_two_interrupts_two_services_elsewhere(rule, done_at, engine):
    text = blocks(
        comes([0, 0], "clinic", "routine"),
        comes([4], "resus", "emergency"),
        pool("doctors", "size: 2"),
        station("clinic", f"pool: doctors, service: 20, preempt: {rule}"),
        station("resus", "pool: {doctors: 2}, service: 5, priority: 1"),
    )
    found = once(text, engine=engine)
    assert (found["resus_mean_wait"], found["exit_mean_time_of[routine]"]) == (0, done_at)


def test_nobody_is_interrupted_in_vain():
    text = blocks(
        comes([0], "clinic", "routine"),
        comes([0], "surgery", "planned"),
        comes([4], "resus", "emergency"),
        pool("doctors", "size: 2"),
        station("clinic", "pool: doctors, service: 20, preempt: restart"),
        station("surgery", "pool: doctors, service: 50"),
        station("resus", "pool: {doctors: 2}, service: 5, priority: 1"),
    )
    found = once(text)
    assert (found["resus_mean_wait"], found["exit_mean_time_of[routine]"]) == (46, 20)


def test_preemption_across_stations_meets_theory():
    """With one server and a mean service of 1, the higher class sees an M/M/1 queue of its own."""
    text = blocks(
        "highs: {type: arrivals, rate: 0.3, classes: high, to: first}",
        "lows: {type: arrivals, rate: 0.4, classes: low, to: second}",
        pool("one", "size: 1, also: [utilisation_of, utilisation_at]"),
        station("first", "pool: one, priority: 1, service: exponential(mean=1)"),
        station("second", "pool: one, preempt: resume, service: exponential(mean=1)"),
        run="warmup: 200, until: 20000",
    )
    found = measures(text)
    assert_mean(found["exit_mean_time_of[high]"], 1 / 0.7)
    assert_mean(found["exit_mean_time_of[low]"], 1 / 0.7 / 0.3)
    assert_mean(found["one_utilisation_of[low]"], 0.4)
    assert_mean(found["one_utilisation_at_first"], 0.3)


def test_a_seize_is_a_loss_system_by_erlangs_formula():
    text = blocks(
        "calls: {type: arrivals, rate: 1, to: connect}",
        pool("lines", "size: 2"),
        "connect: {type: seize, pool: lines, room: 0, to: talk}",
        "talk: {type: delay, time: 'uniform(0, 2)'}",
        run="warmup: 20, until: 5000",
    )
    assert_mean(measures(text)["connect_share_lost"], 0.2)


def test_a_priority_can_age():
    text = blocks(
        comes([0, 8], "desk", "urgent"),
        comes([1], "desk", "routine"),
        station("desk", "service: 10, rerank: true, priority: {urgent: 5, routine: now - arrived}"),
    )
    assert once(text)["desk_mean_wait_of[routine]"] == 9
    assert once(text, "blocks.desk.rerank=false")["desk_mean_wait_of[routine]"] == 19


@pytest.mark.parametrize("more", ["", ", room: 9", ", pool: beds"])
def test_all_who_come_at_one_instant_take_part_in_the_choice(more):
    text = blocks(
        comes([5], "desk", "low"),
        "highs: {type: arrivals, at: [5], group: 2, classes: high, to: corridor}",
        "corridor: {type: delay, time: 0, to: desk}",
        station("desk", f"service: 10, priority: {{high: 1, low: 0}}{more}"),
        *([BED] if "pool" in more else []),
    )
    assert once(text)["desk_mean_wait_of[low]"] == 20


def test_a_seize_is_settled_before_a_service_begins():
    """At 10 the tug is free, and so is the berth that the second ship needs before it asks for the tug."""
    text = blocks(
        comes([0, 1], "berth", "ship"),
        comes([6], "errand", "barge"),
        pool("tug"),
        pool("berths"),
        station("errand", "pool: tug, service: 1"),
        "berth: {type: seize, pool: berths, to: tow}",
        station("tow", "pool: tug, priority: 1, service: 10"),
    )
    assert once(text)["errand_mean_wait"] == 14


@pytest.mark.parametrize("taker", ["type: station, service: 10, servers: 1", "type: seize, to: work"])
def test_one_for_whom_units_were_kept_takes_them_whichever_way_it_is_served(taker):
    text = blocks(
        comes([0], "small"),
        comes([1], "large"),
        "late_come: {type: arrivals, at: [2], to: small}",
        pool("crew", "size: 2, reserve: true"),
        pool("agency", "size: 0"),
        station("small", "pool: crew, service: 10"),
        f"large: {{{taker}, pool: {{any_of: [agency, {{crew: 2}}]}}}}",
        "work: {type: delay, time: 10}",
    )
    found = once(text)
    assert (found["large_mean_wait"], found["small_mean_wait"], found["crew_utilisation"]) == (9, 9, 40 / 400)


def test_a_release_refuses_a_number_of_units():
    lines = comes([0], "take"), pool("crew", "size: 2"), "take: {type: seize, pool: {crew: 2}, to: give}"
    assert "give no number" in problem(blocks(*lines, "give: {type: release, pool: {crew: 1}}")).message


@pytest.mark.parametrize(("setting", "is_warned"), [("", True), (", after_repair: finish", False)])
def test_breakdowns_of_held_units_are_warned_of(setting, is_warned):
    lines = (
        comes([0], "take"),
        pool("crew", f"size: 1, uptime: 5, repair: 1{setting}"),
        "take: {type: seize, pool: crew}",
    )
    assert ("broken-while-held" in warning_codes(blocks(*lines))) == is_warned
