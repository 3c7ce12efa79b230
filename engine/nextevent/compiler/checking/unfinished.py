"""Where those are whose time has begun and is not yet recorded.

A tally of `now - c.arrived` is followed back through the events and queues that hand that attribute on, as far as the
place where it was set. Whoever is on that way at the end of a run is missing from the tally.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import networkx as nx

from nextevent.language import model, terms
from nextevent.language.terms import Term


class Spot(NamedTuple):
    """One number of a queue's items, of a pending event's arguments, or of a value that an event names."""

    kind: str
    name: str
    position: int


QUEUE, PENDING, LOCAL = "queue", "pending", "local"


class Holding(NamedTuple):
    """`since` is where the time began. The rest are positions beside it: of the entity's id, and of its member."""

    since: Spot
    identity: int | None
    member: int | None
    zero_is_unset: bool = False  # Of a user's attribute that is set on the way, and so perhaps not for all.


@dataclass(frozen=True)
class Unfinished:
    """`is_last` if the entity goes no further once it is recorded."""

    holdings: tuple[Holding, ...]
    is_last: bool


class _Recording(NamedTuple):
    event: str
    statement: model.Record
    lets: dict[str, Term]  # As they stand at the statement.


def unfinished_of(source: model.Model, tallies: set[str]) -> dict[str, Unfinished]:
    flow = _Flow(source)
    found = {name: flow.unfinished(name) for name in source.tallies if name in tallies}
    return {name: each for name, each in found.items() if each.holdings}


class _Flow:
    def __init__(self, source: model.Model) -> None:
        self.model = source
        self.graph: nx.DiGraph[Spot] = nx.DiGraph()
        self.recordings: dict[str, list[_Recording]] = {name: [] for name in source.tallies}
        # Where a time begins anew, so that what was handed in does not count.
        self.set_afresh: set[Spot] = set()
        for event in source.events.values():
            self.add_event(event)
        self.graph.remove_edges_from(list(self.graph.in_edges(self.set_afresh & set(self.graph))))

    def link(self, value: Term, event: str, kind: str, name: str, first: int = 0) -> None:
        for position in range(value.type.width):
            into = Spot(kind, name, first + position)
            self.graph.add_edges_from((spot, into) for spot in _sources(value, event, position))

    def add_event(self, event: model.Event) -> None:
        for name, first in _firsts(event).items():
            for k in range(event.takes[name].width):
                self.graph.add_edge(Spot(PENDING, event.name, first + k), Spot(LOCAL, f"{name} in {event.name}", k))
        self.add_statements(event.do, event.name, {})
        for edge in event.schedules:
            firsts = _firsts(self.model.events[edge.target])
            for name, value in edge.values.items():
                self.link(value, event.name, PENDING, edge.target, firsts[name])

    def add_statements(self, statements: tuple[model.Statement, ...], event: str, lets: dict[str, Term]) -> None:
        for statement in statements:
            match statement:
                case model.Assign(target=terms.Local(name=name), operator=""):
                    lets = lets | {name: statement.value}
                    self.link(statement.value, event, LOCAL, f"{name} in {event}")
                case model.Assign(target=terms.Attribute(), value=terms.Now(), operator=""):
                    self.set_afresh.update(_sources(statement.target, event, 0))
                case model.Add():
                    self.link(statement.value, event, QUEUE, statement.queue.name)
                case model.Record():
                    self.recordings[statement.tally.name].append(_Recording(event, statement, lets))
                case model.Branch():
                    self.add_statements(statement.then, event, lets)
                    self.add_statements(statement.otherwise, event, lets)
                case model.Repeat():
                    self.add_statements(statement.body, event, lets)

    def unfinished(self, tally: str) -> Unfinished:
        before: dict[Spot, Holding] = {}
        after: set[Spot] = set()
        direct: set[Spot] = set()
        for event, statement, lets in self.recordings[tally]:
            value = lets.get(statement.value.name) if isinstance(statement.value, terms.Local) else statement.value
            if not (
                isinstance(value, terms.Operation) and value.operator == "-" and type(value.operands[0]) is terms.Now
            ):
                continue
            since, index = value.operands[1], statement.tally.index
            direct.update(_taken_from(since, event, lets))
            for spot in _sources(since, event, 0):
                self.graph.add_node(spot)
                after |= nx.descendants(self.graph, spot)
                for each in (spot, *nx.ancestors(self.graph, spot)):
                    before[each] = self.holding(each, index)
        holdings = (
            each for spot, each in before.items() if spot.kind != LOCAL and (spot not in after or spot in direct)
        )
        if not self.model.tallies[tally].span.source.maker and not self.set_afresh.isdisjoint(before):
            holdings = (each._replace(zero_is_unset=True) for each in holdings)
        return Unfinished(tuple(sorted(holdings, key=lambda each: each.since)), is_last=not after)

    def holding(self, spot: Spot, index: Term | None) -> Holding:
        kinds = {}
        if spot.kind == QUEUE:
            kinds = {0: self.model.queues[spot.name].of}
        elif spot.kind == PENDING:
            event = self.model.events[spot.name]
            kinds = {first: event.takes[name] for name, first in _firsts(event).items()}
        for first, kind in kinds.items():
            if first <= spot.position < first + len(kind.attributes):
                member = (
                    first + index.position if isinstance(index, terms.Attribute) and index.of.type == kind else None
                )
                return Holding(spot, first, member)
        return Holding(spot, None, None)


def _firsts(event: model.Event) -> dict[str, int]:
    """Where each value that it takes begins among its arguments."""
    return dict(zip(event.takes, accumulate((kind.width for kind in event.takes.values()), initial=0), strict=False))


def _sources(term: Term, event: str, position: int) -> Iterator[Spot]:
    match term:
        case terms.Local():
            yield Spot(LOCAL, f"{term.name} in {event}", position)
        case terms.Front():
            yield Spot(QUEUE, term.queue.name, position)
        case terms.Attribute():
            yield from _sources(term.of, event, term.position)
        case terms.Copy():
            yield from _sources(term.of, event, position)
        case terms.Choice():
            yield from (*_sources(term.then, event, position), *_sources(term.otherwise, event, position))


def _taken_from(since: Term, event: str, lets: dict[str, Term]) -> Iterator[Spot]:
    """The queue that the one recorded was just taken from holds more like it, though some are put back there."""
    holder, position = (since.of, since.position) if isinstance(since, terms.Attribute) else (since, 0)
    return _sources(lets.get(holder.name, holder) if isinstance(holder, terms.Local) else holder, event, position)
