"""The traffic equations of a model of blocks: at what rate each class comes to each block."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from nextevent.blocks.instances import EXIT_KINDS, OTHERS, Instance
from nextevent.blocks.library import EXIT
from nextevent.blocks.scope import Scope
from nextevent.experiment.planning.amounts import Amount, Amounts
from nextevent.units import DAY, HOUR, seconds_in

# The settings by which a station sheds what it cannot do.
SHEDDING = ("patience", "balk_if")


class Way(NamedTuple):
    """`share` is NaN if it depends on the run."""

    target: str
    share: float


def sheds(block: Instance) -> bool:
    turns_away = "room" in block.values and not blocks_when_full(block)
    loses_sales = "when_short" in block.values and block.values["when_short"].as_text().startswith("lose")
    return turns_away or loses_sales or any(setting in block.values for setting in SHEDDING)


def blocks_when_full(block: Instance) -> bool:
    return "when_full" in block.values and block.values["when_full"].as_text() == "block"


class Traffic:
    """`rates` are by block and class, and take it that nobody is lost on the way. They are NaN where unknown."""

    def __init__(self, amounts: Amounts) -> None:
        self.amounts, self.network = amounts, amounts.network
        self.blocks = {
            name: each
            for name, each in self.network.instances.items()
            if not each.definition.is_composite and name in self.network.flow.graph
        }
        self.kinds = list(self.network.classes) or [""]
        self.graph: nx.DiGraph[str] = nx.DiGraph()
        self.graph.add_nodes_from(self.blocks)
        self.rates: dict[str, dict[str, float]] = {name: {} for name in self.blocks}
        for kind in self.kinds:
            self.solve(kind)

    def entrance(self, name: str) -> str:
        while (block := self.network.instances.get(name)) and name not in self.blocks:
            name = Scope(self.network, block).read(block.definition.document["entrance"]).text
        return name

    def solve(self, kind: str) -> None:
        """Loop by loop, from upstream down, so that what is unknown spoils only what follows it."""
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.blocks)
        for name, block in self.blocks.items():
            ways = list(self.ways(block, kind)) if name not in self.network.journeys.onward else []
            if carrier := self.network.journeys.via.get(name):
                travelling = (way.share for way in ways if way.target not in block.inline_routes)
                ways.append(Way(carrier, sum(travelling)))
            for target, share in ways:
                if (target := self.entrance(target)) in self.blocks and share != 0 and not self.is_return(name, target):
                    graph.add_edge(
                        name, target, share=share + graph.get_edge_data(name, target, {"share": 0.0})["share"]
                    )
        self.graph.add_edges_from(graph.edges)
        coming = {name: self.source_rate(block, kind) for name, block in self.blocks.items()}
        loops = nx.condensation(graph)
        for number in nx.topological_sort(loops):
            names = sorted(loops.nodes[number]["members"])
            rates = np.array([coming[name] for name in names])
            if rates.any() and (len(names) > 1 or graph.has_edge(names[0], names[0])):
                shares = nx.to_numpy_array(graph, names, weight="share").T
                leaks = np.isfinite(shares).all() and np.abs(np.linalg.eigvals(shares)).max() < 1 - 1e-9
                rates = np.linalg.solve(np.eye(len(names)) - shares, rates) if leaks else rates * math.nan
            for name, rate in zip(names, rates.tolist(), strict=True):
                self.rates[name][kind] = rate
                for _, target, share in graph.out_edges(name, data="share") if rate else ():
                    coming[target] += rate * share

    def is_return(self, source: str, target: str) -> bool:
        """To a route of `steps`, which has sent a share to each of them already."""
        return any(self.entrance(item.each.as_text()) == source for item in self.blocks[target].items("steps"))

    def source_rate(self, block: Instance, kind: str) -> float:
        if block.type == "station" and not self.network.flow.carries(block.name):
            return math.nan  # Repairs.
        if block.type != "arrivals":
            return 0.0 if block.type not in ("", "entry") else math.nan
        shares = {
            item.each.as_text(): self.amounts.at(item.value).mean if item.value else 1.0
            for item in block.items("classes")
        }
        share = shares.get(kind, 0.0) if shares else 1.0
        return share and share * self.arrival_rate(block) * self.amounts.of(block, "group", default=1).mean

    def arrival_rate(self, block: Instance) -> float:
        amounts, unit = self.amounts, seconds_in(self.network.time_unit) or 1.0
        length, ends = amounts.ends - amounts.begins, amounts.of(block, "until", default=math.inf).mean
        open_share = min(1.0, max(0.0, (ends - amounts.begins) / length))
        rate = 0.0
        if "gap" in block.values:
            rate = open_share / (amounts.of(block, "gap").mean or math.nan)
        for setting, factor in (("rate", 1.0), ("per_hour", unit / HOUR), ("per_day", unit / DAY)):
            if setting in block.values:
                name = block.values[setting].as_text()
                level = (
                    amounts.calendar(name, ends).mean
                    if self.network.is_calendar(name)
                    else amounts.of(block, setting).mean * open_share
                )
                rate = level * factor * amounts.of(block, "scale", default=1).mean
        if "at" in block.values:
            times, every = amounts.numbers(block.values["at"]), amounts.of(block, "every", default=math.inf).mean
            if times is None:
                return math.nan
            once = sum(amounts.begins <= time < min(ends, amounts.ends) for time in times) / length
            rate = len(times) / every * open_share if every < math.inf else once
        return min(rate, amounts.of(block, "limit", default=math.inf).mean / length)

    def ways(self, block: Instance, kind: str) -> Iterator[Way]:
        amounts, block_type = self.amounts, block.type
        share = {"split": amounts.of(block, "copies", kind, 1).mean, "": math.nan, "entry": math.nan}.get(
            block_type, 1.0
        )
        if block_type == "route":
            yield from self.routed(block, kind)
            return
        if block_type == "join":
            parts = amounts.at(block.values["size"]).mean if "size" in block.values else self.parts_made(block, kind)
            share = 1 / (parts or math.nan)
        if block_type == "action" and "class" in amounts.changed:
            share = math.nan
        for setting, each in block.named(*EXIT_KINDS):
            yield Way(each.as_text(), share if setting == "to" else math.nan)
        if "to" not in block.values and "to" in block.definition.settings:
            yield Way(EXIT, share)

    def parts_made(self, join: Instance, kind: str) -> float:
        split = self.network.instances[join.items("parts_of")[0].each.as_text()]
        return self.amounts.of(split, "copies", kind, 1).mean * len(split.items("to"))

    def routed(self, route: Instance, kind: str) -> Iterator[Way]:
        chances = {
            item.each.as_text(): self.amounts.by_class(item.value, kind).mean
            for item in route.items("chance")
            if item.value and item.value.as_text() != "otherwise"
        }
        for item in route.items("chance"):
            yield Way(item.each.as_text(), chances.get(item.each.as_text(), 1 - sum(chances.values())))
        yield from (Way(item.each.as_text(), math.nan) for item in route.items("when"))
        # Under load, the shortest queue is found in proportion to what each station can do.
        compared = [*route.items("shortest"), *route.items("least_loaded")]
        stations = [self.network.instances.get(item.each.as_text()) for item in compared]
        speeds = [
            self.amounts.of(each, "servers", default=1).mean / (self.amounts.of(each, "service", kind).mean or math.nan)
            if each and "pool" not in each.values
            else math.nan
            for each in stations
        ]
        for item, speed in zip(compared, speeds, strict=True):
            yield Way(item.each.as_text(), speed / (sum(speeds) or math.nan))
        for setting in ("by_class", "steps"):
            own = kind if kind in route.values.get(setting, ()) else OTHERS
            for item in (item for item in route.items(setting) if item.key and item.key.text == own):
                step = self.blocks.get(item.each.as_text())
                returns = step is not None and "to" in step.values and step.values["to"].as_text() == route.name
                yield Way(item.each.as_text(), 1.0 if setting == "by_class" or returns else math.nan)
        if "steps" in route.values or "to" in route.values:
            yield Way(
                route.values["to"].as_text() if "to" in route.values else EXIT,
                1.0 if "steps" in route.values else math.nan,
            )

    def total_rate(self, name: str) -> float:
        return sum(self.rates[name].values())

    def work(self, block: Instance) -> Amount:
        """The service of all classes together, by their shares."""
        rates, total = self.rates[block.name], self.total_rate(block.name)
        each = {kind: self.amounts.of(block, "service", kind) for kind, rate in rates.items() if rate}
        if len(set(each.values())) == 1:
            return next(iter(each.values()))
        mean, square = (sum(rates[kind] / total * amount[k] for kind, amount in each.items()) for k in (0, 1))
        return Amount(mean, square, is_steady=all(amount.is_steady for amount in each.values()))
