"""How time and memory grow with a study, and what more workers and a cluster give."""

import os
import subprocess
import sys
from functools import partial

from distributed import LocalCluster

import nextevent
from peers.figures import NETWORK_RATE
from peers.with_nextevent import line_of_events, line_of_stations
from timing import best_times, compile_as_installed, python, ratio_text

# A child starts with its parent's peak, so the run is started from a small process and not from this one.
_MEASURING = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def ratio(one, other, rounds=2):
    seconds = best_times({"one": one, "other": other}, rounds)
    return ratio_text(seconds["one"] / seconds["other"])


def study(model, replications=1, workers=1, cluster=None, **settings):
    settings = {name.replace("_", ".", 1): value for name, value in settings.items()}
    return partial(nextevent.run, model, set=settings, replications=replications, workers=workers, cluster=cluster)


def peak_memory(*arguments):
    """Of a whole process."""
    command = [sys.executable, "-c", _MEASURING, sys.executable, "-m", "nextevent", *arguments, "--json", os.devnull]
    return int(subprocess.run(command, check=True, capture_output=True).stdout)


def seconds_a_visit(lines, visits=2e7):
    """Each is a model with its number of stations. A short run is taken from a long one."""
    runs = {
        (name, share): study(model, run_until=share * visits / count / NETWORK_RATE)
        for name, (model, count) in lines.items()
        for share in (1, 0.1)
    }
    seconds = best_times(runs)
    return {name: (seconds[name, 1] - seconds[name, 0.1]) / (0.9 * visits) for name in lines}


def rows():
    long, short = (peak_memory("run", "queue", "--replications", "1", "--set", f"run.until={n}") for n in (2e8, 2e7))
    yield "ten times the run length: memory", ratio_text(long / short)
    yield "ten times the run length", ratio(*(study("queue", run_until=until) for until in (2e8, 2e7)))
    yield "2,000 events against 200", ratio(*(study(line_of_events(n), run_until=1e5) for n in (2000, 200)))
    lines = {"long": (line_of_stations(200), 200), "ranked": (line_of_stations(20, ranked=True), 20)}
    visit = seconds_a_visit(lines | {"short": (line_of_stations(20), 20)})
    yield "20 stations: two priority classes against none", ratio_text(visit["ranked"] / visit["short"])
    yield "200 stations against 20: a visit", ratio_text(visit["long"] / visit["short"])
    briefly = ["--replications", "1", "--set", "run.until=1", "--json", os.devnull]
    first = (partial(python, "-m", "nextevent", "run", line_of_stations(n), *briefly) for n in (200, 20))
    yield "200 stations against 20: a whole process, to a first result", ratio(*first, rounds=5)
    for model, name, first in (("small_bank", "tellers", 2), ("clinic", "afternoon_doctors", 3)):
        many, two = (
            ["run", model, "--replications", "10", "--set", f"sweep.{name}={{from: {first}, to: {first + n - 1}}}"]
            for n in (1000, 2)
        )
        yield (
            f"1,000 scenarios of `{model}` against two",
            ratio(partial(peak_memory, *many), partial(peak_memory, *two)),
        )
        yield "the same: memory", ratio_text(peak_memory(*many) / peak_memory(*two))
    yield (
        "one worker against two",
        ratio(*(study("queue", 60, workers, run_until=1e6) for workers in (1, 2)), rounds=5),
    )
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        for replications in (10, 300):
            there = study("queue", replications, None, cluster.scheduler_address, run_until=1e6)
            title = f"a cluster of two against two threads: {replications:,} replications of 900,000 customers"
            yield title, ratio(there, study("queue", replications, 2, run_until=1e6))


def main():
    compile_as_installed()
    print("| comparison | time |\n|---|---|")
    for title, found in rows():
        print(f"| {title} | {found} |", flush=True)
