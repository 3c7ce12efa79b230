"""Published studies as whole processes on one core, from the command to the answer."""

import json
import statistics
from functools import partial

from throughput import STANDARD_ERRORS
from timing import best_times, compile_as_installed, python, ratio_text

# Each with its number of runs, the measure that is compared, and the other tool.
STUDIES = {
    "treatment_centre": (500, "registration_mean_wait", "`treat-sim`"),
    "stroke": (150, "rehab_mean_present", "SimPy"),
    "test_repair": (30, "exit_mean_time", "SimPy"),
}


def row(model, runs, measure, peer):
    command = ["-m", "nextevent", "run", model, "--workers", "1", "--json", "-", "--replications"]
    tasks = {
        "ours": [*command, str(runs)],
        "longer": [*command, str(10 * runs)],
        "theirs": ["-m", "peers.published", model, str(runs)],
    }
    samples = [
        json.loads(python(*tasks["ours"]))["scenarios"][0]["measures"][measure]["values"],
        json.loads(python(*tasks["theirs"])),
    ]
    error = sum(statistics.variance(each) / len(each) for each in samples) ** 0.5
    gap = abs(statistics.fmean(samples[0]) - statistics.fmean(samples[1])) / error
    if gap > STANDARD_ERRORS:
        raise SystemExit(f"The answers to {model} differ by {gap:.1f} standard errors.")
    seconds = best_times({name: partial(python, *arguments) for name, arguments in tasks.items()}, rounds=3)
    ratios = f"{ratio_text(seconds['theirs'] / seconds['ours'])} | {ratio_text(seconds['longer'] / seconds['ours'])}"
    return f"| `{model}`, {runs} runs | {peer} | {ratios} | {gap:.1f} |"


def main():
    compile_as_installed()
    print("| study | against | its time over ours | our time for ten times the runs | gap |\n|---|---|---|---|---|")
    for model, study in STUDIES.items():
        print(row(model, *study), flush=True)
