"""The blocks of a model, and how they are connected."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import networkx as nx

from nextevent.blocks.calendars import read_calendar
from nextevent.blocks.instances import EXIT_KINDS, OTHERS, Instance, read_instance
from nextevent.blocks.library import CALENDAR, EXIT, Definition, Library, bundled
from nextevent.language.names import Namespace
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, mapping_of, typed_at
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.syntax import Syntax, parse
from nextevent.wording import closest, quoted

MOST_BLOCKS = 2000


class Network:
    def __init__(self, document: Node, problems: Problems) -> None:
        self.document = document
        self.problems = problems
        self.library = Library(problems)
        self.time_unit = document["time_unit"].as_text().strip()
        self.entity = next((key.text for key, _ in document["entities"].pairs()), "entity")
        self.instances: dict[str, Instance] = {}
        self.sheets: list[Path] = []
        self.facts: dict[Syntax, bool] = {}
        self._parsed: dict[Node, Syntax] = {}

    def syntax(self, node: Node, *, statement: bool = False) -> Syntax:
        if node not in self._parsed:
            if not (isinstance(node, Scalar) and node):
                raise refusal("wrong-type", node.span, found="not an expression", expected="one")
            if node.broken or (found := parse(node, self.problems, statement=statement)) is None:
                raise ModelError(self.problems)
            self._parsed[node] = found
        return self._parsed[node]

    def add(self, key: Scalar, written: Node, definition: Definition) -> Instance:
        if other := self.instances.get(key.text):
            raise refusal("declared-twice", key.span, kind="a block", line=other.key.span.line)
        if key.text in self.document["events"]:
            raise refusal("declared-twice", key.span, kind="an event", line=self.document["events"][key.text].span.line)
        if len(self.instances) >= MOST_BLOCKS:
            raise refusal("model-too-large", key.span, limit=f"{MOST_BLOCKS:,} blocks")
        Namespace(self.problems, "").is_valid(key.text, key.span)
        instance = self.instances[key.text] = read_instance(key, written, definition, self.problems)
        for setting, value in instance.values.items():
            if isinstance(value, Mapping) and (kind := definition.kind_of(setting)) in ("calendar", "exit"):
                name = typed_at(f"{key.text}_{setting if kind == 'calendar' else _route_name(setting)}", value.span)
                (self.add_calendar if kind == "calendar" else self.add_route)(name, value)
                instance.values[setting] = name
        return instance

    def add_calendar(self, key: Scalar, table: Node) -> None:
        self.add(key, read_calendar(table, self.time_unit, self.sheets), bundled(CALENDAR))

    def add_route(self, key: Scalar, choices: Node) -> None:
        route = bundled("route")
        spelt_out = all(
            name.text in route.settings and not isinstance(value, Scalar) for name, value in choices.pairs()
        )
        self.add(key, choices if spelt_out else mapping_of(choices.span, chance=choices), route)

    def supply(self, name: str, kind: str, place: Node, **settings: Node) -> Instance:
        """A block that the model needs, and need not write."""
        return self.instances.get(name) or self.add(
            typed_at(name, place.span), mapping_of(place.span, **settings), bundled(kind)
        )

    def is_calendar(self, name: str) -> bool:
        return name in self.instances and self.instances[name].definition is bundled(CALENDAR)

    @cached_property
    def classes(self) -> dict[str, Node]:
        named = (each for instance in self.instances.values() for _, each in instance.named("classes"))
        return {each.as_text(): each for each in (*self.document["sets"]["classes"].as_list(), *named)}

    @cached_property
    def attributes(self) -> set[str]:
        """Those that a setting may name without `it.`"""
        own = {key.text for key, _ in self.document["entities"][self.entity].pairs()} - {"description"}
        return own | {"arrived"} | ({"class"} if self.classes else set())

    @cached_property
    def fixed_names(self) -> set[str]:
        sections = (self.document[section].pairs() for section in ("parameters", "sets", "data"))
        return {key.text for section in sections for key, _ in section}

    @cached_property
    def in_loops(self) -> set[str]:
        """A block that holds others is taken to lead to each of them."""
        graph: nx.DiGraph[str] = nx.DiGraph()
        for name, instance in self.instances.items():
            graph.add_edges_from((name, each.as_text()) for _, each in instance.named(*EXIT_KINDS))
            graph.add_edges_from(
                (name, f"{name}_{key.text}") for key, _ in instance.definition.document["blocks"].pairs()
            )
        loops = (part for part in nx.strongly_connected_components(graph) if graph.subgraph(part).number_of_edges())
        return set().union(*loops)

    def users_of(self, name: str) -> Iterator[Instance]:
        for instance in self.instances.values():
            if not instance.definition.document["blocks"] and any(
                e.as_text() == name for _, e in instance.named("blocks")
            ):
                yield instance

    def check_names(self) -> None:
        """Of the blocks, events and classes in the settings."""
        for instance in self.instances.values():
            definition = instance.definition
            for _, each in instance.named(*EXIT_KINDS):
                self.check_destination(each)
            for setting, each in instance.named("blocks"):
                wanted, found = definition.settings[setting]["of"].as_text(), self.instances.get(each.as_text())
                if found is None or wanted not in ("", found.definition.name):
                    fitting = [name for name, other in self.instances.items() if other.definition.name == wanted]
                    self.problems.add(
                        "wrong-block", each.span, type=wanted, suggestion=closest(each.as_text(), fitting)
                    )
            for setting, value in instance.values.items():
                if isinstance(value, Mapping) and definition.kind_of(setting) in ("per_entity", "exits_by_class"):
                    self.check_classes(value, list(value.pairs()))

    def check_destination(self, each: Node) -> None:
        name, events = each.as_text(), self.document["events"]
        if (found := self.instances.get(name)) and not found.definition.document["entrance"]:
            self.problems.add("no-entrance", each.span, type=found.definition.name)
        elif name in events and len(list(events[name]["takes"].pairs())) > 1:
            self.problems.add("event-takes-more", each.span, entity=self.entity)
        elif not (found or name in events or name == EXIT):
            known = [key.text for key, node in self.document["blocks"].pairs() if self.has_entrance(key.text)]
            suggestion = closest(name, [*known, *(key.text for key, _ in events.pairs())])
            self.problems.add(
                "unknown-destination", each.span, known=quoted([*known, EXIT], "or"), suggestion=suggestion
            )

    def has_entrance(self, name: str) -> bool:
        return name in self.instances and bool(self.instances[name].definition.document["entrance"])

    def check_classes(self, value: Node, entries: list[Entry]) -> None:
        unknown = [key for key, _ in entries if key.text not in (*self.classes, OTHERS)]
        for key in unknown:
            suggestion = closest(key.text, [*self.classes, OTHERS])
            self.problems.add("unknown-class", key.span, known=quoted(self.classes), suggestion=suggestion)
        if not unknown and OTHERS not in value and (missing := [name for name in self.classes if name not in value]):
            self.problems.add("class-left-out", value.span, missing=quoted(missing))


def _route_name(setting: str) -> str:
    return "route" if setting == "to" else f"{setting}_route"
