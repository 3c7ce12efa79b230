"""Resolving the names in an expression and checking its types."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from nextevent.language import terms
from nextevent.language.expressions.names import Kind, Namespace, Place, Symbol, Uses
from nextevent.language.expressions.syntax import Syntax, parse
from nextevent.language.nodes import Node, Scalar, Sequence
from nextevent.language.source import Span
from nextevent.language.terms import LIST, NUMBER, TABLE, UNKNOWN, Invalid, Term, Type
from nextevent.units import DAY, seconds_in
from nextevent.wording import closest, quoted

Function = Callable[["Resolver", Syntax], Term]

_VALUE_WORDS = ("now", "elapsed", "never", "true", "false")
_NOT_HERE = {
    Uses.STATE: "state-not-allowed",
    Uses.CLOCK: "clock-not-allowed",
    Uses.DRAW: "draw-not-allowed",
    Uses.CHANGE: "change-not-allowed",
    Uses.PROGRESS: "statistic-not-allowed",
    Uses.STATISTIC: "statistic-not-allowed",
}
_NOT_A_VALUE = {
    Kind.QUEUE: "queue-as-value",
    Kind.TALLY: "tally-as-value",
    Kind.EVENT: "event-as-value",
    Kind.ENTITY: "entity-as-value",
}


def read_syntax(node: Node, names: Namespace) -> Syntax | None:
    """The expression at a node, where a YAML list is a list too. None if there is none, or it has been reported."""
    if node.broken or not node:
        return None
    if isinstance(node, Sequence):
        items = [read_syntax(item, names) for item in node.items]
        return Syntax("list", node.span, tuple(filter(None, items))) if all(items) else None
    return parse(node, names.problems) if isinstance(node, Scalar) else None


class Resolver:
    """Turns syntax into terms for one place. After reporting a problem it gives `Invalid` and goes on."""

    def __init__(self, names: Namespace, place: Place, functions: Mapping[str, Function]) -> None:
        self.names = names
        self.place = place
        self.functions = functions

    def within(self, noun: str, allows: Uses) -> Resolver:
        return Resolver(self.names, replace(self.place, noun=noun, allows=allows), self.functions)

    def fail(self, code: str, span: Span, /, **details: object) -> Invalid:
        self.names.problems.add(code, span, **details)
        return Invalid(span, type=UNKNOWN)

    def may_use(self, uses: Uses, span: Span) -> bool:
        self.place.used |= uses & self.place.allows
        for refused in uses & ~self.place.allows:
            self.fail(_NOT_HERE[refused], span, place=self.place.noun)
            return False
        return True

    def read(self, node: Node, expected: Type = NUMBER) -> Term:
        syntax = read_syntax(node, self.names)
        return self.typed(syntax, expected) if syntax else Invalid(node.span, type=expected)

    def optional(self, node: Node) -> Term | None:
        return self.read(node) if node or node.broken else None

    def typed(self, syntax: Syntax, expected: Type = NUMBER) -> Term:
        return self.checked(self.term(syntax), expected)

    def checked(self, term: Term, expected: Type) -> Term:
        if term.type == expected or expected == UNKNOWN:
            return term
        symbol = self.names.symbols.get(term.span.text)
        if term.type == LIST and symbol and symbol.per:
            self.fail("needs-member", term.span, name=term.span.text, set=symbol.per)
        elif term.type.attributes and expected == NUMBER:
            self.fail("entity-as-number", term.span, found=term.type.noun, attribute=term.type.attributes[-1])
        elif term.type != UNKNOWN:
            self.fail("wrong-type", term.span, found=term.type.noun, expected=expected.noun)
        return Invalid(term.span, type=expected)

    def term(self, syntax: Syntax) -> Term:
        span, parts = syntax.span, syntax.parts
        self.names.weigh(syntax.kind != "number", span)
        match syntax.kind:
            case "number":
                return terms.Number(span, syntax.value)
            case "duration" | "clock" | "date" | "per":
                return self.time(syntax)
            case "name":
                return self.name(syntax.name, span)
            case "call":
                return self.call(syntax)
            case "list":
                return self.list_of(syntax)
            case "index":
                return self.item(syntax)
            case "attribute":
                return self.attribute(syntax)
            case "keyword":
                return self.fail("single-equals", span)
            case "if":
                then, test = self.term(parts[1]), self.typed(parts[0])
                otherwise = self.typed(parts[2], then.type)
                if then.type == UNKNOWN:
                    return then
                return terms.Choice(span, test, then, otherwise, type=then.type)
            case "==" | "!=":
                left = self.term(parts[0])
                if left.type.attributes or left.type == UNKNOWN:
                    pair = (left, self.typed(parts[1], left.type))
                    ids = (terms.Attribute(span, e, 0) if e.type.attributes else Invalid(span) for e in pair)
                    return terms.Operation(span, syntax.kind, tuple(ids))
                return terms.Operation(span, syntax.kind, (self.checked(left, NUMBER), self.typed(parts[1])))
        return terms.Operation(span, syntax.kind, tuple([self.typed(part) for part in parts]))

    def time(self, syntax: Syntax) -> Term:
        unit = seconds_in(self.names.time_unit)
        if unit is None:
            return self.fail("needs-time-unit", syntax.span)
        self.names.uses_clock |= syntax.kind in ("clock", "date")
        seconds = syntax.value
        if syntax.kind == "date":
            if self.names.first_day is None:
                return self.fail("needs-dated-start", syntax.span)
            seconds -= self.names.first_day.toordinal() * DAY
        time = terms.Number(syntax.span, seconds / unit)
        return terms.Operation(syntax.span, "/", (self.typed(syntax.parts[0]), time)) if syntax.parts else time

    def name(self, name: str, span: Span) -> Term:
        if name in self.place.items:
            return terms.Local(span, self.place.items[name], type=self.place.locals[name])
        if name in self.place.locals:
            return terms.Local(span, name, name in self.place.maybe_unset, type=self.place.locals[name])
        if name == "now":
            return terms.Now(span) if self.may_use(Uses.CLOCK, span) else Invalid(span)
        if name == "elapsed":
            return terms.Elapsed(span) if self.may_use(Uses.PROGRESS, span) else Invalid(span)
        if symbol := self.names.symbols.get(name):
            symbol.mentioned = True
            return self.symbol(name, symbol, span)
        if name in self.functions and not closest(name, self.names.symbols):
            return self.fail("function-as-value", span)
        if figures := self.names.figures_of_block(name):
            return self.fail("block-as-value", span, examples=quoted(figures[:3]))
        known = [*_VALUE_WORDS, *self.place.locals, *self.names.symbols]
        if seconds_in(name) and not closest(name, known):
            return self.fail("unknown-name", span, name=name, suggestion=f"1 {name}")
        return self.fail("unknown-name", span, name=name, suggestion=closest(name, known))

    def symbol(self, name: str, symbol: Symbol, span: Span) -> Term:
        if symbol.kind in _NOT_A_VALUE:
            return self.fail(_NOT_A_VALUE[symbol.kind], span)
        if symbol.kind == Kind.SET:
            return terms.Member(span) if name == self.place.per else self.fail("set-as-value", span)
        if symbol.type == UNKNOWN or not self.may_use(symbol.uses, span):
            return Invalid(span, type=UNKNOWN)
        match symbol.kind:
            case Kind.MEMBER:
                return replace(symbol.terms[0], span=span)
            case Kind.INPUT:
                self.names.weigh(symbol.weight, span)
                return terms.Input(span, name, symbol.terms[0])
            case Kind.STATE:
                return terms.State(span, name, type=symbol.type)
            case Kind.MEASURE:
                return terms.MeasureValue(span, name, type=symbol.type)
        return terms.Parameter(span, name, type=symbol.type)

    def call(self, syntax: Syntax) -> Term:
        if syntax.name in self.functions:
            return self.functions[syntax.name](self, syntax)
        span = syntax.span.source.span(syntax.span.start, syntax.span.start + len(syntax.name))
        if symbol := self.names.symbols.get(syntax.name):
            return self.fail("not-a-function", span, kind=symbol.kind)
        if syntax.name in ("add", "remove", "record"):
            return self.fail("statement-as-value", span)
        if syntax.name in _UNCLEAR:
            return self.fail("unclear-function", span, choices=_UNCLEAR[syntax.name])
        known = [*self.functions, "add", "remove", "record"]
        return self.fail("unknown-function", span, suggestion=_SYNONYMS.get(syntax.name) or closest(syntax.name, known))

    def list_of(self, syntax: Syntax) -> Term:
        if not syntax.parts:
            return terms.ListOf(syntax.span, (), type=LIST)
        first = self.term(syntax.parts[0])
        item_type = LIST if first.type == LIST else NUMBER
        items = (self.checked(first, item_type), *[self.typed(part, item_type) for part in syntax.parts[1:]])
        return terms.ListOf(syntax.span, items, type=TABLE if item_type == LIST else LIST)

    def item(self, syntax: Syntax) -> Term:
        owner, index = self.term(syntax.parts[0]), self.index(syntax)
        if owner.type in (LIST, TABLE):
            return terms.Item(syntax.span, owner, index, type=LIST if owner.type == TABLE else NUMBER)
        return owner if owner.type == UNKNOWN else self.fail("not-indexed", syntax.span, name=owner.span.text)

    def index(self, syntax: Syntax) -> Term:
        owner, member = (self.names.symbols.get(part.name) if part.kind == "name" else None for part in syntax.parts)
        if owner and owner.per and member and member.kind == Kind.MEMBER and member.per != owner.per:
            self.fail("member-of-other-set", syntax.parts[1].span, own=member.per, name=owner.key.text, set=owner.per)
        return self.typed(syntax.parts[1])

    def attribute(self, syntax: Syntax) -> Term:
        head, symbols = syntax.parts[0].name, self.names.symbols
        if head not in self.place.locals and f"{head}_{syntax.name}" in symbols and head not in symbols:
            return self.fail("unknown-name", syntax.span, name=syntax.span.text, suggestion=f"{head}_{syntax.name}")
        owner = self.term(syntax.parts[0])
        known = owner.type.attributes
        if syntax.name in known:
            return terms.Attribute(syntax.span, owner, known.index(syntax.name))
        if known:
            span = syntax.span.source.span(syntax.span.end - len(syntax.name), syntax.span.end)
            return self.unknown_attribute(syntax.name, span, owner.type)
        return owner if owner.type == UNKNOWN else self.fail("not-an-entity", owner.span, found=owner.type.noun)

    def unknown_attribute(self, name: str, span: Span, entity: Type) -> Invalid:
        known, suggestion = quoted(entity.attributes), closest(name, entity.attributes)
        return self.fail("unknown-attribute", span, name=name, entity=entity.noun, known=known, suggestion=suggestion)

    def reference(self, syntax: Syntax, *kinds: Kind, whole: bool = False) -> terms.Reference | None:
        """A queue, tally or event. With `whole`, one that has `per` may be named without a member."""
        indexed = syntax.kind == "index"
        head = syntax.parts[0] if indexed else syntax
        symbol = self.names.find(head.name if head.kind == "name" else head.span.text, head.span, *kinds)
        index = self.index(syntax) if indexed else None
        if symbol is None or symbol.type == UNKNOWN:
            return None
        if indexed and not symbol.per:
            self.fail("not-indexed", syntax.span, name=head.name)
        elif symbol.per and not indexed and not whole:
            self.fail("needs-member", syntax.span, name=head.name, set=symbol.per)
        else:
            return terms.Reference(syntax.span, head.name, index, type=symbol.type)
        return None

    def arguments(self, call: Syntax, usage: str, least: int, most: int | None = None) -> bool:
        """Whether a function that takes no named arguments was given the right number."""
        if keyword := next((part for part in call.parts if part.kind == "keyword"), None):
            self.fail("no-named-arguments", keyword.span, function=call.name, usage=usage)
        elif not least <= len(call.parts) <= (most or least):
            self.fail("argument-count", call.span, function=call.name, count=len(call.parts), usage=usage)
        else:
            return True
        return False


_SYNONYMS = {
    "len": "size",
    "length": "size",
    "avg": "mean",
    "average": "mean",
    "std": "sd",
    "stdev": "sd",
    "rand": "random",
    "pop": "take",
    "dequeue": "take",
    "push": "add",
    "append": "add",
    "enqueue": "add",
    "expo": "exponential",
    "tria": "triangular",
    "unif": "uniform",
    "gaussian": "normal",
    "chi2": "chi_squared",
    "randint": "discrete_uniform",
    "truncate": "truncated",
    "convolution": "sum_of",
    "percentile": "quantile",
}
_UNCLEAR = {"log": "`ln` or `log10`", "int": "`floor` or `round`"}
