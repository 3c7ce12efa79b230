"""Gates, joins, routes, arrivals, diaries, stock, moving, and what is reported."""

import numpy as np
import pytest

from helpers import assert_mean, blocks, both_engines, comes, means, measures, once, values, warning_codes


def test_a_gate_lets_one_through_at_a_time_while_it_is_open():
    text = blocks(
        comes([0, 0, 0], "cards"),
        "cards: {type: gate, open_when: work_present < 2, to: work}",
        "work: {type: delay, time: 6}",
    )
    assert once(text)["cards_mean_wait"] == 2


def test_a_gate_can_open_by_the_clock_and_by_class():
    gate = "porch: {type: gate, open_when: {staff: true, guest: {09:00-17:00: true}}}"
    found = once(
        blocks(comes("[08:00]", "porch", "guest"), comes("[08:30]", "porch", "staff"), gate, run="until: 1 day")
    )
    assert (found["porch_mean_wait_of[guest]"], found["porch_mean_wait_of[staff]"]) == (60, 0)


def test_a_join_takes_so_many_of_each_class():
    text = blocks(
        comes([5, 6], "fit", "frame"),
        comes([0, 1, 2], "fit", "wheel"),
        "fit: {type: join, size: {frame: 1, wheel: 2}}",
    )
    found = once(text)
    assert (found["exit_count_of[frame]"], found["total_inside"], found["fit_mean_wait"]) == (1, 2, 3)


def wards(rule, closed=""):
    return blocks(
        f"door: {{type: arrivals, at: [0, 1, 2, 3, 4], to: {{{rule}: [big, small]}}}}",
        "big: {type: station, service: 50, servers: 4}",
        f"small: {{type: station, service: 50, servers: {closed or 1}}}",
    )


def test_the_least_loaded_allows_for_servers_and_passes_over_the_closed():
    assert set(values(wards("least_loaded"))["exit_mean_time"]) == {50}
    assert set(values(wards("least_loaded", "{0: 0, 99: 9}"))["small_throughput"]) == {0}
    assert "unequal-lines" in warning_codes(wards("shortest"))
    assert "unequal-lines" not in warning_codes(wards("shortest", "4"))


def test_a_route_can_stand_in_a_route():
    route = "{by_class: {a: {x: 0.2, exit: otherwise}, b: exit}}"
    door = f"door: {{type: arrivals, rate: 1, classes: {{a: 0.5, b: 0.5}}, to: {route}}}"
    found = measures(blocks(door, "x: {type: exit}"))
    assert_mean(found["x_count"], 20)
    assert "x_mean_time_of[a]" in found and "x_mean_time_of[b]" not in found


def test_each_step_can_have_its_time():
    text = blocks(
        comes([0], "plan", "gear"),
        "plan: {type: route, steps: {gear: [lathe: 3, mill: 10, lathe: 4]}}",
        "lathe: {type: station, service: step_time, to: plan}",
        "mill: {type: station, service: step_time, to: plan}",
    )
    found = once(text)
    assert (found["exit_mean_time"], found["lathe_utilisation"]) == (17, 7 / 200)


def test_a_time_by_time_of_day_is_never_zero_between_its_ranges():
    service = "{08:00-12:00: 10, 13:00-17:00: {a: 'uniform(20, 20.001)'}}"
    text = blocks(
        comes("[09:00, 12:30, 18:00]", "desk", "a"), f"desk: {{type: station, service: {service}}}", run="until: 1 day"
    )
    assert once(text)["exit_mean_time"] == pytest.approx(40 / 3, abs=0.001)


def test_a_random_number_at_the_start_is_drawn_once():
    counts = np.array(
        values(blocks("backlog: {type: arrivals, at_start: poisson(1)}"), "run.replications=3000")["total_in"]
    )
    assert_mean(counts, 1)
    assert_mean(counts == 0, np.exp(-1))


@pytest.mark.parametrize("rate", ["2", "{0: 1, 5: 3, every: 10}"])
def test_a_scale_that_is_drawn_for_each_day_makes_days_vary(rate):
    calls = f"calls: {{type: arrivals, rate: {rate}, scale: {{draw: 'uniform(0, 2)', every: 10}}}}"
    counts = np.array(values(blocks(calls, run="until: 30, replications: 3000"))["calls_count"])
    assert_mean(counts, 60)
    assert_mean((counts - 60) ** 2, 60 + 3 * 400 / 3)


def test_a_scale_can_be_a_calendar():
    calls = "calls: {type: arrivals, rate: {0: 1, 5: 3, every: 10}, scale: {0: 0, 7: 2, 20: 0.5}}"
    assert_mean(measures(blocks(calls, run="until: 30, replications: 1000"))["calls_count"], 2 * (9 + 20) + 10)


@both_engines
def test_a_diary_books_the_first_free_slot_after_the_notice(engine):
    diary = "book: {type: diary, slots: {Mon-Fri: {09:00-10:00: 1}}, spacing: 30 min, notice: {new: 1 day, urgent: 0}}"
    text = blocks(
        comes("[Thu 09:15, Thu 09:15]", "book", "new"),
        comes("[Thu 12:00]", "book", "urgent"),
        diary,
        run="until: 2 weeks",
    )
    found = once(text, engine=engine)
    assert found["book_mean_wait_of[urgent]"] == 21 * 60
    assert found["book_mean_wait_of[new]"] == ((24 * 60 + 15) + (96 * 60 - 15)) / 2
    assert found["book_utilisation"] == 3 / 20


def test_those_who_are_booked_are_seen_after_closing():
    text = blocks(comes([0, 0, 0], "book"), "book: {type: diary, slots: {09:00: 1}}", run="closing: 1 h")
    assert once(text)["book_mean_wait"] == 33 * 60


def test_production_waits_for_room_in_a_stock():
    text = blocks(
        comes([0, 1, 2], "put"),
        "put: {type: supply, stock: yard, quantity: 2}",
        "yard: {type: stock, capacity: 4, quantity: 3}",
        comes([11], "yard"),
    )
    found = once(text, "run.until=20")
    assert (found["put_mean_wait"], found["yard_fill_rate"]) == (3, 1)
    assert found["yard_mean_on_hand"] == pytest.approx((2 + 4 * 10 + 3 * 9) / 20)


def test_a_shop_gets_its_order_only_when_the_warehouse_has_all_of_it():
    text = blocks(
        comes([1], "shop"),
        "shop: {type: stock, quantity: 5, reorder_at: 0, up_to: 4, from: depot, lead_time: 2}",
        "depot: {type: stock, reorder_at: 0, up_to: 3, lead_time: 10}",
    )
    found = once(text)
    assert (found["shop_mean_wait"], found["depot_fill_rate"], found["total_in"], found["total_out"]) == (12, 0.6, 1, 1)


@pytest.mark.parametrize(("rule", "met", "on_hand"), [("lose", 1, 1), ("lose_all", 0.6, 21), ("wait_for_all", 0.6, 21)])
def test_a_demand_can_be_all_or_nothing(rule, met, on_hand):
    stock = f"shelf: {{type: stock, quantity: 3, initial: 5, reorder_at: -9, up_to: 5, when_short: {rule}}}"
    found = once(blocks(comes([0, 0.5], "shelf"), stock), "run.until=10.5")
    assert (found["shelf_fill_rate"] * 6 / 5, found["shelf_mean_on_hand"] * 10.5) == pytest.approx((met, on_hand))


def test_a_delivery_can_fill_to_the_top():
    tank = "tank: {type: stock, quantity: 4, reorder_at: 6, fill_to: 10, lead_time: 5}"
    assert once(blocks(comes([0, 1], "tank"), tank))["tank_purchase_rate"] == 8 / 200


@both_engines
@pytest.mark.parametrize("distances", ["{dock: {store: 10, yard: 4}, store: {yard: 8}}", "{file: far.csv}"])
def test_a_vehicle_travels_empty_to_fetch_and_the_nearest_goes(distances, engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "far.csv").write_text("Metres\n\n;dock;store;yard\ndock;0;10;4\nstore;10;0;8\nyard;4;8;0\n")
    text = blocks(
        "dock: {type: arrivals, at: [0], to: store, via: trucks}",
        "yard: {type: arrivals, at: [20], to: store, via: trucks}",
        "store: {type: exit}",
        f"trucks: {{type: fleet, size: 2, speed: 2, loading: 1, distances: {distances}}}",
    )
    found = once(text, engine=engine)
    assert (found["store_mean_time"], found["trucks_mean_pickup"], found["trucks_share_empty"]) == (6.5, 1, 2 / 400)


@pytest.mark.parametrize(("rule", "pickup"), [("oldest", (0 + 19 + 28) / 3), ("nearest", (0 + 8 + 19) / 3)])
def test_a_vehicle_can_take_the_nearest_call(rule, pickup):
    text = blocks(
        "a: {type: arrivals, at: [0, 1], to: end_b, via: cart}",
        "b: {type: arrivals, at: [2], to: end_a, via: cart}",
        "end_a: {type: exit, place: a}",
        "end_b: {type: exit, place: b}",
        f"cart: {{type: fleet, speed: 1, distances: {{a: {{b: 10}}}}, next_call: {rule}}}",
    )
    assert once(text)["cart_mean_pickup"] == pytest.approx(pickup)


@both_engines
@pytest.mark.parametrize(("accumulating", "last"), [("true", 13), ("false", 17)])
def test_a_conveyor_stops_or_closes_up_when_its_end_is_blocked(accumulating, last, engine):
    text = blocks(
        comes([0, 0, 8], "belt"),
        f"belt: {{type: conveyor, length: 10, speed: 1, spacing: 2, accumulating: {accumulating}, to: pack}}",
        "pack: {type: station, service: 9, room: 0, when_full: block}",
    )
    found = once(text, engine=engine)
    # The second gets on at 2, and is held up from 12 to 19. The third is then 2 behind it, or still 6.
    assert found["belt_mean_wait"] == pytest.approx(2 / 3)
    assert found["belt_mean_ride"] == pytest.approx((10 + 10 + last) / 3)


def test_a_full_conveyor_carries_one_for_each_spacing():
    text = blocks(
        "pile: {type: arrivals, at_start: 500, to: belt}", "belt: {type: conveyor, length: 6, speed: 3, spacing: 1.5}"
    )
    found = once(text, "run.warmup=20")
    assert (found["belt_throughput"], found["belt_utilisation"]) == pytest.approx((2, 1))


@pytest.mark.parametrize(
    ("rule", "level"), [("missed", 1 / 4), ("ignore_early", 1 / 3), ("early_met", 2 / 4), ("ignore", 1 / 2)]
)
def test_the_service_level_counts_those_who_hang_up_as_asked(rule, level):
    patience = "{calm: never, hasty: 1, tired: 8}"
    text = blocks(
        comes([0, 0], "agent", "calm"),
        comes([1], "agent", "hasty"),
        comes([1], "agent", "tired"),
        f"agent: {{type: station, service: 20, patience: {patience}, answer_within: 5, hang_ups: {rule}}}",
    )
    found = once(text)
    assert found["agent_service_level"] == pytest.approx(level)
    assert (found["agent_share_reneged_of[hasty]"], found["agent_share_reneged_of[calm]"]) == (1, 0)


def test_the_occupancy_of_ample_beds_is_poisson():
    ward = "ward: {type: delay, time: exponential(mean=1 day), occupancy_up_to: 3, census_at: 00:00}"
    found = measures(
        blocks("door: {type: arrivals, per_day: 2, to: ward}", ward, run="warmup: 10 days, until: 400 days")
    )
    assert_mean(found["ward_mean_census"], 2)
    assert_mean(found["ward_share_empty"], np.exp(-2))
    assert_mean(found["ward_share_holding[3]"], np.exp(-2) * 8 / 6)


def test_an_order_is_in_hand_until_its_last_part_has_left():
    text = blocks(
        comes([0], "fork"),
        "fork: {type: split, to: [quick, slow]}",
        "quick: {type: delay, time: 2}",
        "slow: {type: delay, time: 10}",
        rest="measures: {orders: total_mean_whole, parts: total_mean_present}",
    )
    assert (once(text)["orders"], once(text)["parts"]) == (10 / 200, 12 / 200)


def test_costs_add_up():
    text = blocks(
        comes([0, 0], "desk"),
        "desk: {type: station, pool: clerks, service: 30, cost_per_item: 5, cost_per_waiting_hour: 4}",
        "clerks: {type: pool, size: 1, cost_per_busy_hour: 20, cost_per_idle_hour: 10}",
        run="until: 3 h",
    )
    found = once(text)
    assert (found["desk_cost"], found["clerks_cost"], found["total_cost"]) == pytest.approx((12, 40, 52))


def test_a_timer_measures_from_an_earlier_block():
    text = blocks(
        comes([0, 0], "walk"),
        "walk: {type: delay, time: 7, to: desk}",
        "desk: {type: station, service: 4, to: served}",
        "served: {type: timer, since: desk}",
    )
    assert once(text)["served_mean_time"] == 6


def test_a_measure_that_is_not_there_unasked_comes_when_named():
    text = blocks(comes([0, 0], "desk", "a"), "desk: {type: station, service: 10}")
    assert "desk_utilisation_of[a]" not in means(text)
    assert means(text, "blocks.desk.also=[utilisation_of]")["desk_utilisation_of[a]"] == pytest.approx(0.1)
    assert means(text + "measures: {busy: 'desk_utilisation_of[a]'}")["busy"] == pytest.approx(0.1)


def test_a_diary_gains_no_slots_at_the_midnight_after_a_holiday():
    diary = "book: {type: diary, slots: {Mon-Fri: {09:00: 1}}}"
    run = "start: 2026-12-21 00:00, until: 2026-12-26 00:00"
    text = blocks(comes([600], "book"), diary, rest="holidays: [2026-12-22]", run=run)
    assert once(text)["book_mean_wait"] == 47 * 60


@pytest.mark.parametrize(("back", "is_warned"), [("", True), (", to: plan", False)])
def test_a_step_that_does_not_lead_back_to_its_route_is_warned_of(back, is_warned):
    plan = "plan: {type: route, steps: {gear: [lathe, mill]}}"
    lines = f"lathe: {{type: station, service: 1{back}}}", "mill: {type: station, service: 1}"
    assert ("steps-left-out" in warning_codes(blocks(comes([0], "plan", "gear"), plan, *lines))) == is_warned
