"""Expressions as text that remembers where its parts were written. What the settings decide is folded away."""

from __future__ import annotations

from collections.abc import Iterable
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from nextevent.language.expressions import syntax
from nextevent.language.expressions.syntax import ASSIGNMENTS, ATOM, BINDING, Syntax
from nextevent.language.problems import refusal
from nextevent.language.source import Origin, Span

LONGEST = 1_000_000
_COMPARISONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_NEUTRAL = {"-": 0, "/": 1}


class Phrase(NamedTuple):
    """`constant` is the value of a plain number or truth that the block itself supplied."""

    text: str
    binding: int = ATOM
    origins: tuple[Origin, ...] = ()
    constant: float | None = None

    def written_at(self, span: Span) -> Phrase:
        if len(self.text) > LONGEST:
            raise refusal("model-too-large", span, limit=f"{LONGEST:,} letters in one expression")
        return self._replace(origins=(*self.origins, Origin(0, len(self.text), span)))

    def within(self, binding: int) -> Phrase:
        return self if self.binding >= binding else joined(["(", self, ")"])


def truth(value: object) -> Phrase:
    return Phrase("true" if value else "false", constant=float(bool(value)))


def whole(number: int) -> Phrase:
    return Phrase(str(number), constant=float(number))


def joined(parts: Iterable[Phrase | str], binding: int = ATOM) -> Phrase:
    texts: list[str] = []
    origins: list[Origin] = []
    offset = 0
    for part in parts:
        if isinstance(part, Phrase) and part.origins:
            origins += [Origin(start + offset, end + offset, span) for start, end, span in part.origins]
        texts.append(part if isinstance(part, str) else part.text)
        offset += len(texts[-1])
    return Phrase("".join(texts), binding, tuple(origins))


def enclosed(opening: str, items: Iterable[Phrase], closing: str) -> Phrase:
    parts: list[Phrase | str] = [part for item in items for part in (", ", item)]
    return joined([opening, *parts[1:], closing])


def binary(operator: str, left: Phrase, right: Phrase) -> Phrase:
    if left.constant is not None and right.constant is not None and operator in _COMPARISONS:
        return truth(_COMPARISONS[operator](left.constant, right.constant))
    if operator == "+" and left.constant is not None and right.constant is not None:
        total = left.constant + right.constant
        if total.is_integer():
            return whole(int(total))
    for one, other in ((right, left), (left, right)):
        if one.constant is None:
            continue
        if operator in ("and", "or"):
            return one if bool(one.constant) == (operator == "or") else other
        if one.constant == {"+": 0, "*": 1}.get(operator) or (one is right and one.constant == _NEUTRAL.get(operator)):
            return other
    binding = BINDING[operator]
    sides = left.within(binding + (operator in syntax.COMPARISONS)), right.within(binding + 1)
    return joined([sides[0], f" {operator} ", sides[1]], binding)


def choice(test: Phrase, then: Phrase, otherwise: Phrase) -> Phrase:
    return joined([then.within(syntax.OR), " if ", test.within(syntax.OR), " else ", otherwise], syntax.CHOICE)


class Writer:
    """Writes syntax back as text. A subclass says what names stand for."""

    def write(self, node: Syntax) -> Phrase:
        return self.phrase(node).written_at(node.span)

    def name(self, node: Syntax) -> Phrase:
        return Phrase(node.name)

    def number(self, node: Syntax) -> Phrase:
        return Phrase(node.span.text)

    def call(self, node: Syntax) -> Phrase:
        return enclosed(f"{node.name}(", map(self.write, node.parts), ")")

    def attribute(self, node: Syntax) -> Phrase:
        return joined([self.write(node.parts[0]).within(ATOM), f".{node.name}"])

    def let(self, node: Syntax) -> Phrase:
        return joined([f"let {node.name} = ", self.write(node.parts[0])])

    def phrase(self, node: Syntax) -> Phrase:
        match node.kind:
            case "name":
                return self.name(node)
            case "call":
                return self.call(node)
            case "number":
                return self.number(node)
            case "attribute":
                return self.attribute(node)
            case "let":
                return self.let(node)
            case "duration" | "clock" | "date":
                return Phrase(node.span.text)
            case "list":
                return enclosed("[", map(self.write, node.parts), "]")
        return self.operation(node, self.write(node.parts[0]))

    def operation(self, node: Syntax, first: Phrase) -> Phrase:
        match node.kind:
            case "keyword":
                return joined([f"{node.name}=", first])
            case "per":
                return joined([first.within(syntax.PRODUCT), f" {node.name}"], syntax.PRODUCT)
            case "negate":
                return joined(["-", first.within(syntax.POWER)], syntax.NEGATE)
            case "not" if first.constant is not None:
                return truth(not first.constant)
            case "not":
                return joined(["not ", first.within(syntax.NOT)], syntax.NOT)
            case "if" if first.constant is not None:
                return self.write(node.parts[1 if first.constant else 2])
            case "if":
                return choice(first, self.write(node.parts[1]), self.write(node.parts[2]))
            case "and" | "or" if first.constant is not None and bool(first.constant) == (node.kind == "or"):
                return first
            case "index":
                return joined([first.within(ATOM), "[", self.write(node.parts[1]), "]"])
        second = self.write(node.parts[1])
        return (
            joined([first, f" {node.kind} ", second]) if node.kind in ASSIGNMENTS else binary(node.kind, first, second)
        )
