"""The event graph: events, and the scheduling, cancelling and derived edges between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import networkx as nx

from nextevent.compiler.checking.dependencies import Access, mentions, reads, writes
from nextevent.language import terms
from nextevent.language.model import START, Edge, Model

SCHEDULES = "schedules"
CANCELS = "cancels"
# Derived: the source changes something that the target's `when` reads.
ENABLES = "enables"


class Link(NamedTuple):
    source: str
    target: str
    kind: str
    edge: Edge | None


class EventGraph:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
        self.graph.add_nodes_from(model.events)
        self.writers: dict[str, list[tuple[str, Access]]] = defaultdict(list)
        for name, event in model.events.items():
            for access in writes(event):
                self.writers[access.name].append((name, access))
            for kind, edges in ((CANCELS, event.cancels), (SCHEDULES, event.schedules)):
                for edge in edges:
                    self.graph.add_edge(name, edge.target, kind=kind, edge=edge)
        for name, event in model.events.items():
            for source in self.can_change(event.when) if event.when else ():
                self.graph.add_edge(source, name, kind=ENABLES, edge=None)

    def can_change(self, term: terms.Term) -> list[str]:
        """The events after which a term may have another value."""
        if mentions(term, terms.Now, terms.Elapsed, terms.Pending):
            return list(self.model.events)
        found = (event for read in reads(term) for event, write in self.writers[read.name] if read.may_meet(write))
        return list(dict.fromkeys(found))

    def links(self, kind: str | None = None) -> Iterator[Link]:
        for source, target, data in self.graph.edges(data=True):
            if kind in (None, data["kind"]):
                yield Link(source, target, data["kind"], data["edge"])

    def scheduling(self, keep: Callable[[Edge], bool]) -> nx.DiGraph[str]:
        """All the events, with only those scheduling edges."""
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.graph)
        for link in self.links(SCHEDULES):
            if link.edge and keep(link.edge):
                graph.add_edge(link.source, link.target, edge=link.edge)
        return graph

    def reachable(self, keep: Callable[[Edge], bool]) -> set[str]:
        """The events that may happen. A conditional event needs no edge, as its condition may hold from the start."""
        roots = [name for name, event in self.model.events.items() if event.when or name == START]
        return {name for layer in nx.bfs_layers(self.scheduling(keep), roots) for name in layer}
