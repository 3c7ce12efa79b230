"""What chance can reach. Only what it cannot reach is sure to be the same in every replication."""

from collections.abc import Iterator
from functools import cached_property

import networkx as nx

from nextevent.compiler.checking.dependencies import reads
from nextevent.compiler.checking.estimability import ingredients
from nextevent.language import model, terms
from nextevent.language.terms import Term

# Nodes that are no name of the model.
CHANCE, END = "a draw", "the end of the run"


class Chance:
    def __init__(self, source: model.Model) -> None:
        self.model = source
        self.graph: nx.DiGraph[str] = nx.DiGraph()

    @cached_property
    def reached(self) -> set[str]:
        source = self.model
        self.graph.add_node(CHANCE)
        self.graph.add_edges_from((CHANCE, name) for name, queue in source.queues.items() if queue.order == "random")
        for name, variable in source.state.items():
            self.link(_causes(variable.initial, ""), name)
        for event in source.events.values():
            self.add_event(event)
        run = source.run
        if run.stop_when:
            self.link(_causes(run.stop_when, ""), END)
        if not run.until or run.regenerate_when:
            self.link(list(source.events), END)
        # Where the run is cut decides how often each event has happened.
        self.graph.add_edges_from((END, name) for name in source.events if name != model.START)
        return nx.descendants(self.graph, CHANCE)

    def link(self, causes: list[str], effect: str) -> None:
        self.graph.add_edges_from((cause, effect) for cause in causes)

    def add_event(self, event: model.Event) -> None:
        name = event.name
        if event.when:
            self.link(_causes(event.when, name), name)
        self.add_statements(event.do, name, [name])
        for edge in (*event.cancels, *event.schedules):
            self.add_step(list(edge.terms()), [edge.target], name, [name])

    def add_statements(self, statements: tuple[model.Statement, ...], event: str, given: list[str]) -> None:
        """`given` decide whether these are reached."""
        for statement in statements:
            causes = self.add_step(list(statement.terms()), list(_changed(statement, event)), event, given)
            if isinstance(statement, model.Branch):
                self.add_statements(statement.then + statement.otherwise, event, causes)
            elif isinstance(statement, model.Repeat):
                self.add_statements(statement.body, event, causes)

    def add_step(self, parts: list[Term], effects: list[str], event: str, given: list[str]) -> list[str]:
        causes = [*given, *(cause for part in parts for cause in _causes(part, event))]
        taken = [t.queue.name for part in parts for t in part.walk() if isinstance(t, terms.Front) and t.removes]
        for effect in (*effects, *taken):
            self.link(causes, effect)
        return causes

    def reaches(self, measure: Term) -> bool:
        parts = list(ingredients(self.model, measure))
        if END in self.reached and any(isinstance(part, terms.Now | terms.Elapsed) for part in parts):
            return True
        return any(read.name in self.reached for part in parts for read in reads(part))


def _causes(term: Term, event: str) -> list[str]:
    found = []
    for part in term.walk():
        if isinstance(part, terms.Random):
            found.append(CHANCE)
        elif isinstance(part, terms.State | terms.Reference):
            found.append(part.name)
        elif isinstance(part, terms.Local):
            found.append(f"{part.name} in {event}")
    return found


def _changed(statement: model.Statement, event: str) -> Iterator[str]:
    if isinstance(statement, model.Assign):
        target = statement.target
        yield from _causes(target.of if isinstance(target, terms.Item | terms.Attribute) else target, event)
    elif isinstance(statement, model.Add | model.Remove):
        yield statement.queue.name
    elif isinstance(statement, model.Record):
        yield statement.tally.name
