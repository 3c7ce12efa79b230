import threading
from pathlib import Path

import pytest

from helpers import bundled, results
from nextevent.stacks import on_deep_stack
from systems import run_script

# The command runs where a thread has as little stack as any system gives.
ON_SMALL_STACKS = """
import threading, scipy.stats
from nextevent.cli import commands
threading.stack_size(256 * 1024)
thread = threading.Thread(target=commands, kwargs={"standalone_mode": False})
thread.start()
thread.join()
"""
TO_THE_LIMIT = """
import sys
from nextevent.compiler.routines.table import RECURSION_LIMIT
from nextevent.stacks import on_deep_stack

def through_c(_):
    return list(map(through_c, [0]))

sys.setrecursionlimit(RECURSION_LIMIT)
try:
    on_deep_stack(through_c)(0)
except RecursionError:
    print("refused")
"""
DEEP = {"calls": "abs(" * 90 + "@" + ")" * 90, "conditions": "@" + " and x > 0" * 150}


@pytest.mark.parametrize(("kind", "engine"), [("calls", "python"), ("conditions", "native")])
def test_a_deep_model_runs_however_small_the_stacks_are(kind, engine):
    inputs = "".join(f"  a{k + 1}: {DEEP[kind].replace('@', f'a{k}')}\n" for k in range(8))
    Path("deep.yaml").write_text(
        f"state: {{x: 1, y: 0}}\ninputs:\n  a0: x + random()\n{inputs}"
        "events: {start: {do: [x = 2, y = a8]}}\nmeasures: {last: y}\nrun: {replications: 1}\n"
    )
    done = run_script(ON_SMALL_STACKS, "run", "deep.yaml", "--engine", engine)
    assert (done.returncode, Path("deep.html").exists()) == (0, True), done.stderr


def test_the_limit_of_recursion_comes_before_the_end_of_a_deep_stack():
    assert run_script(TO_THE_LIMIT).stdout == "refused\n"


def test_workers_start_with_the_usual_stack(monkeypatch):
    sizes, start = [], threading.Thread.start
    monkeypatch.setattr(threading, "stack_size", lambda size: sizes.append(size) or 0)
    monkeypatch.setattr(threading.Thread, "start", lambda thread: (sizes.append("started"), start(thread)))
    results(bundled("small_bank"), engine="python", workers=1)
    assert sizes[0] == "started"


def test_a_deep_call_within_another_needs_no_new_thread():
    outer, inner = on_deep_stack(lambda: (threading.get_ident(), on_deep_stack(threading.get_ident)()))()
    assert outer == inner != threading.get_ident()
