"""`python tests/fuzz.py MINUTES [FIRST_SEED [TARGET ...]]` looks for a traceback, a hang or a crash. It needs `fork`.

Each case has a seed, and runs under caps on memory and time. A finding's files are kept in `build/findings/SEED`.
"""

import faulthandler
import multiprocessing
import os
import resource
import shutil
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path

from fuzzing.targets import case
from nextevent import NexteventError

MOST_BYTES, MOST_SECONDS = 6 * 2**30, 30
CASES_IN_A_PROCESS = 2000
FINDINGS = Path("build/findings").resolve()


def try_cases(current, names, deadline, folder):
    """Ends at the first finding, whose seed is then `current`."""
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    os.chdir(folder)
    warnings.simplefilter("error", RuntimeWarning)
    with Path("finding.txt").open("w", buffering=1) as account:
        faulthandler.enable(account)
        for _ in range(CASES_IN_A_PROCESS):
            if time.monotonic() > deadline:
                return
            current.value += 1
            faulthandler.dump_traceback_later(MOST_SECONDS, exit=True, file=account)
            target, rng = case(current.value, names)
            try:
                try:
                    target(rng)
                except NexteventError as error:
                    str(error)
                for thread in set(threading.enumerate()) - {threading.current_thread()}:
                    thread.join()  # A run that was stopped must end.
            except BaseException:
                traceback.print_exc(file=account)
                os._exit(1)


def main(minutes, first, names):
    context, deadline, found = multiprocessing.get_context("fork"), time.monotonic() + 60 * minutes, 0
    current = context.RawValue("q", first - 1)
    while time.monotonic() < deadline:
        with tempfile.TemporaryDirectory() as folder:
            process = context.Process(target=try_cases, args=(current, names, deadline, folder))
            process.start()
            process.join()
            if process.exitcode:
                kept, found = shutil.copytree(folder, FINDINGS / str(current.value), dirs_exist_ok=True), found + 1
                lines = ["", *Path(kept, "finding.txt").read_text().splitlines()]
                target = case(current.value, names)[0].__name__
                print(f"{current.value} {target}, status {process.exitcode}: {lines[-1][:150]}", flush=True)
    tried = Counter(case(seed, names)[0].__name__ for seed in range(first, current.value + 1))
    print(f"{found} findings in", dict(tried))
    return bool(found)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0, sys.argv[3:]))
