"""What the names in a block file, and in the settings given to it, stand for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce

from nextevent.blocks.instances import OTHERS, Instance, Item
from nextevent.blocks.library import EXIT, IT
from nextevent.blocks.network import Network
from nextevent.blocks.phrases import Phrase, Writer, binary, choice, enclosed, joined, truth, whole
from nextevent.language.model import REGENERATIVE, REPLICATIONS
from nextevent.language.moments import after_start
from nextevent.language.nodes import Mapping, Node, Sequence, scalars, typed_at
from nextevent.language.problems import refusal
from nextevent.language.syntax import Syntax

_FOLDS = {"sum_over": ("+", whole(0)), "all_over": ("and", truth(True)), "any_over": ("or", truth(False))}


@dataclass(frozen=True)
class SettingWriter(Writer):
    """For what a user wrote. With an entity in hand, `due` means `it.due`."""

    network: Network
    in_hand: bool

    def name(self, node: Syntax) -> Phrase:
        return Phrase(f"{IT}.{node.name}" if self.in_hand and node.name in self.network.attributes else node.name)

    def value(self, node: Node) -> Phrase:
        if isinstance(node, Sequence):
            return enclosed("[", map(self.value, node.items), "]").written_at(node.span)
        if not (isinstance(node, Mapping) and node.entries and self.in_hand):
            return self.write(self.network.syntax(node))
        *cases, (_, last) = sorted(node.pairs(), key=lambda entry: entry.key.text == OTHERS)
        found = self.value(last)
        for key, value in reversed(cases):
            found = choice(binary("==", Phrase(f"{IT}.class"), self.value(key)), self.value(value), found)
        return found.written_at(node.span)


@dataclass(frozen=True)
class Scope(Writer):
    """For a block file, in one use. `item` is the current one of a `for_each`."""

    network: Network
    instance: Instance
    item: Item | None = None
    open_terms: tuple[tuple[str, str], ...] = ()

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
        if self.item and name in ("each", "value", "position", "of_its_class", "is_otherwise"):
            return self.of_item(name, self.item)
        if name in document["settings"]:
            return self.setting(node)
        if name in document["terms"]:
            return self.opening(node).read(document["terms"][name])
        match name:
            case "entity":
                return Phrase(network.entity)
            case "has_classes":
                return truth(network.classes)
            case "one_long_run":
                return truth(network.document["run"]["method"].as_text() not in ("", REPLICATIONS))
            case "in_cycles":
                return truth(network.document["run"]["method"].as_text() == REGENERATIVE)
            case "closes":
                return truth(network.document["run"]["closing"])
            case "closing" if network.document["run"]["closing"]:
                return SettingWriter(network, in_hand=False).value(
                    after_start(network.document["run"]["closing"], network.document)
                )
            case "in_loop":
                return truth(self.instance.name in network.in_loops)
        return Phrase(self.own(name))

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
        named = {each.text for value in self.instance.values.values() if OTHERS in value for each, _ in value.pairs()}
        tests = (binary("!=", Phrase(f"{IT}.class"), Phrase(each)) for each in sorted(named - {OTHERS}))
        return reduce(partial(binary, "and"), tests, truth(True))

    def setting(self, node: Syntax) -> Phrase:
        instance, name = self.instance, node.name
        declared, kind = instance.definition.settings[name], instance.definition.kind_of(name)
        if kind == "option":
            return Phrase(instance.values.get(name, declared["options"].as_list()[0]).as_text())
        if name in instance.values and kind == "end":
            return SettingWriter(self.network, False).value(after_start(instance.values[name], self.network.document))
        if name in instance.values:
            return SettingWriter(self.network, kind == "per_entity").value(instance.values[name])
        if declared["default"]:
            return self.opening(node).read(declared["default"])
        if kind == "exit" and not declared["optional"].data():
            return Phrase(EXIT)
        about = declared["description"].as_text()
        raise refusal(
            "missing-key", instance.key.span, subject=f"`{instance.name}`", missing=f"`{name}`", description=about
        )

    def attribute(self, node: Syntax) -> Phrase:
        """`pool.busy` is a name of that block; and `it.pool.x` the attribute that it adds."""
        head, settings = node.parts[0], self.instance.definition.settings
        if head.kind == "attribute" and head.name in settings:
            block = self.setting(head).text
            return joined([self.write(head.parts[0]), f".{block}_{node.name}"])
        owner = self.write(head)
        if other := self.network.instances.get(owner.text):
            name, there = replace(node, kind="name"), Scope(self.network, other, None, self.open_terms)
            is_known = node.name in other.definition.settings or node.name in other.definition.document["terms"]
            return there.name(name) if is_known else Phrase(f"{other.name}_{node.name}")
        is_own = node.name in self.instance.definition.document["attributes"]
        return joined([owner, f".{self.own(node.name) if is_own else node.name}"])

    def phrase(self, node: Syntax) -> Phrase:
        if node.kind in ("==", "!=") and self.instance.definition.kind_of(node.parts[0].name) == "option":
            return truth((self.setting(node.parts[0]).text == node.parts[1].name) == (node.kind == "=="))
        return super().phrase(node)

    def call(self, node: Syntax) -> Phrase:
        if len(node.parts) == 1 and (fact := self.fact(node.name, node.parts[0])) is not None:
            return truth(fact)
        if len(node.parts) == 2 and node.name in (*_FOLDS, "list_over"):
            items = [scope.write(node.parts[1]) for scope in self.each(node.parts[0])]
            operator, empty = _FOLDS.get(node.name, ("", None))
            return reduce(partial(binary, operator), items, empty) if empty else enclosed("[", items, "]")
        return super().call(node)

    def fact(self, question: str, about: Syntax) -> bool | None:
        network, value = self.network, self.instance.values.get(about.name)
        if question == "given":
            options = self.instance.definition.settings[about.name]["options"].as_list()
            return value is not None and not (options and options[0].as_text() == value.as_text())
        if question == "any_block":
            if about not in network.facts:
                scopes = (Scope(network, each) for each in list(network.instances.values()))
                network.facts[about] = any(scope.write(about).constant for scope in scopes)
            return network.facts[about]
        if question == "is_calendar":
            return network.is_calendar(self.write(about).text)
        if question not in ("varies", "uses_calendar"):
            return None
        parts = [part for each in scalars(value) for part in network.syntax(each).walk()] if value else []
        names = {part.name for part in parts if part.kind == "name"}
        return bool(names - network.fixed_names) if question == "varies" else any(map(network.is_calendar, names))

    def each(self, listing: Syntax) -> Iterator[Scope]:
        if listing.name == "users":
            users = (typed_at(each.name, each.key.span) for each in self.network.users_of(self.instance.name))
            items = [Item(name, None, position) for position, name in enumerate(users, start=1)]
        elif listing.name in self.instance.definition.settings:
            items = self.instance.items(listing.name)
        else:
            raise refusal("not-a-list-setting", listing.span)
        return (replace(self, item=item) for item in items)
