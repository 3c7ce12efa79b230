"""The one namespace of a model, and what an expression may use in each place."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from enum import Flag, StrEnum, auto

from nextevent.language.expressions.tokens import RESERVED
from nextevent.language.nodes import Node, Scalar
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Span
from nextevent.language.terms import NUMBER, Term, Type
from nextevent.wording import closest, identifier

# Inputs and entities are written out wherever they are mentioned, so a short model can stand for a huge one.
MOST_TERMS = 300_000


class Kind(StrEnum):
    PARAMETER = "a parameter"
    SET = "a set"
    MEMBER = "a member of a set"
    DATA = "a column of data"
    INPUT = "an input"
    ENTITY = "a kind of entity"
    STATE = "a state variable"
    QUEUE = "a queue"
    TALLY = "a tally"
    EVENT = "an event"
    MEASURE = "a measure"


class Uses(Flag):
    NOTHING = 0
    STATE = auto()
    CLOCK = auto()
    DRAW = auto()
    CHANGE = auto()
    PROGRESS = auto()
    STATISTIC = auto()


IN_INPUT = Uses.STATE | Uses.CLOCK | Uses.DRAW
IN_EVENT = IN_INPUT | Uses.CHANGE
IN_STOP = Uses.STATE | Uses.CLOCK | Uses.PROGRESS
IN_MEASURE = IN_STOP | Uses.STATISTIC


@dataclass
class Symbol:
    kind: Kind
    key: Scalar
    node: Node
    per: str | None = None
    # Of the value; for a queue, of what it holds; for an entity, of one such.
    type: Type = NUMBER
    # A member's number, an input's draw, or an entity's attributes after `id`. Empty until resolved.
    terms: tuple[Term, ...] = ()
    uses: Uses = Uses.NOTHING
    weight: int = 1
    mentioned: bool = False


@dataclass
class Place:
    """Where an expression stands. `noun` names it in a message."""

    noun: str
    allows: Uses = Uses.NOTHING
    per: str | None = None
    # The stream of every draw in an input. Draws elsewhere get a stream each, named after `owner`.
    stream: str | None = None
    owner: str = ""
    locals: dict[str, Type] = field(default_factory=dict)
    maybe_unset: set[str] = field(default_factory=set)
    # The items of the searches that it stands in, each with a name that no other local has.
    items: dict[str, str] = field(default_factory=dict)
    used: Uses = Uses.NOTHING


class Namespace:
    def __init__(self, problems: Problems, time_unit: str, first_day: date | None = None) -> None:
        self.first_day = first_day
        self.problems = problems
        self.time_unit = time_unit
        self.uses_clock = False
        self.symbols: dict[str, Symbol] = {}
        self.weight = 0
        self._draws: Counter[str] = Counter()

    def is_valid(self, name: str, span: Span) -> bool:
        if name in RESERVED:
            self.problems.add("reserved-name", span)
        elif not name.isidentifier():
            self.problems.add("bad-name", span, suggestion=identifier(name))
        return name.isidentifier() and name not in RESERVED

    def declare(self, kind: Kind, key: Scalar, node: Node) -> Symbol | None:
        if not self.is_valid(key.text, key.span):
            return None
        if other := self.symbols.get(key.text):
            report_clash(self.problems, key, other.key, other.kind)
            return None
        self.symbols[key.text] = Symbol(kind, key, node)
        return self.symbols[key.text]

    def of_kind(self, *kinds: Kind) -> dict[str, Symbol]:
        return {name: symbol for name, symbol in self.symbols.items() if symbol.kind in kinds}

    def figures_of_block(self, block: str) -> list[str]:
        """The names that it made, and that stand for numbers."""
        numbers = self.of_kind(Kind.INPUT, Kind.STATE, Kind.MEASURE).items()
        made = ((name, symbol.key.span.source.maker) for name, symbol in numbers if "__" not in name)
        names = [name for name, maker in made if maker and maker.text == block]
        return [name for name in names if self.symbols[name].node["charted"].data() is not False]

    def find(self, name: str, span: Span, *kinds: Kind) -> Symbol | None:
        """The symbol, if it is of one of these kinds; otherwise a problem is reported."""
        symbol = self.symbols.get(name)
        wanted = " or ".join(kinds)
        if symbol is None:
            suggestion = closest(name, self.of_kind(*kinds))
            self.problems.add("undeclared", span, name=name, wanted=wanted, suggestion=suggestion)
            return None
        symbol.mentioned = True
        if symbol.kind not in kinds:
            self.problems.add("wrong-kind", span, name=name, kind=symbol.kind, wanted=wanted)
            return None
        return symbol

    def stream_for(self, place: Place, distribution: str) -> str:
        """The name leaves out the line and the arguments, so moving or retuning a draw keeps its numbers."""
        if place.stream is not None:
            return place.stream
        name = f"{distribution} in {place.owner}"
        self._draws[name] += 1
        return name if self._draws[name] == 1 else f"{name} ({self._draws[name]})"

    def weigh(self, terms: int, span: Span) -> None:
        self.weight += terms
        if self.weight > MOST_TERMS:
            raise refusal("model-too-large", span, limit=f"{MOST_TERMS:,} terms")


def report_clash(problems: Problems, key: Scalar, earlier: Scalar, kind: str) -> None:
    """Of a name declared twice. If a block made one of the two, the user's own is the one to change."""
    own, made = sorted((key, earlier), key=lambda each: each.span.source.maker is not None)
    if made.span.source.maker and not own.span.source.maker:
        problems.add("made-by-block", own.span, block=made.span.source.maker.text)
    else:
        problems.add("declared-twice", key.span, kind=kind, line=earlier.span.line)
