"""Models built with the mouse and the forms alone."""

import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from helpers import bundled, measures
from manual import ROOT
from simulated_logs import steps_of

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed.").expect


class User:
    """Counts each click, drag, choice and entry as one action."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def done(self):
        self.actions += 1
        expect(self.page.locator("#canvas")).to_have_attribute("aria-busy", "false")

    def control(self, label):
        return self.page.locator("#form").get_by_label(label, exact=True)

    def click(self, selector):
        self.page.click(selector)
        self.done()

    def add(self, kind, name=None):
        self.click(f"button[data-add={kind}]")
        if name:
            self.type({"Name": name})

    def press(self, label):
        self.control(label).click()
        self.done()

    def choose(self, label, option):
        self.control(label).select_option(option)
        self.done()

    def type(self, entries):
        for label, text in entries.items():
            self.control(label).fill(str(text))
            self.control(label).blur()
            self.done()

    def drag(self, source, target, keys=()):
        self.page.locator(f"[data-block={source}]").hover()
        handle, goal = (
            self.page.locator(each).bounding_box()
            for each in (f"[data-block={source}] .handle", f"[data-block={target}] .shape")
        )
        self.page.mouse.move(handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(goal["x"] + goal["width"] / 3, goal["y"] + goal["height"] / 2, steps=3)
        for key in keys:
            self.page.keyboard.down(key)
        self.page.mouse.up()
        for key in keys:
            self.page.keyboard.up(key)
        self.done()

    def paste(self, label, cells, is_taken=True):
        script = """(input, cells) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", cells);
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }"""
        before = self.text
        self.control(label).evaluate(script, cells)
        if is_taken:
            self.page.wait_for_function("before => ace.edit('editor').getValue() !== before", arg=before)
        self.done()

    def settle(self):
        expect(self.page.locator("#estimates:not(.stale) details")).to_be_attached()

    @property
    def text(self):
        return self.page.evaluate("ace.edit('editor').getValue()")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    command = [sys.executable, "-m", "nextevent", "studio", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path_factory.mktemp("canvas"), stdout=subprocess.PIPE, text=True) as process:
        yield process.stdout.readline().split()[-1]
        process.kill()


@pytest.fixture
def user(page, address):
    page.goto(address)
    expect(page.locator("#welcome")).to_be_visible()
    return User(page)


def assert_same_answers(built, gallery, *settings):
    ours, theirs = measures(built, *settings), measures(gallery, "run.seed=2", *settings)
    shared = ours.keys() & theirs.keys()
    assert len(shared) >= 2
    for one, other in ((ours[label], theirs[label]) for label in shared):
        assert abs(one["mean"] - other["mean"]) <= 1.5 * (one["half_width"] + other["half_width"]) + 1e-9


def test_the_clinic_is_built_in_sixty_actions_or_fewer(user):
    user.click("#blank")
    user.add("arrivals", "door")
    user.press("per hour by time of day")
    user.paste("per hour 1: from", "From\tPatients\n8:00\t9\n11:00\t6\n14:00\t8\n17:00\t0\n")
    user.type({"class 1: name": "urgent", "class 1: share": 0.2, "class 2: name": "routine"})
    user.add("station", "triage")
    user.choose("service: how it varies", "at least…")
    user.type({"service: least": 2, "service: usual": 4, "service: most": 9})
    user.add("station", "doctor")
    user.press("servers by time of day")
    user.type({"servers 1: value": 2, "servers 2: from": "13:00", "servers 2: value": 3})
    user.type({"servers 3: from": "17:00", "servers 3: value": 1})
    user.choose("service: how it varies", "about…")
    user.press("service differs by class")
    user.type({"service for urgent: mean": 25, "service for urgent: spread": 10})
    user.type({"service for routine: mean": 15, "service for routine: spread": 6})
    user.press("priority differs by class")
    user.type({"priority for urgent": 2, "priority for routine": 1})
    user.choose("patience: how it varies", "never")
    user.press("patience differs by class")
    user.choose("patience for routine: how it varies", "between…")
    user.type({"patience for routine: least": 30, "patience for routine: most": 90})
    expect(user.page.locator(".curve").last).to_contain_text("from 33 to 87")
    user.add("exit", "home")
    user.drag("triage", "home")
    user.type({"to home: share": 0.1})
    user.click("#form .small >> text=The study")
    user.type({"until": "20:00", "replications": 500})
    user.settle()
    expect(user.page.locator("[data-block=doctor]")).to_contain_text("% busy")
    assert user.actions <= 60
    assert_same_answers(user.text, bundled("clinic"))


def test_the_single_server_queue_is_built_as_an_event_graph(user):
    user.click("#blank")
    user.type({"until": 100000})
    user.add("event", "arrive")
    user.type({"do": "add(line, now)"})
    user.drag("arrive", "arrive")
    user.type({"schedule 1: after": "exponential(rate=0.9)"})
    user.add("event", "begin")
    user.type({"do": "busy += 1\nrecord(delay, now - take(line))"})
    user.add("event", "depart")
    user.type({"do": "busy -= 1"})
    expect(user.page.locator("#form .problem")).to_contain_text("busy")
    user.choose("schedule 1: event", "begin")
    user.type({"schedule 1: if": "size(line) > 0"})
    user.click("[data-block=begin] .shape")
    user.type({"schedule 1: after": "exponential(mean=1)"})
    user.click("[data-block=arrive] .shape")
    user.type({"schedule 2: if": "busy < 1"})
    user.click("#form .small >> text=The study")
    user.type({"state 1: name": "busy", "queues 1: name": "line", "queues 1: of": "number", "tallies": "delay"})
    user.type({"measures 1: name": "Wq", "measures 1: value": "mean(delay)"})
    user.type({"measures 2: name": "Lq", "measures 2: value": "time_average(size(line))"})
    user.settle()
    assert_same_answers(user.text, bundled("queue"))
    user.drag("depart", "arrive", ["Shift"])
    assert "cancel:" in user.text


def test_one_undo_serves_both_views_and_the_keyboard_does_it_all(user):
    user.click("[data-example=clinic]")
    user.settle()
    user.page.locator("[data-block=triage]").focus()
    user.page.keyboard.press("Delete")
    expect(user.page.locator("[data-block=triage]")).to_have_count(0)
    user.page.locator("#canvas .link[data-source=doctor]").focus()
    user.page.keyboard.press("Space")
    user.add("delay", "pay")
    user.press("Make time: time a slider")
    expect(user.page.get_by_role("slider", name="time_at_pay")).to_be_visible()
    assert user.page.locator("#form :is(input, select, textarea):not([aria-label])").count() == 0
    user.click("#show-text")
    for _ in range(4):
        user.click("#undo")
    assert user.text == bundled("clinic")


def test_a_form_keeps_the_meaning_when_it_changes_its_shape(user):
    user.click("[data-example=clinic]")
    user.click("[data-block=triage] .shape")
    user.choose("service: how it varies", "about…")
    assert "lognormal(mean=5 min, sd=2.5 min)" in user.text
    user.click("[data-block=doctor] .shape")
    user.click("#form .small >> text=Differs by day")
    assert "Mon-Sun: {00:00: 1, 08:00: 2, 13:00: afternoon_doctors, 17:00: 1}" in user.text
    user.paste("servers 1: from", "Time\tMon\tTue\n08:00\t2\t3\n13:00\t1\t1\n", is_taken=False)
    expect(user.page.locator("#notice")).to_contain_text("Wednesday")
    before = user.text
    user.paste("servers 2: Sat", "2\t1\r\n1\t\r\n", is_taken=False)
    expect(user.page.locator("#notice")).to_contain_text("blank")
    assert user.text == before
    user.click("[data-block=door] .shape")
    user.type({"class 1: name": "acute", "class 1: share": "30%", "class 2: share": "70 %"})
    assert ("urgent" in user.text, "{acute: 0.3, routine: 0.7}" in user.text) == (False, True)


def test_a_form_joins_and_branches_a_flow_and_flattens_a_calendar(user):
    user.click("[data-example=clinic]")
    user.click("[data-block=triage] .shape")
    user.press("Remove the way to home")
    assert yaml.safe_load(user.text)["blocks"]["triage"]["to"] == "doctor"
    user.press("Branch to")
    user.choose("to 1", "exit")
    user.type({"to exit: share": "20%"})
    assert yaml.safe_load(user.text)["blocks"]["triage"]["to"] == {"exit": 0.2, "doctor": "otherwise"}
    user.click("[data-block=doctor] .shape")
    user.click("#form .small >> text=One number")
    assert yaml.safe_load(user.text)["blocks"]["doctor"]["servers"] == 2


def test_what_is_typed_straight_after_a_rename_is_kept(user):
    user.click("#blank")
    user.add("station")
    user.control("Name").fill("pack")
    for key in ("Tab", "Tab", "7"):
        user.page.keyboard.press(key)
    user.done()
    expect(user.page.locator("[data-block=pack]")).to_be_visible()
    user.page.keyboard.press("Tab")
    user.done()
    assert "service: 7" in user.text


def test_a_large_model_is_wholly_in_sight(user):
    user.click("[data-example=emergency_department]")
    frame = user.page.locator("#canvas").bounding_box()
    expect(user.page.locator("[data-block]")).to_have_count(12)
    user.settle()
    for box in (each.bounding_box() for each in user.page.locator("[data-block]").all()):
        assert frame["x"] <= box["x"] <= frame["x"] + frame["width"] - box["width"]
        assert box["width"] > 100


def test_a_log_becomes_a_model_with_its_check(user):
    steps_of(bundled("clinic"), 20)
    user.page.set_input_files("#log", Path("log.csv"))
    expect(user.page.locator("#fits")).to_contain_text("Does it match?")
    expect(user.page.locator("[data-block=doctor]")).to_be_visible()
    assert "staff_at_triage: 1" in user.text


def test_the_ten_minute_start_can_be_followed(user):
    estimates = user.page.locator("#estimates")
    user.click("#blank")
    user.add("arrivals", "door")
    user.type({"per hour": 27})
    user.add("station", "counter")
    user.choose("service: how it varies", "about…")
    user.type({"service: mean": 4, "service: spread": 2, "servers": 2})
    user.press("Make servers a slider")
    user.click("#form .small >> text=The study")
    user.type({"targets": "counter_mean_wait <= 2 min"})
    expect(estimates).to_contain_text("7.7 minutes Target of 2 minutes or less: not met", use_inner_text=True)
    user.type({"minimise": "servers_at_counter"})
    user.choose("choose 1: name", "servers_at_counter")
    user.type({"choose 1: from": 1, "choose 1: to": 6})
    user.choose("choose 1: whole", "whole numbers")
    user.type({"subject to": "counter_mean_wait <= 2 min"})
    user.settle()
    user.click("#search")
    expect(estimates).to_contain_text("Choose servers at counter = 3.")
    assert user.text.strip() in (ROOT / "docs/start.md").read_text(encoding="utf-8")
