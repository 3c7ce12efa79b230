"""Expressions with every name resolved and every type checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from nextevent.language.source import Span
from nextevent.randomness.catalogue import Form


@dataclass(frozen=True)
class Type:
    noun: str
    # An entity's attributes, `id` first.
    attributes: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        """How many numbers a value takes in a queue or an event."""
        return len(self.attributes) or 1


NUMBER = Type("a number")
LIST = Type("a list")
TABLE = Type("a list of lists")
# The type of what has already been reported as wrong. It passes every check, so one mistake gives one message.
UNKNOWN = Type("unknown")


@dataclass(frozen=True, eq=False)
class Term:
    span: Span
    type: Type = field(default=NUMBER, kw_only=True)

    def children(self) -> Iterator[Term]:
        for value in vars(self).values():
            for item in value if isinstance(value, tuple) else (value,):
                if isinstance(item, Term):
                    yield item

    def walk(self) -> Iterator[Term]:
        """This term and all inside it, through the inputs and entities that it mentions."""
        waiting: list[Term] = [self]
        while waiting:
            yield (term := waiting.pop())
            waiting.extend(term.children())


@dataclass(frozen=True, eq=False)
class Invalid(Term):
    """Stands where a problem was reported."""


@dataclass(frozen=True, eq=False)
class Number(Term):
    value: float


@dataclass(frozen=True, eq=False)
class Parameter(Term):
    """Also a column of data."""

    name: str


@dataclass(frozen=True, eq=False)
class SetSize(Term):
    name: str


@dataclass(frozen=True, eq=False)
class Member(Term):
    """The current member of the set that a measure, a conditional event or an initial value is `per`."""


@dataclass(frozen=True, eq=False)
class Now(Term):
    pass


@dataclass(frozen=True, eq=False)
class Elapsed(Term):
    pass


@dataclass(frozen=True, eq=False)
class State(Term):
    """A state variable; with `per` it is a list."""

    name: str


@dataclass(frozen=True, eq=False)
class Local(Term):
    """A value from `let` or `takes`, or an earlier attribute of the entity being made."""

    name: str
    maybe_unset: bool = False


@dataclass(frozen=True, eq=False)
class Input(Term):
    name: str
    body: Term


@dataclass(frozen=True, eq=False)
class MeasureValue(Term):
    name: str


@dataclass(frozen=True, eq=False)
class ListOf(Term):
    items: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Item(Term):
    of: Term
    index: Term


@dataclass(frozen=True, eq=False)
class ListSummary(Term):
    """`size`, `sum`, `min` or `max` of a list."""

    function: str
    of: Term


@dataclass(frozen=True, eq=False)
class Attribute(Term):
    of: Term
    position: int


@dataclass(frozen=True, eq=False)
class Operation(Term):
    """An operator or a mathematical function."""

    operator: str
    operands: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Choice(Term):
    test: Term
    then: Term
    otherwise: Term


@dataclass(frozen=True, eq=False)
class Reference(Term):
    """A queue, a tally or an event, and which copy of it where it has `per`."""

    name: str
    index: Term | None


@dataclass(frozen=True, eq=False)
class QueueSize(Term):
    queue: Reference


@dataclass(frozen=True, eq=False)
class Search(Term):
    """A look at each item of a queue, as the local `item`. Of those that pass the `test`, it works out `value`."""

    item: str
    test: Term | None
    value: Term | None


@dataclass(frozen=True, eq=False)
class Front(Term):
    """`first`, or `take` when `removes`. With a `search`, it is the first of those that have the highest value."""

    queue: Reference
    removes: bool
    search: Search | None = None


@dataclass(frozen=True, eq=False)
class QueueSum(Term):
    """The total of a search's values, which are 1 if it has none. With `any`, it stops at the first that passes."""

    queue: Reference
    search: Search
    any: bool = False


@dataclass(frozen=True, eq=False)
class Contains(Term):
    queue: Reference
    entity: Term


@dataclass(frozen=True, eq=False)
class New(Term):
    """`given` are worked out first, in the order written; then `defaults` for the other attributes, in their order."""

    given_names: tuple[str, ...]
    given: tuple[Term, ...]
    defaults: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Copy(Term):
    """An entity like `of`, with an id of its own."""

    of: Term


@dataclass(frozen=True, eq=False)
class Random(Term):
    """Any term that takes a uniform from a stream."""

    stream: str


@dataclass(frozen=True, eq=False)
class Draw(Random):
    distribution: str
    form: Form
    names: tuple[str, ...]
    arguments: tuple[Term, ...]
    method: str


@dataclass(frozen=True, eq=False)
class Discrete(Random):
    values: Term
    probabilities: Term


@dataclass(frozen=True, eq=False)
class Empirical(Random):
    values: Term


@dataclass(frozen=True, eq=False)
class Grouped(Random):
    edges: Term
    counts: Term


@dataclass(frozen=True, eq=False)
class Hyperexponential(Random):
    probabilities: Term
    means: Term


@dataclass(frozen=True, eq=False)
class PoissonGap(Random):
    """From now to the next arrival, where each rate holds from its start and the table repeats `every` so long.

    What comes before the end of the `lead_in` is not repeated.
    """

    now: Now
    starts: Term
    rates: Term
    every: Term | None
    scale: Term | None
    lead_in: Term | None


@dataclass(frozen=True, eq=False)
class Truncated(Random):
    """`of` rises with its one uniform."""

    of: Term
    low: Term | None
    high: Term | None


@dataclass(frozen=True, eq=False)
class Mixture(Random):
    parts: tuple[Term, ...]
    probabilities: Term


@dataclass(frozen=True, eq=False)
class FromDensity(Random):
    """`density` is an expression over the local `DENSITY_VARIABLE`."""

    density: Term
    low: Term
    high: Term
    peak: Term | None


DENSITY_VARIABLE = "x"


@dataclass(frozen=True, eq=False)
class SumOf(Term):
    count: Term
    of: Term


@dataclass(frozen=True, eq=False)
class Replay(Term):
    values: Term
    then: Term | None
    cycle: Term | None


@dataclass(frozen=True, eq=False)
class TallyStatistic(Term):
    """Beside the language's functions there are `count_above` and `total_of_squares`, by which others are pooled."""

    function: str
    tally: Reference
    argument: Term | None


@dataclass(frozen=True, eq=False)
class EventCount(Term):
    event: Reference


@dataclass(frozen=True, eq=False)
class TimeStatistic(Term):
    function: str
    of: Term


@dataclass(frozen=True, eq=False)
class Pending(Term):
    """How many times an event is scheduled and yet to happen, or how many are in all the copies of a queue."""

    of: Reference
