"""A request for many units that is passed over by smaller ones."""

from collections.abc import Iterator

from nextevent.blocks.instances import Instance
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.amounts import Amounts
from nextevent.experiment.planning.scenario import Scenario
from nextevent.language.problems import Problem

# How many times as long as the smaller requests wait, and are served, it must wait.
FAR_LONGER = 5


def starved(scenario: Scenario, samples: dict[str, Sample]) -> Iterator[Problem]:
    network = scenario.expansion.network
    if network is None:
        return
    for pool in (each for each in network.instances.values() if each.type == "pool" and "reserve" not in each.values):
        claimants = [network.instances[name] for name in network.claims.claimants(pool.name)]
        if len(claimants) > 1:
            yield from _starved_at(pool, claimants, Amounts(network, scenario.program), samples)


def _starved_at(
    pool: Instance, lines: list[Instance], amounts: Amounts, samples: dict[str, Sample]
) -> Iterator[Problem]:
    def size(line: Instance) -> float:
        """The units of all pools in its smallest request."""
        ways = (way.needs or () for way in amounts.network.claims.ways(line))
        return min((sum(amounts.at(n.value).mean if n.value else 1.0 for n in needs) for needs in ways), default=1.0)

    def figure(line: Instance, measure: str) -> float:
        found = samples.get(f"{line.name}_{measure}")
        return found.estimate.mean if found else -1.0

    def rank(line: Instance) -> float:
        return amounts.of(line, "priority", default=0).mean

    for large in lines:
        small = [each for each in lines if size(each) < size(large) and not rank(each) > rank(large)]
        waits = [figure(each, "mean_wait") for each in small]
        if not small or not all(wait >= 0 for wait in waits) or not figure(large, "mean_waiting") > 0:
            continue
        services = [mean for each in small if (mean := amounts.of(each, "service").mean) > 0]
        if not figure(large, "mean_wait") <= FAR_LONGER * max(*waits, *services, 0.0):
            yield Problem("starved", large.key.span, {"level": large.name, "pool": pool.name, "smaller": small[0].name})
