"""From a document with blocks and calendars to a plain one."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from nextevent.blocks.ending import Stranding, plain_run, stranding
from nextevent.blocks.instances import Instance
from nextevent.blocks.library import CALENDAR, DECLARING, EXIT, REDRAWN, TEAM, bundled
from nextevent.blocks.nesting import read_network
from nextevent.blocks.network import Network
from nextevent.blocks.scope import Scope
from nextevent.blocks.templates import generated, one, placed, without, words
from nextevent.blocks.wiring import Wiring
from nextevent.document.model import BlockRecord, SettingRecord
from nextevent.language.expressions.names import report_clash
from nextevent.language.model import START
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence, entries_of, replaced, scalars, typed_at
from nextevent.language.problems import ModelError, Problems
from nextevent.language.reader import SECTIONS
from nextevent.language.yaml.schema import check_schema

_DROPPED_IF_UNUSED = ("parameters", "sets", "inputs", "attributes", "state", "queues", "tallies")


@dataclass(frozen=True)
class Expansion:
    """`document` is `written` made plain. `blocks` describes the user's, and `files` are all that they read."""

    document: Node
    written: Node
    blocks: list[BlockRecord] = field(default_factory=list)
    files: tuple[Path, ...] = ()
    network: Network | None = None
    stranding: dict[str, Stranding] = field(default_factory=dict)


def expand(document: Node, well_formed: bool, problems: Problems) -> Expansion:
    if not (document["blocks"] or document["calendars"] or document["holidays"] or document["run"]["closing"]):
        return Expansion(document, document)
    if not well_formed or problems.has_errors:
        raise ModelError(problems)
    network = read_network(document, problems)
    expander = _Expander(network)
    plain = expander.document()
    if network.library.own or any(each.definition.name == "action" for each in network.instances.values()):
        check_schema(plain, problems)
    problems.raise_errors()
    written = [(key.text, node) for section in ("calendars", "blocks") for key, node in document[section].pairs()]
    blocks = [_described(network.instances[name], node, network) for name, node in written]
    left = stranding(network, expander.own_events) if document["run"]["closing"] else {}
    return Expansion(plain, document, blocks, (*network.library.own, *network.sheets), network, left)


def _described(instance: Instance, written: Node, network: Network) -> BlockRecord:
    definition, scope = bundled("pool") if instance.type == TEAM else instance.definition, Scope(network, instance)
    settings: list[SettingRecord] = [
        {
            "name": key.text,
            "value": value.span.text if isinstance(value, Scalar) else value.data(),
            "meaning": words(definition.settings[key.text]["description"], scope),
        }
        for key, value in written.pairs()
        if key.text in definition.settings or key.text in ("via", "place") or network.is_calendar(instance.name)
    ]
    about = written["description"].as_text() or words(definition.document["description"], scope)
    return {"name": instance.name, "type": definition.name, "description": about, "settings": settings}


class _Expander:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.wiring = Wiring(network)
        self.made: dict[str, dict[str, Entry]] = defaultdict(dict)
        self.own_events: dict[str, Node] = {}
        self.starts: list[Node] = []
        self.late_measures: dict[str, Entry] = {}
        self.declared = {key.text for section in SECTIONS for key, _ in entries_of(network.document[section])}

    def document(self) -> Node:
        network, user = self.network, self.network.document
        own_events = {key.text: Entry(key, self.wiring.own_event(event)) for key, event in user["events"].pairs()}
        self.own_events = {name: entry.value for name, entry in own_events.items()}
        done: set[str] = set()
        # Calendars come first, so that the others start with their values. Wiring supplies more blocks as it goes.
        while waiting := [each for name, each in network.instances.items() if name not in done]:
            for instance in sorted(waiting, key=lambda each: each.type not in (CALENDAR, REDRAWN)):
                done.add(instance.name)
                self.write_out(Scope(network, instance))
            network.problems.raise_errors()
        self.wiring.warn_of_unreached()
        self.made["measures"] |= self.late_measures
        sections = {name: {entry.key.text: entry for entry in entries_of(user[name])} for name in SECTIONS}
        sections["events"] = {START: self.start(own_events.pop(START, None))} | own_events
        sections["measures"] = sections["measures"] or (self.tally_means(sections) if user["blocks"] else {})
        self.drop_unused()
        if user["blocks"]:
            self.add_entities(sections)
        for name, entries in sections.items():
            for key, entry in self.made[name].items():
                if (other := entries.setdefault(key, entry)) is not entry:
                    report_clash(network.problems, entry.key, other.key, SECTIONS[name])
        return self.assembled(sections)

    def assembled(self, sections: dict[str, dict[str, Entry]]) -> Node:
        user, span = self.network.document, self.network.document.span
        keys = {key.text: key for key, _ in user.pairs()}
        made = [Entry(keys.get(n) or typed_at(n, span), Mapping(span, found)) for n, found in sections.items() if found]
        rest = [entry for entry in user.pairs() if entry.key.text not in (*sections, "blocks", "calendars", "holidays")]
        run = plain_run(self.network, self.own_events)
        rest = [Entry(key, run if key.text == "run" else value) for key, value in rest]
        heading = [e for e in rest if e.key.text in ("nextevent", "title", "description", "time_unit", "assumptions")]
        return Mapping(span, {entry.key.text: entry for entry in (*heading, *made, *rest)})

    def write_out(self, scope: Scope) -> None:
        instance, template = scope.instance, scope.instance.definition.document
        for rule in template["refuse"].as_list():
            if scope.holds(rule["if"]):
                keys = {key.text: key for key, _ in instance.written.pairs()}
                place = keys.get(rule["at"].as_text(), instance.key).span
                self.network.problems.add(
                    "block-refuses", place, block=instance.name, because=words(rule["because"], scope)
                )
                return
        for section, node in template["shared"].pairs():
            for key, value in node.pairs():
                self.share(section.text, placed(key.text, key, scope), one(value, scope))
        for name in DECLARING:
            for key, value in entries_of(template[name]):
                if "for_each" in value:
                    self.declare_family(name, key, value, scope)
                elif (found := one(value, scope)) is not None:
                    self.declare(name, key, found, scope)

    def declare_family(self, section: str, key: Scalar, template: Node, scope: Scope) -> None:
        """One for each item, with its name at the end."""
        for each in scope.each(self.network.syntax(template["for_each"])):
            if each.item and (found := one(without(template, "for_each"), each)) is not None:
                self.declare(section, key, found, scope, f"_{each.item.each.as_text()}")

    def share(self, section: str, key: Scalar, value: Node | None) -> None:
        """The first declaration stands, but a set gathers the members of all."""
        if value is not None:
            first = self.made[section].setdefault(key.text, Entry(key, value)).value
            if section == "sets" and isinstance(first, Sequence):
                first.items = list({each.as_text(): each for each in (*first.items, *value.as_list())}.values())

    def declare(self, section: str, key: Scalar, node: Node, scope: Scope, ending: str = "") -> None:
        name, written, into = (
            placed(scope.own(key.text) + ending, key, scope),
            scope.instance.written,
            self.made[section],
        )
        if section == "events":
            node = self.wiring.block_event(node, scope)
            if key.text == START:
                self.starts.append(node)
                return
            node = replaced(node, generated("group", scope), generated(scope.instance.name, scope))
        if section == "measures":
            wanted = written["measures"]
            listed = [each.as_text() for each in (*wanted.as_list(), *scope.instance.common("also").as_list())]
            if wanted and wanted.data() is not True and key.text not in listed:
                return
            if node["per"].as_text() == "classes" and scope.instance.type:
                coming = self.network.flow.classes_at(scope.instance.name)
                if not coming and name.text not in self.network.words:
                    return
                if 0 < len(coming) < len(self.network.classes):
                    shown = Sequence(node.span, [generated(each, scope) for each in coming])
                    node = replaced(node, generated("only", scope), shown)
            if self.is_taken(name.text) and not node["headline"]:  # A later release may give blocks more measures.
                return
            if expected := written["expect"][key.text]:
                node = node if isinstance(node, Mapping) else replaced(Node(node.span), generated("value", scope), node)
                node = replaced(node, generated("expect", scope), expected)
            # A report leads with its first measures, and waits say more than counts of arrivals.
            into = into if self.network.has_entrance(scope.instance.name) else self.late_measures
        if (other := into.setdefault(name.text, Entry(name, node))).key is not name:
            self.network.problems.add("declared-twice", name.span, kind="a name", line=other.key.span.line)

    def is_taken(self, name: str) -> bool:
        return name in self.declared

    def start(self, own: Entry | None) -> Entry:
        span = self.network.document.span
        key, event = own or Entry(typed_at(START, span), Node(span))
        for part in ("do", "schedule"):
            if items := [item for each in (*self.starts, event) for item in each[part].as_list()]:
                event = replaced(event, typed_at(part, span), Sequence(span, items))
        return Entry(key, event)

    @staticmethod
    def tally_means(sections: dict[str, dict[str, Entry]]) -> dict[str, Entry]:
        """The blocks' measures would otherwise displace those that a model gets by default."""
        return {
            f"mean_{name}": Entry(typed_at(f"mean_{name}", key.span), typed_at(f"mean({name})", key.span))
            for name, (key, _) in sections["tallies"].items()
        }

    def drop_unused(self) -> None:
        def mentions(node: Node) -> Counter[str]:
            return Counter(word for each in scalars(node) for word in re.findall(r"\w+", each.text))

        nodes = [*self.starts, *(entry.value for made in self.made.values() for entry in made.values())]
        # Where the user has declared a name, that is the one meant.
        counts = Counter({word: 1 for word in self.network.words if not self.is_taken(word)})
        for node in nodes:
            counts.update(mentions(node))
        while unused := [
            (section, name)
            for section in _DROPPED_IF_UNUSED
            for name, (_, node) in self.made[section].items()
            if counts[name] <= 0 and not (section == "sets" and any(counts[each] > 1 for each in mentions(node)))
        ]:
            for section, name in unused:
                counts.subtract(mentions(self.made[section].pop(name).value))

    def add_entities(self, sections: dict[str, dict[str, Entry]]) -> None:
        network, span = self.network, self.network.instances.get(EXIT, self.network.instances["total"]).key.span
        key, own = sections["entities"].get(network.entity) or Entry(typed_at(network.entity, span), Node(span))
        attributes = {"arrived": Entry(typed_at("arrived", span), typed_at("now", span))}
        if network.classes:
            members = Sequence(span, list(network.classes.values()))
            sections["sets"]["classes"] = Entry(typed_at("classes", span), members)
            attributes["class"] = Entry(typed_at("class", span), members.items[0])
        attributes |= {entry.key.text: entry for entry in own.pairs()} | self.made["attributes"]
        sections["entities"][network.entity] = Entry(key, Mapping(own.span, attributes))
