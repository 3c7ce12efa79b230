"""A model is simulated, and another is learnt from its log. They must agree, also on what one more server would do."""

import gzip
import random
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from helpers import blocks, bundled, cli, means, problem
from simulated_logs import learnt, save, steps_of

PHONES = """
time_unit: minutes
parameters: {staff: 7}
blocks:
  calls: {type: arrivals, per_hour: {08:00: 60, 10:00: 95, 13:00: 70}, to: desk}
  desk:
    type: station
    servers: {08:00: staff - 2, 10:00: staff}
    service: lognormal(mean=4, sd=3)
    patience: exponential(mean=5)
run: {start: 08:00, closing: 17:00}
"""
OFFICE = """
time_unit: minutes
parameters: {staff: 3}
blocks:
  door: {type: arrivals, per_hour: 4, to: intake}
  intake: {type: station, pool: clerks, service: "gamma(shape=4, scale=3)", to: both}
  both: {type: split, to: [credit, value]}
  credit: {type: station, pool: clerks, service: exponential(mean=15), to: together}
  value: {type: station, servers: 2, service: "uniform(10, 30)", to: together}
  together: {type: join, parts_of: both, to: post}
  post: {type: delay, time: "uniform(30, 60)", to: decide}
  decide: {type: station, service: "uniform(5, 10)", to: {intake: 0.15, exit: 0.85}}
  clerks: {type: pool, size: staff}
run: {until: 40 days}
"""


def run(model, *settings, runs=300):
    return means(model, f"run.replications={runs}", "run.input_error=false", *settings)


def assert_alike(true, found, staff, more, runs=300, within=0.08):
    """Within what so short a log can show."""
    real, made = run(true, runs=runs), run(found["model"], runs=runs)
    assert made["exit_mean_time"] == pytest.approx(real["exit_mean_time"], rel=within)
    assert made.get("total_lost", 0) == pytest.approx(real.get("total_lost", 0), rel=2.5 * within)
    number = int(found["read"]["parameters"][staff])
    gained = made["exit_mean_time"] - run(found["model"], f"{staff}={number + 1}", runs=runs)["exit_mean_time"]
    assert gained == pytest.approx(real["exit_mean_time"] - run(true, more, runs=runs)["exit_mean_time"], rel=0.3)


def verdicts(found):
    return {each["verdict"] for each in found["check"]["figures"]}


def seconds(later, earlier):
    return round((later - earlier).total_seconds()) if later and earlier else ""


def test_a_clinic_with_classes_priority_and_patience():
    true = (
        bundled("clinic").replace("home", "exit").replace(", 17:00: 1}", "}").replace("until: 20:00", "closing: 17:00")
    )
    steps_of(true, 120)
    found = learnt()
    doctor = found["read"]["blocks"]["doctor"]
    assert list(found["read"]["blocks"]) == ["door", "triage", "doctor"]
    assert doctor["servers"] == {"08:00": "staff_at_doctor - 1", "13:00": "staff_at_doctor"}
    assert doctor["priority"] == {"urgent": "2", "others": "1"}
    assert set(doctor["service"]) == {"urgent", "routine"}
    assert len(found["read"]["blocks"]["door"]["per_hour"]) == 3
    assert "off" not in verdicts(found)
    real, made = run(true), run(found["model"])
    assert made["exit_mean_time"] == pytest.approx(real["exit_mean_time"], rel=0.08)


def test_steps_in_parallel_with_rework_a_shared_pool_and_a_delay():
    rows = [each for each in steps_of(OFFICE, 1) if each["activity"] != "post" and each["end"]]
    keys = ["case", "activity", "start", "end", "pool"]
    save(["Case ID", "Task", "Started", "Completed", "Role"], [[row[key] for key in keys] for row in rows])
    found = learnt()
    types = Counter(each["type"] for each in found["read"]["blocks"].values())
    assert types == {"arrivals": 1, "station": 4, "split": 1, "join": 1, "delay": 1, "pool": 1}
    assert float(found["read"]["blocks"]["decide"]["to"]["intake"]) == pytest.approx(0.15, abs=0.025)
    assert "clerks" not in found["model"]
    (staff,) = (name for name in found["read"]["parameters"] if name.startswith("staff_for"))
    assert found["read"]["parameters"][staff] == "3"
    real, made = run(OFFICE, runs=8), run(found["model"], runs=8)
    assert made["exit_mean_time"] == pytest.approx(real["exit_mean_time"], rel=0.1)


@pytest.mark.parametrize("form", ["moments", "lengths", "spanish"])
def test_a_row_for_each_call(form):
    rows = steps_of(PHONES, 25)
    lost = [row["outcome"] != "served" for row in rows]
    waits = [seconds(row["start"] or row["end"], row["joined"]) for row in rows]
    talks = [seconds(row["end"], row["start"]) for row in rows]
    came = [row["joined"].replace(microsecond=0) for row in rows]
    if form == "moments":
        save(["arrival", "start", "end"], [[row["joined"], row["start"], row["end"]] for row in rows])
    elif form == "lengths":
        outcomes = ["HANG" if each else "AGENT" for each in lost]
        save(["Call time", "Queue (s)", "Talk (s)", "Outcome"], zip(came, waits, talks, outcomes, strict=True))
    else:
        dates, times = ([each.strftime(form) for each in came] for form in ("%d/%m/%Y", "%H:%M:%S"))
        outcomes = ["Abandonada" if each else "Atendida" for each in lost]
        headings = ["Fecha", "Hora llegada", "Espera (seg)", "Duración (seg)", "Resultado"]
        save(headings, zip(dates, times, waits, talks, outcomes, strict=True), separator=";")
    found = learnt()
    assert found["is_daily"]
    assert found["read"]["parameters"]["staff_at_service"] == "7"
    patience = found["read"]["inputs"]["patience_at_service"]["draw"]
    assert float(patience.removeprefix("exponential(mean=").removesuffix(")")) == pytest.approx(5, rel=0.1)
    assert_alike(PHONES, found, "staff_at_service", "staff=8")


@pytest.mark.parametrize("seed", range(3))
def test_a_random_network(seed):
    chance = random.Random(seed)
    names, lines = [f"s{k}" for k in range(chance.randint(2, 4))], []
    servers = [chance.randint(1, 3) for _ in names]
    for k, name in enumerate(names):
        mean = servers[k] * 6 * (0.7 if k == 0 else chance.uniform(0.4, 0.6))
        onward, other = [*names, "exit"][k + 1], "exit" if k < len(names) - 1 else name
        to = chance.choice([onward, f"{{{other}: 0.2, {onward}: 0.8}}"])
        service = chance.choice([f"exponential(mean={mean})", f'"uniform({mean / 2}, {1.5 * mean})"'])
        lines.append(f"  {name}: {{type: station, servers: {servers[k] if k else 'n'}, service: {service}, to: {to}}}")
    door = "  door: {type: arrivals, per_hour: 10, to: s0}"
    true = "\n".join(
        ["time_unit: minutes", f"parameters: {{n: {servers[0]}}}", "blocks:", door, *lines, "run: {until: 50 days}"]
    )
    steps_of(true, 1)
    found = learnt()
    assert [int(found["read"]["parameters"][f"staff_at_{name}"]) for name in names] == servers
    assert_alike(true, found, "staff_at_s0", f"n={servers[0] + 1}", runs=10, within=0.1)


def test_counts_for_each_interval():
    rows, intervals = steps_of(PHONES, 30), {}
    for row in rows:
        intervals.setdefault(
            row["joined"].replace(minute=row["joined"].minute // 30 * 30, second=0, microsecond=0), []
        ).append(row)
    table = []
    for start, own in intervals.items():
        served = [row for row in own if row["start"]]
        wait, talk = (
            round(sum(seconds(row[b], row[a]) for row in served) / len(served))
            for a, b in (("joined", "start"), ("start", "end"))
        )
        table.append(
            [start.date(), f"{start:%H:%M}", len(own), len(own) - len(served), wait, talk, 5 if start.hour < 10 else 7]
        )
    save(["Date", "Interval", "Calls offered", "Abandoned", "ASA", "AHT", "Agents"], table)
    found = learnt()
    real, made = run(PHONES), run(found["model"])
    assert made["door_count"] == pytest.approx(real["calls_count"], rel=0.03)
    assert made["total_lost"] == pytest.approx(real["total_lost"], rel=0.25)


def test_xes_and_gzip_give_what_the_sheet_gives():
    rows = [
        each for each in steps_of(OFFICE.replace("40 days", "8 days"), 1) if each["end"] and each["activity"] != "post"
    ]
    save(
        ["case", "activity", "start", "end"],
        [[row[key] for key in ("case", "activity", "start", "end")] for row in rows],
    )
    cases = {}
    for row in rows:
        for stage, key in (("start", "start"), ("complete", "end")):
            cases.setdefault(row["case"], []).append(
                f'<event><string key="concept:name" value="{row["activity"]}"/><string key="lifecycle:transition" '
                f'value="{stage}"/><date key="time:timestamp" value="{row[key].isoformat()}+01:00"/></event>'
            )
    traces = "".join(f"<trace>{''.join(events)}</trace>" for events in cases.values())
    Path("log.xes.gz").write_bytes(gzip.compress(f'<?xml version="1.0"?><log>{traces}</log>'.encode()))
    from_sheet, from_xes = learnt(), learnt(log="log.xes.gz")
    assert from_xes["read"]["blocks"] == from_sheet["read"]["blocks"]
    assert from_xes["read"]["inputs"] == from_sheet["read"]["inputs"]


def test_dirty_rows_are_named_and_bias_nothing():
    rows = [[k, row["joined"], row["start"], row["end"]] for k, row in enumerate(steps_of(PHONES, 12))]
    save(["id", "arrival", "start", "end"], rows)
    clean = learnt()
    for row in [each for each in rows if each[2]][::200]:
        row[3] = row[2] - timedelta(minutes=3)
    dirty = [*rows, *rows[5:45], ["", "", "", "n/a"]]
    random.Random(1).shuffle(dirty)
    save(["id", "arrival", "start", "end"], dirty)
    found = learnt()
    told = " ".join(each["message"] for each in found["warnings"])
    assert all(words in told for words in ("40 rows left out, as repeats", "an end before its start", "out of order"))
    assert found["read"]["blocks"] == clean["read"]["blocks"]


def test_a_change_in_the_last_days_is_told_plainly():
    rows = steps_of(PHONES, 20)
    last = max(row["joined"] for row in rows) - timedelta(days=4)
    save(
        ["arrival", "start", "end"],
        [[row["joined"], row["start"], row["end"]] for k, row in enumerate(rows) if row["joined"] < last or k % 2],
    )
    done = cli("learn", "log.csv")
    assert "does NOT match" in done.output
    assert "does NOT match" in Path("log-check.html").read_text(encoding="utf-8")


def test_words_of_the_log_stay_text_and_no_worker_is_named():
    odd = {"intake": 'x: "{a}" #<script>', "credit": "exit", "value": "日本", "decide": "exit wait"}
    rows = [
        each for each in steps_of(OFFICE.replace("40 days", "5 days"), 1) if each["end"] and each["activity"] in odd
    ]
    save(
        ["case", "activity", "start", "end", "resource"],
        [
            [row["case"], odd[row["activity"]], row["start"], row["end"], f"Quimeta {row['activity'][0]}"]
            for row in rows
        ],
    )
    assert cli("learn", "log.csv").exit_code == 0
    model, page = (Path(name).read_text(encoding="utf-8") for name in ("log.yaml", "log-check.html"))
    assert run(model, runs=2)["exit_count"] > 100
    assert "quimeta" not in (model + page).lower()
    assert "#<script>" in model
    assert "#<script>" not in page
    assert "is there already" in cli("learn", "log.csv").output


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("name,colour\nA,red\nB,blue\n", "not-a-log"),
        ("arrival,start,end\n08:00,08:01,08:05\n", "too-few-values"),
        ("<?xml version='1.0'?><log><trace>", "bad-xes"),
        ("<?xml version='1.0'?><!DOCTYPE a [<!ENTITY b 'c'>]><log/>", "bad-xes"),
    ],
)
def test_what_is_no_log_is_refused(content, code):
    Path("log.csv").write_text(content, encoding="utf-8")
    done = cli("learn", "log.csv")
    assert done.exit_code
    assert f"error[{code}]" in done.output
    assert not Path("log.yaml").exists()


def test_booked_times_repeat_from_a_start_in_a_later_round():
    door = "door: {type: arrivals, at: [09:00, 10:00, 11:00], every: 1 day, to: exit}"
    model = f"time_unit: hours\nblocks:\n  {door}\nrun: {{start: Thu 09:30, until: Sat 00:00}}"
    assert run(model, runs=1)["exit_count"] == 2 + 3
    assert problem(model.replace(", every: 1 day", ""))


def test_a_queue_before_the_first_row_is_noticed_and_the_case_is_found_by_its_values():
    stations = (
        f"{name}: {{type: station, servers: {count}, service: exponential(mean=8), to: {to}}}"
        for name, count, to in (("intake", "n", "mend"), ("mend", 2, "exit"))
    )
    true = blocks(
        "door: {type: arrivals, per_hour: 5.5, to: intake}", *stations, rest="parameters: {n: 1}", run="until: 50 days"
    )
    save(
        ["Ref", "Activity", "Start", "End"],
        [[row[key] for key in ("case", "activity", "start", "end")] for row in steps_of(true, 1) if row["end"]],
    )
    found = learnt()
    assert found["read"]["parameters"]["staff_at_intake"] == "1"
    assert any("could not be checked" in each for each in found["assumptions"])
    assert_alike(true, found, "staff_at_intake", "n=2", runs=10, within=0.15)


def test_a_call_starts_when_it_comes():
    rows = steps_of(PHONES, 6)
    save(
        ["Call Start", "Queue (s)", "Talk (s)"],
        [
            [row["joined"], seconds(row["start"] or row["end"], row["joined"]), seconds(row["end"], row["start"])]
            for row in rows
        ],
    )
    assert learnt()["columns"]["arrival"] == "Call Start"


def fortnight_of_calls():
    """Moments of arrival, 8 an hour from nine to two on ten weekdays, each with its length in seconds."""
    rng = random.Random(1)
    for day in (*range(5), *range(7, 12)):
        opening, since = datetime(2026, 3, 16 + day, 9), 0
        while (since := since + 1 + round(rng.expovariate(8 / 3600))) < 5 * 3600:
            yield opening + timedelta(seconds=since), 1 + round(rng.gammavariate(3, 100))


def serial(moment):
    return (moment - datetime(1899, 12, 30)) / timedelta(days=1)


@pytest.mark.parametrize(
    ("headings", "cells_of", "options"),
    [
        (["date", "arrival"], lambda came: [came.date(), came.time()], []),
        (["date", "arrival"], lambda came: [int(serial(came)), came.time()], []),
        (["arrival"], lambda came: [serial(came)], ["--dates", "serial"]),
    ],
    ids=["dates", "serial dates", "serial moments"],
)
def test_the_one_weekend_of_a_short_log_is_closed(headings, cells_of, options):
    calls = list(fortnight_of_calls())
    save([*headings, "duration (s)"], ([*cells_of(came), length] for came, length in calls))
    found = learnt(*options)
    door = found["read"]["blocks"]["door"]
    assert float(door["per_hour"]) == pytest.approx(len(calls) / 50, rel=0.02)
    assert (door["scale"], found["unused"]) == ("demand", [])
    assert "no dates" not in found["model"]


def test_a_class_is_the_same_however_its_accent_is_stored():
    spellings = ["caf\u00e9", "cafe\u0301", "tea", "\uff54\uff45\uff41"]
    calls = enumerate(fortnight_of_calls())
    save(["arrival", "duration (s)", "type"], ([came, length, spellings[k % 4]] for k, (came, length) in calls))
    assert list(learnt()["read"]["blocks"]["door"]["classes"]) == ["cafe", "tea"]
