"""Ciw runs queueing networks alone."""

import statistics

import ciw
from ciw.dists import Exponential, Gamma, Lognormal

from peers.figures import AGENTS, CALL_RATE, GAMMA, LOGNORMAL, NETWORK_RATE, PATIENCE, QUEUE_RATE, STATIONS, URGENT


def _simulated(until, **network):
    simulation = ciw.Simulation(ciw.create_network(**network))
    simulation.simulate_until_max_time(until)
    return simulation


def _mean_wait(simulation):
    return statistics.fmean(record.waiting_time for record in simulation.get_all_records(only=["service"]))


def _single_server(until, service):
    gaps = Exponential(QUEUE_RATE)
    return _mean_wait(
        _simulated(until, arrival_distributions=[gaps], service_distributions=[service], number_of_servers=[1])
    )


def queue(until):
    return _single_server(until, Exponential(1))


def gamma(until):
    return _single_server(until, Gamma(*GAMMA))


def lognormal(until):
    return _single_server(until, Lognormal(*LOGNORMAL))


def network(until):
    steps = {0: 0.1, 1: 0.8, 2: 0.1}
    simulation = _simulated(
        until,
        arrival_distributions=[Exponential(NETWORK_RATE), *[None] * (STATIONS - 1)],
        service_distributions=[Exponential(1) for _ in range(STATIONS)],
        number_of_servers=[1] * STATIONS,
        routing=[[steps.get(target - source, 0.0) for target in range(STATIONS)] for source in range(STATIONS)],
    )
    visits = (each.data_records for each in simulation.nodes[-1].all_individuals)
    return statistics.fmean(each[-1].exit_date - each[0].arrival_date for each in visits)


def call_centre(until):
    shares = {"urgent": URGENT, "other": 1 - URGENT}
    simulation = _simulated(
        until,
        arrival_distributions={name: [Exponential(CALL_RATE * share)] for name, share in shares.items()},
        service_distributions={name: [Exponential(1)] for name in shares},
        reneging_time_distributions={name: [Exponential(1 / PATIENCE)] for name in shares},
        priority_classes={"urgent": 0, "other": 1},
        number_of_servers=[AGENTS],
    )
    return _mean_wait(simulation)
