"""Reading the declarations that are defined by an expression, in an order that lets each use the others."""

from collections.abc import Callable, Iterator
from typing import TypedDict

import networkx as nx

from nextevent.language import model, terms
from nextevent.language.expressions.functions import FUNCTIONS
from nextevent.language.expressions.names import IN_INPUT, IN_MEASURE, Kind, Namespace, Place, Symbol, Uses
from nextevent.language.expressions.resolver import Resolver, read_syntax
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.nodes import Mapping, Node, Scalar, Sequence
from nextevent.language.terms import LIST, NUMBER, TABLE, UNKNOWN, Invalid, Term

_VALUE_KEY = {
    Kind.PARAMETER: "value",
    Kind.SET: "members",
    Kind.INPUT: "draw",
    Kind.STATE: "initial",
    Kind.MEASURE: "value",
}


class Labels(TypedDict):
    description: str
    unit: str
    per: str | None
    charted: bool
    observations: int


def labels(symbol: Symbol) -> Labels:
    node = symbol.node
    description, unit, charted = node["description"].as_text(), node["unit"].as_text(), node["charted"].data()
    count = node["observations"].data()
    return {
        "description": description,
        "unit": unit,
        "per": symbol.per,
        "charted": charted is not False,
        "observations": count if type(count) is int and 2 <= count < 1e15 else 0,
    }


def value_node(symbol: Symbol) -> Node:
    """The defining value, from the short form or the long one."""
    return symbol.node[_VALUE_KEY[symbol.kind]] if isinstance(symbol.node, Mapping) else symbol.node


def declare_members(set_symbol: Symbol, names: Namespace) -> None:
    members = value_node(set_symbol)
    for number, item in enumerate(members.items if isinstance(members, Sequence) else [], start=1):
        if isinstance(item, Scalar) and not item.broken and (member := names.declare(Kind.MEMBER, item, item)):
            member.per, member.terms = set_symbol.key.text, (terms.Number(item.span, float(number)),)


def _names_in(syntax: Syntax) -> Iterator[str]:
    """But for the variable of a density, which hides any declared name."""
    densities = (part for part in syntax.walk() if part.kind == "call" and part.name == "from_density" and part.parts)
    hidden = {inner for call in densities for inner in call.parts[0].walk() if inner.name == terms.DENSITY_VARIABLE}
    return (part.name for part in syntax.walk() if part.kind == "name" and part not in hidden)


class DefinitionReader:
    def __init__(self, names: Namespace) -> None:
        self.names = names
        self.symbols = names.of_kind(*_VALUE_KEY)
        self.syntax = {name: self.defining_syntax(symbol) for name, symbol in self.symbols.items()}
        self.order = self.in_order()
        self.has_generated = any(symbol.key.span.source.maker for symbol in names.of_kind(Kind.MEASURE).values())
        self.defined: dict[str, Term] = {}
        for symbol in self.symbols.values():
            symbol.type = UNKNOWN  # Until it is resolved, so that the members of a circle stay quiet.
        for name in self.order:
            self.defined[name] = self.define(name, self.symbols[name])

    def defining_syntax(self, symbol: Symbol) -> Syntax | None:
        node = value_node(symbol)
        if symbol.kind == Kind.SET and isinstance(node, Sequence):
            return Syntax("number", node.span, value=float(max(1, len(node.items))))
        if symbol.kind == Kind.STATE and isinstance(symbol.node, Mapping) and "initial" not in symbol.node:
            return Syntax("number", node.span)
        return read_syntax(node, self.names)

    def in_order(self) -> tuple[str, ...]:
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.symbols)
        for name, syntax in self.syntax.items():
            mentioned = list(_names_in(syntax)) if syntax else []
            # A set's size must be known before anything that is `per` it is read.
            sets = [self.names.symbols[each].per for each in (name, *mentioned) if each in self.names.symbols]
            needed = [each for each in (*mentioned, *sets) if each in self.symbols]
            graph.add_edges_from((each, name) for each in needed if each)
        while not nx.is_directed_acyclic_graph(graph):
            circle = [source for source, *_ in nx.find_cycle(graph)]
            path = " → ".join([circle[0], *reversed(circle)])
            self.names.problems.add("circular-definition", self.symbols[circle[0]].key.span, path=path)
            graph.remove_edges_from(list(graph.in_edges(circle[0])))
            self.syntax[circle[0]] = None
        position = {name: index for index, name in enumerate(self.symbols)}
        return tuple(nx.lexicographical_topological_sort(graph, key=position.__getitem__))

    def define(self, name: str, symbol: Symbol) -> Term:
        syntax = self.syntax[name]
        if syntax is None:
            return Invalid(symbol.key.span)
        resolver = Resolver(self.names, self.place(name, symbol), FUNCTIONS)
        weight = self.names.weight
        value = resolver.term(syntax)
        shapes = {Kind.PARAMETER: (LIST, TABLE), Kind.STATE: (LIST,)}.get(symbol.kind, ())
        if value.type != UNKNOWN and value.type not in shapes:
            value = resolver.checked(value, NUMBER)
        symbol.type = LIST if symbol.per else value.type
        if symbol.kind == Kind.INPUT:
            symbol.terms, symbol.uses, symbol.weight = (value,), resolver.place.used, self.names.weight - weight
        else:
            symbol.uses = {Kind.STATE: Uses.STATE, Kind.MEASURE: Uses.STATISTIC}.get(symbol.kind, Uses.NOTHING)
        return Invalid(value.span) if value.type == UNKNOWN else value

    def place(self, name: str, symbol: Symbol) -> Place:
        match symbol.kind:
            case Kind.INPUT:
                stream = symbol.node["stream"]
                number = stream.data()
                text = str(int(number)) if isinstance(number, float) and number.is_integer() else str(number)
                return Place("an input", IN_INPUT, stream=text if stream and not stream.broken else name)
            case Kind.STATE:
                return Place("an initial value", IN_INPUT, symbol.per, owner=f"the initial value of {name}")
            case Kind.MEASURE:
                return Place("a measure", IN_MEASURE, symbol.per)
        return Place("a parameter" if symbol.kind == Kind.PARAMETER else "the size of a set")

    def fixed(self, noun: str, node: Node, per: str | None = None) -> Term | None:
        return Resolver(self.names, Place(noun, per=per), FUNCTIONS).optional(node)

    def each(self, kind: Kind) -> list[tuple[str, Symbol, Term]]:
        return [(name, symbol, self.defined[name]) for name, symbol in self.symbols.items() if symbol.kind == kind]

    def parameters(self) -> dict[str, model.ParameterDeclaration]:
        def bound(symbol: Symbol, key: str) -> Term | None:
            return self.fixed("a parameter's range", symbol.node[key])

        return {
            name: model.ParameterDeclaration(name, s.key.span, value, bound(s, "min"), bound(s, "max"), **labels(s))
            for name, s, value in self.each(Kind.PARAMETER)
        }

    def sets(self) -> dict[str, model.SetDeclaration]:
        def members(node: Node) -> tuple[str, ...]:
            return tuple(item.as_text() for item in node.items) if isinstance(node, Sequence) else ()

        return {
            name: model.SetDeclaration(name, symbol.key.span, size, members(value_node(symbol)), **labels(symbol))
            for name, symbol, size in self.each(Kind.SET)
        }

    def inputs(self) -> dict[str, model.InputDeclaration]:
        inputs = {}
        for name, symbol, draw in self.each(Kind.INPUT):
            serial = self.fixed("a correlation", symbol.node["autocorrelation"])
            others = [
                e for e in symbol.node["correlated_with"].pairs() if self.names.find(e.key.text, e.key.span, Kind.INPUT)
            ]
            correlations = {key.text: term for key, value in others if (term := self.fixed("a correlation", value))}
            inputs[name] = model.InputDeclaration(name, symbol.key.span, draw, serial, correlations, **labels(symbol))
        return inputs

    def state(self) -> dict[str, model.StateDeclaration]:
        found = self.each(Kind.STATE)
        return {name: model.StateDeclaration(name, s.key.span, start, s.type, **labels(s)) for name, s, start in found}

    def measures(self) -> dict[str, model.Measure]:
        return {name: self.measure(name, symbol, value) for name, symbol, value in self.each(Kind.MEASURE)}

    def measure(self, name: str, symbol: Symbol, value: Term) -> model.Measure:
        node, per = symbol.node, symbol.per
        law = Resolver(self.names, Place("`distribution`", Uses.DRAW, per), FUNCTIONS).optional(node["distribution"])
        real = Resolver(self.names, Place("`observed`", per=per), FUNCTIONS)
        observed = real.read(node["observed"], LIST) if node["observed"] else None
        expect = self.fixed("`expect`", node["expect"], per)
        # Beside those that blocks supply, a measure that the user asked for leads.
        asked_for = self.has_generated and not symbol.key.span.source.maker
        headline = asked_for if node["headline"].data() is None else node["headline"].data() is True
        pooled = None if node["pooled"].broken else node["pooled"].data()
        only = tuple(each.as_text() for each in node["only"].as_list() if self.is_member(each, per))
        span = symbol.key.span
        return model.Measure(name, span, value, expect, law, observed, headline, pooled, only, **labels(symbol))

    def is_member(self, node: Node, of: str | None) -> bool:
        found = self.names.find(node.as_text(), node.span, Kind.MEMBER)
        if found and found.per != of:
            self.names.problems.add("not-its-member", node.span, own=found.per)
        return found is not None


def default_measures(names: Namespace, *, as_rates: bool) -> dict[str, model.Measure]:
    """The mean of each tally, the time average of each queue and state variable, and the count of each event."""
    measures = {}

    def add(kind: Kind, label: str, value: Callable[[terms.Reference], Term]) -> None:
        for name, symbol in names.of_kind(kind).items():
            span, per = symbol.key.span, None if kind == Kind.EVENT else symbol.per
            if symbol.type != UNKNOWN and (name != model.START or kind != Kind.EVENT):
                subject = terms.Reference(span, name, terms.Member(span) if per else None, type=symbol.type)
                summed = symbol.type == LIST and not per
                measure = model.Measure(
                    label.format(f"sum({name})" if summed else name), span, value(subject), None, per=per
                )
                measures[measure.name] = measure

    def level(subject: terms.Reference) -> Term:
        variable = terms.State(subject.span, subject.name, type=subject.type)
        if subject.index:
            return terms.Item(subject.span, variable, subject.index)
        return terms.ListSummary(subject.span, "sum", variable) if subject.type == LIST else variable

    def average(of: Term) -> Term:
        return terms.TimeStatistic(of.span, "time_average", of)

    add(Kind.TALLY, "mean({})", lambda tally: terms.TallyStatistic(tally.span, "mean", tally, None))
    add(Kind.QUEUE, "time_average(size({}))", lambda queue: average(terms.QueueSize(queue.span, queue)))
    add(Kind.STATE, "time_average({})", lambda variable: average(level(variable)))

    def count(event: terms.Reference) -> Term:
        total = terms.EventCount(event.span, event)
        return terms.Operation(event.span, "/", (total, terms.Elapsed(event.span))) if as_rates else total

    add(Kind.EVENT, "count({}) / elapsed" if as_rates else "count({})", count)
    return measures
