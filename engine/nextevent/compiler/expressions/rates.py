"""Poisson arrivals at a rate that changes in steps, by inverting the expected count (Çinlar, 1975).

A gap drawn at the rate of the moment would jump over a busy period that follows a quiet one. This is exact.
"""

from itertools import accumulate, pairwise

from nextevent.compiler.expressions.draws import Draws
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.lists import KnownList, ListValue
from nextevent.compiler.routines.values import CELLS, Fixed, Local, Value, as_value, call
from nextevent.language import terms
from nextevent.portable import INFINITY, Array, floor, log

JUST_BELOW_ONE = 1 - 2.0**-52


def last_at_most(cells: Array[float], first: int, count: int, x: float) -> int:
    low = 0
    while count > 1:
        half = count >> 1
        if cells[first + low + half] <= x:
            low += half
        count -= half
    return low


def next_gap(u: float, now: float, every: float, cells: Array[float], starts: int, count: int) -> float:
    """After the starts come the rates, and then the expected count at each start and at the cycle's end."""
    rates = starts + count
    expected = rates + count
    began = floor(now / every) * every if every < INFINITY else 0.0
    step = last_at_most(cells, starts, count, now - began)
    target = cells[expected + step] + cells[rates + step] * max(0.0, now - began - cells[starts + step]) - log(1 - u)
    whole = cells[expected + count]
    if target >= whole:
        if whole == 0 or every == INFINITY:
            return INFINITY
        cycles = floor(target / whole)
        began += cycles * every
        target = min(max(0.0, target - cycles * whole), whole * JUST_BELOW_ONE)
    step = last_at_most(cells, expected, count, target)
    return max(0.0, began + cells[starts + step] + (target - cells[expected + step]) / cells[rates + step] - now)


def poisson_gap(
    draws: Draws, draw: terms.PoissonGap, starts: ListValue, rates: ListValue, every: float, scale: float
) -> Value:
    times = [*starts.numbers, every] if isinstance(starts, KnownList) else []
    levels = [rate * scale for rate in rates.numbers] if isinstance(rates, KnownList) else []
    sound = len(times) == len(levels) + 1 > 1 and times[0] == 0 and all(a < b for a, b in pairwise(times))
    sound = sound and all(0 <= rate < INFINITY for rate in levels)
    draws.builder.require(as_value(sound), "bad-rates", draw.span)
    if not sound:
        return Local()
    counts = (rate and rate * (b - a) for rate, (a, b) in zip(levels, pairwise(times), strict=True))
    table = draws.builder.place([*times[:-1], *levels, *accumulate(counts, initial=0.0)])
    u = draws.uniform(draw.stream)
    return draws.builder.copy(call(next_gap, u, CLOCK, Fixed(every), CELLS, table.address, len(levels)))
