"""Whole processes, against one in which cimba gives its first number. Neither keeps compiled code between runs."""

import tempfile
from functools import partial
from pathlib import Path

from peers.with_nextevent import line_of_events, line_of_stations
from timing import best_times, compile_as_installed, python, ratio_text


def main():
    compile_as_installed()
    with tempfile.TemporaryDirectory() as folder:
        run, json = partial(python, "-m", "nextevent", "run"), ["--json", Path(folder, "results.json")]
        briefly = [*json, "--set", "run.until=1", "--replications", "1"]
        seconds = best_times(
            {
                "cimba": partial(python, "-c", "from peers.with_cimba import queue; print(queue(480))"),
                "`small_bank` to JSON": partial(run, "small_bank", *json),
                "`small_bank` to its report": partial(run, "small_bank", "-o", Path(folder, "report.html")),
                "200 events, to the JSON of a very short run": partial(run, line_of_events(200), *briefly),
                "the same for 50 stations from blocks": partial(run, line_of_stations(50), *briefly),
            }
        )
    cimba = seconds.pop("cimba")
    print(f"| a whole process | against cimba's first number, which took {cimba:.1f} s |\n|---|---|")
    for name, taken in seconds.items():
        print(f"| {name} | {ratio_text(taken / cimba)} |")
