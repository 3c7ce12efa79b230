"""How often the intervals really hold the truth. Each case is run as a user would run it, once for each seed.

Usage: python benchmarks/interval_coverage.py [SEEDS]
"""

import math
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import nextevent
from nextevent.analysis.intervals import mean_of

SIZES = (5, 10, 20, 40)
ONE_DRAW = "inputs:\n  x: {}\nstate: {{kept: x}}\nevents: {{start: }}\nmeasures: {{value: kept}}"
# The true mean, and the coverage of a 90% interval at each size with the number of intervals behind it: Law and
# Kelton's cases, recomputed from 40,000 but for the last, which is as published.
SMALL_SAMPLES = {
    "normal(0, 1)": (0, (0.904, 0.898, 0.900, 0.900), 40_000),
    "exponential(mean=1)": (1, (0.833, 0.853, 0.871, 0.881), 40_000),
    "chi_squared(1)": (1, (0.781, 0.813, 0.847, 0.872), 40_000),
    "lognormal(mu=0, sigma=1)": (math.exp(0.5), (0.764, 0.790, 0.823, 0.846), 40_000),
    "hyperexponential(probabilities=[0.9, 0.1], means=[0.5, 5.5])": (1, (0.570, 0.592, 0.677, 0.763), 40_000),
    "three_components": (7 / 9, (0.712, 0.754, 0.802, 0.837), 40_000),
    "first_25_delays": (2.12449, (0.880, 0.864, 0.886, 0.914), 500),
}
SHORT = {"run.until": 2000, "run.warmup": 200}
LONG = {"run.until": 100_000, "run.warmup": 1000}
LOADS = {"sweep.lambda": [0.7, 0.65, 0.6, 0.5], **SHORT}
METHODS = {
    "replications": SHORT,
    "automatic warm-up": {"run.until": 2000, "run.warmup": "auto"},
    "antithetic pairs": {**SHORT, "run.antithetic": True},
    "batch means": {**LONG, "run.method": "batch_means"},
    "spaced batches": {**LONG, "run.method": "spaced_batches", "run.gap": 200},
    "regenerative": {**LONG, "run.method": "regenerative", "run.regenerate_when": "busy + size(line) == 0"},
    "precision, 3% relative": {**SHORT, "run.precision": {"measure": "Wq", "relative": 0.03}},
    "precision, 0.1 absolute": {**SHORT, "run.precision": {"measure": "Wq", "absolute": 0.1}},
    "3 paired differences at once": LOADS,
    "all 6 pairs at once": {**LOADS, "compare": "all_pairs"},
    "all 6 pairs, independent": {**LOADS, "compare": "all_pairs", "run.common_random_numbers": False},
}


def small_samples_cover(model, truth, seed):
    (measure,) = (
        nextevent.run(model, replications=100, seed=seed, workers=1).to_dict()["scenarios"][0]["measures"].values()
    )
    ends = np.cumsum(SIZES)
    estimates = [mean_of(np.array(measure["values"][end - n : end])) for n, end in zip(SIZES, ends, strict=True)]
    return [abs(each.mean - truth) <= each.half_width(0.9) for each in estimates]


def method_covers(settings, seed):
    """For Wq and Lq of the M/M/1 queue; and whether the run gave a warning."""
    found = nextevent.run("queue", set={"lambda": 0.7, **settings}, seed=seed, workers=1).to_dict()
    loads = {each["name"]: each["parameters"]["lambda"] for each in found["scenarios"]}
    covered = []
    for power, label in enumerate(("Wq", "Lq"), start=1):
        truths = {name: load**power / (1 - load) for name, load in loads.items()}
        rows = [row for row in found["comparisons"] if row["measure"] == label]
        first = found["scenarios"][0]
        errors = [(row["difference"] - truths[row["b"]] + truths[row["a"]], row["half_width"]) for row in rows]
        alone = (first["measures"][label]["mean"] - truths[first["name"]], first["measures"][label]["half_width"])
        covered.append(all(abs(error) <= half_width for error, half_width in errors or [alone]))
    return [*covered, bool(found["warnings"])]


def main(seeds):
    with ProcessPoolExecutor() as pool, tempfile.TemporaryDirectory() as folder:

        def shares(case):
            return np.mean(list(pool.map(case, range(1, seeds + 1), chunksize=25)), axis=0)

        print("| method | Wq | Lq | runs with a warning |\n|---|---|---|---|")
        for name, settings in METHODS.items():
            print(
                f"| {name} | " + " | ".join(f"{share:.1%}" for share in shares(partial(method_covers, settings))),
                "|",
                flush=True,
            )
        print("\n| values | " + " | ".join(f"n = {n}" for n in SIZES) + " |\n|---|---|---|---|---|")
        distances = []
        for name, (truth, known, behind) in SMALL_SAMPLES.items():
            model = Path(folder, "draw.yaml")
            model.write_text(ONE_DRAW.format(name))
            found = shares(partial(small_samples_cover, model if "(" in name else name, truth))
            pairs = list(zip(found, known, strict=True))
            distances += [abs(f - k) / math.sqrt(k * (1 - k) * (1 / seeds + 1 / behind)) for f, k in pairs]
            print(f"| `{name}` | " + " | ".join(f"{f:.3f} ({k:.3f})" for f, k in pairs), "|", flush=True)
        print(
            f"\nThe largest of the {len(distances)} gaps is {max(distances):.1f} standard errors, from {seeds:,} seeds."
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
