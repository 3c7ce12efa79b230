"""A server is one lasting process that reads a store, which is quicker than a process for each customer."""

import random

import simpy

from peers.figures import AGENTS, CALL_RATE, GAMMA, LOGNORMAL, NETWORK_RATE, PATIENCE, QUEUE_RATE, STATIONS, URGENT


def _single_server(until, service, *arguments):
    environment, delays, gap = simpy.Environment(), [], random.expovariate
    line = simpy.Store(environment)

    def arrivals():
        while True:
            yield environment.timeout(gap(QUEUE_RATE))
            line.put(environment.now)

    def server():
        while True:
            arrived = yield line.get()
            delays.append(environment.now - arrived)
            yield environment.timeout(service(*arguments))

    environment.process(arrivals())
    environment.process(server())
    environment.run(until)
    return sum(delays) / len(delays)


def queue(until):
    return _single_server(until, random.expovariate, 1.0)


def gamma(until):
    return _single_server(until, random.gammavariate, *GAMMA)


def lognormal(until):
    return _single_server(until, random.lognormvariate, *LOGNORMAL)


def network(until):
    environment, stays, draw = simpy.Environment(), [], random.expovariate
    lines = [simpy.Store(environment) for _ in range(STATIONS)]

    def arrivals():
        while True:
            yield environment.timeout(draw(NETWORK_RATE))
            lines[0].put(environment.now)

    def server(station):
        while True:
            arrived = yield lines[station].get()
            yield environment.timeout(draw(1.0))
            u = random.random()
            following = station + (u > 0.1) + (u > 0.9)
            if following < STATIONS:
                lines[following].put(arrived)
            else:
                stays.append(environment.now - arrived)

    for process in (arrivals(), *map(server, range(STATIONS))):
        environment.process(process)
    environment.run(until)
    return sum(stays) / len(stays)


def call_centre(until):
    environment, waits, draw = simpy.Environment(), [], random.expovariate
    agents = simpy.PriorityResource(environment, AGENTS)

    def caller():
        arrived = environment.now
        with agents.request(priority=random.random() > URGENT) as turn:
            if not turn.triggered:
                yield turn | environment.timeout(draw(1 / PATIENCE))
            if turn.triggered:
                waits.append(environment.now - arrived)
                yield environment.timeout(draw(1.0))

    def arrivals():
        while True:
            yield environment.timeout(draw(CALL_RATE))
            environment.process(caller())

    environment.process(arrivals())
    environment.run(until)
    return sum(waits) / len(waits)


def hold(until, pending):
    environment, draw, holds = simpy.Environment(), random.expovariate, 0

    def again(_):
        nonlocal holds
        holds += 1
        environment.timeout(draw(1.0)).callbacks.append(again)

    for _ in range(pending):
        again(None)
    environment.run(until)
    return holds / pending


def components(replications):
    total = 0.0
    for _ in range(replications):
        environment = simpy.Environment()
        first, second, third = (environment.timeout(random.weibullvariate(1, 0.5)) for _ in range(3))
        environment.run(first | (second & third))
        total += environment.now
    return total / replications
