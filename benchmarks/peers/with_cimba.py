"""Servers are lasting processes, draws come straight from its C library, and sums are plain fields."""

import random

import cimba as cb

from peers.figures import AGENTS, CALL_RATE, GAMMA, LOGNORMAL, NETWORK_RATE, PATIENCE, QUEUE_RATE, STATIONS, URGENT

EXPONENTIAL_SERVICE, GAMMA_SERVICE, LOGNORMAL_SERVICE = range(3)


class Averaging(cb.Model):
    total: float = 0.0
    count: int = 0
    answer: cb.Output[float]

    @cb.on_end
    def measure(self):
        self.answer = self.total / max(1, self.count)


class SingleServer(Averaging):
    service: cb.Param[int] = EXPONENTIAL_SERVICE
    line: cb.Store[float]

    @cb.process
    def arrivals(self):
        while True:
            cb.hold(cb.random.exponential(1 / QUEUE_RATE))
            self.line.put(cb.now())

    @cb.process
    def server(self):
        while True:
            arrived = self.line.get()
            self.total += cb.now() - arrived
            self.count += 1
            if self.service == EXPONENTIAL_SERVICE:
                cb.hold(cb.random.exponential(1.0))
            elif self.service == GAMMA_SERVICE:
                cb.hold(cb.random.gamma(GAMMA[0], GAMMA[1]))
            else:
                cb.hold(cb.random.lognormal(LOGNORMAL[0], LOGNORMAL[1]))


class Station(cb.Model):
    line: cb.Store[float]


class Network(Averaging):
    stations: list[Station]
    staffed: int = 0

    @cb.process
    def arrivals(self):
        while True:
            cb.hold(cb.random.exponential(1 / NETWORK_RATE))
            self.stations[0].line.put(cb.now())

    @cb.process(copies=STATIONS)
    def server(self):
        station = self.staffed
        self.staffed += 1
        while True:
            arrived = self.stations[station].line.get()
            cb.hold(cb.random.exponential(1.0))
            u = cb.random.uniform(0.0, 1.0)
            following = station + (u > 0.1) + (u > 0.9)
            if following < STATIONS:
                self.stations[following].line.put(arrived)
            else:
                self.total += cb.now() - arrived
                self.count += 1


class CallCentre(Averaging):
    """A caller is a number in a store and no process. One whose patience has run out is dropped by the next agent."""

    line: cb.PriorityStore[float]

    @cb.process
    def arrivals(self):
        while True:
            cb.hold(cb.random.exponential(1 / CALL_RATE))
            self.line.put(cb.now(), int(cb.random.uniform(0.0, 1.0) < URGENT))

    @cb.process(copies=AGENTS)
    def agent(self):
        while True:
            arrived = self.line.get()
            if cb.now() - arrived < cb.random.exponential(PATIENCE):
                self.total += cb.now() - arrived
                self.count += 1
                cb.hold(cb.random.exponential(1.0))


class Hold(Averaging):
    """The end of the window stops processes but not events, so these stop themselves."""

    pending: cb.Param[int] = 1
    end: cb.Param[float] = 0.0

    @cb.process
    def begin(self):
        self.total, self.count = self.pending, self.pending
        for _ in range(self.pending):
            self.plan()

    @cb.event
    def again(self):
        self.total += 1
        self.plan()

    @cb.function
    def plan(self) -> None:
        delay = cb.random.exponential(1.0)
        if cb.now() + delay < self.end:
            cb.schedule(self.again, delay)


class Components(cb.Model):
    answer: cb.Output[float]

    @cb.process
    def live(self):
        self.answer = min(cb.random.weibull(0.5, 1.0), max(cb.random.weibull(0.5, 1.0), cb.random.weibull(0.5, 1.0)))


def _answer(kind, until, replications=1, **fields):
    model = kind()
    for name, value in fields.items():
        setattr(model, name, value)
    window = cb.Window(duration=until)
    results = cb.Experiment(model, replications=replications, window=window, seed=random.getrandbits(32)).run(workers=1)
    return results[model].answer.values.mean()


def queue(until):
    return _answer(SingleServer, until)


def gamma(until):
    return _answer(SingleServer, until, service=GAMMA_SERVICE)


def lognormal(until):
    return _answer(SingleServer, until, service=LOGNORMAL_SERVICE)


def network(until):
    return _answer(Network, until, stations=[Station() for _ in range(STATIONS)])


def call_centre(until):
    return _answer(CallCentre, until)


def hold(until, pending):
    return _answer(Hold, until, pending=pending, end=until)


def components(replications):
    return _answer(Components, 1.0, replications)
