"""What is done on the canvas, as changes to the text. Each leaves a model that runs."""

from collections.abc import Callable
from itertools import count
from typing import Any

from nextevent.blocks.instances import EXIT_KINDS
from nextevent.blocks.library import EXIT, Definition, Library
from nextevent.blocks.outline import EVENT, FLOW, RULES, USES, definitions_in, outline_of
from nextevent.document.model import LinkRecord
from nextevent.language.model import START
from nextevent.language.nodes import Node, Scalar
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Source
from nextevent.studio.edits.entries import as_typed
from nextevent.studio.edits.renaming import classes_in, declared_in, renamed
from nextevent.studio.edits.text import Path, document_of, with_value
from nextevent.studio.edits.ways import REST, main_way, redirected, with_way
from nextevent.studio.edits.writing import Value, value_of
from nextevent.wording import quoted

# Each makes no sense without the other.
_NEEDS = {"release": "seize", "pool": "station", "timer": "station"}
# Plainer than their types, where those are words of the language.
_NAMES = {"pool": "staff", "event": "happening", "exit": "way_out"}


class Drawing:
    """`source_of` gives text its folder, where the user's own blocks are.

    `selected` is what the form should show, and `notice` tells of a change of meaning that could be overlooked.
    """

    def __init__(self, text: str, source_of: Callable[[str], Source]) -> None:
        self.text, self.source_of, self.selected, self.notice = text, source_of, "", ""

    @property
    def document(self) -> Node:
        return document_of(self.text, self.source_of)

    @property
    def links(self) -> list[LinkRecord]:
        return outline_of(self.document)["links"]

    def get(self, *path: str) -> Any:
        node = self.document
        for key in path:
            node = node[key]
        return value_of(node)

    def set(self, path: Path, value: Value) -> None:
        self.text = with_value(self.text, path, value)

    def fill(self, path: Path, value: Value) -> None:
        """From a form. A section that is left empty goes."""
        if list(path) == ["time_unit"] and value and (old := self.get("time_unit")) and old != value:
            self.notice = f"A time with no unit, such as `5`, is now in {value}, not {old}. `5 min` stays as it is."
        self.set(path, value if path[-1] in ("title", "description") else as_typed(value))
        if len(path) == 2 and self.get(str(path[0])) == {}:
            self.set(path[:1], None)

    def rename(self, name: str, to: str) -> None:
        is_drawn = self.is_event(name) or name in self.document["blocks"]
        self.text, self.selected = renamed(self.document, name, to), to if is_drawn else ""

    def is_event(self, name: str) -> bool:
        return name in self.document["events"]

    def definition(self, name: str) -> Definition | None:
        return definitions_in(self.document).get(name)

    def of_type(self, kind: str) -> list[str]:
        return [name for name, each in definitions_in(self.document).items() if each.name == kind]

    def is_a(self, name: str, *kinds: str) -> bool:
        return self.get("blocks", name, "type") in kinds

    def free_name(self, stem: str) -> str:
        taken = declared_in(self.document)
        return next(name for k in count(1) if (name := f"{stem}{k}" if k > 1 else stem) not in taken)

    def create(self, kind: str) -> str:
        """With the settings of its `starter`, and a block of the right type for each that must name one."""
        definition = Library(Problems()).find(Scalar(self.document.span, kind))
        settings: dict[str, Value] = {"type": kind, **(value_of(definition.document["starter"]) or {})}  # type: ignore[dict-item]
        for key, setting in definition.settings.pairs():
            wanted = "pool" if definition.kind_of(key.text) == "pools" else setting["of"].as_text() or "station"
            if setting["required"].data() and key.text not in settings:
                names_a_block = definition.kind_of(key.text) in ("pools", "blocks")
                settings[key.text] = (self.of_type(wanted) or [self.create(wanted)])[0] if names_a_block else "1"
        stem = definition.name if definition.name.isidentifier() else "block"
        name = EXIT if kind == EXIT and not self.of_type(EXIT) else self.free_name(_NAMES.get(stem, stem))
        if not (self.get("time_unit") or self.get("blocks") or self.get("events")):
            self.set(["time_unit"], "minutes")
        if not self.get("run"):
            self.set(["run", "until"], "480")
        self.set(["blocks", name], settings)
        return name

    def add(self, kind: str, after: str = "", before: str = "") -> None:
        """After a block, or into the arrow from that to another. With neither, at the end of the flow."""
        if kind == EVENT:
            self.add_event(after if self.is_event(after) else START, before)
            return
        if not self.of_type("arrivals") and kind != "arrivals" and not self.document["events"]:
            self.create("arrivals")
        own = self.definition(after)
        if not (own and (before or self.setting_for_arrows(own))):
            after, before = self.last_block(), ""
        if (needed := _NEEDS.get(kind)) and not self.of_type(needed):
            self.add(needed, after, before)
            after, before = self.selected, ""
        self.selected = name = self.create(kind)
        self.wire(name, after, before)

    def last_block(self) -> str:
        out = (each for each in self.links if each["target"] == EXIT or self.is_a(each["target"], EXIT))
        ends = [each["source"] for each in out if each["kind"] == FLOW and self.definition(each["source"])]
        return ends[-1] if ends else next(iter(self.of_type("arrivals")), "")

    def wire(self, name: str, after: str, before: str) -> None:
        definition, onward = self.definition(name), self.get("blocks", after, "to")
        assert definition
        if self.is_a(name, "pool"):
            self.connect(name, after if self.is_a(after, "station", "seize") else self.of_type("station")[-1])
            self.selected = name
        elif not definition.document["entrance"]:
            if after and after != name and (target := onward if self.is_a(after, "arrivals") else after):
                self.set(["blocks", name, "to"], target)
            if classes := list(classes_in(self.document)):
                self.set(["blocks", name, "classes"], classes[0])
        elif self.is_a(name, "fleet"):
            self.carry(name, after, before or onward)
        elif after:
            if before or (isinstance(onward, str) and self.setting_for_arrows(definition)):
                self.redirect(after, before := before or onward, name)
            elif self.is_a(after, "route", "split") or (onward and not self.setting_for_arrows(definition)):
                self.connect(after, name)
            else:
                self.set(["blocks", after, "to"], name)
                before = onward
            self.lead_on(name, definition, before)

    def lead_on(self, name: str, definition: Definition, onward: Value) -> None:
        if self.is_a(name, "route"):
            ways: dict[str, Value] = onward if isinstance(onward, dict) else {str(onward or EXIT): REST}
            is_rule = not ways.keys().isdisjoint(RULES)
            self.set(["blocks", name], {"type": "route", **(ways if is_rule else {"chance": ways})})
        elif self.is_a(name, "split"):
            self.set(["blocks", name, "to"], next(iter(onward)) if isinstance(onward, dict) else onward or EXIT)
        elif onward and "to" in definition.settings:
            self.set(["blocks", name, "to"], onward)

    def carry(self, fleet: str, start: str, onward: Value) -> None:
        """A fleet takes them from one place to the next, and both must be named."""
        if not isinstance(onward, str) or onward == EXIT:
            self.add("delay", start)
            onward, self.selected = self.selected, fleet
        self.set(["blocks", fleet, "distances"], {start: {onward: "100"}})
        self.set(["blocks", start, "via"], fleet)

    def setting_for_arrows(self, definition: Definition) -> str:
        return "chance" if definition.name == "route" else "to" if "to" in definition.settings else ""

    def add_event(self, after: str, before: str) -> None:
        self.selected = name = self.free_name(_NAMES[EVENT])
        if not self.is_event(START):
            self.set(["events", START], {})
        self.set(["events", name], {"schedule": [{"event": before}]} if before else {})
        if before:
            self.redirect(after, before, name)
        else:
            self.connect(after, name)

    def connect(self, source: str, target: str, cancels: bool = False) -> None:
        """A second way out of a block takes half of what the first had."""
        if self.is_event(source):
            key = "cancel" if cancels else "schedule"
            waits: dict[str, Value] = {"after": "1"} if not cancels and self.leads(target, source) else {}
            place = len(self.document["events"][source][key].as_list())
            self.set(["events", source, key, place], {"event": target, **waits})
            self.selected = self.selected or source
            return
        kinds = (self.get("blocks", source, "type"), self.get("blocks", target, "type"))
        if kinds[0] == "pool" or kinds == ("stock", "stock"):  # The one that is served names the other.
            source, target = target, source
        own, other = self.definition(source), self.definition(target)
        shared = (
            "pool" if "pool" in kinds else {("stock", "stock"): "from", ("supply", "stock"): "stock"}.get(kinds, "")
        )
        key = shared or (self.setting_for_arrows(own) if own else "")
        if not own or key not in own.settings or not (shared or not other or other.document["entrance"]):
            raise refusal("cannot-connect", Source("", "").span(), source=source, target=target)
        key = next((each for each in RULES[:4] if key == "chance" and self.get("blocks", source, each)), key)
        if not (ways := with_way(self.get("blocks", source, key), target, key, own)):
            raise refusal("cannot-connect", Source("", "").span(), source=source, target=target)
        self.set(["blocks", source, key], ways)
        self.selected = source

    def leads(self, start: str, goal: str) -> bool:
        reached, links = {start}, self.links
        while more := {each["target"] for each in links if each["source"] in reached} - reached:
            reached |= more
        return goal in reached

    def redirect(self, source: str, old: str, new: str | None) -> None:
        """Every arrow from the source to `old` leads to `new`, or goes."""
        if self.is_event(source):
            for key in ("schedule", "cancel"):
                edges = [value_of(each) for each in self.document["events"][source][key].as_list()]
                changed = [_edge_to(each, new) if _target_of(each) == old else each for each in edges]
                if changed != edges:
                    self.set(["events", source, key], [each for each in changed if each] or None)
            return
        own = self.definition(source)
        kinds = (*EXIT_KINDS, "pools", "blocks")
        keys = [
            key
            for key in self.get("blocks", source) or ()
            if own and (key == "via" or (key in own.settings and own.kind_of(key) in kinds))
        ]
        for key in keys:
            self.set(["blocks", source, key], redirected(self.get("blocks", source, key), old, new, key))
        if old == EXIT and new and own and "to" in own.settings and "to" not in keys and not self.is_a(source, "route"):
            self.set(["blocks", source, "to"], new)

    def disconnect(self, source: str, target: str) -> None:
        is_shared = any((each["source"], each["target"], each["kind"]) == (source, target, USES) for each in self.links)
        self.redirect(*((target, source) if is_shared else (source, target)), None)

    def delete(self, name: str) -> None:
        """What led to it leads on to where it led: all the ways if it can, or else the main one."""
        links, onward = self.links, self.get("blocks", name, "to")
        leading_in = {each["source"] for each in links if each["target"] == name and each["kind"] != USES}
        ways = [each["target"] for each in links if (each["source"], each["kind"]) == (name, FLOW)]
        main = None if self.is_event(name) else main_way(onward, [each for each in ways if each != name])
        passes_all = isinstance(onward, dict) and name not in ways and not self.is_a(name, "split")
        if users := [each["target"] for each in links if (each["source"], each["kind"]) == (name, USES)]:
            self.notice = f"`{name}` was used by {quoted(users)}. Look at the settings there."
        for other in (node["name"] for node in outline_of(self.document)["nodes"] if node["line"]):
            if passes_all and self.get("blocks", other, "to") == name and not self.is_a(other, "split"):
                self.set(["blocks", other, "to"], onward)
            elif other != name:
                self.redirect(other, name, main if other in leading_in and other != main else None)
        self.fill(["events" if self.is_event(name) else "blocks", name], None)

    def duplicate(self, name: str) -> None:
        section = "events" if self.is_event(name) else "blocks"
        self.selected = self.free_name(name.rstrip("0123456789") or name)
        self.set([section, self.selected], self.get(section, name) or {})


def _target_of(edge: Value) -> Value:
    return edge.get("event") if isinstance(edge, dict) else edge


def _edge_to(edge: Value, target: str | None) -> Value:
    return target and ({**edge, "event": target} if isinstance(edge, dict) else target)
