"""How often the interval that allows for limited data holds the truth, and how `learn` scales.

Usage: python benchmarks/learning.py [SEEDS]
"""

import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import nextevent
from nextevent.experiment import resampling
from nextevent.experiment.running.execution import Execution
from nextevent.learning.learn import Options, learn

RATE = 0.6
QUEUE = """
{declared}
blocks:
  door: {{type: arrivals, rate: 0.6, to: desk}}
  desk: {{type: station, service: work}}
run: {{warmup: 200, until: 2200, replications: 20, input_error: true}}
"""
# Each has a mean of 1: how to draw it, its variance, and how a model gives it.
SERVICES = {
    "exponential, fitted": (lambda random, n: random.exponential(1, n), 1.0, "exponential(mean={mean})"),
    "gamma, fitted": (lambda random, n: random.gamma(3, 1 / 3, n), 1 / 3, "gamma(shape={shape}, scale={scale})"),
    "gamma, the data themselves": (lambda random, n: random.gamma(3, 1 / 3, n), 1 / 3, ""),
}


def covers(name, size, seed):
    """The mean wait, against the Pollaczek–Khinchine formula."""
    resampling.EVENTS = 1_000_000
    draw, variance, fitted = SERVICES[name]
    values = draw(np.random.default_rng(seed), size)
    mean, spread = values.mean(), values.var(ddof=1)
    law = fitted.format(mean=mean, shape=mean**2 / spread, scale=spread / mean)
    declared = f'inputs: {{work: {{draw: "{law}", observations: {size}}}}}'
    with tempfile.TemporaryDirectory() as folder:
        if not fitted:
            np.savetxt(Path(folder, "times.csv"), values)
            declared = "data: {times: {file: times.csv}}\ninputs: {work: empirical(times)}"
        (model := Path(folder, "model.yaml")).write_text(QUEUE.format(declared=declared))
        wait = nextevent.run(model, seed=seed + 1, workers=1).to_dict()["scenarios"][0]["measures"]["desk_mean_wait"]
    truth = RATE * (1 + variance) / 2 / (1 - RATE)
    return [each["low"] <= truth <= each["high"] for each in (wait, wait["with_inputs"])]


def coverage(seeds):
    print("| service times | observations | plain interval | with the inputs' error |\n|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        for name, size in (*((name, 50) for name in SERVICES), ("gamma, fitted", 500)):
            plain, widened = np.mean(list(pool.map(partial(covers, name, size), range(seeds))), axis=0)
            print(f"| {name} | {size} | {plain:.0%} | {widened:.0%} |", flush=True)


def calls(count):
    """Two thousand a day, each answered at once."""
    random = np.random.default_rng(1)
    came = np.sort(np.arange(count) // 2000 * 86_400 + random.uniform(8, 18, count) * 3600).astype(int)
    stamps = np.datetime_as_string(np.datetime64("2025-01-06T00:00:00") + came)
    talks, agents = random.gamma(2, 120, count).astype(int), random.integers(1, 30, count)
    rows = (
        f"{k},{stamp},0,{talk},a{agent}"
        for k, (stamp, talk, agent) in enumerate(zip(stamps, talks, agents, strict=True))
    )
    return "\n".join(["id,arrival,wait (s),talk (s),agent", *rows])


def scaling():
    with tempfile.TemporaryDirectory() as folder:
        for count in (100_000, 1_000_000):
            (log := Path(folder, "calls.csv")).write_text(calls(count))
            began = time.perf_counter()
            learn(log, Options(), Execution())
            print(f"{count:,} rows: {time.perf_counter() - began:.0f} s", flush=True)


if __name__ == "__main__":
    scaling()
    coverage(int(sys.argv[1]) if sys.argv[1:] else 200)
