"""The stations of a model for which queueing theory has the exact long-run answer."""

import math

import networkx as nx

from nextevent.analysis.queueing import LongRun, birth_and_death, pollaczek_khinchine
from nextevent.blocks.instances import Instance
from nextevent.document.measures import ExactRecord
from nextevent.experiment.planning.traffic import Traffic, blocks_when_full

_COUNTING = {"answer_within", "hang_ups", "census_at", "occupancy_up_to", "cost_per_item"}
_COUNTING |= {"cost_per_busy_hour", "cost_per_idle_hour", "cost_per_waiting_hour"}
_PLAIN = {"service", "servers", "order", "to", *_COUNTING}
_LOSING = {"room", "when_full", "patience", "lost_to", "reneged_to"}
_POISSON = {"rate", "per_hour", "per_day", "gap", "scale", "classes", "to"}


class ExactFormulas:
    def __init__(self, traffic: Traffic) -> None:
        self.traffic, self.amounts = traffic, traffic.amounts
        # Jackson's theorem covers these, and what leaves a network of them is again a Poisson stream.
        self.in_product_form = {name for name, block in traffic.blocks.items() if self.keeps_product_form(block)}
        spoiling = traffic.blocks.keys() - self.in_product_form
        self.spoilt = {later for name in spoiling for later in traffic.graph.successors(name)}
        self.spoilt = {name for layer in nx.bfs_layers(traffic.graph, list(self.spoilt)) for name in layer}

    def all(self) -> dict[str, ExactRecord]:
        """By the label of the measure."""
        traffic, found = self.traffic, dict[str, ExactRecord]()
        if any(map(blocks_when_full, traffic.blocks.values())) or traffic.network.journeys.via:
            return {}
        inside = 0.0
        for name, block in traffic.blocks.items():
            rate = traffic.total_rate(name)
            if block.type == "delay":
                inside += sum(
                    each * self.amounts.of(block, "time", kind).mean
                    for kind, each in traffic.rates[name].items()
                    if each
                )
            if block.type == "station" and name not in self.spoilt and rate > 0 and (answer := self.station(block)):
                found |= {
                    f"{name}_{key}": {"value": value, "formula": answer[0]}
                    for key, value in answer[1]._asdict().items()
                }
                inside += answer[1].mean_waiting + rate * traffic.work(block).mean
        exits = [name for name, block in traffic.blocks.items() if block.type == "exit"]
        reached = [name for name in traffic.blocks if traffic.total_rate(name)]
        if len(exits) == 1 and self.in_product_form.issuperset(reached) and traffic.total_rate(exits[0]) > 0:
            formula = next((each["formula"] for each in found.values()), "Little's law")
            found[f"{exits[0]}_mean_time"] = {
                "value": inside / traffic.total_rate(exits[0]),
                "formula": formula if len(found) <= len(LongRun._fields) else "Jackson",
            }
        return {label: each for label, each in found.items() if math.isfinite(each["value"])}

    def keeps_product_form(self, block: Instance) -> bool:
        amounts, settings = self.amounts, set(block.values)
        match block.type:
            case "arrivals":
                steady = all(amounts.of(block, setting).is_steady for setting in settings - {"classes", "to"})
                return (
                    settings <= _POISSON
                    and steady
                    and ("gap" not in settings or amounts.of(block, "gap").is_exponential)
                )
            case "station":
                work, servers = self.traffic.work(block), amounts.of(block, "servers", default=1)
                stable = self.traffic.total_rate(block.name) * work.mean < servers.mean
                return settings <= _PLAIN and work.is_exponential and servers.is_steady and stable
            case "delay":
                return "opening_hours" not in settings and all(
                    amounts.of(block, "time", kind).mean >= 0 and amounts.of(block, "time", kind).is_steady
                    for kind in self.traffic.kinds
                )
            case "route":
                known = (
                    math.isfinite(way.share) for kind in self.traffic.kinds for way in self.traffic.ways(block, kind)
                )
                return settings <= {"chance", "by_class"} and all(known)
        return block.type == "exit"

    def station(self, block: Instance) -> tuple[str, LongRun] | None:
        amounts, traffic = self.amounts, self.traffic
        rate, work, servers = (
            traffic.total_rate(block.name),
            traffic.work(block),
            amounts.of(block, "servers", default=1),
        )
        room = amounts.of(block, "room", default=math.inf).mean
        waits = {amounts.of(block, "patience", kind, math.inf) for kind in traffic.kinds}
        patience, in_order = waits.pop(), "order" not in block.values or block.values["order"].as_text() == "fifo"
        plain = set(block.values) <= _PLAIN | _LOSING and work.is_steady and servers.is_steady and not waits
        if not (plain and work.mean > 0 and 1 <= servers.mean < math.inf and room >= 0 and servers.variability == 0):
            return None
        if patience.mean != math.inf and not (patience.is_exponential and patience.mean > 0 and in_order):
            return None
        limited = room < math.inf or patience.mean < math.inf
        if not limited and rate * work.mean >= servers.mean:
            return None
        if not (work.is_exponential or room == 0):
            is_single = servers.mean == 1 and not limited
            return (
                ("Pollaczek–Khinchine", pollaczek_khinchine(rate, work.mean, work.mean_square)) if is_single else None
            )
        found = birth_and_death(rate, work.mean, int(servers.mean), room, patience.mean)
        fed_by_others = any(traffic.blocks[name].type == "station" for name in nx.ancestors(traffic.graph, block.name))
        names = {
            "Erlang B": room == 0,
            "Erlang A": patience.mean < math.inf,
            "M/M/c/K": room < math.inf,
            "Jackson": fed_by_others or block.name in traffic.network.flow.in_loops,
            "Erlang C": True,
        }
        return (next(name for name, applies in names.items() if applies), found) if found else None
