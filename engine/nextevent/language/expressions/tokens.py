"""Splitting an expression into words, numbers and signs."""

import re
import unicodedata
from typing import NamedTuple

from nextevent import units
from nextevent.language.nodes import Scalar
from nextevent.language.problems import refusal
from nextevent.language.source import Span

RESERVED = ("and", "or", "not", "if", "else", "let", "now", "elapsed", "never", "true", "false")

_NUMBER = re.compile(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_PER_UNIT = re.compile(rf"per +({units.UNIT})")
_SIGN = re.compile(r"\*\*|[-+*/=!<>]=|[-+*/%^<>=()\[\],.]")
_FOREIGN = re.compile(r"&&?|\|\|?|<>|=>|=<|===|:=|\+\+$|--$|!(?!=)")
_INSTEAD = {"&": "and", "|": "or", "<>": "!=", "=>": ">=", "=<": "<=", "===": "==", ":=": "=", "!": "not"}
_INSTEAD |= {"&&": "and", "||": "or", "++": "+= 1", "--": "-= 1"}
_TYPOGRAPHIC = str.maketrans("−–×·÷", "--**/")
_SAME_AS = {"≤": "<=", "≥": ">=", "≠": "!=", "**": "^"}


class Token(NamedTuple):
    """`kind` is `number`, `name`, `end`, `duration`, `clock`, `date`, `per`, or the sign or reserved word itself."""

    kind: str
    text: str
    span: Span
    seconds: float = 0.0


def tokenize(scalar: Scalar) -> list[Token]:
    text, offsets, source = scalar.text.translate(_TYPOGRAPHIC), scalar.offsets(), scalar.span.source
    tokens: list[Token] = []
    position = 0

    def span(end: int) -> Span:
        return source.span(offsets[position], offsets[end - 1] + 1)

    while position < len(text):
        character, end = text[position], position + 1
        if character.isspace():
            position = end
            continue
        if dated := units.date_at(text, position):
            day, seconds, end = dated
            if day is None:
                raise refusal("bad-date", span(end))
            tokens.append(Token("date", text[position:end], span(end), day.toordinal() * units.DAY + seconds))
            position = end
            continue
        if time := _time_at(text, position):
            kind, end, seconds = time
            if kind == "clock" and re.fullmatch("[0-9]:[0-9]+", text[position:end]):
                first, second = text[position:end].split(":")
                raise refusal("clock-time", span(end), first=first, second=second)
            tokens.append(Token(kind, text[position:end], span(end), seconds))
            position = end
            continue
        if match := _FOREIGN.match(text, position):
            raise refusal("foreign-operator", span(match.end()), instead=_INSTEAD[match[0]])
        if match := _NUMBER.match(text, position):
            kind, end = "number", match.end()
        elif character.isidentifier():
            while end < len(text) and ("a" + text[end]).isidentifier():
                end += 1
            kind = text[position:end] if text[position:end] in RESERVED else "name"
        elif match := _SIGN.match(text, position):
            kind, end = _SAME_AS.get(match[0], match[0]), match.end()
        elif character in _SAME_AS:
            kind = _SAME_AS[character]
        elif character in "“”„‘’":
            raise refusal("curly-quotes", span(end))
        elif character in "\"'":
            raise refusal("text-in-expression", span(end))
        else:
            raise refusal("unexpected-character", span(end), name=unicodedata.name(character, "unnamed").lower())
        tokens.append(Token(kind, text[position:end], span(end)))
        position = end
    return [*tokens, Token("end", "", source.span(tokens[-1].span.end if tokens else scalar.span.start))]


def _time_at(text: str, position: int) -> tuple[str, int, float] | None:
    """The kind, end and seconds of `08:30`, `1 h 30 min` or `per hour`."""
    if found := units.CLOCK.match(text, position):
        return "clock", found.end(), units.clock_seconds(found)
    if found := units.DURATION.match(text, position):
        return "duration", found.end(), units.duration_seconds(found[0])
    found = _PER_UNIT.match(text, position)
    return ("per", found.end(), units.SECONDS[found[1]]) if found else None
