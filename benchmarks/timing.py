"""A shared machine is only ever slower than it can be, so each time is the best of some rounds, taken in turn."""

import compileall
import gc
import subprocess
import sys
import time
from pathlib import Path

import nextevent

ROUNDS = 5


def timed(task):
    gc.collect()  # Or a task would pay for the garbage of the one before.
    started = time.perf_counter()
    task()
    return time.perf_counter() - started


def best_times(tasks, rounds=ROUNDS):
    times = [{name: timed(task) for name, task in tasks.items()} for _ in range(rounds)]
    return {name: min(each[name] for each in times) for name in tasks}


def ratio_text(ratio):
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×" if ratio >= 2 else f"{ratio:.2f}×"


def python(*arguments):
    """What a new process prints."""
    return subprocess.run(
        [sys.executable, *arguments], cwd=Path(__file__).parent, check=True, capture_output=True
    ).stdout


def compile_as_installed():
    """pip leaves byte code, which a checkout may lack."""
    compileall.compile_dir(Path(nextevent.__file__).parent, quiet=1)
