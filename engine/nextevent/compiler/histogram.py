"""A histogram that needs no range in advance, as portable code.

The width of a bin is the least power of two at which all values fit, and bin k, from k to k + 1 widths, is kept at
k mod `BINS`. So the result does not depend on the order of the values, nor on how they were shared among workers.
"""

from nextevent.portable import INFINITY, Array, bits_float, fabs, float_bits, floor

BINS = 512

LEAST = 0
GREATEST = 1
WIDTH = 2
ZEROS = 3
FRACTIONS = 4
COUNTS = 5
SIZE = COUNTS + BINS
SIZE_WITH_SCRATCH = SIZE + BINS
NARROWEST = 2.0**-1000
EMPTY = (INFINITY, -INFINITY, NARROWEST)
EXPONENT_BITS = 0x7FF << 52


def fitting_width(least: float, greatest: float, width: float) -> float:
    # No narrower than 2**-40 of the values, so that a bin's number is exact.
    width = max(width, bits_float(float_bits(max(fabs(least), fabs(greatest))) & EXPONENT_BITS) / (1 << 40))
    while floor(greatest / width) - floor(least / width) >= BINS:
        width *= 2
    return width


def widen(cells: Array[float], histogram: int, x: float) -> None:
    least = cells[histogram + LEAST]
    greatest = cells[histogram + GREATEST]
    old = cells[histogram + WIDTH]
    new = fitting_width(min(least, x), max(greatest, x), old)
    cells[histogram + LEAST] = min(least, x)
    cells[histogram + GREATEST] = max(greatest, x)
    cells[histogram + WIDTH] = new
    if new == old or least > greatest:
        return
    counts = histogram + COUNTS
    for index in range(BINS):
        cells[counts + BINS + index] = cells[counts + index]
        cells[counts + index] = 0.0
    for k in range(int(floor(least / old)), int(floor(greatest / old)) + 1):
        cells[counts + (int(floor(k * old / new)) & (BINS - 1))] += cells[counts + BINS + (k & (BINS - 1))]


def observe(cells: Array[float], histogram: int, x: float) -> None:
    if x < cells[histogram + LEAST] or x > cells[histogram + GREATEST]:
        widen(cells, histogram, x)
    cells[histogram + COUNTS + (int(floor(x / cells[histogram + WIDTH])) & (BINS - 1))] += 1
    cells[histogram + ZEROS] += float(x == 0)
    cells[histogram + FRACTIONS] += float(x != floor(x))
