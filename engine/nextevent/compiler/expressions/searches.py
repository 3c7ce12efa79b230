"""Looking through a queue, item by item."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from nextevent.compiler.expressions.queues import Line, Queues
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.values import ONE, Value
from nextevent.language import terms

NOWHERE = -1.0


class Evaluating(Protocol):
    builder: Builder
    queues: Queues
    locals: dict[str, tuple[Value, ...]]

    def number(self, term: terms.Term) -> Value: ...

    def line(self, reference: terms.Reference) -> Line: ...


@contextmanager
def _passing(evaluator: Evaluating, line: Line, search: terms.Search, goes_on: Value) -> Iterator[tuple[Value, Value]]:
    """For each item that passes the test: its position and its value."""
    builder, outer = evaluator.builder, evaluator.locals
    with evaluator.queues.in_turn(line, goes_on) as position, builder.maybe_skipped():
        evaluator.locals = outer | {search.item: evaluator.queues.read(line, position)}
        with builder.when(evaluator.number(search.test) if search.test else ONE):
            yield position, builder.hold(evaluator.number(search.value)) if search.value else ONE
        evaluator.locals = outer


def found_first(evaluator: Evaluating, term: terms.Front, search: terms.Search) -> tuple[Value, ...]:
    builder, line = evaluator.builder, evaluator.line(term.queue)
    found, best = builder.copy(NOWHERE), builder.copy(0.0)
    with (
        _passing(evaluator, line, search, ONE if search.value else found < 0) as (position, value),
        builder.when((found < 0) | (value > best)),
    ):
        builder.set(found, position)
        builder.set(best, value)
    builder.require_or_missing(found >= 0, "none-in-queue", term.span, queue=term.queue.span.text)
    if term.removes:
        evaluator.queues.taken_within.add(line.name)
    return evaluator.queues.read(line, found, removes=term.removes)


def found_total(evaluator: Evaluating, term: terms.QueueSum) -> Value:
    builder, line = evaluator.builder, evaluator.line(term.queue)
    total = builder.copy(0.0)
    with _passing(evaluator, line, term.search, total.equals(0) if term.any else ONE) as (_, value):
        builder.increase(total, value)
    if term.search.value:
        builder.require_or_missing(total.equals(total), "undefined-sum", term.span)
    return total
