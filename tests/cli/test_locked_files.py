"""Files that another program has open. On Windows the locks are real, and elsewhere they are a network disk's."""

import errno
import json
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

import nextevent
import systems
from helpers import bundled, cli
from nextevent import locks
from nextevent.experiment import conduct
from nextevent.experiment.running import journal
from nextevent.files import read_whole
from nextevent.studio.folder import Folder
from nextevent.studio.server import create_app
from systems import DELETE, ON_WINDOWS, READ, SHARE_NOTHING, WRITE, only_on_windows

CLOSE_IT = "it is open in another program, such as Excel. Close it"


@pytest.fixture(autouse=True)
def while_waiting(monkeypatch):
    """What is put in this is closed during the first pause."""
    with ExitStack() as stack:
        monkeypatch.setattr(locks, "time", SimpleNamespace(sleep=lambda seconds: stack.close()))
        yield stack


@contextmanager
def held(name):
    Path(name).write_text("old")
    if ON_WINDOWS:
        with systems.held(name):
            yield
        return
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(locks, "is_held", lambda path: path.name == name)
        yield


def written():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize(
    "arguments",
    [
        ["run", "small_bank", "--xlsx"],
        ["run", "small_bank", "--log"],
        ["trace", "by_hand", "--csv"],
        ["expand", "by_hand", "-o"],
        ["graph", "by_hand", "-o"],
        ["report", "saved.json", "--csv"],
        ["fit", "times.csv", "--json"],
        ["sample", "random()", "--json"],
        ["rng", "-o"],
    ],
    ids=" ".join,
)
def test_a_held_output_is_refused_before_the_work(arguments):
    with held("open.xlsx"):
        done = cli(*arguments, "open.xlsx")
    assert (done.exit_code, done.stdout, written()) == (2, "", ["open.xlsx"])
    assert f"open.xlsx:1:1: error[cannot-write]: the file cannot be written: {CLOSE_IT}" in done.stderr


def test_a_brief_lock_is_waited_out(while_waiting):
    while_waiting.enter_context(held("a.csv"))
    assert cli("run", "by_hand", "--csv", "a.csv").exit_code == 0
    assert Path("a.csv").read_text().startswith("scenario,")


def test_a_lock_that_comes_at_the_last_moment_is_waited_out(monkeypatch):
    refusals, replace = [OSError(errno.EBUSY, "Busy")] * 2, Path.replace

    def reluctant(draft, target):
        if refusals:
            raise refusals.pop()
        replace(draft, target)

    monkeypatch.setattr(Path, "replace", reluctant)
    assert (cli("run", "by_hand").exit_code, written(), refusals) == (0, ["by_hand.html"], [])


@pytest.mark.parametrize("opened", ["a.json", "a.xlsx", "log.csv"])
def test_a_file_opened_during_the_run_costs_no_other_and_no_work(opened, monkeypatch):
    run = ["run", "small_bank", "--json", "a.json", "--xlsx", "a.xlsx", "--log", "log.csv", "-o", "a.html"]
    monkeypatch.setattr(journal, "SECONDS_BETWEEN_SAVES", 0)
    with ExitStack() as excel, monkeypatch.context() as patch:
        patch.setattr(conduct, "_run_probes", lambda *_: excel.enter_context(held(opened)))
        done = cli(*run)
    assert (done.exit_code, CLOSE_IT in done.stderr, "mean_wait" in done.stdout) == (1, True, True)
    assert written() == ["a.html", "a.json", "a.xlsx", "log.csv", "small_bank.unfinished"]
    assert [path.name for path in Path().glob("?*.*") if path.is_file() and path.read_bytes() == b"old"] == [opened]
    again = cli(*run, "--resume")
    assert (again.exit_code, "goes on from the work kept" in again.stderr) == (0, True)
    assert Path(opened).read_bytes() != b"old"


def test_python_gets_a_permission_error_in_the_same_words():
    with held("a.html"), pytest.raises(PermissionError, match=CLOSE_IT):
        nextevent.run("by_hand").write_report("a.html")


def test_the_studio_says_to_close_the_file_and_then_saves(tmp_path):
    client = create_app(Folder(tmp_path), "token", 9, {}).test_client()

    def ask(address, **body):
        return client.post(f"/token/{address}", json={"name": "a.yaml", **body}, headers={"Host": "localhost:9"}).json

    with held("a.yaml"):
        stamp = ask("open")["stamp"]
        assert CLOSE_IT in ask("save", text="new", stamp=stamp)["problems"][0]["text"]
    assert "stamp" in ask("save", text="new", stamp=stamp)
    assert (written(), Path("a.yaml").read_text()) == (["a.yaml"], "new")


@only_on_windows
def test_kept_work_is_removed_once_a_scanner_lets_go(while_waiting, monkeypatch):
    discard = journal.Journal.discard

    def scanned(self):
        while_waiting.enter_context(systems.held(next(self.folder.glob("*.npz"))))
        discard(self)

    monkeypatch.setattr(journal, "SECONDS_BETWEEN_SAVES", 0)
    monkeypatch.setattr(journal.Journal, "discard", scanned)
    assert (cli("run", "small_bank").exit_code, written()) == (0, ["small_bank.html"])


@only_on_windows
def test_data_that_excel_has_open_is_read():
    Path("times.csv").write_text("minutes\n15\n18\n22\n25\n")
    text = bundled("small_bank").replace("uniform(min=15, max=25)", "empirical(times)")
    Path("bank.yaml").write_text(text + "data: {times: {file: times.csv}}")
    with systems.held("times.csv"):
        assert json.loads(cli("run", "bank.yaml", "--json", "-").stdout)["scenarios"]


@only_on_windows
def test_a_file_that_its_holder_may_delete_is_read():
    Path("λ.csv").write_bytes(b"1\r\n\x1a2")
    Path("a.csv").write_bytes(b"3")
    with systems.held("a.csv", READ | WRITE | DELETE):
        assert (read_whole(Path("a.csv")), read_whole(Path("λ.csv"))) == (b"3", b"1\r\n\x1a2")


@only_on_windows
@pytest.mark.parametrize("command", ["run", "report"])
def test_an_input_that_is_shared_with_nobody_is_to_be_closed(command):
    Path("mine").write_text("")
    with systems.held("mine", sharing=SHARE_NOTHING):
        done = cli(command, "mine")
    assert (done.exit_code, f"the file cannot be read: {CLOSE_IT}" in done.stderr) == (2, True)
