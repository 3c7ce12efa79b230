"""Where files may go, and what one that fails costs."""

import json
import os
from pathlib import Path

import pytest

from helpers import bundled, cli
from nextevent.results import Results
from systems import only_on_windows

# As one letter, and as a letter and its accent. A Mac takes them for the same.
SPELLINGS = [("mine", "MINE"), ("caf\u00e9", "cafe\u0301"), ("mine", "mine.")]


def disk_confuses(one, other):
    Path(one).touch()
    found = Path(other).exists()
    Path(one).unlink()
    return found


@pytest.mark.parametrize(("one", "other"), SPELLINGS)
def test_an_input_is_safe_under_any_name_that_the_disk_takes_for_it(one, other):
    is_same = disk_confuses(one, other)
    Path(one).write_text(bundled("by_hand"), encoding="utf-8")
    done = cli("run", one, "--json", other)
    assert (done.exit_code, "it is an input" in done.stderr) == (2 * is_same, is_same)
    assert Path(one).read_text(encoding="utf-8") == bundled("by_hand")


@pytest.mark.parametrize(("one", "other"), SPELLINGS)
def test_two_new_outputs_are_refused_if_the_disk_takes_them_for_one(one, other):
    is_same = disk_confuses(one, other)
    done = cli("run", "by_hand", "--json", one, "--csv", other)
    assert (done.exit_code, "two outputs" in done.stderr) == (2 * is_same, is_same)
    assert len(list(Path().iterdir())) == 2 * (not is_same)


def test_a_file_is_known_by_more_than_its_name():
    Path("mine.yaml").write_text(bundled("by_hand"), encoding="utf-8")
    os.link("mine.yaml", "other.yaml")
    assert "it is an input" in cli("expand", "mine.yaml", "-o", "other.yaml").stderr


def test_a_template_is_an_input():
    Path("report.html").write_text("Mine.")
    assert "it is an input" in cli("run", "by_hand", "--templates", ".", "-o", "report.html").stderr
    assert Path("report.html").read_text() == "Mine."


def test_every_output_that_cannot_be_written_is_named_at_once():
    done = cli("run", "by_hand", "--json", ".", "--csv", "nowhere/a.csv", "--log", "-", "-o", "-")
    assert all(reason in done.stderr for reason in ("it is a folder", "there is no folder", "two outputs"))


def test_an_output_can_be_thrown_away():
    assert (cli("run", "by_hand", "-o", os.devnull).exit_code, list(Path().iterdir())) == (0, [])


@only_on_windows
@pytest.mark.parametrize("name", ["at 08:30.html", "why?.html"])
def test_a_name_that_windows_forbids_is_refused_before_the_run(name):
    done = cli("run", "by_hand", "-o", name)
    assert (done.exit_code, "name cannot hold" in done.stderr, list(Path().iterdir())) == (2, True, [])


def test_a_broken_template_costs_only_the_report():
    Path("look").mkdir()
    Path("look/report.html").write_text("{{ nothing }}")
    done = cli("run", "by_hand", "--templates", "look", "--csv", "a.csv", "--log", "log.csv")
    assert (done.exit_code, "bad-template" in done.stderr) == (2, True)
    assert sorted(path.name for path in Path().glob("*.*")) == ["a.csv", "log.csv"]


def test_an_output_too_large_for_memory_costs_no_other(monkeypatch):
    def too_large(results):
        raise MemoryError

    monkeypatch.setattr(Results, "to_csv", too_large)
    done = cli("run", "by_hand", "--json", "a.json", "--csv", "a.csv", "-o", "a.html")
    assert (done.exit_code, "out of memory" in done.stderr, Path("a.html").exists()) == (1, True, True)
    assert json.loads(Path("a.json").read_bytes())["scenarios"]
