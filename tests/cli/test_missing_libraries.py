"""A library may be absent, or be installed and fail as it loads."""

import json
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from helpers import cli
from manual import ROOT
from pages import Page
from systems import run_script

WITH_THIS_FOLDER_FIRST = "sys.path.insert(0, '.'); from nextevent.cli import main; main()"


def broken(package, error):
    Path(package).mkdir()
    Path(package, "__init__.py").write_text(f"raise {error}('libexpat.so.1: cannot open shared object file')")


def test_a_report_is_made_when_pygraphviz_does_not_load():
    broken("pygraphviz", "ImportError")
    done = run_script(WITH_THIS_FOLDER_FIRST, "run", "small_bank", "--replications", 2)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False)
    text = Page(Path("small_bank.html").read_text(encoding="utf-8")).text
    assert "The events are not drawn" in text
    assert "The edges as a table" in text
    drawn = run_script(WITH_THIS_FOLDER_FIRST, "graph", "by_hand")
    assert (drawn.returncode, "does not work (libexpat.so.1" in drawn.stderr) == (2, True)


def test_the_python_runtime_takes_over_when_llvmlite_does_not_load():
    broken("llvmlite", "OSError")
    done = run_script(WITH_THIS_FOLDER_FIRST, "run", "by_hand", "--json", "-")
    assert (json.loads(done.stdout)["scenarios"][0]["engine"], "llvmlite" in done.stderr) == ("python", True)


def test_a_cluster_without_dask_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = cli("run", "by_hand", "--cluster", "127.0.0.1:9")
    assert (done.exit_code, list(Path().iterdir())) == (2, [])
    assert "error[no-dask]: a cluster needs Dask, which is not installed" in done.stderr


def test_a_dask_that_does_not_load_is_told_apart():
    broken("distributed", "AttributeError")
    done = run_script(WITH_THIS_FOLDER_FIRST, "run", "by_hand", "--cluster", "127.0.0.1:9")
    assert (done.returncode, "Dask, which does not load (libexpat" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("system", "machine", "python", "has_wheel"),
    [
        ("win32", "AMD64", "3.11", True),
        ("win32", "ARM64", "3.11", False),
        ("win32", "ARM64", "3.12", True),
        ("darwin", "x86_64", "3.12", False),
        ("darwin", "arm64", "3.11", True),
        ("linux", "x86_64", "3.11", True),
    ],
)
def test_llvmlite_is_asked_for_only_where_it_has_a_wheel(system, machine, python, has_wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (llvmlite,) = (Requirement(each) for each in project["dependencies"] if each.startswith("llvmlite"))
    computer = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    assert llvmlite.marker.evaluate(computer) == has_wheel
