"""Matching a draw's arguments to its distribution."""

from collections.abc import Sequence
from dataclasses import replace

from nextevent.language import terms
from nextevent.language.expressions.names import Uses
from nextevent.language.expressions.resolver import Function, Resolver
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.terms import LIST, Invalid, Term
from nextevent.randomness.catalogue import DISTRIBUTIONS, INVERSION
from nextevent.wording import closest, listed, quoted

Signature = tuple[str, ...]

_OTHER_WORDS = {"low": "min", "high": "max", "a": "min", "b": "max", "std": "sd", "sigma": "sd", "mu": "mean"}
_OTHER_WORDS |= {"lambda": "rate", "probs": "probabilities", "weights": "probabilities", "likely": "mode"}


def bind(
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
    asked = [part for part in call.parts if part.kind == "keyword" and part.name == "method"][:1]
    call = replace(call, parts=tuple(part for part in call.parts if part not in asked))
    bound = bind(resolver, call, signatures, distribution.example, distribution.must_name)
    method, methods = asked[0].parts[0].span.text if asked else INVERSION, (INVERSION, *distribution.methods)
    if method not in methods:
        details = {"subject": "`method`", "options": quoted(methods, "or"), "suggestion": closest(method, methods)}
        resolver.fail("not-an-option", asked[0].parts[0].span, **details)
    if bound is None or method not in methods:
        return Invalid(call.span)
    form = next(form for form in distribution.forms if set(form.arguments) == set(bound))
    arguments = tuple([resolver.typed(syntax) for syntax in bound.values()])
    stream = resolver.names.stream_for(resolver.place, call.name)
    return terms.Draw(call.span, stream, call.name, form, tuple(bound), arguments, method)


def _discrete(resolver: Resolver, call: Syntax) -> Term:
    example = "discrete(values=[1, 2, 3], probabilities=[0.5, 0.3, 0.2])"
    bound = bind(resolver, call, [("values", "probabilities")], example)
    if bound is None:
        return Invalid(call.span)
    values, probabilities = resolver.typed(bound["values"], LIST), resolver.typed(bound["probabilities"], LIST)
    return terms.Discrete(call.span, resolver.names.stream_for(resolver.place, call.name), values, probabilities)


def _hyperexponential(resolver: Resolver, call: Syntax) -> Term:
    example = "hyperexponential(probabilities=[0.9, 0.1], means=[0.5, 5.5])"
    bound = bind(resolver, call, [("probabilities", "means")], example, must_name=True)
    if bound is None:
        return Invalid(call.span)
    lists = (resolver.typed(bound[name], LIST) for name in ("probabilities", "means"))
    return terms.Hyperexponential(call.span, resolver.names.stream_for(resolver.place, call.name), *lists)


def _empirical(resolver: Resolver, call: Syntax) -> Term:
    grouped = len(call.parts) > 1 or any(part.kind == "keyword" and part.name != "values" for part in call.parts)
    signature = ("edges", "counts") if grouped else ("values",)
    example = "empirical(edges=[0, 5, 10], counts=[12, 3])" if grouped else "empirical(observed_times)"
    bound = bind(resolver, call, [signature], example, must_name=grouped)
    if bound is None:
        return Invalid(call.span)
    stream, lists = (
        resolver.names.stream_for(resolver.place, call.name),
        [resolver.typed(bound[n], LIST) for n in signature],
    )
    return terms.Grouped(call.span, stream, *lists) if grouped else terms.Empirical(call.span, stream, *lists)


def _replay(resolver: Resolver, call: Syntax) -> Term:
    signatures = [("values",), ("values", "then"), ("values", "cycle")]
    bound = bind(resolver, call, signatures, "replay(observed_gaps, then=never)")
    if bound is None:
        return Invalid(call.span)
    then, cycle = (resolver.typed(bound[name]) if name in bound else None for name in ("then", "cycle"))
    return terms.Replay(call.span, resolver.typed(bound["values"], LIST), then, cycle)


def _poisson_gap(resolver: Resolver, call: Syntax) -> Term:
    repeats = ((), ("every",), ("every", "lead_in"))
    signatures = [("starts", "rates", *more, *scale) for scale in ((), ("scale",)) for more in repeats]
    bound = bind(resolver, call, signatures, "poisson_gap([0, 480], [0.1, 0.5], every=1440)")
    if bound is None or not resolver.may_use(Uses.CLOCK, call.span):
        return Invalid(call.span)
    fixed = resolver.within("a table of rates", Uses.NOTHING)
    starts, rates = (fixed.typed(bound[name], LIST) for name in ("starts", "rates"))
    every, lead_in = (fixed.typed(bound[name]) if name in bound else None for name in ("every", "lead_in"))
    scale = resolver.within("a `scale`", Uses.STATE).typed(bound["scale"]) if "scale" in bound else None
    stream = resolver.names.stream_for(resolver.place, call.name)
    return terms.PoissonGap(call.span, stream, terms.Now(call.span), starts, rates, every, scale, lead_in)


DRAWS: dict[str, Function] = {
    **dict.fromkeys(DISTRIBUTIONS, _distribution),
    "discrete": _discrete,
    "hyperexponential": _hyperexponential,
    "empirical": _empirical,
    "replay": _replay,
    "poisson_gap": _poisson_gap,
}
