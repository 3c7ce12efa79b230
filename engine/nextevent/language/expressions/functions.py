"""The functions of the language, but for draws: what each takes, and the term it becomes."""

import sys

from nextevent.language import terms
from nextevent.language.expressions.compositions import COMPOSITIONS
from nextevent.language.expressions.draws import DRAWS
from nextevent.language.expressions.names import Kind, Uses
from nextevent.language.expressions.resolver import Function, Resolver
from nextevent.language.expressions.searches import is_search, read_search
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.terms import LIST, NUMBER, TABLE, UNKNOWN, Invalid, Term
from nextevent.units import DAY

_OF_ONE_NUMBER = ("abs", "floor", "ceil", "sqrt", "exp", "ln", "log10", "sin", "cos")
_OF_A_TALLY = ("mean", "total", "sd", "minimum", "maximum")
_TALLY_ARGUMENT = {"quantile": "0.9", "share_above": "5"}
_OVER_TIME = ("time_average", "time_minimum", "time_maximum")


def _invalid(call: Syntax) -> Invalid:
    return Invalid(call.span, type=UNKNOWN)


def _kind_of(resolver: Resolver, syntax: Syntax) -> Kind | None:
    """The kind of the declared name that `name` or `name[index]` starts with."""
    head = syntax.parts[0] if syntax.kind == "index" else syntax
    symbol = resolver.names.symbols.get(head.name) if head.kind == "name" else None
    return symbol.kind if symbol and head.name not in resolver.place.locals else None


def _mathematical(resolver: Resolver, call: Syntax) -> Term:
    if call.name == "exp" and any(part.name in ("mean", "rate") and part.kind == "keyword" for part in call.parts):
        return resolver.fail("no-named-arguments", call.span, function="exp", usage="exp(x)", suggestion="exponential")
    if not resolver.arguments(call, f"{call.name}(x)", 1, 2 if call.name == "round" else 1):
        return _invalid(call)
    return terms.Operation(call.span, call.name, tuple([resolver.typed(part) for part in call.parts]))


def _next_at(resolver: Resolver, call: Syntax) -> Term:
    if not resolver.arguments(call, "next_at(08:00, now)", 2):
        return _invalid(call)
    day = resolver.time(Syntax("duration", call.span, value=DAY))
    return terms.Operation(call.span, call.name, (*[resolver.typed(part) for part in call.parts], day))


def _extreme(resolver: Resolver, call: Syntax) -> Term:
    if not resolver.arguments(call, f"{call.name}(a, b)", 1, sys.maxsize):
        return _invalid(call)
    if len(call.parts) == 1:
        return _summary(resolver, call)
    return terms.Operation(call.span, call.name, tuple([resolver.typed(part) for part in call.parts]))


def _summary(resolver: Resolver, call: Syntax) -> Term:
    if not resolver.arguments(call, f"{call.name}(list)", 1):
        return _invalid(call)
    if _kind_of(resolver, call.parts[0]) == Kind.TALLY:
        instead = {"min": "minimum", "max": "maximum", "sum": "total", "size": "count"}[call.name]
        return resolver.fail("tally-as-value", call.parts[0].span, suggestion=f"{instead}({call.parts[0].span.text})")
    of = resolver.term(call.parts[0])
    if not (call.name == "size" and of.type == TABLE):
        of = resolver.checked(of, LIST)
    return terms.ListSummary(call.span, call.name, of)


def _queue_sum(resolver: Resolver, call: Syntax) -> Term:
    queue = _queue(resolver, call, Uses.STATE)
    search = read_search(resolver, call, queue) if queue else None
    return terms.QueueSum(call.span, queue, search, call.name == "contains") if queue and search else _invalid(call)


def _sum(resolver: Resolver, call: Syntax) -> Term:
    of_queue = call.parts and _kind_of(resolver, call.parts[0]) == Kind.QUEUE
    if of_queue and (len(call.parts) == 1 or is_search(call)):
        return _queue_sum(resolver, call)
    return _summary(resolver, call)


def _size(resolver: Resolver, call: Syntax) -> Term:
    if is_search(call):
        return _queue_sum(resolver, call)
    if not resolver.arguments(call, "size(queue)", 1):
        return _invalid(call)
    subject = call.parts[0]
    kind = _kind_of(resolver, subject)
    if kind == Kind.SET and subject.kind == "name":
        resolver.names.find(subject.name, subject.span, Kind.SET)
        return terms.SetSize(call.span, subject.name)
    if kind != Kind.QUEUE:
        return _summary(resolver, call)
    queue = _queue(resolver, call, Uses.STATE)
    return terms.QueueSize(call.span, queue) if queue else _invalid(call)


def _queue(resolver: Resolver, call: Syntax, uses: Uses) -> terms.Reference | None:
    return resolver.reference(call.parts[0], Kind.QUEUE) if resolver.may_use(uses, call.span) else None


def _front(resolver: Resolver, call: Syntax) -> Term:
    removes = call.name == "take"
    if not (is_search(call) or resolver.arguments(call, f"{call.name}(queue)", 1)):
        return _invalid(call)
    queue = _queue(resolver, call, Uses.CHANGE if removes else Uses.STATE)
    search = read_search(resolver, call, queue) if queue and is_search(call) else None
    if queue is None or (is_search(call) and search is None):
        return _invalid(call)
    return terms.Front(call.span, queue, removes, search, type=queue.type)


def queue_and_entity(resolver: Resolver, call: Syntax) -> tuple[terms.Reference, Term] | None:
    """The arguments of `contains` and `remove`."""
    if not resolver.arguments(call, f"{call.name}(queue, entity)", 2):
        return None
    queue = _queue(resolver, call, Uses.STATE)
    if queue and queue.type == NUMBER:
        resolver.fail("queue-of-numbers", queue.span, function=call.name)
        return None
    entity = resolver.typed(call.parts[1], queue.type if queue else UNKNOWN)
    return (queue, entity) if queue else None


def _contains(resolver: Resolver, call: Syntax) -> Term:
    if is_search(call):
        return _queue_sum(resolver, call)
    found = queue_and_entity(resolver, call)
    return terms.Contains(call.span, *found) if found else _invalid(call)


def _new(resolver: Resolver, call: Syntax) -> Term:
    if sum(part.kind != "keyword" for part in call.parts) != 1:
        usage = "new(entity, attribute=value)"
        return resolver.fail("argument-count", call.span, function="new", count=len(call.parts), usage=usage)
    kind, *keywords = call.parts
    entity = resolver.names.find(kind.span.text, kind.span, Kind.ENTITY)
    if entity is None or not resolver.may_use(Uses.CHANGE, call.span):
        return _invalid(call)
    resolver.names.weigh(entity.weight, call.span)
    given: dict[str, Term] = {}
    for keyword in keywords:
        if keyword.name == "id":
            resolver.fail("id-is-fixed", keyword.span)
        elif keyword.name not in entity.type.attributes:
            resolver.unknown_attribute(keyword.name, keyword.span, entity.type)
        elif keyword.name in given:
            resolver.fail("argument-twice", keyword.span)
        else:
            given[keyword.name] = resolver.typed(keyword.parts[0])
    attributes = zip(entity.type.attributes[1:], entity.terms, strict=True)
    defaults = tuple(term for name, term in attributes if name not in given)
    return terms.New(call.span, tuple(given), tuple(given.values()), defaults, type=entity.type)


def _copy(resolver: Resolver, call: Syntax) -> Term:
    if not (resolver.arguments(call, "copy(entity)", 1) and resolver.may_use(Uses.CHANGE, call.span)):
        return _invalid(call)
    original = resolver.term(call.parts[0])
    if original.type.attributes:
        return terms.Copy(call.span, original, type=original.type)
    return (
        original
        if original.type == UNKNOWN
        else resolver.fail("not-an-entity", original.span, found=original.type.noun)
    )


def _of_tally(resolver: Resolver, call: Syntax) -> Term:
    if (
        call.name == "mean"
        and len(call.parts) == 1
        and _kind_of(resolver, call.parts[0]) in (Kind.DATA, Kind.PARAMETER)
    ):
        of = resolver.typed(call.parts[0], LIST)
        return terms.Operation(
            call.span, "/", tuple(terms.ListSummary(call.span, name, of) for name in ("sum", "size"))
        )
    example = _TALLY_ARGUMENT.get(call.name)
    usage = f"{call.name}(tally, {example})" if example else f"{call.name}(tally)"
    if not (resolver.arguments(call, usage, 2 if example else 1) and resolver.may_use(Uses.STATISTIC, call.span)):
        return _invalid(call)
    subject = call.parts[0]
    kind = _kind_of(resolver, subject)
    over_time = {"mean": "time_average", "minimum": "time_minimum", "maximum": "time_maximum"}.get(call.name)
    if over_time and (kind in (Kind.STATE, Kind.QUEUE) or subject.name == "size"):
        inner = f"size({subject.span.text})" if kind == Kind.QUEUE else subject.span.text
        return resolver.fail("not-a-tally", subject.span, function=call.name, instead=f"{over_time}({inner})")
    if call.name == "share_above":  # Compared as each value is recorded, so nothing in it may change during the run.
        resolver = resolver.within("`share_above`", Uses.NOTHING)
    tally = resolver.reference(subject, Kind.TALLY, whole=True)
    argument = resolver.typed(call.parts[1]) if example else None
    return terms.TallyStatistic(call.span, call.name, tally, argument) if tally else _invalid(call)


def _count(resolver: Resolver, call: Syntax) -> Term:
    if not (resolver.arguments(call, "count(event)", 1) and resolver.may_use(Uses.PROGRESS, call.span)):
        return _invalid(call)
    counted = resolver.reference(call.parts[0], Kind.EVENT, Kind.TALLY, whole=True)
    if counted is None:
        return _invalid(call)
    if _kind_of(resolver, call.parts[0]) == Kind.EVENT:
        return terms.EventCount(call.span, counted)
    return terms.TallyStatistic(call.span, "count", counted, None)


def _pending(resolver: Resolver, call: Syntax) -> Term:
    if not (resolver.arguments(call, "pending(event)", 1) and resolver.may_use(Uses.PROGRESS, call.span)):
        return _invalid(call)
    of = resolver.reference(call.parts[0], Kind.EVENT, Kind.QUEUE, whole=True)
    if of and of.index:
        return resolver.fail("not-indexed", of.span, name=f"pending({of.name})")
    return terms.Pending(call.span, of) if of else _invalid(call)


def _over_time(resolver: Resolver, call: Syntax) -> Term:
    if not (resolver.arguments(call, f"{call.name}(size(line))", 1) and resolver.may_use(Uses.STATISTIC, call.span)):
        return _invalid(call)
    return terms.TimeStatistic(call.span, call.name, resolver.within(f"`{call.name}`", Uses.STATE).typed(call.parts[0]))


FUNCTIONS: dict[str, Function] = {
    **dict.fromkeys((*_OF_ONE_NUMBER, "round"), _mathematical),
    **dict.fromkeys(("min", "max"), _extreme),
    "next_at": _next_at,
    "sum": _sum,
    "size": _size,
    **dict.fromkeys(("first", "take"), _front),
    "contains": _contains,
    "new": _new,
    "copy": _copy,
    **dict.fromkeys((*_OF_A_TALLY, *_TALLY_ARGUMENT), _of_tally),
    "count": _count,
    "pending": _pending,
    **dict.fromkeys(_OVER_TIME, _over_time),
    **DRAWS,
    **COMPOSITIONS,
}
