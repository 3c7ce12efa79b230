"""Reading a model's blocks and calendars, and the blocks that those hold."""

from nextevent.blocks.instances import COMMON_KEYS
from nextevent.blocks.library import TEAM, TOTAL, bundled
from nextevent.blocks.network import Network
from nextevent.blocks.scope import Scope
from nextevent.blocks.tables import settle_tables
from nextevent.blocks.templates import generated, placed, words
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence, mapping_of, replaced, typed_at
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
    network.journeys.lay_out()
    settle_tables(network)
    problems.raise_errors()
    return network


def _add(network: Network, key: Scalar, written: Node, depth: int) -> None:
    if depth > DEEPEST:
        raise refusal("block-in-itself", written["type"].span, limit=DEEPEST)
    definition = network.library.find(written["type"])
    if definition is bundled("pool") and written["shifts"]:
        _add_shifts(network, key, written, depth)
        return
    scope = Scope(network, network.add(key, written, definition))
    for name, inner in scope.instance.definition.document["blocks"].pairs():
        network.problems.raise_errors()
        if "only_if" not in inner or scope.holds(inner["only_if"]):
            entries = {k.text: Entry(k, v) for k, value in inner.pairs() if (v := _passed(k.text, value, scope))}
            _add(network, placed(scope.own(name.text), name, scope), Mapping(inner.span, entries), depth + 1)


def _add_shifts(network: Network, key: Scalar, written: Node, depth: int) -> None:
    """Each is a pool with the settings of the whole. It has its calendar, or settings of its own with `size`."""
    if written["size"] or not isinstance(written["shifts"], Mapping) or not written["shifts"].data():
        because = (
            "`shifts` takes the place of `size`, as in `shifts: {early: {07:00-15:00: 3}, late: {15:00-23:00: 2}}`"
        )
        raise refusal("block-refuses", written["shifts"].span, block=key.text, because=because)
    team = bundled(TEAM)
    entries = {entry.key.text: entry for entry in written.pairs() if entry.key.text != "shifts"}
    own = {name: entry for name, entry in entries.items() if name in COMMON_KEYS or name in team.settings}
    shared = {name: entry for name, entry in entries.items() if name == "type" or name not in own}
    names: list[Node] = []
    for shift, settings in written["shifts"].pairs():
        settings = settings if "size" in settings else mapping_of(settings.span, size=settings)
        names.append(name := typed_at(f"{key.text}_{shift.text}", shift.span))
        _add(network, name, Mapping(settings.span, shared | {e.key.text: e for e in settings.pairs()}), depth + 1)
    network.add(
        key, replaced(Mapping(written.span, own), typed_at("members", key.span), Sequence(key.span, names)), team
    )


def _passed(key: str, node: Node, scope: Scope) -> Node | None:
    """An inner block's setting. One that just names an outer setting gets it whole, be it a table or a list."""
    instance, name = scope.instance, node.as_text()
    if key in ("only_if", "type", "description", "measures", "also"):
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
