"""How a run of blocks ends. Calendars go on for ever, and the clock jumps over the time in which nothing happens."""

import re
from typing import NamedTuple

import networkx as nx

from nextevent.blocks.library import ENTRY, HANDOVER, TOTAL
from nextevent.blocks.network import Network
from nextevent.blocks.scope import Scope
from nextevent.blocks.templates import words
from nextevent.language.model import REPLICATIONS, START
from nextevent.language.nodes import Mapping, Node, Sequence, entries_of, replaced, scalars, typed_at
from nextevent.language.problems import refusal
from nextevent.language.sections.moments import after_start


class Stranding(NamedTuple):
    """Why work may be left in a queue for good. It `is_explained` if the settings give a reason."""

    place: str
    because: str
    is_explained: bool


def plain_run(network: Network, events: dict[str, Node]) -> Node:
    """The `run` section, with `closing` as the condition that it stands for. `events` are the model's own, wired."""
    run, problems = network.document["run"], network.problems
    closing, stop_when = run["closing"], run["stop_when"]
    repeating = [each for each in network.instances.values() if each.definition.bundled and "every" in each.values]
    if repeating and not run["repeats_every"]:
        cycles = {each.values["every"].as_text(): each.values["every"] for each in repeating}
        run = replaced(run, typed_at("repeats_every", run.span), Sequence(run.span, list(cycles.values())))
    if closing and (stop_when or not network.document["blocks"]):
        problems.add("closing-alone", closing.span)
    elif closing and (method := run["method"].as_text()) not in ("", REPLICATIONS):
        raise refusal("setting-excludes", closing.span, subject=f"method: {method}", excluded="closing")
    elif closing:
        rest = Mapping(run.span, {entry.key.text: entry for entry in run.pairs() if entry.key.text != "closing"})
        done = " and ".join([f"{TOTAL}_closed", f"{TOTAL}_present == 0", *_OwnWork(network, events).tests()])
        rest = replaced(rest, typed_at("stop_when", closing.span), typed_at(done, closing.span))
        return replaced(rest, typed_at("periods_until", closing.span), after_start(closing, network.document))
    elif stop_when:
        if network.document["blocks"] and any(part.name == "now" for part in network.syntax(stop_when).walk()):
            problems.add("stop-by-clock", stop_when.span)
    elif not run["until"] and (calendar := next((each for each in repeating if each.type != "arrivals"), None)):
        problems.add("calendar-never-ends", calendar.key.span)
    return run


def _mentioned(pattern: str, node: Node) -> set[str]:
    return {name for each in scalars(node) for name in re.findall(pattern, each.text)}


class _OwnWork:
    """The model's own queues and events that stand for work, as against its clocks and its stocks of tokens."""

    def __init__(self, network: Network, events: dict[str, Node]) -> None:
        self.network, self.events = network, events
        taken = {name: _mentioned(r"\b(?:take|remove)\( *(\w+)", event) for name, event in events.items()}
        at_start = _mentioned(r"\badd\( *(\w+)", events.get(START, Node(network.document.span)))
        declared = [key.text for key, _ in entries_of(network.document["queues"])]
        self.queues = [
            name for name in declared if name not in at_start and any(name in each for each in taken.values())
        ]
        handed = {
            each.values["to"].as_text() for each in network.instances.values() if each.definition.name == HANDOVER
        }
        self.first = [
            name
            for name, event in events.items()
            if name in handed
            or taken[name].intersection(self.queues)
            or any(kind.as_text() not in ("", "number") for _, kind in event["takes"].pairs())
        ]

    def working_events(self) -> list[str]:
        """All that follow from work, but for those that go on for ever."""
        leads: nx.DiGraph[str] = nx.DiGraph()
        always: nx.DiGraph[str] = nx.DiGraph()
        leads.add_nodes_from(self.events)
        conditions = {name: _mentioned(r"\w+", event["when"]) for name, event in self.events.items() if event["when"]}
        for name, event in self.events.items():
            changed = _mentioned(r"(\w+)(?:\[.*\])? *[-+*/]?=(?!=)", event["do"])
            leads.add_edges_from((name, other) for other, read in conditions.items() if read & changed)
            for edge in event["schedule"].as_list():
                target = (edge["event"] if isinstance(edge, Mapping) else edge).as_text()
                leads.add_edge(name, target)
                if not edge["if"]:
                    always.add_edge(name, target)
        loops = (part for part in nx.strongly_connected_components(always) if always.subgraph(part).number_of_edges())
        endless = set[str]().union(*loops)
        reached = {name for layer in nx.bfs_layers(leads, self.first) for name in layer}
        entries = {f"{name}_enter" for name, each in self.network.instances.items() if each.definition.name == ENTRY}
        return [name for name in leads if name in reached - endless and (name in self.events or name in entries)]

    def tests(self) -> list[str]:
        """That none of it is left."""
        found = [f"pending({name}) == 0" for name in self.queues]
        for name in self.working_events():
            event = self.events.get(name)
            if event is None or not event["when"]:
                found.append(f"pending({name}) == 0")
            elif not event["per"]:
                found.append(f"not ({event['when'].as_text()})")
        return found


def stranding(network: Network, events: dict[str, Node]) -> dict[str, Stranding]:
    """By queue."""
    found = {name: Stranding(name, "no event takes it from there", False) for name in _OwnWork(network, events).queues}
    for instance in (each for each in network.instances.values() if network.flow.carries(each.name)):
        scope, document = Scope(network, instance), instance.definition.document
        reasons = [words(rule["because"], scope) for rule in document["stranded"].as_list() if scope.holds(rule["if"])]
        for key, queue in document["queues"].pairs():
            if queue["of"].as_text() == "entity" and queue["charted"].data() is not False:
                found[scope.own(key.text)] = Stranding(
                    instance.name, "; or ".join(reasons) or "what it waits for never comes", bool(reasons)
                )
    return found
