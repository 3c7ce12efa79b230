"""Reading events and their edges."""

from dataclasses import replace

from nextevent.language.expressions.functions import FUNCTIONS
from nextevent.language.expressions.names import IN_EVENT, Kind, Namespace, Place, Symbol, Uses
from nextevent.language.expressions.resolver import Resolver
from nextevent.language.model import START, Edge, Event
from nextevent.language.nodes import Mapping, Node
from nextevent.language.sections.statements import StatementReader
from nextevent.language.terms import NUMBER, UNKNOWN, Term, Type
from nextevent.wording import closest, quoted


def value_type(node: Node, names: Namespace) -> Type:
    """What a queue's `of` or an entry of `takes` names: `number`, the default, or an entity."""
    name = node.as_text()
    if node.broken:
        return UNKNOWN
    if name in ("", "number") and name not in names.of_kind(Kind.ENTITY):
        return NUMBER
    if name not in names.symbols:
        suggestion = closest(name, ["number", *names.of_kind(Kind.ENTITY)])
        names.problems.add("undeclared", node.span, name=name, wanted=Kind.ENTITY, suggestion=suggestion)
        return UNKNOWN
    entity = names.find(name, node.span, Kind.ENTITY)
    return entity.type if entity else UNKNOWN


class EventReader:
    def __init__(self, names: Namespace) -> None:
        self.names = names
        self.problems = names.problems
        self.symbols = names.of_kind(Kind.EVENT)
        self.takes = {name: self.read_takes(symbol.node["takes"]) for name, symbol in self.symbols.items()}
        self.dropped_any = False

    def read_takes(self, node: Node) -> dict[str, Type]:
        valid = (entry for entry in node.pairs() if self.names.is_valid(entry.key.text, entry.key.span))
        return {key.text: value_type(value, self.names) for key, value in valid}

    def event(self, name: str, symbol: Symbol) -> Event:
        node = symbol.node
        self.check_combination(name, node)
        resolver = Resolver(self.names, Place("an event", IN_EVENT, symbol.per), FUNCTIONS)
        when = resolver.within("a `when` condition", Uses.STATE).optional(node["when"])
        priority = Resolver(self.names, Place("an event's priority"), FUNCTIONS).optional(node["priority"])
        statements = StatementReader(resolver, name)
        for key, _ in node["takes"].pairs():
            statements.declare(key.text, key.span, self.takes[name].get(key.text, UNKNOWN))
        do = statements.block(node["do"])
        cancels = [self.edge(name, item, resolver, cancels=True) for item in node["cancel"].as_list()]
        schedules = [self.edge(name, item, resolver, cancels=False) for item in node["schedule"].as_list()]
        self.dropped_any |= statements.dropped_any or not all(cancels + schedules)
        edges = (tuple(filter(None, cancels)), tuple(filter(None, schedules)))
        event = Event(name, symbol.key.span, self.takes[name], when, priority, do, *edges, per=symbol.per)
        return replace(
            event,
            description=node["description"].as_text(),
            group=node["group"].as_text(),
            background=node["background"].data() is True,
            late=node["late"].data() is True,
        )

    def check_combination(self, name: str, node: Node) -> None:
        keys = {entry.key.text: entry.key.span for entry in node.pairs()}
        if name == START:
            for key in keys.keys() & {"when", "takes", "per"}:
                self.problems.add("start-is-special", keys[key], what=f"have `{key}`")
        elif "when" in keys and "takes" in keys:
            self.problems.add("conditional-takes", keys["takes"], name=name)
        elif "per" in keys and "when" not in keys:
            self.problems.add("per-needs-when", keys["per"], name=name)
        if "late" in keys and "when" not in keys:
            self.problems.add("late-needs-when", keys["late"])

    def edge(self, source: str, node: Node, resolver: Resolver, *, cancels: bool) -> Edge | None:
        named = node["event"] if isinstance(node, Mapping) else node
        name = named.as_text()
        target = self.names.find(name, named.span, Kind.EVENT) if name and not named.broken else None
        resolver.place.owner = f"{source} → {name}"
        condition, delay = resolver.optional(node["if"]), resolver.optional(node["after"])
        values = self.values(name, node, resolver, complete=not cancels) if target else {}
        priority = resolver.optional(node["priority"])
        if target is None:
            return None
        if name == START:
            self.problems.add("start-is-special", named.span, what="be scheduled or cancelled")
            return None
        if "when" in target.node:
            self.problems.add("edge-to-conditional", named.span)
            return None
        if priority and not delay:
            self.problems.add("priority-without-delay", priority.span)
        return Edge(named.span, name, condition, values, delay, priority, cancels_all=node["all"].data() is True)

    def values(self, target: str, edge: Node, resolver: Resolver, *, complete: bool) -> dict[str, Term]:
        takes, values = self.takes[target], {}
        missing = [name for name in takes if name not in edge["with"]]
        for key, value in edge["with"].pairs():
            if key.text in takes:
                values[key.text] = resolver.read(value, takes[key.text])
                continue
            suggestion = closest(key.text, missing) or (missing[0] if len(missing) == 1 else None)
            missing = [name for name in missing if name != suggestion]
            known = quoted(takes) if takes else "nothing"
            self.problems.add("extra-with", key.span, event=target, takes=known, suggestion=suggestion)
        if complete and missing and not (edge.broken or edge["with"].broken):
            span = edge["event"].span if "event" in edge else edge.span
            self.problems.add("missing-with", span, missing=quoted(missing), first=missing[0])
        self.dropped_any |= (complete and len(values) < len(takes)) or UNKNOWN in takes.values()
        return {name: term for name, term in values.items() if takes[name] != UNKNOWN}
