"""A study that is stopped, killed or left without disk space loses nothing."""

import errno
import json
from pathlib import Path

import pytest

from helpers import bundled, cli
from nextevent.cli import outputs
from nextevent.experiment.running import journal, series
from systems import KILLED, run_script

MODEL = bundled("small_bank").replace("uniform(min=15, max=25)", "empirical(times)") + (
    "data: {times: {file: times.csv}}\nscenarios: {two: {}, three: {tellers: 3}, four: {tellers: 4}}\n"
    "minimise: mean_wait\n"
)
RUN = ["run", "bank.yaml", "--json", "bank.json", "--workers", "2"]
STAGED = [
    "--set",
    "run.warmup=auto",
    "--set",
    "run.period=240",
    "--set",
    "run.precision={measure: mean_wait, relative: 0.15}",
]
# Is stopped, or killed, once the work of so many jobs is on disk.
SIGNALLED = """
import itertools, time, systems
from nextevent.cli import main
from nextevent.experiment.running import journal
from nextevent.experiment.running import series

journal.SECONDS_BETWEEN_SAVES, series.LARGEST_JOB = 0, 7
name, jobs, begun = sys.argv.pop(1), int(sys.argv.pop(1)), itertools.count(1)
machine, save = series.Series.machine, journal.Journal.save

def only_so_many(self, job):
    time.sleep(600 * (next(begun) > jobs))
    return machine(self, job)

def save_and_signal(self):
    before = len(self.saved)
    save(self)
    if before < jobs <= len(self.saved):
        getattr(systems, name)()

series.Series.machine, journal.Journal.save = only_so_many, save_and_signal
main()
"""


@pytest.fixture(autouse=True)
def model(in_an_empty_folder):
    Path("bank.yaml").write_text(MODEL)
    Path("times.csv").write_text("minutes\n15\n18\n22\n25\n")


def signalled(name, jobs, *arguments):
    return run_script(SIGNALLED, name, jobs, *RUN, *arguments)


def finished(*arguments):
    """The results, and how many replications were made for them."""
    made, accept = [], series.Series.accept
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            series.Series, "accept", lambda s, job, *more: (made.extend(job.replications), accept(s, job, *more))
        )
        assert cli(*RUN, *arguments).exit_code == 0
    return Path("bank.json").read_text(), len(made)


@pytest.mark.parametrize("settings", [[], STAGED], ids=["plain", "with pilots, stages and periods"])
def test_a_killed_study_is_completed_with_the_same_bits(settings):
    expected, all_made = finished(*settings)
    assert signalled("die", 40, *settings).returncode == KILLED
    found, made = finished(*settings, "--resume")
    assert found == expected
    assert made <= all_made - 40
    assert not Path("bank.unfinished").exists()


def test_ctrl_c_gives_what_there_is_marked_as_partial():
    whole = json.loads(finished()[0])
    stopped = signalled("press_ctrl_c", 28, "-o", "bank.html", "--csv", "bank.csv")
    assert stopped.returncode == 130
    assert "PARTIAL: 2 scenarios, each up to 100 replications" in stopped.stdout
    assert "none of `four`" in stopped.stderr
    assert json.loads(Path("bank.json").read_text()) == whole
    part = json.loads(Path("bank.partial.json").read_text())
    assert (part["partial"], part["selection"], whole["partial"]) == (True, None, False)
    some, every = (each["scenarios"][1]["measures"]["mean_wait"]["values"] for each in (part, whole))
    assert 0 < len(some) < len(every)
    assert some == every[: len(some)]
    assert "these results are partial" in Path("bank.html").read_text(encoding="utf-8")
    assert all(line.endswith(",partial") for line in Path("bank.csv").read_text().splitlines())


@pytest.fixture
def left_by_a_full_disk(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    expected = finished()[0]
    monkeypatch.setattr(journal, "SECONDS_BETWEEN_SAVES", 0)
    with monkeypatch.context() as patch:
        patch.setattr(outputs, "write_atomically", full)
        assert "--resume" in cli(*RUN).stderr
    return expected


def test_results_that_could_not_be_written_need_no_new_runs(left_by_a_full_disk):
    assert finished("--resume") == (left_by_a_full_disk, 0)


def test_damaged_work_is_done_again(left_by_a_full_disk):
    for path in Path("bank.unfinished").rglob("*.npz"):
        data = bytearray(path.read_bytes())
        data[len(data) // 2] ^= 1
        path.write_bytes(data)
    assert finished("--resume") == (left_by_a_full_disk, 300)


@pytest.mark.parametrize(
    ("file", "added", "arguments", "named"),
    [
        ("bank.yaml", "#", [], "the model"),
        ("times.csv", "9", [], "`times.csv`"),
        ("other", "", ["--seed", 2], "the settings"),
    ],
)
def test_another_study_is_not_resumed(left_by_a_full_disk, file, added, arguments, named):
    with Path(file).open("a") as opened:
        opened.write(added)
    refused = cli(*RUN, "--resume", *arguments)
    assert refused.exit_code == 2
    assert f"there is a change in {named}" in refused.stderr
    assert finished(*arguments)[1] == 300
    assert list(Path("bank.unfinished").rglob("*.npz"))


def test_a_study_goes_on_when_its_work_cannot_be_kept(monkeypatch):
    monkeypatch.setattr(journal, "SECONDS_BETWEEN_SAVES", 0)
    Path("bank.unfinished").write_text("In the way.")
    outcome = cli(*RUN)
    assert (outcome.exit_code, outcome.stderr.count("warning[work-not-kept]")) == (0, 1)


def test_a_killed_search_is_completed_with_the_same_answer():
    asked = "optimise={minimise: mean_wait + 9 * tellers, choose: {tellers: {from: 1, to: 6, whole: true}}}"
    settings = ["--set", "scenarios=", "--set", "minimise=", "--set", asked]
    expected, all_made = finished(*settings)
    assert signalled("die", 20, *settings).returncode == KILLED
    found, made = finished(*settings, "--resume")
    assert found == expected and made <= all_made - 20
