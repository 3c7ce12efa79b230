"""Reading entities and the queues that hold them."""

from nextevent.language.expressions.functions import FUNCTIONS
from nextevent.language.expressions.names import IN_INPUT, Namespace, Place, Symbol
from nextevent.language.expressions.resolver import Resolver
from nextevent.language.model import Queue
from nextevent.language.nodes import Mapping
from nextevent.language.sections.definitions import labels
from nextevent.language.terms import NUMBER, UNKNOWN, Type


def entity_type(name: str, symbol: Symbol, names: Namespace) -> Type:
    attributes = ["id"]
    for key, _ in symbol.node.pairs():
        if key.text == "id":
            names.problems.add("id-is-fixed", key.span)
        elif key.text != "description" and names.is_valid(key.text, key.span):
            attributes.append(key.text)
    return Type(f"a `{name}` entity", tuple(attributes))


def resolve_attributes(name: str, symbol: Symbol, names: Namespace) -> None:
    """Each attribute's value at `new`, which may use the attributes before it."""
    place = Place("an attribute's first value", IN_INPUT, locals={} if "id" in names.symbols else {"id": NUMBER})
    weight = names.weight
    for attribute in symbol.type.attributes[1:]:
        node = symbol.node[attribute]
        place.owner = f"{name}.{attribute}"
        symbol.terms += (Resolver(names, place, FUNCTIONS).read(node["value"] if isinstance(node, Mapping) else node),)
        place.locals[attribute] = NUMBER
    symbol.weight = names.weight - weight + len(symbol.terms)


def read_queue(name: str, symbol: Symbol, names: Namespace) -> Queue:
    node = symbol.node["order"]
    order, position = "fifo" if node.broken else node.as_text() or "fifo", 0
    for key, value in () if node.broken else node.pairs():
        order, attribute, known = key.text, value.as_text(), symbol.type.attributes
        if attribute in known:
            position = known.index(attribute)
        elif known and not value.broken:
            Resolver(names, Place(""), FUNCTIONS).unknown_attribute(attribute, value.span, symbol.type)
        elif symbol.type != UNKNOWN and attribute not in ("value", "number") and not value.broken:
            names.problems.add("rank-of-numbers", value.span, queue=name, order=order)
    return Queue(name, symbol.key.span, symbol.type, order, position, **labels(symbol))
