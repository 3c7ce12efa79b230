"""Arithmetic on times, as portable code, in which what is equal on paper comes out equal.

A model's fixed times are whole numbers of *ticks*. A result that only rounding keeps from a whole number of ticks
becomes the double nearest to that number, so no error is handed on to the next sum. `fine` and `coarse` are ticks in
one unit of time: the second serves times so large that a double no longer tells the fine ticks apart.
"""

from nextevent.portable import bits_float, divide, fabs, float_bits, floor, fmod, sqrt

# A share of a time that rounding may have cost it.
SLACK = 2.0**-47
MOST_TICKS = 2.0**45
# Between two ticks, a time keeps three bits fewer than a double, so that it survives a change to ticks and back.
SPARE_BITS = 3


def ticks_at(size: float, fine: float, coarse: float) -> float:
    return fine if size * fine < MOST_TICKS else coarse


def is_whole_ticks(count: float) -> bool:
    return fabs(count) < MOST_TICKS and fabs(count - floor(count + 0.5)) <= fabs(count) * SLACK


def on_tick(time: float, fine: float, coarse: float) -> float:
    ticks = ticks_at(fabs(time), fine, coarse)
    return floor(time * ticks + 0.5) / ticks if is_whole_ticks(time * ticks) else time


def add_times(time: float, more: float, fine: float, coarse: float) -> float:
    """After a random time too, a + b leads where b + a does: the part of a tick is carried through unchanged."""
    size = max(fabs(time), fabs(more))
    ticks = ticks_at(size, fine, coarse)
    start = time * ticks
    steps = more * ticks
    slack = size * ticks * SLACK
    if not size * ticks < MOST_TICKS or fabs(steps) <= slack:
        return time + more
    nearest = floor(start + steps + 0.5)
    if fabs(start + steps - nearest) <= slack:
        return nearest / ticks
    whole_steps = floor(steps + 0.5)
    if start <= 0 or whole_steps <= 0 or fabs(steps - whole_steps) > slack:
        return time + more
    start = bits_float(((float_bits(start) + (1 << (SPARE_BITS - 1))) >> SPARE_BITS) << SPARE_BITS)
    return bits_float((float_bits(start + whole_steps) >> SPARE_BITS) << SPARE_BITS) / ticks


def times_within(time: float, length: float, fine: float, coarse: float) -> float:
    """`time / length`, for a length that is not 0."""
    ticks = ticks_at(max(fabs(time), fabs(length)), fine, coarse)
    if is_whole_ticks(time * ticks) and is_whole_ticks(length * ticks):
        return floor(time * ticks + 0.5) / floor(length * ticks + 0.5)
    return time / length


def modulo(x: float, y: float) -> float:
    """The remainder with the sign of the divisor, as a spreadsheet's MOD."""
    remainder = fmod(x, y)
    return remainder + y if remainder != 0 and (remainder < 0) != (y < 0) else remainder + 0.0


def time_into(time: float, cycle: float, fine: float, coarse: float) -> float:
    """`time % cycle`."""
    ticks = ticks_at(max(fabs(time), fabs(cycle)), fine, coarse)
    if is_whole_ticks(time * ticks) and is_whole_ticks(cycle * ticks):
        return modulo(floor(time * ticks + 0.5), floor(cycle * ticks + 0.5)) / ticks
    return modulo(time, cycle)


def ticks_for(time: float, ticks: float, most: float) -> float:
    """The least multiple of `ticks`, up to `most`, of which the time is a whole number; failing that, `ticks`.

    The multiples tried are the denominators of its continued fraction, as far as a fit could not be chance.
    """
    count = fabs(time) * ticks
    if not (fabs(time) > 0 and fabs(time) < 1e12):
        return ticks
    largest = min(most / ticks, max(1.0, sqrt(0.01 / SLACK / count)))
    before = 0.0
    factor = 1.0
    rest = count - floor(count)
    while factor <= largest:
        if fabs(count * factor - floor(count * factor + 0.5)) <= count * factor * SLACK:
            return ticks * factor
        rest = divide(1.0, rest)
        following = floor(rest) * factor + before
        before = factor
        factor = following
        rest -= floor(rest)
    return ticks
