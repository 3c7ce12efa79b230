"""Customers a second in the M/M/1 queue at 90% load, on one core: nextevent and SimPy, in one run."""

import random
import time

import simpy

import nextevent

ARRIVAL_RATE = 0.9
ROUNDS = 3


def with_simpy(until):
    delays, draw = [], random.Random(1).expovariate
    environment = simpy.Environment()
    server = simpy.Resource(environment)

    def customer():
        arrived = environment.now
        with server.request() as turn:
            yield turn
            delays.append(environment.now - arrived)
            yield environment.timeout(draw(1))

    def arrivals():
        while True:
            yield environment.timeout(draw(ARRIVAL_RATE))
            environment.process(customer())

    environment.process(arrivals())
    environment.run(until)
    return sum(delays) / len(delays)


def with_nextevent(until):
    results = nextevent.run("queue", set={"run.until": until}, replications=1, workers=1)
    return results.to_dict()["scenarios"][0]["measures"]["Wq"]["mean"]


def nanoseconds_a_customer(simulate, until):
    started = time.perf_counter()
    delay = simulate(until)
    seconds = time.perf_counter() - started
    print(f"{simulate.__name__}: mean delay {delay:.2f}, {1e9 * seconds / (ARRIVAL_RATE * until):,.0f} ns a customer")
    return 1e9 * seconds / (ARRIVAL_RATE * until)


if __name__ == "__main__":
    rounds = [
        (nanoseconds_a_customer(with_simpy, 3e5), nanoseconds_a_customer(with_nextevent, 5e7)) for _ in range(ROUNDS)
    ]
    theirs, ours = map(min, zip(*rounds, strict=True))
    print(f"nextevent is {theirs / ours:.0f} times as fast as SimPy")
