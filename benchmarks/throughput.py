"""The time that a customer takes on one core, here and in the peers, once each has compiled its model."""

import statistics
import time
from functools import partial
from importlib import import_module
from typing import NamedTuple

from peers import with_nextevent
from peers.figures import CALL_RATE, NETWORK_RATE, QUEUE_RATE
from timing import best_times, ratio_text, timed

PEERS = {"SimPy": "simpy", "Ciw": "ciw", "cimba": "cimba", "C loop": "c", "NumPy": "numpy"}
TIMED_SECONDS = 2.0
CHECKED_SECONDS, MOST_CHECKED = 2.0, 500
STANDARD_ERRORS = 4


class Case(NamedTuple):
    """A run of some length serves `rate` times as many customers. Answers are compared at the length `short`."""

    title: str
    ours: str
    theirs: str
    rate: float
    short: float
    arguments: tuple = ()
    length: float | None = None  # Otherwise each tool runs for about as long.


CASES = [
    Case("M/M/1 at 90% load", "queue", "queue", QUEUE_RATE, 2000),
    Case("M/M/1, from blocks", "queue_of_blocks", "queue", QUEUE_RATE, 2000),
    Case("gamma service", "gamma", "gamma", QUEUE_RATE, 2000),
    Case("lognormal service", "lognormal", "lognormal", QUEUE_RATE, 2000),
    Case("20 stations", "network", "network", NETWORK_RATE, 300),
    Case("20 stations, from blocks", "network_of_blocks", "network", NETWORK_RATE, 300),
    Case("call centre", "call_centre", "call_centre", CALL_RATE, 100),
    *(Case(f"hold, {10**k:,} pending", "hold", "hold", 10**k, 2, (10**k,)) for k in range(3, 7)),
    Case("a million replications", "components", "components", 1, 1000, length=1_000_000),
]


def length_for(simulate, case):
    """Each is given long enough for its set-up not to count."""
    length = case.short
    simulate(length, *case.arguments)
    while not case.length:
        task = partial(simulate, length, *case.arguments)
        # A slow first try may have been compiling.
        if (seconds := timed(task)) > TIMED_SECONDS / 1.5 and (seconds := timed(task)) > TIMED_SECONDS / 1.5:
            break
        length *= min(10, TIMED_SECONDS / seconds)
    return case.length or length


def disagreement(simulate, case, ours):
    """In standard errors. The runs are equally long, so they share the bias of the empty start."""
    theirs, started = [], time.perf_counter()
    while time.perf_counter() - started < CHECKED_SECONDS and len(theirs) < MOST_CHECKED:
        theirs.append(simulate(case.short, *case.arguments))
    error = statistics.stdev(ours) * (1 / len(ours) + 1 / len(theirs)) ** 0.5
    return abs(statistics.fmean(theirs) - statistics.fmean(ours)) / error


def compare(case):
    ours = getattr(with_nextevent, case.ours)
    found = {name: getattr(import_module(f"peers.with_{module}"), case.theirs, None) for name, module in PEERS.items()}
    tools = {"ours": ours} | {name: simulate for name, simulate in found.items() if simulate}
    lengths = {name: length_for(simulate, case) for name, simulate in tools.items()}
    answers = ours(case.short, *case.arguments, replications=2 * MOST_CHECKED if case.rate < 1e4 else 20)
    gap = max(disagreement(simulate, case, answers) for name, simulate in tools.items() if name != "ours")
    if gap > STANDARD_ERRORS:
        raise SystemExit(f"The answers to {case.title} differ by {gap:.1f} standard errors.")
    seconds = best_times({name: partial(each, lengths[name], *case.arguments) for name, each in tools.items()}, 3)
    return {name: seconds[name] / (lengths[name] * case.rate) for name in tools}, gap


def main():
    print(f"| model | ns a customer | {' | '.join(PEERS)} | largest gap |\n{'|---' * (len(PEERS) + 3)}|")
    for case in CASES:
        seconds, gap = compare(case)
        ratios = (ratio_text(seconds[name] / seconds["ours"]) if name in seconds else "" for name in PEERS)
        print(f"| {case.title} | {1e9 * seconds['ours']:,.0f} | {' | '.join(ratios)} | {gap:.1f} |", flush=True)
