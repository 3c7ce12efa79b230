"""How often an ordinary study gives the truth or says why it cannot, and how often a healthy one is warned.

Usage: python benchmarks/honest_answers.py [SEEDS]
"""

import math
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from nextevent.document.plain import plain
from nextevent.experiment.conduct import conduct
from nextevent.experiment.planning.study import study_of
from nextevent.experiment.running.execution import Execution
from nextevent.language.yaml.text import clean_source


class Case(NamedTuple):
    """With no `excuses`, the warnings that would be right, the study is a healthy one."""

    model: str
    measure: str
    truth: float
    excuses: tuple[str, ...] = ()
    period: int | None = None


def desk(rate, settings, run):
    return (
        f"blocks:\n  door: {{type: arrivals, rate: {rate}, to: desk}}\n"
        f"  desk: {{type: station, {settings}}}\nrun: {{{run}}}\n"
    )


def share_lost(load, room):
    return (1 - load) * load ** (room + 1) / (1 - load ** (room + 2))


QUICK = "service: exponential(mean=1)"
STEADY = "warmup: 200, until: 2200"
SPARE = """
blocks:
  demand: {type: arrivals, rate: 0.1, to: shelf}
  shelf: {type: stock, reorder_at: 0, up_to: 1, lead_time: 10, when_short: lose}
run: {warmup: 100, until: 130, replications: 200}
"""
WARD = "servers: 500, service: 'lognormal(mean=10, sd=10)'"
DAYS = "{0: 1, 8: 10, 20: 1, every: 24}"
# With ample servers and an empty start, the second period holds 10 (1 - e^-t) on average over t from 1 to 2.
FILLING = 10 * (1 - math.exp(-1) + math.exp(-2))
TOO_SHORT = ("run-too-short", "start-still-biases")
CASES = {
    "a fill rate, with three demands a run": Case(SPARE, "shelf_fill_rate", 0.5),
    "a mean wait": Case(desk(0.7, QUICK, STEADY), "desk_mean_wait", 0.7 / 0.3),
    "a 90th percentile": Case(desk(0.7, QUICK, STEADY), "desk_p90_wait", math.log(7) / 0.3),
    "a share who give up": Case(
        desk(1, f"{QUICK}, patience: exponential(mean=1)", "warmup: 20, until: 120"), "desk_share_reneged", 1 / math.e
    ),
    "long stays, finished after closing": Case(
        desk(2, "servers: 500, service: exponential(mean=10)", "closing: 30"), "exit_mean_time", 10
    ),
    "long stays, after a warm-up": Case(desk(5, WARD, "warmup: 200, until: 400"), "exit_mean_time", 10),
    "a daily cycle, with an automatic warm-up": Case(
        desk(DAYS, "servers: 6, service: exponential(mean=0.5)", "until: 96, warmup: auto, replications: 150"),
        "desk_utilisation",
        66 / 144,
    ),
    "one period": Case(
        desk(10, f"{QUICK}, servers: 50", "closing: 3, period: 1"), "desk_utilisation", FILLING / 50, period=1
    ),
    "a loss in 50": Case(desk(0.7, f"{QUICK}, room: 7", STEADY), "desk_share_lost", share_lost(0.7, 7)),
    "a loss in 2,000": Case(
        desk(0.6, f"{QUICK}, room: 12", "warmup: 50, until: 450"),
        "desk_share_lost",
        share_lost(0.6, 12),
        ("few-seen", "too-skewed"),
    ),
    "a loss in 100,000": Case(
        desk(0.6, f"{QUICK}, room: 20", "warmup: 50, until: 450"), "desk_share_lost", share_lost(0.6, 20), ("few-seen",)
    ),
    "long stays, cut off": Case(desk(5, WARD, "until: 30"), "exit_mean_time", 10, ("still-inside",)),
    "long stays, cut off late": Case(desk(5, WARD, "until: 300"), "exit_mean_time", 10, ("still-inside",)),
    "80% load in a short run": Case(desk(0.8, QUICK, "warmup: 50, until: 500"), "desk_mean_wait", 4, TOO_SHORT),
    "90% load in a short run": Case(desk(0.9, QUICK, "warmup: 100, until: 1000"), "desk_mean_wait", 9, TOO_SHORT),
    "98% load in a short run": Case(desk(0.98, QUICK, "warmup: 100, until: 1000"), "desk_mean_wait", 49, TOO_SHORT),
    "102% load": Case(desk(1.02, QUICK, "warmup: 100, until: 1000"), "desk_mean_wait", math.inf, ("overloaded",)),
}


def outcome(case, seed):
    """Whether the interval holds the truth, whether it does or the right warning is given, and whether any is."""
    study = study_of(clean_source("model.yaml", case.model), [f"run.seed={seed}"])
    found = plain(conduct(study, Execution("native", 1), illustrated=False).document)
    scenario, codes = found["scenarios"][0], {each["code"] for each in found["warnings"]}
    if case.period is None:
        low, high = (scenario["measures"][case.measure][end] for end in ("low", "high"))
    else:
        low, high = (scenario["periods"]["measures"][case.measure][end][case.period] for end in ("low", "high"))
    covers = low <= case.truth <= high
    return covers, covers or not codes.isdisjoint(case.excuses), bool(codes)


def main(seeds):
    print("| study | covers | covers or rightly warns | any warning |\n|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        for name, case in CASES.items():
            shares = np.mean(list(pool.map(partial(outcome, case), range(1, seeds + 1), chunksize=25)), axis=0)
            print(f"| {name}{' †' if case.excuses else ''} |", *(f"{share:.1%} |" for share in shares), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
