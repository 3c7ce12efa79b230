"""Reading a model's blocks and calendars, and the blocks that those hold."""

from nextevent.blocks.instances import COMMON_KEYS
from nextevent.blocks.library import TOTAL
from nextevent.blocks.network import Network
from nextevent.blocks.scope import Scope
from nextevent.blocks.templates import generated, placed, words
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence
from nextevent.language.problems import Problems, refusal

DEEPEST = 10


def read_network(document: Node, problems: Problems) -> Network:
    network = Network(document, problems)
    for key, table in document["calendars"].pairs():
        network.add_calendar(key, table)
    for key, written in document["blocks"].pairs():
        _add(network, key, written, 0)
    if document["blocks"]:
        if TOTAL in network.instances:
            raise refusal("reserved-name", network.instances[TOTAL].key.span)
        network.supply(TOTAL, TOTAL, next(key for key, _ in document.pairs() if key.text == "blocks"))
    problems.raise_errors()
    network.check_names()
    problems.raise_errors()
    return network


def _add(network: Network, key: Scalar, written: Node, depth: int) -> None:
    if depth > DEEPEST:
        raise refusal("block-in-itself", written["type"].span, limit=DEEPEST)
    scope = Scope(network, network.add(key, written, network.library.find(written["type"])))
    for name, inner in scope.instance.definition.document["blocks"].pairs():
        network.problems.raise_errors()
        if "only_if" not in inner or scope.holds(inner["only_if"]):
            entries = {k.text: Entry(k, v) for k, value in inner.pairs() if (v := _passed(k.text, value, scope))}
            _add(network, placed(scope.own(name.text), name, scope), Mapping(inner.span, entries), depth + 1)


def _passed(key: str, node: Node, scope: Scope) -> Node | None:
    """An inner block's setting. One that just names an outer setting gets it whole, be it a table or a list."""
    instance, name = scope.instance, node.as_text()
    if key in ("only_if", *COMMON_KEYS) and key != "expect":
        return None if key == "only_if" else generated(words(node, scope), scope) if key == "description" else node
    if isinstance(node, Sequence):
        return Sequence(node.span, [found for item in node.items if (found := _passed("", item, scope))])
    if isinstance(node, Mapping) and "file" not in node:
        entries = (Entry(_key(k, scope), v) for k, value in node.pairs() if (v := _passed("", value, scope)))
        return Mapping(node.span, {entry.key.text: entry for entry in entries})
    declared = instance.definition.settings[name]
    if name in instance.values:
        return instance.values[name]
    if name in instance.definition.settings and key and not (declared["default"] or declared["options"]):
        return None
    return generated(scope.read(node), scope) if name else node


def _key(key: Scalar, scope: Scope) -> Scalar:
    """A destination may stand as a key, beside its chance."""
    is_exit = scope.instance.definition.kind_of(key.text) == "exit"
    return placed(scope.read(key).text if is_exit else scope.own(key.text), key, scope)
