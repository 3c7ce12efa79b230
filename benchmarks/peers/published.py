"""`python -m peers.published MODEL RUNS` prints a published model's answer in each run, from SimPy."""

import json
import math
import random
import sys

import simpy

# Each source has its mean gap, its shares of the classes, and the unit at which they start.
ADMISSIONS = [
    (1.2, {"for_rehab": 0.24, "supported": 0.13, "stroke": 0.63}, "acute"),
    (9.3, {"tia": 1}, "acute"),
    (3.6, {"neuro": 1}, "acute"),
    (3.2, {"other": 1}, "acute"),
    (21.8, {"for_rehab": 1}, "rehab"),
    (31.7, {"neuro": 1}, "rehab"),
    (28.6, {"other": 1}, "rehab"),
]
ACUTE = {"for_rehab": (7.4, 8.61), "supported": (4.6, 4.8), "stroke": (7, 8.7), "tia": (1.8, 2.3)}
ACUTE |= {"neuro": (4, 5), "other": (3.8, 5.2)}
GO_ON = {"for_rehab": 1, "tia": 0.01, "neuro": 0.11, "other": 0.05}
REHAB = {"for_rehab": (28.4, 27.2), "tia": (18.7, 23.5), "neuro": (27.6, 28.4), "other": (16.1, 14.1)}
# Each plan has its tests, by station, mean and spread, and the least, most and usual time of its repair.
PLANS = [
    ([(1, 20, 4.1), (2, 12, 4.2), (1, 18, 4.3), (0, 16, 4)], (30, 80, 60)),
    ([(2, 12, 4), (0, 15, 4)], (45, 70, 55)),
    ([(0, 18, 4.2), (2, 14, 4.4), (0, 12, 4.3)], (30, 60, 40)),
    ([(1, 24, 4), (2, 30, 4)], (35, 75, 65)),
]


def lognormal(mean, sd):
    variance = math.log(1 + (sd / mean) ** 2)
    return random.lognormvariate(math.log(mean) - variance / 2, math.sqrt(variance))


def stroke_run(warmup=1095, until=2920):
    """The mean number in rehabilitation, counted each day."""
    environment, present, counts = simpy.Environment(), {"acute": 0, "rehab": 0}, []

    def stay(unit, days):
        present[unit] += 1
        yield environment.timeout(days)
        present[unit] -= 1

    def patient(kind, unit):
        if unit == "acute":
            yield from stay("acute", lognormal(*ACUTE[kind]))
        if unit == "rehab" or random.random() < GO_ON.get(kind, 0):
            is_supported = kind == "for_rehab" and random.random() < 0.4
            yield from stay("rehab", lognormal(*((30.3, 23.1) if is_supported else REHAB[kind])))

    def source(gap, shares, unit):
        while True:
            yield environment.timeout(random.expovariate(1 / gap))
            environment.process(patient(random.choices(list(shares), shares.values())[0], unit))

    def census():
        yield environment.timeout(warmup)
        while True:
            counts.append(present["rehab"])
            yield environment.timeout(1)

    for process in (census(), *(source(*each) for each in ADMISSIONS)):
        environment.process(process)
    environment.run(until)
    return sum(counts) / len(counts)


def repair_shop_run(until=4160 * 60):
    """The mean time in the shop."""
    environment, times = simpy.Environment(), []
    diagnosis, repair, *tests = (simpy.Resource(environment, size) for size in (2, 3, 1, 1, 1))

    def visit(station, time):
        with station.request() as turn:
            yield turn
            yield environment.timeout(time)

    def part(steps, repair_time):
        arrived = environment.now
        yield from visit(diagnosis, random.expovariate(1 / 30))
        for station, mean, sd in steps:
            yield environment.timeout(random.uniform(2, 4))
            yield from visit(tests[station], lognormal(mean, sd))
        yield environment.timeout(random.uniform(2, 4))
        yield from visit(repair, random.triangular(*repair_time))
        times.append(environment.now - arrived)

    def source():
        while True:
            yield environment.timeout(random.expovariate(1 / 20))
            environment.process(part(*random.choices(PLANS, (2, 1, 3, 2))[0]))

    environment.process(source())
    environment.run(until)
    return sum(times) / len(times)


def answers(model, runs):
    if model == "treatment_centre":
        from treat_sim.model import Scenario, multiple_replications

        return multiple_replications(Scenario(), n_reps=runs)["02a_registration_wait"].tolist()
    return [{"stroke": stroke_run, "test_repair": repair_shop_run}[model]() for _ in range(runs)]


if __name__ == "__main__":
    print(json.dumps(answers(sys.argv[1], int(sys.argv[2]))))
