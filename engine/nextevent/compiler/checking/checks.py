"""What the event graph shows before any run."""

import math
from collections.abc import Callable, Iterator
from itertools import groupby

import networkx as nx

from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.checking.graph import CANCELS, ENABLES, SCHEDULES, EventGraph
from nextevent.compiler.checking.ranges import Ahead, Ranges
from nextevent.compiler.routines.lists import KnownList
from nextevent.language import terms
from nextevent.language.model import START, Edge, Event, Require, flattened
from nextevent.language.problems import Problems


class GraphChecks:
    def __init__(self, graph: EventGraph, ahead: Ahead, problems: Problems) -> None:
        self.graph = graph
        self.model = graph.model
        self.ahead = ahead
        self.problems = problems
        self.cancellable = {link.target for link in graph.links(CANCELS)}
        stop_when = self.model.run.stop_when
        self.may_stop = set(graph.can_change(stop_when)) if stop_when else set()
        self.reachable = graph.reachable(lambda edge: True)
        self.live = graph.reachable(self.is_possible)

    @property
    def switched_off(self) -> set[str]:
        """The events that these values of the parameters keep from happening."""
        return self.reachable - self.live

    def is_possible(self, edge: Edge) -> bool:
        never = edge.delay and self.ahead(edge.delay) == math.inf
        return not never and not (edge.condition and self.ahead(edge.condition) == 0)

    def is_certain(self, edge: Edge) -> bool:
        """Whether the target is sure to follow the source."""
        if edge.target in self.cancellable or (edge.condition and not self.ahead(edge.condition)):
            return False
        return not edge.delay or not any(map(self.may_be_never, edge.delay.walk()))

    def may_be_never(self, term: terms.Term) -> bool:
        if isinstance(term, terms.Number | terms.Parameter):
            value = self.ahead(term)
            return math.inf in (value.flattened() if isinstance(value, KnownList) else [value])
        return isinstance(
            term, terms.State | terms.Local | terms.Front | terms.Replay | terms.PoissonGap | terms.Invalid
        )

    def find_errors(self, until: float) -> None:
        instant = self.graph.scheduling(lambda e: self.is_certain(e) and (not e.delay or self.ahead(e.delay) == 0))
        stuck = self.report_cycles("zero-delay-cycle", instant, (self.live - self.may_stop).__contains__)
        self.check_conditions()
        stop_when = self.model.run.stop_when
        if until < math.inf or stuck or self.may_stop or START not in self.model.events:
            return
        if stop_when and (self.ahead(stop_when) or mentions(stop_when, terms.Invalid)):
            return
        if self.model.run.until is None or self.ahead(self.model.run.until) == math.inf:
            certain = self.graph.scheduling(self.is_certain)
            sure = {name for name in nx.descendants(certain, START) if not self.model.events[name].background}
            self.report_cycles("stop-never-changes" if stop_when else "never-ends", certain, sure.__contains__, most=1)

    def report_cycles(self, code: str, graph: "nx.DiGraph[str]", keep: Callable[[str], bool], most: int = 20) -> bool:
        inside = graph.subgraph(filter(keep, graph))
        parts = [inside.subgraph(part) for part in nx.strongly_connected_components(inside)]
        order = {name: position for position, name in enumerate(self.model.events)}
        cycles = [nx.find_cycle(part, min(part, key=order.__getitem__)) for part in parts if part.number_of_edges()]
        for cycle in sorted(cycles, key=lambda cycle: order[cycle[0][0]])[:most]:
            places = [place for place, _ in groupby(self.model.events[step[0]].block or step[0] for step in cycle)]
            path = " → ".join([*places, places[0]])
            self.problems.add(code, graph.edges[cycle[-1][0], cycle[-1][1]]["edge"].span, path=path)
        return bool(cycles)

    def check_conditions(self) -> None:
        """Once true, a condition must be made false at the same instant, by its event or by one that this sets off."""
        at_once = self.graph.scheduling(lambda edge: edge.delay is None)
        at_once.add_edges_from((link.source, link.target) for link in self.graph.links(ENABLES))
        for name, event in self.model.events.items():
            if not event.when or self.ahead(event.when) == 0 or mentions(event.when, terms.Invalid):
                continue
            ending = {*self.graph.can_change(event.when), *self.may_stop}
            if name not in ending and not ending & nx.descendants(at_once, name):
                self.problems.add("condition-stays-true", event.when.span, name=name)

    def find_warnings(self) -> None:
        for name, event in self.model.events.items():
            if name not in self.reachable and not event.span.source.maker:
                self.problems.add("unreachable-event", event.span)
        for name, tally in self.model.tallies.items():
            if not self.graph.writers[name]:
                self.problems.add("never-recorded", tally.span)
        for event in self.model.events.values():
            for time in _required_not_negative(event):
                ranges = Ranges(self.ahead, event)
                if (extent := ranges.of(time)) and extent[0] < 0:
                    drawn = ranges.lets.get(time.name, time) if isinstance(time, terms.Local) else time
                    self.problems.add("delay-may-be-negative", drawn.span)
        for link in self.graph.links(SCHEDULES):
            if link.edge and link.edge.delay and self.is_possible(link.edge):
                extent = Ranges(self.ahead, self.model.events[link.source]).of(link.edge.delay)
                if extent and extent[0] < 0:
                    self.problems.add("delay-may-be-negative", link.edge.delay.span, event=link.target)


def _required_not_negative(event: Event) -> Iterator[terms.Term]:
    """A block that keeps a time for later, where no delay shows it, says `require: time >= 0`."""
    for statement in flattened(event.do):
        match statement:
            case Require(test=terms.Operation(operator=">=", operands=(time, terms.Number(value=0)))):
                if statement.span.source.maker:
                    yield time
