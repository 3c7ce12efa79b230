"""The named arguments by which `first`, `take`, `size`, `contains` and `sum` look through a queue."""

from dataclasses import replace

from nextevent.language import terms
from nextevent.language.expressions.names import Uses
from nextevent.language.expressions.resolver import Resolver
from nextevent.language.expressions.syntax import Syntax
from nextevent.wording import closest

ITEM = "it"
_VALUE_KEYS = {"first": ("highest", "lowest"), "take": ("highest", "lowest"), "sum": ("of",)}


def is_search(call: Syntax) -> bool:
    return len(call.parts) > 1 and call.parts[1].kind == "keyword" and call.parts[0].kind != "keyword"


def read_search(resolver: Resolver, call: Syntax, queue: terms.Reference) -> terms.Search | None:
    """Reports what is wrong, if it gives nothing."""
    value_keys, given = _VALUE_KEYS.get(call.name, ()), dict[str, Syntax]()
    usage = f"{call.name}(line, {'of=it.size, ' if call.name == 'sum' else ''}where=it.due < now)"
    for keyword in call.parts[1:]:
        role = "value" if keyword.name in value_keys else keyword.name
        if keyword.name not in (known := ("where", "as", *value_keys)):
            suggestion = closest(keyword.name, known)
            resolver.fail("unknown-argument", keyword.span, function=call.name, usage=usage, suggestion=suggestion)
            return None
        if given.setdefault(role, keyword) is not keyword:
            resolver.fail("argument-twice", keyword.span)
            return None
    if "as" in given and given["as"].parts[0].kind != "name":
        resolver.fail("bad-name", given["as"].parts[0].span)
        return None
    name, outer = given["as"].parts[0].name if "as" in given else ITEM, resolver.place
    item = f"item {len(outer.items) + 1} named {name}"
    inner = resolver.within(f"a search in {outer.noun}", outer.allows & ~Uses.CHANGE)
    inner.place = replace(inner.place, locals=outer.locals | {name: queue.type}, items=outer.items | {name: item})
    test, value = (inner.typed(given[role].parts[0]) if role in given else None for role in ("where", "value"))
    outer.used |= inner.place.used
    if value and given["value"].name == "lowest":
        value = terms.Operation(value.span, "negate", (value,))
    if call.name == "sum" and value is None:
        value = inner.checked(terms.Local(queue.span, item, type=queue.type), terms.NUMBER)
    return terms.Search(call.span, item, test, value)
