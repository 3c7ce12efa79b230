"""The blocks of a model, and how they are connected."""

import re
from collections.abc import Hashable, Iterator
from functools import cached_property
from pathlib import Path
from weakref import WeakKeyDictionary

from nextevent.blocks.calendars import Calendar, Gaps, read_calendar
from nextevent.blocks.claims import Claims
from nextevent.blocks.flow import Flow
from nextevent.blocks.instances import EXIT_KINDS, Instance, read_instance
from nextevent.blocks.journeys import Journeys
from nextevent.blocks.library import CALENDAR, EXIT, REDRAWN, TEAM, Definition, Library, bundled
from nextevent.blocks.phrases import Phrase
from nextevent.blocks.special_days import read_holidays
from nextevent.language.expressions.names import Namespace
from nextevent.language.expressions.syntax import Syntax, parse
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, mapping_of, scalars, typed_at
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.wording import closest, quoted

MOST_BLOCKS = 2000
# The nodes of the bundled blocks outlive a model, and so are parsed once for all.
_parsed: WeakKeyDictionary[Node, Syntax] = WeakKeyDictionary()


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
        self.terms: dict[Hashable, Phrase] = {}
        self.journeys = Journeys(self)
        self.calendars: dict[str, Calendar] = {}
        read_holidays(document)  # They are checked though no calendar use them.

    def syntax(self, node: Node, *, statement: bool = False) -> Syntax:
        if node not in _parsed:
            if not (isinstance(node, Scalar) and node):
                raise refusal("wrong-type", node.span, found="not an expression", expected="one")
            if node.broken or (found := parse(node, self.problems, statement=statement)) is None:
                raise ModelError(self.problems)
            _parsed[node] = found
        return _parsed[node]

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
            if isinstance(value, Mapping):
                instance.values[setting] = self.written_in_place(instance, setting, value)
        return instance

    def written_in_place(self, owner: Instance, setting: str, table: Mapping) -> Node:
        """A calendar or a route that stands in a setting becomes a block, and its name takes its place."""
        kind = owner.definition.kind_of(setting)
        if kind in ("calendar", "slots"):
            name = typed_at(f"{owner.name}_{setting}", table.span)
            self.add_calendar(name, table, Gaps.EMPTY if kind == "slots" else Gaps.ZERO)
            return name
        if kind == "exit":
            return self.add_route(owner, "route" if setting == "to" else f"{setting}_route", table)
        if owner.type == "route" and setting == "by_class":
            ways = (
                Entry(key, self.add_route(owner, key.text, way) if isinstance(way, Mapping) else way)
                for key, way in table.pairs()
            )
            return Mapping(table.span, {entry.key.text: entry for entry in ways})
        return table

    def add_calendar(self, key: Scalar, table: Node, gaps: Gaps = Gaps.ZERO) -> None:
        if "draw" in table:
            self.add(key, table, bundled(REDRAWN))
            return
        found = self.calendars[key.text] = read_calendar(
            table, self.document, gaps, "all" in self.fixed_names, self.problems
        )
        self.sheets += [found.file] if found.file else []
        self.add(key, found.settings, bundled(CALENDAR))

    def add_route(self, owner: Instance, part: str, choices: Node) -> Scalar:
        route, key = bundled("route"), typed_at(f"{owner.name}_{part}", choices.span)
        has_rule = any(not isinstance(value, Scalar) for _, value in choices.pairs())
        spelt_out = has_rule and all(name.text in route.settings or name.text == "via" for name, _ in choices.pairs())
        self.add(key, choices if spelt_out else mapping_of(choices.span, chance=choices), route)
        owner.inline_routes.append(key.text)
        return key

    def supply(self, name: str, kind: str, place: Node, /, **settings: Node) -> Instance:
        """A block that the model needs, and need not write."""
        return self.instances.get(name) or self.add(
            typed_at(name, place.span), mapping_of(place.span, **settings), bundled(kind)
        )

    def is_calendar(self, name: str) -> bool:
        return name in self.instances and self.instances[name].definition is bundled(CALENDAR)

    def is_pool(self, name: str) -> bool:
        return name in self.instances and self.instances[name].type in ("pool", TEAM)

    @cached_property
    def claims(self) -> Claims:
        return Claims(dict(self.instances), set(self.classes))

    @cached_property
    def flow(self) -> Flow:
        return Flow(self.document, self.claims, list(self.classes), self.journeys.via, self.journeys.onward)

    @cached_property
    def words(self) -> set[str]:
        """All the names that the user wrote."""
        return {word for each in scalars(self.document) for word in re.findall(r"\w+", each.text)}

    @cached_property
    def classes(self) -> dict[str, Node]:
        named = (each for instance in self.instances.values() for _, each in instance.named("classes"))
        return {each.as_text(): each for each in (*self.document["sets"]["classes"].as_list(), *named)}

    @cached_property
    def attributes(self) -> set[str]:
        """Those that a setting may name without `it.`"""
        own = {key.text for key, _ in self.document["entities"][self.entity].pairs()} - {"description"}
        if any(item.value for each in self.instances.values() if each.type == "route" for item in each.items("steps")):
            own.add("step_time")
        return own | {"arrived"} | ({"class"} if self.classes else set())

    @cached_property
    def fixed_names(self) -> set[str]:
        sections = (self.document[section].pairs() for section in ("parameters", "sets", "data"))
        return {key.text for section in sections for key, _ in section}

    def users_of(self, name: str) -> Iterator[Instance]:
        for instance in self.instances.values():
            if not instance.definition.is_composite and any(e.as_text() == name for _, e in instance.named("blocks")):
                yield instance

    def check_names(self) -> None:
        """Of the blocks and events in the settings."""
        for instance in self.instances.values():
            definition = instance.definition
            for _, each in instance.named(*EXIT_KINDS):
                self.check_destination(each)
            for setting, each in instance.named("blocks"):
                wanted, found = definition.settings[setting]["of"].as_text(), self.instances.get(each.as_text())
                is_team = wanted == "pool" and definition.bundled and self.is_pool(each.as_text())
                if found is None or (wanted not in ("", found.definition.name) and not is_team):
                    fitting = [name for name, other in self.instances.items() if other.definition.name == wanted]
                    self.problems.add(
                        "wrong-block", each.span, type=wanted, suggestion=closest(each.as_text(), fitting)
                    )

    def check_destination(self, each: Node) -> None:
        name, events = each.as_text(), self.document["events"]
        if (found := self.instances.get(name)) and not found.definition.document["entrance"]:
            self.problems.add("no-entrance", each.span, type=found.definition.name)
        elif name in events and len(list(events[name]["takes"].pairs())) > 1:
            self.problems.add("event-takes-more", each.span, entity=self.entity)
        elif not (found or name in events or name == EXIT or self.is_made_event(name)):
            known = [key.text for key, node in self.document["blocks"].pairs() if self.has_entrance(key.text)]
            suggestion = closest(name, [*known, *(key.text for key, _ in events.pairs())])
            self.problems.add(
                "unknown-destination", each.span, known=quoted([*known, EXIT], "or"), suggestion=suggestion
            )

    def is_made_event(self, name: str) -> bool:
        """A block within another can lead to an event of that one."""
        outer = (each for each in self.instances.values() if each.definition.document["blocks"])
        return any(
            name.removeprefix(f"{each.name}_") in each.definition.document["events"]
            for each in outer
            if name.startswith(f"{each.name}_")
        )

    def has_entrance(self, name: str) -> bool:
        return name in self.instances and bool(self.instances[name].definition.document["entrance"])
