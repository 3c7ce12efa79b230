"""Standard output, when it is a real pipe or file."""

import os
from pathlib import Path

import pytest

from helpers import bundled
from systems import run_script

MAIN = "from nextevent.cli import main; main()"


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize(
    ("arguments", "files"),
    [
        (["--help"], []),
        (["examples"], []),
        (["run", "by_hand"], ["by_hand.html"]),
        (["run", "by_hand", "--json", "-", "--csv", "a.csv"], ["a.csv"]),
    ],
    ids=str,
)
def test_a_closed_pipe_ends_quietly_and_costs_no_file(closed_pipe, arguments, files):
    done = run_script(MAIN, *arguments, stdout=closed_pipe)
    assert (done.returncode, [line for line in done.stderr.splitlines() if "--resume" not in line]) == (1, [])
    assert [path.name for path in Path().iterdir() if path.is_file()] == files


def test_redirected_text_keeps_every_letter():
    Path("λ.yaml").write_text(bundled("small_bank").replace("A small bank", "λ 銀行"), encoding="utf-8")
    plain = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    plain |= {"PYTHONUTF8": "0"}
    assert "λ 銀行" in run_script(MAIN, "run", "λ.yaml", "--json", "a.json", env=plain).stdout
    assert "no parameter `μ`" in run_script(MAIN, "check", "λ.yaml", "--set", "μ=1", env=plain).stderr


def test_an_encoding_that_was_asked_for_is_kept():
    done = run_script(MAIN, "run", "é", env=os.environ | {"PYTHONIOENCODING": "cp1252"}, encoding="cp1252")
    assert done.stderr.startswith("é:1:1")


def test_output_that_cannot_be_written_is_told_in_a_line():
    Path("read_only").touch()
    with Path("read_only").open() as unwritable:
        done = run_script(MAIN, "examples", stdout=unwritable)
    assert (done.returncode, done.stderr.count("\n"), done.stderr.startswith("nextevent: ")) == (1, 1, True)
