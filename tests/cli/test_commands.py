import csv
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import nextevent
from helpers import bundled, cli
from nextevent import files
from nextevent.experiment.running import execution
from nextevent.resources import bundled_models
from systems import run_script


def written():
    return sorted(path.name for path in Path().iterdir())


def test_run_prints_a_summary_and_writes_a_report():
    done = cli("run", "small_bank")
    assert (done.exit_code, done.stderr, written()) == (0, "", ["small_bank.html"])
    assert "mean_wait" in done.stdout


def test_json_on_standard_output_is_alone_there_and_is_what_python_gets():
    done = cli("run", "small_bank", "--json", "-", "--set", "tellers=3", "--replications", 4, "--seed", 9)
    assert json.loads(done.stdout) == nextevent.run("small_bank", set={"tellers": 3}, replications=4, seed=9).to_dict()
    assert written() == []


def test_json_and_a_report_together():
    assert cli("run", "by_hand", "--json", "a.json", "-o", "b.html").exit_code == 0
    assert written() == ["a.json", "b.html"]


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["smal_bank"], "Did you mean `small_bank`?"),
        (["."], "unreadable-file"),
        (["small_bank", "--set", "teller=3"], "Did you mean `tellers`?"),
        (["small_bank", "--set", "until=3"], "Did you mean `run.until`?"),
        (["small_bank", "--set", "tellers"], "NAME=VALUE"),
        (["small_bank", "--set", "tellers=2,5"], "2.5"),
        (["small_bank", "--set", "run.untl=5"], "Did you mean `until`?"),
        (["small_bank", "-o", "nowhere/report.html"], "there is no folder"),
        (["small_bank", "-o", "same", "--json", "same"], "two outputs"),
        (["small_bank", "--replications", "0"], "--replications"),
    ],
)
def test_a_refusal_has_status_2_and_writes_nothing(arguments, says):
    done = cli("run", *arguments)
    assert (done.exit_code, done.stdout, written()) == (2, "", [])
    assert says in done.stderr


def test_a_run_that_stops_has_status_1_and_keeps_the_old_report():
    Path("bank.yaml").write_text(bundled("small_bank").replace("after: service", "after: service - 20"))
    Path("bank.html").write_text("old")
    done = cli("run", "bank.yaml")
    assert (done.exit_code, Path("bank.html").read_text()) == (1, "old")
    assert "in the event `begin`" in done.stderr


def test_the_model_is_never_overwritten():
    assert cli("new", "mine").exit_code == 0
    text = Path("mine.yaml").read_text()
    assert cli("run", "mine.yaml", "-o", "mine.yaml").exit_code == cli("new", "mine").exit_code == 2
    assert Path("mine.yaml").read_text() == text
    assert "is ready to run" in cli("check", "mine").stdout


def test_a_failed_write_leaves_the_old_file_and_no_draft(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    Path("by_hand.html").write_text("old")
    monkeypatch.setattr(files.os, "fsync", full)
    done = cli("run", "by_hand")
    assert (done.exit_code, written(), Path("by_hand.html").read_text()) == (1, ["by_hand.html"], "old")
    assert "No space left" in done.stderr


def test_without_llvmlite_the_python_runtime_takes_over_with_a_notice(monkeypatch):
    monkeypatch.setattr(execution, "native_is_available", lambda: False)
    done = cli("run", "by_hand", "--json", "-")
    assert json.loads(done.stdout)["scenarios"][0]["engine"] == "python"
    assert "llvmlite" in done.stderr
    assert cli("run", "by_hand", "--engine", "native").exit_code == 2


def test_the_trace_is_the_simulation_by_hand():
    rows = list(csv.DictReader(io.StringIO(cli("trace", "by_hand", "--csv", "-").stdout)))
    ends = [float(row["clock"]) for row in rows if row["event"] == "unload"]
    assert ends == pytest.approx(sorted([20.2, 20.9, 40.3, 36.9, 56.4, 66.4, 74.5, 85.6, 96.2, 101.1]))
    assert (rows[2]["busy"], rows[2]["pending events"]) == ("1", "arrive at 1.5; unload at 20.2")
    assert "begin[front]" in cli("trace", "network").stdout


def test_graph_writes_svg_with_every_event():
    assert cli("graph", "impatient").exit_code == 0
    assert {"start", "call", "answer", "hang_up", "finish"} <= set(
        ElementTree.parse("impatient.svg").getroot().itertext()
    )


def test_examples_lists_and_prints_the_bundled_models():
    assert set(cli("examples").stdout.split()) >= bundled_models().keys()
    assert cli("examples", "queue").stdout == bundled("queue")


ENDLESS = {
    "many events": bundled("queue").replace("until: 100000", "until: 1e15"),
    "one long event": "state: {x: 0}\nevents:\n  start:\n    do: [{repeat: 1e15, do: [x += random()]}]",
}
# Waits until the run is under way, so that the test needs no guess at how long that takes.
IMPATIENT = """
import contextlib, itertools, systems
from nextevent.cli import main, terminal
polls = itertools.count()
terminal.progress_bar = lambda: contextlib.nullcontext(lambda *_: next(polls) == 6 and systems.press_ctrl_c())
main()
"""


@pytest.mark.parametrize("engine", ["native", "python"])
@pytest.mark.parametrize("kind", ENDLESS)
def test_ctrl_c_stops_an_endless_run(kind, engine):
    Path("endless.yaml").write_text(ENDLESS[kind], encoding="utf-8")
    stopped = run_script(IMPATIENT, "run", "endless.yaml", "--engine", engine)
    assert (stopped.returncode, stopped.stderr.splitlines()[-1]) == (130, "Stopped.")
    assert "Traceback" not in stopped.stderr


def test_the_public_names_all_exist():
    assert all(getattr(nextevent, name) for name in nextevent.__all__)
    assert issubclass(nextevent.RunError, nextevent.NexteventError)
