"""Blocks against Ciw, in their answers."""

import tempfile
from pathlib import Path

import ciw
import numpy as np
from ciw.dists import Exponential, Gamma, Uniform

import nextevent

UNTIL, WARMUP, CIW_RUNS = 3000, 200, 30
TWO = {"arrival_distributions": {"high": [Exponential(0.5)], "low": [Exponential(0.9)]}, "number_of_servers": [2]}
TWO["service_distributions"] = {"high": [Uniform(0, 2)], "low": [Uniform(0.5, 1.5)]}
TWO_CLASSES = """
  door: {type: arrivals, rate: 1.4, classes: {high: 5/14, low: 9/14}, to: a}
  a: {type: station, servers: 2, priority: -class, preempt: %s,
      service: {high: 'uniform(0, 2)', low: 'uniform(0.5, 1.5)'}}
"""


def one_station(**more):
    return {
        "arrival_distributions": [Exponential(1.8)],
        "service_distributions": [Gamma(2, 0.5)],
        "number_of_servers": [2],
    } | more


def station(settings):
    door = "door: {type: arrivals, rate: 1.8, to: a}"
    return f"\n  {door}\n  a: {{type: station, service: 'gamma(shape=2, scale=0.5)', {settings}}}\n"


# Each case as blocks and for Ciw. The figure compared is the mean time in the system of those who are served.
CASES = {
    "limited room": (station("servers: 2, room: 3"), one_station(queue_capacities=[3])),
    "reneging": (
        station("servers: 2, patience: 'uniform(0, 3)'"),
        one_station(reneging_time_distributions=[Uniform(0, 3)]),
    ),
    "balking": (
        station("servers: 2, balk_if: random() < a_present / 8"),
        one_station(baulking_functions=[lambda n, **_: min(1, n / 8)]),
    ),
    "shifts, resumed": (
        station("servers: {0: 4, 10: 0, every: 15}, shift_end: resume"),
        one_station(number_of_servers=[ciw.Schedule([4, 0], [10, 15], preemption="resume")]),
    ),
    "priorities": (TWO_CLASSES % "'no'", TWO | {"priority_classes": {"high": 0, "low": 1}}),
    "pre-emption": (
        (TWO_CLASSES % "resume").replace("servers: 2", "servers: 1").replace("1.4", "0.7"),
        TWO
        | {
            "arrival_distributions": {"high": [Exponential(0.25)], "low": [Exponential(0.45)]},
            "number_of_servers": [1],
            "priority_classes": ({"high": 0, "low": 1}, ["resume"]),
        },
    ),
    "blocking": (
        station("servers: 3, to: b")
        + "  b: {type: station, servers: 2, service: 'uniform(0, 1.6)', room: 1, when_full: block}\n",
        {
            "arrival_distributions": [Exponential(1.8), None],
            "service_distributions": [Gamma(2, 0.5), Uniform(0, 1.6)],
            "number_of_servers": [3, 2],
            "queue_capacities": [float("inf"), 1],
            "routing": [[0.0, 1.0], [0.0, 0.0]],
        },
    ),
}


def measures(model, **options):
    return nextevent.run(model, workers=1, **options).to_dict()["scenarios"][0]["measures"]


def with_ciw(network, seed):
    ciw.seed(seed)
    simulation = ciw.Simulation(ciw.create_network(**network))
    simulation.simulate_until_max_time(UNTIL)
    visits = (each.data_records for each in simulation.nodes[-1].all_individuals)
    served = [each for each in visits if each[-1].record_type == "service" and each[-1].exit_date > WARMUP]
    return np.mean([each[-1].exit_date - each[0].arrival_date for each in served])


def main(model):
    print("| case | blocks | Ciw | gap, in standard errors |\n|---|---|---|---|")
    for name, (text, network) in CASES.items():
        model.write_text(f"blocks:{text}run: {{until: {UNTIL}, warmup: {WARMUP}, replications: 1000}}")
        ours = np.array(measures(model)["exit_mean_time"]["values"])
        theirs = np.array([with_ciw(network, seed) for seed in range(CIW_RUNS)])
        error = np.sqrt(sum(each.var(ddof=1) / len(each) for each in (ours, theirs)))
        print(
            f"| {name} | {ours.mean():.3f} | {theirs.mean():.3f} | {(ours.mean() - theirs.mean()) / error:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "model.yaml"))
