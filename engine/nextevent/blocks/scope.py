"""What the names in a block file, and in the settings given to it, stand for."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce

from nextevent.blocks.facts import fact_about, is_asked, items_of, number_about
from nextevent.blocks.instances import OTHERS, Instance, Item
from nextevent.blocks.library import EXIT, IT
from nextevent.blocks.network import Network
from nextevent.blocks.phrases import Phrase, Writer, binary, enclosed, joined, truth, whole
from nextevent.blocks.tables import TABLE_KINDS, SettingWriter
from nextevent.language.expressions.compositions import COMPOSITIONS
from nextevent.language.expressions.draws import DRAWS
from nextevent.language.expressions.syntax import ATOM, Syntax
from nextevent.language.nodes import Mapping, Node, scalars
from nextevent.language.problems import refusal
from nextevent.language.sections.moments import after_start

_FOLDS = {"sum_over": ("+", whole(0)), "all_over": ("and", truth(True)), "any_over": ("or", truth(False))}
_OF_AN_ITEM = ("each", "value", "position", "of_its_class", "is_otherwise")
_BLOCK_WORDS = ("each", "outer", "self", "caller")
# In place of a named argument, it leaves that out.
OMITTED = "omitted"


@dataclass(frozen=True)
class Scope(Writer):
    """For a block file, in one use. `item` is the current one of a `for_each`, and `outer` that of the one around it.

    Where another block has mentioned a term or a snippet of this one, that is the `caller`.
    """

    network: Network
    instance: Instance
    item: Item | None = None
    open_terms: tuple[tuple[str, str], ...] = ()
    outer: Item | None = None
    caller: Scope | None = None

    def write(self, node: Syntax) -> Phrase:
        """What goes wrong in a bundled block is laid at the setting, or the block, that the user wrote."""
        return self.phrase(node) if self.instance.definition.bundled else super().write(node)

    def read(self, node: Node) -> Phrase:
        return self.write(self.network.syntax(node, statement=True))

    def holds(self, node: Node) -> bool:
        if (value := self.read(node).constant) is None:
            raise refusal("not-settled", node.span)
        return bool(value)

    def own(self, name: str) -> str:
        definition, inner = self.instance.definition, self.instance.definition.document["blocks"].pairs()
        if name == "self":
            return self.instance.name
        is_own = name in definition.own_names or any(name.startswith(f"{key.text}_") for key, _ in inner)
        return f"{self.instance.name}_{name}" if is_own else name

    def number(self, node: Syntax) -> Phrase:
        return Phrase(node.span.text, constant=node.value)

    def let(self, node: Syntax) -> Phrase:
        return super().let(replace(node, name=self.own(node.name)))

    def name(self, node: Syntax) -> Phrase:
        name, network, document = node.name, self.network, self.instance.definition.document
        if self.item and name in _OF_AN_ITEM:
            return self.of_item(name, self.item)
        if name in document["settings"]:
            return self.setting(node)
        if name in document["terms"]:
            return self.term(node)
        if name == "outer" and self.outer:
            return self.of_item("each", self.outer)
        if name == "caller" and self.caller:
            return Phrase(self.caller.instance.name)
        if name == "entity":
            return Phrase(network.entity)
        if name == "closing" and (closing := network.document["run"]["closing"]):
            return SettingWriter(network, in_hand=False).value(after_start(closing, network.document))
        if name not in self.instance.definition.own_names:
            if (fact := fact_about(self.instance, network, name)) is not None:
                return truth(fact)
            if (number := number_about(self.instance, network, name)) is not None:
                return whole(number)
        return Phrase(self.own(name))

    def term(self, node: Syntax) -> Phrase:
        """Speed: each is written out once for each setting in which it is met, while no block is added."""
        known, key = self.network.terms, (node.name, len(self.network.instances), self.context)
        if key not in known:
            known[key] = self.opening(node).read(self.instance.definition.document["terms"][node.name])
        return known[key]

    @property
    def context(self) -> Hashable:
        return self.instance, self.item, self.outer, self.caller and self.caller.context

    def opening(self, node: Syntax) -> Scope:
        if (opened := (self.instance.name, node.name)) in self.open_terms:
            raise refusal("term-in-itself", node.span)
        return replace(self, open_terms=(*self.open_terms, opened))

    def of_item(self, name: str, item: Item) -> Phrase:
        user = SettingWriter(self.network, bool(self.instance.definition.document["entrance"]))
        if name == "position":
            return whole(item.position)
        if name == "each":
            return Phrase(item.each.as_text()).written_at(item.each.span)
        is_plain = item.value is None or item.value.as_text() == "otherwise"
        if name == "is_otherwise":
            return truth(is_plain)
        if name == "value":
            return whole(1) if is_plain or item.value is None else user.value(item.value)
        if item.key is None or item.key.text != OTHERS:
            return binary("==", Phrase(f"{IT}.class"), user.value(item.key)) if item.key else truth(True)
        tables = (value for value in self.instance.values.values() if any(key is item.key for key, _ in value.pairs()))
        named = {each.text for value in tables for each, _ in value.pairs()}
        tests = (binary("!=", Phrase(f"{IT}.class"), Phrase(each)) for each in sorted(named - {OTHERS}))
        return reduce(partial(binary, "and"), tests, truth(True))

    def setting(self, node: Syntax) -> Phrase:
        instance, name = self.instance, node.name
        declared, kind = instance.definition.settings[name], instance.definition.kind_of(name)
        if kind == "option":
            return Phrase(instance.values.get(name, declared["options"].as_list()[0]).as_text())
        if name in instance.values and kind == "end":
            return SettingWriter(self.network, False).value(after_start(instance.values[name], self.network.document))
        if name == "to" and kind == "exit" and instance.type:
            target = instance.values[name].as_text() if name in instance.values else EXIT
            place = instance.values.get(name, instance.key).span
            return Phrase(self.network.journeys.way_out(instance, target)).written_at(place)
        if name in instance.values:
            return SettingWriter(self.network, kind in TABLE_KINDS).value(instance.values[name])
        if declared["default"]:
            return self.opening(node).read(declared["default"])
        if kind == "exit" and not declared["optional"].data():
            return Phrase(EXIT)
        about = declared["description"].as_text()
        raise refusal(
            "missing-key", instance.key.span, subject=f"`{instance.name}`", missing=f"`{name}`", description=about
        )

    def called(self, block: str) -> Scope | None:
        other = self.network.instances.get(block)
        return Scope(self.network, other, open_terms=self.open_terms, caller=self) if other else None

    def attribute(self, node: Syntax) -> Phrase:
        """`pool.busy` is a name of that block; and `it.pool.x` the attribute that it adds."""
        head, name = node.parts[0], replace(node, kind="name")
        if head.kind == "attribute" and (head.name in self.instance.definition.settings or head.name in _BLOCK_WORDS):
            return joined([self.write(head.parts[0]), f".{self.name(head).text}_{node.name}"])
        owner = self.write(head)
        if there := self.caller if head.kind == "name" and head.name == "caller" else self.called(owner.text):
            document = there.instance.definition.document
            is_known = node.name in document["settings"] or node.name in document["terms"]
            if is_known or (there.item and node.name in _OF_AN_ITEM):
                return there.name(name)
            return Phrase(f"{there.instance.name}_{node.name}")
        is_own = node.name in self.instance.definition.document["attributes"]
        return joined([owner.within(ATOM), f".{self.own(node.name) if is_own else node.name}"])

    def phrase(self, node: Syntax) -> Phrase:
        if node.kind in ("==", "!="):
            left, right = node.parts
            if self.instance.definition.kind_of(left.name) == "option":
                return truth((self.setting(left).text == right.name) == (node.kind == "=="))
            if all(each.kind == "name" and each.name in _BLOCK_WORDS for each in node.parts):
                return truth((self.name(left).text == self.name(right).text) == (node.kind == "=="))
        return super().phrase(node)

    def call(self, node: Syntax) -> Phrase:
        if len(node.parts) == 1 and (fact := self.fact(node.name, node.parts[0])) is not None:
            return truth(fact)
        if len(node.parts) == 2 and node.name in (*_FOLDS, "list_over"):
            items = [scope.write(node.parts[1]) for scope in self.each(node.parts[0])]
            operator, empty = _FOLDS.get(node.name, ("", None))
            return reduce(partial(binary, operator), items, empty) if empty else enclosed("[", items, "]")
        arguments = [each for each in map(self.write, node.parts) if not each.text.endswith(f"={OMITTED}")]
        return enclosed(f"{node.name}(", arguments, ")")

    def fact(self, question: str, about: Syntax) -> bool | None:
        network, instance = self.network, self.instance
        value = instance.values.get(about.name)
        match question:
            case "given":
                options = instance.definition.settings[about.name]["options"].as_list()
                return value is not None and not (options and options[0].as_text() == value.as_text())
            case "any_block":
                if about not in network.facts:
                    scopes = (Scope(network, each) for each in list(network.instances.values()))
                    network.facts[about] = any(scope.write(about).constant for scope in scopes)
                return network.facts[about]
            case "is_calendar":
                return network.is_calendar(self.write(about).text)
            case "has_entrance":
                return network.has_entrance(self.write(about).text)
            case "is_table":
                return isinstance(value, Mapping)
            case "has":
                there = self.called(self.write(about.parts[0]).text) if about.parts else None
                return there is not None and there.instance.definition.has(about.name)
            case "asked":
                return is_asked(instance, network, about.name, about.parts[0].name if about.parts else "")
            case "differs":
                return self.differs(about)
            case "varies" | "uses_calendar" | "is_random":
                parts = [part for each in scalars(value) for part in network.syntax(each).walk()] if value else []
                names = {part.name for part in parts if part.kind == "name"}
                if question == "is_random":
                    draws = any(part.kind == "call" and part.name in DRAWS | COMPOSITIONS for part in parts)
                    return draws or any(name in network.document["inputs"] for name in names)
                if question == "varies":
                    return bool(names - network.fixed_names)
                return any(map(network.is_calendar, names))
        return None

    def differs(self, about: Syntax) -> bool:
        """Between entities."""
        if self.instance.definition.kind_of(about.name) != "pools":
            return bool(re.search(rf"\b{IT}\.", self.write(about).text))
        units = replace(about, name="value")
        needs = (need for way in self.network.claims.ways(self.instance) for need in (way, *(way.needs or ())))
        return any(need.key or replace(self, item=need).differs(units) for need in needs)

    def each(self, listing: Syntax) -> Iterator[Scope]:
        if listing.name == "needs" and self.item and self.item.needs is not None:
            return (replace(self, item=need) for need in self.item.needs)
        if (items := items_of(self.instance, self.network, listing.name)) is None:
            raise refusal("not-a-list-setting", listing.span)
        return (replace(self, item=item, outer=self.item) for item in items)
