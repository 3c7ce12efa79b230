"""A model as typed data. Sections are in file order, but for those that say otherwise."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from nextevent.language.nodes import Node
from nextevent.language.source import Source, Span
from nextevent.language.terms import Reference, Term, Type
from nextevent.randomness.generator import Generator
from nextevent.units import clock_text, seconds_in

START = "start"


@dataclass(frozen=True, eq=False)
class Statement:
    span: Span

    def terms(self) -> Iterator[Term]:
        return (value for value in vars(self).values() if isinstance(value, Term))


@dataclass(frozen=True, eq=False)
class Assign(Statement):
    """Also `let`. `operator` is empty for a plain `=`."""

    target: Term
    operator: str
    value: Term


@dataclass(frozen=True, eq=False)
class Add(Statement):
    queue: Reference
    value: Term


@dataclass(frozen=True, eq=False)
class Remove(Statement):
    queue: Reference
    entity: Term


@dataclass(frozen=True, eq=False)
class Record(Statement):
    """`at` is the time whose period it counts in, if that is not now."""

    tally: Reference
    value: Term
    at: Term | None = None


@dataclass(frozen=True, eq=False)
class Discard(Statement):
    """A bare `take(queue)`."""

    value: Term


@dataclass(frozen=True, eq=False)
class Require(Statement):
    test: Term
    complaint: str


@dataclass(frozen=True, eq=False)
class Branch(Statement):
    test: Term
    then: tuple[Statement, ...]
    otherwise: tuple[Statement, ...]


@dataclass(frozen=True, eq=False)
class Repeat(Statement):
    times: Term
    body: tuple[Statement, ...]


def flattened(statements: tuple[Statement, ...]) -> Iterator[Statement]:
    for statement in statements:
        yield statement
        if isinstance(statement, Branch):
            yield from flattened(statement.then + statement.otherwise)
        elif isinstance(statement, Repeat):
            yield from flattened(statement.body)


@dataclass(frozen=True, eq=False)
class Edge:
    """A scheduling edge, or a cancelling one (which has no delay or priority)."""

    span: Span
    target: str
    condition: Term | None
    values: dict[str, Term]
    delay: Term | None = None
    priority: Term | None = None
    cancels_all: bool = False

    def terms(self) -> Iterator[Term]:
        return (term for term in (self.condition, self.delay, *self.values.values(), self.priority) if term)


@dataclass(frozen=True, eq=False)
class Declaration:
    name: str
    span: Span
    description: str = field(default="", kw_only=True)
    unit: str = field(default="", kw_only=True)
    per: str | None = field(default=None, kw_only=True)
    charted: bool = field(default=True, kw_only=True)
    observations: int = field(default=0, kw_only=True)  # That it was estimated from, if that is given.

    def written_as(self, label: str) -> str:
        """For a message. What a block declared is told by the block's name."""
        if (maker := self.span.source.maker) is None:
            return f"`{label}`"
        part = self.name.removeprefix(f"{maker.text}_").replace("_", " ").strip()
        return f"the line at `{maker.text}`" if part == "line" else f"the number {part} at `{maker.text}`"


@dataclass(frozen=True, eq=False)
class ParameterDeclaration(Declaration):
    value: Term
    low: Term | None
    high: Term | None


@dataclass(frozen=True, eq=False)
class SetDeclaration(Declaration):
    size: Term
    members: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class InputDeclaration(Declaration):
    draw: Term
    # Rank correlations: with the draw before, and with the draw of the same number of other inputs.
    autocorrelation: Term | None
    correlations: dict[str, Term]


@dataclass(frozen=True)
class Reading:
    """How to read a column of a data file. What is empty is found out from the file."""

    column: str = ""
    sheet: str = ""
    take: str = "values"
    decimal: str = ""
    separator: str = ""
    dates: str = ""
    durations: str = ""
    encoding: str = ""
    times: str = ""
    convert: str = ""
    in_step: str = ""
    unit: str = ""
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()  # Headings, each with what its cell must be.
    # Of the model.
    time_unit: str = ""
    first_day: date | None = None


@dataclass(frozen=True, eq=False)
class DataDeclaration(Declaration):
    file: str
    reading: Reading
    resampled_by: int = 0  # A seed, for a resample in place of the column.


@dataclass(frozen=True, eq=False)
class StateDeclaration(Declaration):
    initial: Term
    type: Type


@dataclass(frozen=True, eq=False)
class Queue(Declaration):
    """`order` is fifo, lifo, random, lowest or highest; the last two rank by the attribute at `rank_position`."""

    of: Type
    order: str
    rank_position: int


@dataclass(frozen=True, eq=False)
class Event(Declaration):
    takes: dict[str, Type]
    when: Term | None
    priority: Term | None
    do: tuple[Statement, ...]
    cancels: tuple[Edge, ...]
    schedules: tuple[Edge, ...]
    group: str = ""
    background: bool = False
    late: bool = False

    @property
    def block(self) -> str:
        """The block that wrote it, if one did."""
        return self.group if self.span.source.maker else ""

    def terms(self) -> Iterator[Term]:
        """Every term that is worked out when the event happens, and all inside them."""
        parts: list[Statement | Edge] = [*flattened(self.do), *self.cancels, *self.schedules]
        for part in parts:
            for term in part.terms():
                yield from term.walk()


@dataclass(frozen=True, eq=False)
class Measure(Declaration):
    value: Term
    expect: Term | None
    distribution: Term | None = None
    observed: Term | None = None
    headline: bool = False
    pooled: bool | None = None
    only: tuple[str, ...] = ()  # The members that are shown, if not all.

    @property
    def is_extra(self) -> bool:
        """Whether a block supplied it unasked, and the results do not lead with it."""
        return bool(self.span.source.maker) and not self.headline


@dataclass(frozen=True)
class Limits:
    events_per_instant: int = 2_000_000
    pending_events: int = 5_000_000
    queued_items: int = 5_000_000
    # For one replication. None means 1e9 when there is no `until`, and otherwise no limit.
    events: int | None = None


@dataclass(frozen=True)
class Target:
    """A half-width to reach: a share of the mean if `relative`. `measure` is a name, or `name[member]`."""

    measure: str
    span: Span
    size: float
    relative: bool


REPLICATIONS, BATCH_MEANS, SPACED_BATCHES, REGENERATIVE = (
    "replications",
    "batch_means",
    "spaced_batches",
    "regenerative",
)


@dataclass(frozen=True)
class RunSettings:
    """`places` has the span of each key that was given."""

    span: Span
    places: dict[str, Span]
    start: Term | None
    until: Term | None
    stop_when: Term | None
    warmup: Term | None
    warmup_next_day: Term | None  # If it is a time of day.
    automatic_warmup: bool
    replications: int
    seed: int
    confidence: float
    generator: Generator
    limits: Limits
    method: str
    batches: int
    gap: Term | None
    regenerate_when: Term | None
    precision: tuple[Target, ...]
    max_replications: int
    antithetic: bool
    input_error: bool
    live: bool
    common_random_numbers: bool
    period: Term | None
    cycle: Term | None
    periods_until: Term | None
    repeats_every: tuple[Term, ...]
    averages: str  # Empty if each measure goes by its origin.
    time_step: Term | None

    @property
    def closing(self) -> Span | None:
        """Where the user wrote the `closing` that `stop_when` stands for."""
        return self.stop_when.span.source.maker if self.stop_when else None

    @property
    def is_long(self) -> bool:
        """Whether it is the long run that is wanted."""
        return "warmup" in self.places or self.method != REPLICATIONS

    def place(self, key: str) -> Span:
        return self.places.get(key, self.span)


@dataclass(frozen=True)
class Model:
    source: Source
    document: Node
    title: str
    description: str
    time_unit: str
    assumptions: tuple[str, ...]
    parameters: dict[str, ParameterDeclaration]
    sets: dict[str, SetDeclaration]
    data: dict[str, DataDeclaration]
    inputs: dict[str, InputDeclaration]
    state: dict[str, StateDeclaration]
    queues: dict[str, Queue]
    tallies: dict[str, Declaration]
    events: dict[str, Event]
    measures: dict[str, Measure]
    run: RunSettings
    first_day: date | None  # The Monday on which the clock starts, if the model has dates.
    uses_clock: bool  # It writes times of day, so results are given in them too.
    # The names of parameters, sets, inputs, state and measures, each after those that its definition mentions.
    definition_order: tuple[str, ...]
    # False if a mistake hid an event, an edge or a statement, so that conclusions from the graph would mislead.
    whole: bool
    # Reads an expression among the model's names, as an input would be read. None if it cannot be.
    read: Callable[[Node], Term | None]

    @cached_property
    def recordings(self) -> dict[str, list[tuple[Event, Record]]]:
        """By tally."""
        found: dict[str, list[tuple[Event, Record]]] = {}
        for event in self.events.values():
            for each in flattened(event.do):
                if isinstance(each, Record):
                    found.setdefault(each.tally.name, []).append((event, each))
        return found

    def clock_text(self, time: float) -> str | None:
        unit = seconds_in(self.time_unit)
        if not (self.uses_clock and unit and time * unit < 1e15):
            return None
        return clock_text(time * unit, with_seconds=True, first_day=self.first_day)
