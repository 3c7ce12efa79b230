"""Shifts, breaks, dates, breakdowns, set-ups and batches."""

import pytest

from helpers import assert_mean, blocks, both_engines, comes, measures, once, problem, results, warning_codes

SHIFTS = "nurses: {type: pool, shifts: {early: {07:00-15:00: 1}, late: {15:00-23:00: 1}}}"
WEEK = "start: 2026-12-21, until: 2027-01-11"


def desk(times, settings, *others, **more):
    return blocks(comes(times, "desk"), f"desk: {{type: station, {settings}}}", *others, **more)


def test_at_a_handover_one_finishes_as_overtime_while_the_other_starts():
    found = once(desk("[14:50, 14:55]", "pool: nurses, service: 30", SHIFTS, run="until: 1 day"))
    assert (found["desk_mean_wait"], found["nurses_overtime"], found["nurses_early_overtime"]) == (2.5, 20, 20)
    assert found["nurses_utilisation"] == pytest.approx(60 / (16 * 60 + 20))


def test_a_claim_for_two_can_be_met_from_two_shifts():
    staff = SHIFTS.replace("15:00-23:00", "12:00-20:00")
    assert once(desk("[09:00]", "pool: {nurses: 2}, service: 1", staff, run="until: 1 day"))["desk_mean_wait"] == 180


@both_engines
@pytest.mark.parametrize("key", ["breaks", "maintenance"])
def test_a_stop_keeps_its_length_when_work_overruns(key, engine):
    text = desk("[11:50, 11:55]", f"service: 25, {key}: {{12:00-12:30: all}}", run="start: 11:00, until: 14:00")
    found = once(text, engine=engine)
    assert found["desk_mean_wait"] == 50 / 2
    assert found["desk_utilisation"] == pytest.approx(50 / (150 if key == "breaks" else 180))


def test_only_some_need_take_a_break():
    staff = "staff: {type: pool, size: 2, breaks: {12:00-12:30: 1}}"
    assert once(desk("[12:10, 12:10]", "pool: staff, service: 60", staff, run="until: 1 day"))["desk_mean_wait"] == 10


@pytest.mark.parametrize(
    ("calendar", "hours"),
    [
        ("Mon-Fri: {09:00-17:00: 1}", 12 * 8),
        ("Mon-Fri: {09:00-17:00: 1}, holiday: {10:00-12:00: 1}", 12 * 8 + 3 * 2),
        ("09:00-17:00: 1", 21 * 8),
        ("09:00-17:00: 1, holiday: 0", 18 * 8),
        ("Mon-Fri: {09:00-17:00: 1}, 2026-12-24: {09:00-12:00: 1}", 12 * 8 - 5),
        ("2026-12-01: 1, 2026-12-22 06:00: 0, 2027-01-10: 1", 30 + 24),
    ],
)
def test_calendars_know_dates_and_holidays(calendar, hours):
    rest = f"calendars: {{open: {{{calendar}}}}}\nholidays: [2026-12-25, 2026-12-31 to 2027-01-01]\n"
    rest += "measures: {hours: time_average(open) * elapsed / 1 h}"
    found = measures(blocks("calls: {type: arrivals, per_hour: open}", rest=rest, run=f"{WEEK}, replications: 400"))
    assert found["hours"]["mean"] == pytest.approx(hours)
    assert_mean(found["calls_count"], hours)


def test_a_dated_start_falls_on_its_weekday():
    text = desk(
        "[2026-12-26 10:00]",
        "service: 1, servers: {Mon-Fri: {09:00-17:00: 1}}",
        run="start: 2026-12-24, until: 2027-01-01",
    )
    assert once(text)["desk_mean_wait"] == 47 * 60


def test_a_time_can_be_counted_in_opening_hours():
    text = blocks(
        comes("[Fri 16:00]", "post"),
        "post: {type: delay, time: 10 h, opening_hours: office}",
        "exit: {type: exit, opening_hours: office}",
        rest="calendars: {office: {Mon-Fri: {09:00-17:00: 1}}}",
        run="until: 2 weeks",
    )
    found = once(text)
    assert (found["exit_mean_time"], found["exit_mean_open_time"]) == pytest.approx(((4 * 24 - 6) * 60, 600))


@both_engines
@pytest.mark.parametrize(("counts", "down"), [("clock", 36), ("on_duty", 34), ("busy", 2)])
def test_the_time_to_a_breakdown_can_count_only_some_hours(counts, down, engine):
    """By the clock it breaks at 9, 20 and 31; on duty, from 5, at 14, 25 and 36; and when busy, at 31."""
    text = desk([22], f"service: 10, servers: {{0: 0, 5: 1}}, uptime: 9, repair: 2, uptime_counts: {counts}")
    found = once(text, engine=engine)
    assert found["exit_mean_time"] == 12
    assert found["desk_availability"] == pytest.approx(1 - down / 200)


def test_breakdowns_by_busy_time_stretch_the_work_as_theory_says():
    text = blocks(
        "jobs: {type: arrivals, rate: 0.5, to: lathe}",
        "lathe: {type: station, servers: 3, service: 2, uptime: 'uniform(0, 20)', repair: 3, uptime_counts: busy}",
        run="warmup: 200, until: 20000",
    )
    assert_mean(measures(text)["lathe_availability"], 1 - 0.5 * 2 / 10 * 3 / 3)


def test_repairs_wait_for_their_pool():
    text = desk(
        [0], "servers: 3, service: 99, uptime: 10, repair: 2, repair_pool: fitter", "fitter: {type: pool, size: 1}"
    )
    found = once(text, "run.until=20")
    assert (found["desk_repairs_mean_wait"], found["desk_availability"]) == pytest.approx((2, 1 - 12 / 60))
    assert found["total_in"] == 1


@pytest.mark.parametrize(("rule", "time"), [("finish", 8), ("resume", 13), ("restart", 18)])
def test_a_pool_can_go_down(rule, time):
    crane = f"crane: {{type: pool, size: 1, uptime: 15, repair: 5, after_repair: {rule}}}"
    assert once(desk([10], "pool: crane, service: 8", crane))["exit_mean_time"] == time


@pytest.mark.parametrize(
    ("setup", "ends"),
    [("3", 36), ("{red: 1, blue: 4}", 35), ("{red: {blue: 7}, blue: {red: 2}}", 39), ("{file: setups.csv}", 39)],
)
def test_a_change_of_class_needs_a_setup(setup, ends, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "setups.csv").write_text("from,red,blue\nred,,7\nblue,2,-\n")
    text = blocks(
        comes([0, 2], "press", "red"),
        comes([1], "press", "blue"),
        f"press: {{type: station, service: 10, setup: {setup}}}",
        rest="measures: {ends: now}",
        run="",
    )
    assert once(text)["ends"] == ends


def test_a_server_that_needs_no_setup_is_taken_first():
    text = blocks(
        comes([0, 20], "press", "red"),
        comes([1, 15], "press", "blue"),
        "press: {type: station, servers: 2, service: 5, setup: 50}",
    )
    assert once(text)["exit_mean_time"] == 5


def test_a_batch_is_of_one_class_and_of_its_size():
    text = blocks(
        comes([0, 1, 2], "oven", "bread"),
        comes([0, 4], "oven", "cake"),
        "oven: {type: station, service: 10, batch: &tins {bread: 3, cake: 2}, min_batch: *tins, batch_by: class}",
    )
    found = once(text)
    assert (found["exit_mean_time_of[bread]"], found["exit_mean_time_of[cake]"]) == (11, 20)


def test_a_batch_starts_short_once_the_oldest_has_waited():
    found = once(desk([0, 3, 30], "service: 1, batch: 5, min_batch: 5, batch_timeout: 10"))
    assert (found["desk_mean_wait"], found["desk_mean_batch"]) == (9, 1.5)


def test_the_last_part_batch_waits_for_those_on_their_way_at_closing():
    text = blocks(
        comes([0, 9], "mix"),
        "mix: {type: station, service: 5, to: oven}",
        "oven: {type: station, service: 10, batch: 4, min_batch: 4}",
        run="closing: 10, replications: 2",
    )
    found = results(text)
    assert found["warnings"] == []
    assert (once(text)["total_overrun"], once(text)["oven_mean_batch"]) == (14, 2)


def test_a_run_that_starts_within_a_break_has_only_the_rest_of_it():
    lines = comes("[12:20]", "desk"), "desk: {type: station, service: 1, breaks: {12:00-12:30: all}}"
    assert once(blocks(*lines, run="start: 12:20, until: 14:00"))["desk_mean_wait"] == 10


def test_work_that_can_never_be_finished_after_closing_is_named():
    lines = comes([0], "oven"), "oven: {type: station, service: 10, uptime: 5, repair: 1, after_repair: restart}"
    assert "never finished" in problem(blocks(*lines, run="closing: 60"), engine="native").message


def test_a_pool_with_shifts_costs_what_its_shifts_do_and_is_counted_once():
    pay = "cost_per_idle_hour: 10, cost_per_busy_hour: 10"
    staff = f"staff: {{type: pool, shifts: {{early: {{0-60: 1}}, late: {{60-120: 2}}}}, {pay}}}"
    found = once(blocks(comes([0], "desk"), staff, "desk: {type: station, service: 1, pool: staff}"))
    assert found["staff_cost"] == found["total_cost"] == pytest.approx(30)


@pytest.mark.parametrize(
    ("setting", "is_warned"), [("", True), (", batch_by: any", False), (", batch_by: class", False)]
)
def test_a_batch_of_classes_with_different_times_is_warned_of(setting, is_warned):
    oven = f"oven: {{type: station, batch: 2, service: {{red: 1, blue: 9}}{setting}}}"
    assert (
        "mixed-batch" in warning_codes(blocks(comes([0], "oven", "red"), comes([0], "oven", "blue"), oven))
    ) == is_warned
