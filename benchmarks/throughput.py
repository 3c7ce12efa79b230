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
TIMED_SECONDS = 0.7
CHECKED_SECONDS, MOST_CHECKED = 1.5, 500
STANDARD_ERRORS = 4


class Case(NamedTuple):
    """A run of some length serves `rate` times as many customers. Answers are compared at the length `short`."""

    title: str
    ours: str
    theirs: str
    rate: float
    short: float
    arguments: tuple = ()
    whole: int = 0


CASES = [
    Case("M/M/1 at 90% load", "queue", "queue", QUEUE_RATE, 2000),
    Case("M/M/1, from blocks", "queue_of_blocks", "queue", QUEUE_RATE, 2000),
    Case("gamma service", "gamma", "gamma", QUEUE_RATE, 2000),
    Case("lognormal service", "lognormal", "lognormal", QUEUE_RATE, 2000),
    Case("20 stations", "network", "network", NETWORK_RATE, 300),
    Case("20 stations, from blocks", "network_of_blocks", "network", NETWORK_RATE, 300),
    Case("call centre", "call_centre", "call_centre", CALL_RATE, 100),
    *(Case(f"hold, {10**k:,} pending", "hold", "hold", 10**k, 0.1, (10**k,)) for k in range(3, 7)),
    Case("a million replications", "components", "components", 1, 1000, whole=1_000_000),
]


def length_for(simulate, case):
    length, task = case.short, partial(simulate, case.short, *case.arguments)
    enough = TIMED_SECONDS + timed(task)
    # Twice, since the first try may have been optimising.
    while length < 3 * case.short or timed(task) < enough or timed(task) < enough:
        length *= 2
        task = partial(simulate, length, *case.arguments)
    return length


def seconds_a_customer(tools, case):
    """A short run is taken from a long one, so that setting up does not count. Of a `whole` study, all counts."""
    if case.whole:
        seconds = best_times({name: partial(simulate, case.whole) for name, simulate in tools.items()})
        return {name: taken / case.whole for name, taken in seconds.items()}
    lengths = {name: length_for(simulate, case) for name, simulate in tools.items()}
    runs = [(name, length) for name in tools for length in (case.short, lengths[name])]
    seconds = best_times({run: partial(tools[run[0]], run[1], *case.arguments) for run in runs})
    return {
        name: (seconds[name, long] - seconds[name, case.short]) / (long - case.short) / case.rate
        for name, long in lengths.items()
    }


def disagreement(simulate, case, ours):
    """In standard errors. The runs are equally long, so they share the bias of the empty start."""
    theirs, started = [simulate(case.short, *case.arguments)], time.perf_counter()
    while time.perf_counter() - started < CHECKED_SECONDS and len(theirs) < MOST_CHECKED:
        theirs.append(simulate(case.short, *case.arguments))
    error = statistics.stdev(ours) * (1 / len(ours) + 1 / len(theirs)) ** 0.5
    return abs(statistics.fmean(theirs) - statistics.fmean(ours)) / error


def compare(case):
    ours = getattr(with_nextevent, case.ours)
    found = {name: getattr(import_module(f"peers.with_{module}"), case.theirs, None) for name, module in PEERS.items()}
    tools = {"ours": ours} | {name: simulate for name, simulate in found.items() if simulate}
    answers = ours(case.short, *case.arguments, replications=2 * MOST_CHECKED if case.rate < 1e4 else 20)
    gap = max(disagreement(simulate, case, answers) for name, simulate in tools.items() if name != "ours")
    if gap > STANDARD_ERRORS:
        raise SystemExit(f"The answers to {case.title} differ by {gap:.1f} standard errors.")
    return seconds_a_customer(tools, case), gap


def main():
    print(f"| model | ns a customer | {' | '.join(PEERS)} | largest gap |\n{'|---' * (len(PEERS) + 3)}|")
    for case in CASES:
        seconds, gap = compare(case)
        ratios = (ratio_text(seconds[name] / seconds["ours"]) if name in seconds else "" for name in PEERS)
        print(f"| {case.title} | {1e9 * seconds['ours']:,.0f} | {' | '.join(ratios)} | {gap:.1f} |", flush=True)
