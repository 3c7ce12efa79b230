"""The command that repeats a study, given to the shell of the system that runs the tests."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import nextevent
from nextevent.report.text.shells import CMD, POSIX, POWERSHELL, command_lines
from pages import Page
from systems import ON_WINDOWS

FOR_ALL = ["run.until=600", "my model.yaml", "sweep={a: [1,2]}", "m=2^48 & x < 1 | y", "it's", "λ=5%", r"f=C:\a b\c"]
FOR_EACH = ['s={"a & b": 1, "c": "d"}', "cost in $HOME", "`x`", "now!", r"f=\\server\a b" + "\\", r"a\"b", "“c”"]


@pytest.mark.parametrize("word", FOR_ALL + FOR_EACH)
def test_the_shell_hands_over_each_word_as_it_was(word):
    Path("words.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    program = subprocess.list2cmdline([sys.executable]) if ON_WINDOWS else shlex.quote(sys.executable)
    lines = command_lines("PROGRAM", ["words.py", word, "last"])
    assert list(lines) == ([""] if word in FOR_ALL else [POWERSHELL, CMD, POSIX])
    line = (lines.get("") or lines[CMD if ON_WINDOWS else POSIX]).replace("PROGRAM", program)
    assert json.loads(subprocess.run(line, shell=True, input=b"", capture_output=True).stdout) == [word, "last"]


def test_a_report_has_one_line_where_one_suits_every_shell():
    text = Page(nextevent.run("small_bank", set={"sweep.tellers": [2, 3]}, replications=2).to_html()).text
    assert 'nextevent run small_bank.yaml --set "sweep.tellers=[2, 3]" --set run.replications=2' in text
    assert POWERSHELL not in text


def test_a_report_has_a_line_for_each_shell_where_they_differ():
    text = Page(nextevent.run("small_bank", set={"sweep": {"tellers": [2]}}, replications=2).to_html()).text
    assert 'In PowerShell:nextevent --% run small_bank.yaml --set "sweep={""tellers"": [2]}"' in text
    assert """On macOS or Linux:nextevent run small_bank.yaml --set 'sweep={"tellers": [2]}'""" in text
