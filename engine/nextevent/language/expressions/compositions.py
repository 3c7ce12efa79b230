"""Draws that are built from other draws, or from a density."""

from dataclasses import replace

from nextevent.language import terms
from nextevent.language.expressions.draws import bind
from nextevent.language.expressions.names import Uses
from nextevent.language.expressions.resolver import Function, Resolver
from nextevent.language.expressions.syntax import Syntax
from nextevent.language.terms import DENSITY_VARIABLE, LIST, NUMBER, Invalid, Term
from nextevent.randomness.catalogue import INVERSION

_FROM_ONE_UNIFORM = terms.Draw | terms.Discrete | terms.Empirical | terms.Grouped | terms.Hyperexponential
_RISING_IN_ANY = ("+", "*", "min", "max", "floor", "ceil", "exp")
_RISING_IN_FIRST = ("-", "/", "round")


def is_random(term: Term) -> bool:
    return any(isinstance(part, terms.Random | terms.Replay | terms.SumOf | terms.Front) for part in term.walk())


def inverted_draw(term: Term) -> terms.Random | None:
    """The term's one draw, if the term is a monotone function of that draw's one uniform."""
    if isinstance(term, terms.Input):
        return inverted_draw(term.body)
    if isinstance(term, terms.Truncated):
        return term
    if isinstance(term, _FROM_ONE_UNIFORM):
        by_inversion = not isinstance(term, terms.Draw) or term.method == INVERSION
        return term if by_inversion and not any(map(is_random, term.children())) else None
    if isinstance(term, terms.Operation) and len(random := list(filter(is_random, term.operands))) == 1:
        first = random[0] is term.operands[0]
        if term.operator in _RISING_IN_ANY or (first and term.operator in _RISING_IN_FIRST):
            return inverted_draw(random[0])
    return None


def _truncated(resolver: Resolver, call: Syntax) -> Term:
    signatures = [("draw", "min", "max"), ("draw", "min"), ("draw", "max")]
    bound = bind(resolver, call, signatures, "truncated(normal(mean=10, sd=4), min=0)")
    if bound is None:
        return Invalid(call.span)
    of, steady = resolver.typed(bound["draw"]), resolver.within("a bound", Uses.STATE | Uses.CLOCK)
    low, high = (steady.typed(bound[name]) if name in bound else None for name in ("min", "max"))
    if draw := inverted_draw(of):
        return terms.Truncated(call.span, draw.stream, of, low, high)
    if not any(isinstance(part, Invalid) for part in of.walk()):
        resolver.fail("not-invertible", of.span, purpose="`truncated`")
    return Invalid(call.span)


def _mixture(resolver: Resolver, call: Syntax) -> Term:
    example = "mixture([uniform(1, 2), uniform(5, 9)], probabilities=[0.8, 0.2])"
    bound = bind(resolver, call, [("draws", "probabilities")], example)
    if bound is None:
        return Invalid(call.span)
    if bound["draws"].kind != "list":
        return resolver.fail(
            "wrong-arguments", call.span, function="mixture", choices="a list in brackets", usage=example
        )
    stream, parts = resolver.names.stream_for(resolver.place, call.name), map(resolver.typed, bound["draws"].parts)
    return terms.Mixture(call.span, stream, tuple(parts), resolver.typed(bound["probabilities"], LIST))


def _sum_of(resolver: Resolver, call: Syntax) -> Term:
    bound = bind(resolver, call, [("n", "draw")], "sum_of(3, uniform(1, 2))")
    if bound is None:
        return Invalid(call.span)
    return terms.SumOf(call.span, resolver.typed(bound["n"]), resolver.typed(bound["draw"]))


def _from_density(resolver: Resolver, call: Syntax) -> Term:
    signatures = [("density", "min", "max"), ("density", "min", "max", "peak")]
    bound = bind(resolver, call, signatures, "from_density(x * (1 - x), min=0, max=1)")
    if bound is None:
        return Invalid(call.span)
    steady = resolver.within("a density", Uses.STATE | Uses.CLOCK)
    low, high = steady.typed(bound["min"]), steady.typed(bound["max"])
    peak = steady.typed(bound["peak"]) if "peak" in bound else None
    unset = steady.place.maybe_unset - {DENSITY_VARIABLE}
    steady.place = replace(steady.place, locals=steady.place.locals | {DENSITY_VARIABLE: NUMBER}, maybe_unset=unset)
    stream = resolver.names.stream_for(resolver.place, call.name)
    return terms.FromDensity(call.span, stream, steady.typed(bound["density"]), low, high, peak)


COMPOSITIONS: dict[str, Function] = {
    "truncated": _truncated,
    "mixture": _mixture,
    "sum_of": _sum_of,
    "from_density": _from_density,
}
