"""Matching a draw's arguments to its distribution."""

from collections.abc import Sequence

from nextevent.language import terms
from nextevent.language.expressions import Function, Resolver
from nextevent.language.names import Uses
from nextevent.language.syntax import Syntax
from nextevent.language.terms import LIST, Invalid, Term
from nextevent.randomness.catalogue import DISTRIBUTIONS
from nextevent.wording import closest, listed, quoted

Signature = tuple[str, ...]

_OTHER_WORDS = {"low": "min", "high": "max", "a": "min", "b": "max", "std": "sd", "sigma": "sd", "mu": "mean"}
_OTHER_WORDS |= {"lambda": "rate", "probs": "probabilities", "weights": "probabilities", "likely": "mode"}


def _bind(
    resolver: Resolver, call: Syntax, signatures: Sequence[Signature], example: str, must_name: bool = False
) -> dict[str, Syntax] | None:
    """The arguments by name, in the order written, if they make up one of the signatures."""
    if not resolver.may_use(Uses.DRAW, call.span):
        return None
    unnamed = [part for part in call.parts if part.kind != "keyword"]
    longest = max(signatures, key=len)
    if len(unnamed) > len(longest):
        resolver.fail("argument-count", call.span, function=call.name, count=len(call.parts), usage=example)
        return None
    # A first argument that every form starts with, and that the rest do not depend on, needs no name: Erlang's k.
    if must_name and unnamed and not (longest[0] == "k" and len(unnamed) == 1):
        values = [part.span.text for part in unnamed] + ["…"] * len(longest)
        forms = (", ".join(f"{n}={v}" for n, v in zip(names, values, strict=False)) for names in signatures)
        choices = quoted((f"{call.name}({form})" for form in forms), "or")
        resolver.fail("name-the-arguments", call.span, function=call.name, choices=choices)
        return None
    bound = dict(zip(longest, unnamed, strict=False))
    known = list(dict.fromkeys(name for names in signatures for name in names))
    for keyword in call.parts[len(unnamed) :]:
        if keyword.name in bound:
            resolver.fail("argument-twice", keyword.span)
            return None
        if keyword.name not in known:
            other = _OTHER_WORDS.get(keyword.name)
            suggestion = other if other in known else closest(keyword.name, known)
            resolver.fail("unknown-argument", keyword.span, function=call.name, usage=example, suggestion=suggestion)
            return None
        bound[keyword.name] = keyword.parts[0]
    if not any(set(names) == set(bound) for names in signatures):
        choices = listed((quoted(f"{name}=" for name in names) for names in signatures), "or else")
        resolver.fail("wrong-arguments", call.span, function=call.name, choices=choices, usage=example)
        return None
    return bound


def _distribution(resolver: Resolver, call: Syntax) -> Term:
    distribution = DISTRIBUTIONS[call.name]
    signatures = [form.arguments for form in distribution.forms]
    bound = _bind(resolver, call, signatures, distribution.example, distribution.must_name)
    if bound is None:
        return Invalid(call.span)
    form = next(form for form in distribution.forms if set(form.arguments) == set(bound))
    arguments = tuple([resolver.typed(syntax) for syntax in bound.values()])
    stream = resolver.names.stream_for(resolver.place, call.name)
    return terms.Draw(call.span, stream, call.name, form, tuple(bound), arguments)


def _discrete(resolver: Resolver, call: Syntax) -> Term:
    example = "discrete(values=[1, 2, 3], probabilities=[0.5, 0.3, 0.2])"
    bound = _bind(resolver, call, [("values", "probabilities")], example)
    if bound is None:
        return Invalid(call.span)
    values, probabilities = resolver.typed(bound["values"], LIST), resolver.typed(bound["probabilities"], LIST)
    return terms.Discrete(call.span, resolver.names.stream_for(resolver.place, call.name), values, probabilities)


def _empirical(resolver: Resolver, call: Syntax) -> Term:
    bound = _bind(resolver, call, [("values",)], "empirical(observed_times)")
    if bound is None:
        return Invalid(call.span)
    values = resolver.typed(bound["values"], LIST)
    return terms.Empirical(call.span, resolver.names.stream_for(resolver.place, call.name), values)


def _replay(resolver: Resolver, call: Syntax) -> Term:
    bound = _bind(resolver, call, [("values",), ("values", "then")], "replay(observed_gaps, then=never)")
    if bound is None:
        return Invalid(call.span)
    values = resolver.typed(bound["values"], LIST)
    return terms.Replay(call.span, values, resolver.typed(bound["then"]) if "then" in bound else None)


DRAWS: dict[str, Function] = {
    **dict.fromkeys(DISTRIBUTIONS, _distribution),
    "discrete": _discrete,
    "empirical": _empirical,
    "replay": _replay,
}
