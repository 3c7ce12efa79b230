"""The parser of expressions and statements. It knows the grammar, and nothing of what the names mean."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from nextevent.language.decimal_commas import check_spacing, decimal_comma
from nextevent.language.expressions.tokens import RESERVED, Token, tokenize
from nextevent.language.nodes import Node, Scalar
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.source import Span
from nextevent.units import seconds_in
from nextevent.wording import number_text

DEEPEST = 100
MOST_OPERATORS = 1000

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
ASSIGNMENTS = ("=", "+=", "-=", "*=", "/=")
CHOICE, OR, AND, NOT, COMPARE, SUM, PRODUCT, NEGATE, POWER, ATOM = range(1, 11)
BINDING = {"if": CHOICE, "or": OR, "and": AND, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "%": PRODUCT}
BINDING |= {"per": PRODUCT, "^": POWER} | dict.fromkeys(COMPARISONS, COMPARE)
_VALUES = ("name", "number", "now", "duration", "clock", "date")
_LITERALS = {"true": 1.0, "false": 0.0, "never": math.inf}


@dataclass(frozen=True, eq=False)
class Syntax:
    """`kind` is `number`, `name`, `call`, `keyword`, `index`, `attribute`, `list`, `let`, or an operator;
    or `duration`, `clock`, `date` or `per`, whose value is in seconds.

    `name` is that of the variable, function, keyword or attribute. The parts of `if` are the test and its two values.
    """

    kind: str
    span: Span
    parts: tuple[Syntax, ...] = ()
    name: str = ""
    value: float = 0.0

    def walk(self) -> Iterator[Syntax]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting.extend(reversed(node.parts))


def parse(scalar: Scalar, problems: Problems, *, statement: bool = False) -> Syntax | None:
    try:
        parser = _Parser(tokenize(scalar), problems)
        found = parser.statement() if statement else parser.expression()
        parser.expect("end")
    except ModelError as error:
        problems.extend(error.problems)
        return None
    return found


def check_number_spelling(scalar: Scalar, problems: Problems) -> bool:
    """Report a number written as `2,5` or `95%`. Says whether it was one."""
    found = Problems()
    parse(scalar, found)
    spelling = [p for p in found if p.code in ("decimal-comma", "thousands-comma", "percent-sign")]
    problems.extend(spelling)
    return bool(spelling)


class _Parser:
    def __init__(self, tokens: list[Token], problems: Problems) -> None:
        self.tokens = tokens
        self.problems = problems
        self.position = 0
        self.depth = 0
        self.height = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def last(self) -> Token:
        return self.tokens[self.position - 1]

    def advance(self) -> Token:
        self.position += 1
        return self.last

    def accept(self, kind: str) -> bool:
        found = self.next.kind == kind
        self.position += found
        return found

    def expect(self, kind: str, opener: Token | None = None) -> Token:
        if self.next.kind == kind:
            return self.advance()
        if opener and self.next.kind in ("end", ")", "]"):
            raise refusal("unclosed-bracket", opener.span)
        raise self.stray()

    def stray(self) -> ModelError:
        """What to say when a whole value is followed by something that cannot continue it."""
        token, last = self.next, self.last
        if token.kind == "=":
            return refusal("single-equals", token.span)
        if token.kind == "," and (problem := decimal_comma(last.span, self.tokens[self.position + 1].span)):
            return ModelError([problem])
        if token.kind == "name" and token.text.lower() in RESERVED:
            return refusal("unexpected-word", token.span, suggestion=token.text.lower())
        if token.kind in ("name", "let") and token.span.line > last.span.line:
            return refusal("joined-lines", token.span)
        if last.kind == "number" and token.kind == "name" and token.span.start > last.span.end:
            return refusal("unit-in-number", last.span.to(token.span), number=last.text)
        if token.kind in (*_VALUES, "(") and last.kind in (*_VALUES, ")", "]"):
            return refusal("missing-operator", last.span.to(token.span), left=last.text, right=token.text)
        return refusal("unfinished" if token.kind == "end" else "unexpected-word", token.span, after=last.text)

    def statement(self) -> Syntax:
        if self.next.kind == "if":
            raise refusal("inline-if", self.next.span)
        if self.accept("let"):
            if self.next.kind in RESERVED:
                raise refusal("reserved-name", self.next.span)
            name = self.expect("name")
            self.expect("=")
            return Syntax("let", name.span, (self.expression(),), name.text)
        target = self.expression()
        if self.next.kind not in ASSIGNMENTS:
            return target
        kind, value = self.advance().kind, self.expression()
        return Syntax(kind, target.span.to(self.last.span), (target, value))

    def expression(self, loosest: int = CHOICE) -> Syntax:
        first, height = self.next, self.height
        left = self.operand(loosest)
        previous = ""
        while BINDING.get(self.next.kind, 0) >= loosest:
            operator = self.advance()
            self.grow()
            if operator.kind == "if":
                left = self.choice(first, left, operator)
                continue
            if operator.kind == "per":
                left = Syntax("per", first.span.to(operator.span), (left,), operator.text, operator.seconds)
                continue
            if operator.kind == "%" and left.kind == "number" and self.next.kind in ("end", ")", ",", "]", "*"):
                raise refusal("percent-sign", left.span.to(operator.span), share=number_text(left.value / 100))
            right = self.expression(BINDING[operator.kind] + 1)
            span = first.span.to(self.last.span)
            if previous in COMPARISONS and operator.kind in COMPARISONS:
                middle = left.parts[1].span.text
                instead = f"{left.span.text} and {middle} {operator.text} {right.span.text}"
                raise refusal("chained-comparison", span, instead=instead)
            if previous == operator.kind == "^":
                self.problems.add("chained-power", span)
            left, previous = Syntax(operator.kind, span, (left, right)), operator.kind
        self.height = height
        return left

    def grow(self) -> None:
        self.height += 1
        if self.height > MOST_OPERATORS:
            raise refusal("too-long", self.last.span, limit=MOST_OPERATORS)

    def nested(self, loosest: int = CHOICE) -> Syntax:
        self.depth += 1
        if self.depth > DEEPEST:
            raise refusal("too-deep", self.last.span, limit=DEEPEST)
        inner = self.expression(loosest)
        self.depth -= 1
        return inner

    def choice(self, first: Token, value: Syntax, keyword: Token) -> Syntax:
        test = self.nested(OR)
        if self.next.kind in ("end", ")", ",", "]"):
            raise refusal("missing-else", keyword.span)
        self.expect("else")
        otherwise = self.nested()
        return Syntax("if", first.span.to(self.last.span), (test, value, otherwise))

    def operand(self, loosest: int) -> Syntax:
        token = self.advance()
        if token.kind == "not" and loosest <= NOT:
            inner = self.nested(NOT)
            return Syntax("not", token.span.to(self.last.span), (inner,))
        if token.kind in ("-", "+"):
            inner = self.nested(max(loosest, NEGATE))
            return Syntax("negate", token.span.to(self.last.span), (inner,)) if token.kind == "-" else inner
        found = self.atom(token)
        while self.next.kind in ("[", "."):
            opener = self.advance()
            self.grow()
            if opener.kind == ".":
                name = self.expect("name")
                found = Syntax("attribute", token.span.to(name.span), (found,), name.text)
                continue
            if not (indices := self.items(opener, "]")):
                raise refusal("unexpected-word", self.last.span)
            for index in indices:
                found = Syntax("index", token.span.to(self.last.span), (found, index))
        return found

    def atom(self, token: Token) -> Syntax:
        if token.kind == "number":
            if math.isinf(value := float(token.text)):
                raise refusal("number-too-large", token.span)
            return Syntax("number", token.span, value=value)
        if token.kind in ("duration", "clock", "date"):
            if math.isinf(token.seconds):
                raise refusal("number-too-large", token.span)
            return Syntax(token.kind, token.span, value=token.seconds)
        if token.kind in _LITERALS:
            return Syntax("number", token.span, value=_LITERALS[token.kind])
        if token.kind == "name" and self.accept("("):
            arguments = self.items(self.last, ")")
            return Syntax("call", token.span.to(self.last.span), tuple(arguments), token.text)
        if token.kind in ("name", "now", "elapsed"):
            return Syntax("name", token.span, name=token.text)
        if token.kind == "(":
            inner = self.nested()
            self.expect(")", token)
            return inner
        if token.kind == "[":
            items = self.items(token, "]")
            return Syntax("list", token.span.to(self.last.span), tuple(items))
        if token.kind == "if":
            raise refusal("missing-else", token.span)
        if token.kind == "end":
            raise refusal("unfinished", token.span)
        raise refusal("unexpected-word", token.span)

    def items(self, opener: Token, closer: str) -> list[Syntax]:
        items: list[Syntax] = []
        while self.next.kind not in (closer, "end"):
            items.append(self.argument() if closer == ")" else self.nested())
            if not self.accept(","):
                break
        self.expect(closer, opener)
        for before, after in pairwise(items):
            if before.kind == "keyword" and after.kind != "keyword":
                comma = decimal_comma(before.parts[0].span, after.span)
                raise ModelError([comma]) if comma else refusal("unnamed-after-named", after.span)
        check_spacing([item.span for item in items], self.problems)
        return items

    def argument(self) -> Syntax:
        if self.next.kind != "name" or self.tokens[self.position + 1].kind != "=":
            return self.nested()
        name, _ = self.advance(), self.advance()
        return Syntax("keyword", name.span, (self.nested(),), name.text)


def plain_number(node: Node, time_unit: str) -> float:
    """A number or a time, where no expression may stand."""
    if isinstance(node.data(), int | float):
        return float(node.data())
    first, *rest = tokenize(node) if isinstance(node, Scalar) else [Token("end", "", node.span)]
    if first.kind not in ("duration", "clock") or len(rest) > 1:
        raise refusal("wrong-type", node.span, found="not a plain value", expected="a number or a time")
    if (unit := seconds_in(time_unit)) is None:
        raise refusal("needs-time-unit", node.span)
    return first.seconds / unit
