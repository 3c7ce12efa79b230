"""A part of a block file, filled in for one use."""

import re
from collections.abc import Callable

from nextevent.blocks.phrases import Phrase
from nextevent.blocks.scope import Scope
from nextevent.blocks.tables import SettingWriter
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence
from nextevent.wording import quoted

_TEXT_KEYS = ("description", "unit", "otherwise", "because")
_WORD_KEYS = ("type", "measures")
_LIST_KEYS = ("do", "then", "else", "cancel", "schedule")


def generated(phrase: Phrase | str, scope: Scope) -> Scalar:
    phrase, maker = Phrase(phrase) if isinstance(phrase, str) else phrase, scope.instance.key.span
    return Scalar(maker.generating(phrase.text, phrase.origins), phrase.text)


def words(node: Node, scope: Scope) -> str:
    """`{self}` is the name of the use, `{times}` the model's unit of time, and `{time}` one of those."""
    unit = scope.network.time_unit
    known = {"self": scope.instance.name, "times": unit, "time": re.sub("(?<=...)s$", "", unit) or "unit of time"}
    if scope.item:
        known["each"] = scope.item.each.as_text()
    if scope.caller:
        known |= {
            "caller": scope.caller.instance.name,
            "pools": quoted(scope.network.claims.pool_names(scope.instance)),
        }
    return re.sub(r"\{(\w+)\}", lambda found: known.get(found[1], found[0]), node.as_text().strip())


def _snippet(name: str, scope: Scope) -> tuple[Node, Scope] | None:
    """The list items that a name stands for, in this block or as `other.name` in another, with their scope."""
    if not (found := re.fullmatch(r"(?:(\w+)\.)?(\w+)", name)):
        return None
    owner = scope.name(Syntax("name", scope.instance.key.span, name=found[1])).text if found[1] else ""
    there = scope.called(owner) if owner else scope
    snippets = there.instance.definition.document["snippets"] if there else None
    return (snippets[found[2]], there) if there and snippets and found[2] in snippets else None


def filled(node: Node, scope: Scope, under: str = "") -> list[Node]:
    """None, one or several nodes, since `only_if` and `for_each` leave out and repeat."""
    if "for_each" in node:
        rest = without(node, "for_each")
        return [
            part for each in scope.each(scope.network.syntax(node["for_each"])) for part in filled(rest, each, under)
        ]
    if "only_if" in node or "use" in node:
        holds = scope.holds(node["only_if"]) if "only_if" in node else True
        if "use" not in node:
            return filled(without(node, "only_if"), scope, under) if holds else []
        chosen = node["use" if holds else "else"]
        return [part for item in chosen.as_list() for part in filled(item, scope, under)]
    if isinstance(node, Mapping):
        return _mapping(node, scope, under)
    if isinstance(node, Sequence):
        return [
            Sequence(generated("", scope).span, [part for item in node.items for part in filled(item, scope, under)])
        ]
    if not node or under in _WORD_KEYS:
        return [node]
    if under in _TEXT_KEYS:
        return [generated(words(node, scope), scope)]
    name, instance = node.as_text(), scope.instance
    if under in _LIST_KEYS and (snippet := _snippet(name, scope)):
        return [part for item in snippet[0].as_list() for part in filled(item, snippet[1], under)]
    if (under, name) == ("event", "each") and instance.type and scope.item:
        target = scope.network.journeys.way_out(instance, scope.item.each.as_text())
        return [generated(Phrase(target).written_at(scope.item.each.span), scope)]
    if name in instance.definition.settings and instance.definition.kind_of(name) == "statements":
        writer = SettingWriter(scope.network, in_hand=True)

        def rewritten(each: Node) -> Node:
            return generated(writer.write(scope.network.syntax(each, statement=True)), scope)

        return [_mapped(item, rewritten) for item in instance.values.get(name, Node(node.span)).as_list()]
    return [generated(scope.read(node), scope)]


def without(node: Node, key: str) -> Node:
    return Mapping(node.span, {entry.key.text: entry for entry in node.pairs() if entry.key.text != key})


def _mapped(node: Node, change: Callable[[Node], Node]) -> Node:
    if isinstance(node, Sequence):
        return Sequence(node.span, [_mapped(item, change) for item in node.items])
    if isinstance(node, Mapping):
        entries = (
            Entry(key, value if key.text in _TEXT_KEYS else _mapped(value, change)) for key, value in node.pairs()
        )
        return Mapping(node.span, {entry.key.text: entry for entry in entries})
    return change(node) if node else node


def one(node: Node, scope: Scope, under: str = "") -> Node | None:
    parts = filled(node, scope, under)
    return Sequence(parts[0].span, parts) if len(parts) > 1 else parts[0] if parts else None


def _mapping(node: Mapping, scope: Scope, under: str) -> list[Node]:
    """A statement or an edge whose condition the settings decide is written without it, or not at all."""
    for key in ("if", "require"):
        if isinstance(node[key], Scalar) and (holds := scope.read(node[key]).constant) is not None:
            if "then" in node:
                return [
                    part for item in node["then" if holds else "else"].as_list() for part in filled(item, scope, under)
                ]
            if key == "if" or holds:
                return filled(without(node, key), scope, under) if key == "if" and holds else []
    entries = {}
    for key_node, value in node.pairs():
        found = one(value, scope, key_node.text)
        if found is None or (
            isinstance(found, Sequence) and not found.items and key_node.text != "then" and "repeat" not in node
        ):
            continue
        name = scope.read(key_node).text if under == "with" and "." in key_node.text else key_node.text
        name = scope.own(name) if under in ("takes", "with") else name
        entries[name] = Entry(placed(name, key_node, scope), found)
    if "then" in entries and "else" not in entries and not entries["then"].value.as_list():
        return []
    return [Mapping(generated("", scope).span if scope.instance.definition.bundled else node.span, entries)]


def placed(text: str, node: Node, scope: Scope) -> Scalar:
    """Text that stands for a node of the block file."""
    return generated(Phrase(text) if scope.instance.definition.bundled else Phrase(text).written_at(node.span), scope)
