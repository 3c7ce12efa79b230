"""What can be told of a model of blocks before it runs: the loads, and the answers that have a formula."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import networkx as nx
import numpy as np

from nextevent.analysis.queueing import run_skewness, settling_time, start_bias
from nextevent.blocks.instances import Instance
from nextevent.blocks.library import TEAM
from nextevent.blocks.network import Network
from nextevent.compiler.program import Program
from nextevent.document.measures import ExactRecord
from nextevent.document.study import LoadRecord
from nextevent.experiment.planning.amounts import Amount, Amounts
from nextevent.experiment.planning.formulas import ExactFormulas
from nextevent.experiment.planning.traffic import Traffic, sheds
from nextevent.language.model import REGENERATIVE, REPLICATIONS
from nextevent.language.problems import Problem
from nextevent.language.source import Span
from nextevent.wording import number_text, rounded_text

# A bias that is told of before the run, whatever its precision will be.
LARGE_BIAS = 0.05


@dataclass(frozen=True)
class Load:
    """It is `at_most` this if some are lost, or held up for ever, before they come. One that `sheds` has no backlog."""

    block: str
    span: Span
    load: float
    servers: float
    service: Amount
    variability: float  # Of arrivals and service together.
    sheds: bool
    at_most: bool = False


@dataclass(frozen=True)
class Forecast:
    loads: list[Load] = field(default_factory=list)
    exact: dict[str, ExactRecord] = field(default_factory=dict)
    doubts: list[Problem] = field(default_factory=list)

    def load_records(self) -> list[LoadRecord]:
        return [{"block": each.block, "load": each.load, "at_most": each.at_most} for each in self.loads]


def forecast_of(network: Network | None, program: Program) -> Forecast:
    try:
        return _worked_out(network, program)
    except ArithmeticError:  # Times such as 1e308 are beyond the formulas. The run's own checks remain.
        return _worked_out(None, program)


def _worked_out(network: Network | None, program: Program) -> Forecast:
    run, loads, exact = program.model.run, [], {}
    if network and network.document["blocks"]:
        with np.errstate(all="ignore"):
            traffic = Traffic(Amounts(network, program))
            loads = _with_bounds(traffic, [each for each in _loads(traffic) if 0 < each.load < math.inf])
            exact = {} if run.stop_when or run.time_step else ExactFormulas(traffic).all()
    doubts = [problem for load in loads for problem in (*_overloaded(load), *too_short(load, program, LARGE_BIAS))]
    return Forecast(loads, exact, [*doubts, *_part_of_a_cycle(program)] if run.is_long and not run.closing else [])


def _loads(traffic: Traffic) -> Iterator[Load]:
    amounts, blocks = traffic.amounts, traffic.blocks.values()
    beats = (
        amounts.of(each, "gap").variability if "gap" in each.values else float("at" not in each.values)
        for each in blocks
        if each.type == "arrivals"
    )
    arriving = max(beats, default=1.0)
    shifts = {item.each.as_text() for each in blocks if each.type == TEAM for item in each.items("members")}
    for block in blocks:
        if block.type == "station" and ("servers" in block.values or "pool" not in block.values):
            uses, servers = [(block, 1.0)], _capacity(amounts, block, "servers")
        elif block.type in ("pool", TEAM) and block.name not in shifts:
            claims = traffic.network.claims
            uses = [(traffic.blocks[name], _units(traffic, name, block.name)) for name in claims.claimants(block.name)]
            servers = sum(_capacity(amounts, traffic.blocks[name], "size") for name in claims.shifts_of(block.name))
        else:
            continue
        needed, work = sum(_busy(traffic, each) * units for each, units in uses), _mixed(traffic, [u for u, _ in uses])
        shedding = any(sheds(each) for each, _ in uses)
        load = needed / (servers or math.nan)
        yield Load(block.name, block.key.span, load, servers, work, arriving + work.variability, shedding)


def _capacity(amounts: Amounts, block: Instance, setting: str) -> float:
    """How many are at work, on average."""
    if not block.values.keys().isdisjoint(("repair_pool", "breaks", "maintenance")):
        return math.nan
    up, down = amounts.of(block, "uptime", default=math.inf).mean, amounts.of(block, "repair", default=0).mean
    return amounts.of(block, setting, default=1).mean / (1 + down / (up or math.nan))


def _busy(traffic: Traffic, station: Instance) -> float:
    """How many servers its work would keep busy, with full batches."""
    rate, batch = traffic.total_rate(station.name), traffic.amounts.of(station, "batch", default=1).mean
    if station.type != "station" or "setup" in station.values:
        return math.nan
    return rate and rate * traffic.work(station).mean / (batch or math.nan)


def _units(traffic: Traffic, claimant: str, pool: str) -> float:
    """Unknown unless every service needs the pool."""
    named = [item for item in traffic.blocks[claimant].items("pool") if item.each.as_text() == pool]
    return sum(traffic.amounts.at(item.value).mean if item.value else 1.0 for item in named) or math.nan


def _mixed(traffic: Traffic, stations: list[Instance]) -> Amount:
    """The service of them all, by their shares."""
    rates = {each: rate for each in stations if (rate := traffic.total_rate(each.name))}
    total = sum(rates.values()) or math.nan
    mean, square = (sum(rate * traffic.work(each)[k] for each, rate in rates.items()) / total for k in (0, 1))
    return Amount(mean, square)


def _with_bounds(traffic: Traffic, loads: list[Load]) -> list[Load]:
    def stations_of(name: str) -> list[str]:
        return traffic.network.claims.claimants(name) if traffic.network.is_pool(name) else [name]

    def after(names: list[str]) -> set[str]:
        following = {later for name in names for later in traffic.graph.successors(name)}
        return {name for layer in nx.bfs_layers(traffic.graph, list(following)) for name in layer}

    thinned = after([name for name, block in traffic.blocks.items() if sheds(block)])
    # Of overloaded blocks, one that leads to another and not back again hides what that one would get.
    overloaded = {each.block: after(stations_of(each.block)) for each in loads if each.load > 1}

    def is_bound(name: str) -> bool:
        own = stations_of(name)
        hidden = (
            later
            for other, later in overloaded.items()
            if other != name and not overloaded.get(name, set()).intersection(stations_of(other))
        )
        return not thinned.isdisjoint(own) or any(not later.isdisjoint(own) for later in hidden)

    return [replace(each, at_most=is_bound(each.block)) for each in loads]


def _overloaded(load: Load) -> Iterator[Problem]:
    """At exactly full load, only a system with no variation keeps up."""
    too_much = load.load > 1 + 1e-9 or (load.load > 1 - 1e-9 and load.variability > 0)
    if too_much and not (load.sheds or load.at_most):
        details = {"level": load.block, "load": f"{load.load:.0%}" if load.load > 1.02 else f"{load.load:.1%}"}
        yield Problem(
            "overloaded",
            load.span,
            details | {"needed": rounded_text(load.load * load.servers), "servers": rounded_text(load.servers)},
        )


def _settles(load: Load, program: Program) -> bool:
    """Whether the long run is wanted, and theory can say how the queue comes to it."""
    run = program.model.run
    no_warmup_yet = run.automatic_warmup and program.warmup == program.start
    if program.until == math.inf or no_warmup_yet or run.method == REGENERATIVE or not run.is_long:
        return False
    return not (load.sheds or load.at_most) and load.load < 1 - 1e-9 and load.variability >= 0


def too_few_swings(load: Load, program: Program, replications: int, most_skew: float) -> Iterator[Problem]:
    """A run that holds few rises and falls of its queue gives skewed values, which a few runs seldom show."""
    if not _settles(load, program) or program.model.run.method != REPLICATIONS:
        return
    settling = settling_time(load.load, load.service.mean / load.servers, load.variability)
    needed = run_skewness(settling, program.until - program.warmup) ** 2 / most_skew
    if replications < needed:
        details = {"level": load.block, "load": f"{load.load:.0%}", "needed": f"{float(f'{2 * needed:.1g}'):,.0f}"}
        yield Problem("run-too-short", program.model.run.place("until"), details, case="swings")


def too_short(load: Load, program: Program, allowed: float) -> Iterator[Problem]:
    """If the empty start would lower the waits by more than that share. Many servers take a while to fill, too."""
    run, warmup, length = program.model.run, program.warmup - program.start, program.until - program.start
    if not _settles(load, program):
        return
    filling = load.service.mean_square / (2 * load.service.mean)

    def bias(times_longer: float) -> float:
        begins, ends = max(warmup, 0.1 * length * (times_longer > 1)) * times_longer, length * times_longer
        empty = filling * (math.exp(-begins / filling) - math.exp(-ends / filling)) / (ends - begins)
        return max(empty, start_bias(load.load, load.service.mean / load.servers, load.variability, begins, ends))

    if bias(1) > allowed:
        longer = next((n for n in (2, 5, 10, 20, 50, 100, 200, 500, 1000) if bias(n) < min(allowed, 0.01)), 10_000)
        details = {"level": load.block, "load": f"{load.load:.0%}", "bias": f"{bias(1):.0%}"}
        details |= {"warmup": number_text(max(warmup, length / 10) * longer), "length": number_text(length * longer)}
        yield Problem("run-too-short", run.place("until"), details, case="load")


def _part_of_a_cycle(program: Program) -> Iterator[Problem]:
    """A stretch of one cycle, such as the hours after an early warm-up, may be just what is wanted."""
    run, cycle = program.model.run, program.repeats_every
    cycles = (program.until - program.warmup) / cycle if cycle and program.until < math.inf else 0.0
    if run.automatic_warmup and 0 < cycles < 2 - 1e-9:
        yield Problem("run-too-short", run.place("until"), {"cycle": number_text(cycle)}, case="cycle")
    elif not run.automatic_warmup and cycles > 1 and abs(cycles - round(cycles)) > 0.02 * cycles:
        yield Problem("part-of-a-cycle", run.place("until"), {"cycles": f"{cycles:.3g}", "cycle": number_text(cycle)})
