"""A part of a block file, filled in for one use."""

import re
from collections.abc import Callable
from dataclasses import replace

from nextevent.blocks.phrases import Phrase
from nextevent.blocks.scope import Scope, SettingWriter
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence

_TEXT_KEYS = ("description", "unit", "otherwise", "because")
_WORD_KEYS = ("type", "measures")


def generated(phrase: Phrase | str, scope: Scope) -> Scalar:
    phrase, maker = Phrase(phrase) if isinstance(phrase, str) else phrase, scope.instance.key.span
    source = replace(maker.source, text=phrase.text, maker=maker, origins=phrase.origins)
    return Scalar(source.span(0, len(phrase.text)), phrase.text)


def words(node: Node, scope: Scope) -> str:
    """`{self}` is the name of the use, `{times}` the model's unit of time, and `{time}` one of those."""
    unit = scope.network.time_unit
    known = {"self": scope.instance.name, "times": unit, "time": re.sub("(?<=...)s$", "", unit) or "unit of time"}
    return re.sub(r"\{(self|times?)\}", lambda found: known[found[1]], node.as_text().strip())


def filled(node: Node, scope: Scope, under: str = "") -> list[Node]:
    """None, one or several nodes, since `only_if` and `for_each` leave out and repeat."""
    if "for_each" in node:
        rest = _without(node, "for_each")
        return [
            part for each in scope.each(scope.network.syntax(node["for_each"])) for part in filled(rest, each, under)
        ]
    if "only_if" in node or "use" in node:
        holds = scope.holds(node["only_if"]) if "only_if" in node else True
        if "use" not in node:
            return filled(_without(node, "only_if"), scope, under) if holds else []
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
    if name in instance.definition.settings and instance.definition.kind_of(name) == "statements":
        writer = SettingWriter(scope.network, in_hand=True)

        def rewritten(each: Node) -> Node:
            return generated(writer.write(scope.network.syntax(each, statement=True)), scope)

        return [_mapped(item, rewritten) for item in instance.values.get(name, Node(node.span)).as_list()]
    return [generated(scope.read(node), scope)]


def _without(node: Node, key: str) -> Node:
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
                return [part for item in node["then" if holds else "else"].as_list() for part in filled(item, scope)]
            if key == "if" or holds:
                return filled(_without(node, key), scope, under) if key == "if" and holds else []
    entries = {}
    for key_node, value in node.pairs():
        found = one(value, scope, key_node.text)
        if found is None or (
            isinstance(found, Sequence) and not found.items and key_node.text != "then" and "repeat" not in node
        ):
            continue
        name = scope.own(key_node.text) if under in ("takes", "with") else key_node.text
        entries[name] = Entry(placed(name, key_node, scope), found)
    return [Mapping(generated("", scope).span if scope.instance.definition.bundled else node.span, entries)]


def placed(text: str, node: Node, scope: Scope) -> Scalar:
    """Text that stands for a node of the block file."""
    return generated(Phrase(text) if scope.instance.definition.bundled else Phrase(text).written_at(node.span), scope)
