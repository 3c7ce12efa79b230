"""Poisson arrivals at a rate that changes in steps, by inverting the expected count (Çinlar, 1975).

A gap drawn at the rate of the moment would jump over a busy period that follows a quiet one. This is exact.
"""

from functools import reduce
from itertools import accumulate, pairwise
from operator import and_
from typing import NamedTuple

from nextevent.compiler.expressions.draws import Draws
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.lists import KnownList, ListValue, is_settled, numbers_of
from nextevent.compiler.routines.values import CELLS, ONE, ZERO, Fixed, Local, Value, call, select
from nextevent.language import terms
from nextevent.portable import INFINITY, Array, floor, log

JUST_BELOW_ONE = 1 - 2.0**-52


class Cycle(NamedTuple):
    every: float
    lead_in: float


def last_at_most(cells: Array[float], first: int, count: int, x: float) -> int:
    low = 0
    while count > 1:
        half = count >> 1
        if cells[first + low + half] <= x:
            low += half
        count -= half
    return low


def next_gap(
    due: float, now: float, every: float, lead_in: float, cells: Array[float], starts: int, count: int
) -> float:
    """The time until `due` more are expected.

    After the starts come the rates, and then the expected count at each start, at the table's end and at the lead-in's.
    """
    rates = starts + count
    expected = rates + count
    began = floor(max(0.0, now - lead_in) / every) * every if every < INFINITY else 0.0
    step = last_at_most(cells, starts, count, now - began)
    target = cells[expected + step] + cells[rates + step] * max(0.0, now - began - cells[starts + step]) + due
    whole = cells[expected + count]
    before = cells[expected + count + 1]
    if target >= whole:
        if whole == before or every == INFINITY or due == INFINITY:
            return INFINITY
        cycles = floor((target - before) / (whole - before))
        began += cycles * every
        target = min(max(before, target - cycles * (whole - before)), whole * JUST_BELOW_ONE)
    step = last_at_most(cells, expected, count, target)
    return max(0.0, began + cells[starts + step] + (target - cells[expected + step]) / cells[rates + step] - now)


def count_due(u: float, scale: float) -> float:
    return -log(1 - u) / scale if scale > 0 else INFINITY


def poisson_gap(
    draws: Draws, draw: terms.PoissonGap, starts: ListValue, rates: ListValue, cycle: Cycle, scale: Value
) -> Value:
    """A `scale` that is known before the run goes into the table."""
    builder, levels = draws.builder, numbers_of(rates) or []
    factor, scale = (scale, ONE) if is_settled(scale) else (ONE, builder.hold(scale))
    times = [*starts.numbers, cycle.lead_in + cycle.every] if isinstance(starts, KnownList) else []
    sound = len(times) == len(levels) + 1 > 1 and times[0] == 0 and all(a < b for a, b in pairwise(times))
    if not (sound and cycle.lead_in in times[:-1]):
        builder.require(ZERO, "bad-rates", draw.span)
        return Local()
    levels = [rate * factor for rate in levels]
    builder.require(reduce(and_, ((each >= 0) & (each < INFINITY) for each in levels)), "bad-rates", draw.span)
    builder.require((scale >= 0) & (scale < INFINITY), "bad-rates", draw.span)
    counts = (select(rate, rate * (b - a), 0.0) for rate, (a, b) in zip(levels, pairwise(times), strict=True))
    expected: list[Value] = list(accumulate(counts, initial=ZERO))
    table = builder.place_values([*map(Fixed, times[:-1]), *levels, *expected, expected[times.index(cycle.lead_in)]])
    due = builder.copy(call(count_due, draws.uniform(draw.stream), scale))
    return builder.copy(call(next_gap, due, CLOCK, *map(Fixed, cycle), CELLS, table.address, len(levels)))
