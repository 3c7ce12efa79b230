"""A histogram that needs no range in advance, as portable code.

The width of a bin is the least power of two at which all values fit, and bin k, from k to k + 1 widths, is kept at
k mod `BINS`. So the result does not depend on the order of the values, nor on how they were shared among workers.
"""

from nextevent.portable import INFINITY, Array, bits_float, fabs, float_bits, floor, outlined, seldom, whole

BINS = 512

LEAST = 0
GREATEST = 1
WIDTH = 2
ZEROS = 3
FRACTIONS = 4
COUNTS = 5
SIZE = COUNTS + BINS
# Values wait in a tray, and are counted together. A count's place takes long to work out, and would hold up the event.
IN_TRAY = SIZE + BINS
TRAY, TRAY_SIZE = IN_TRAY + 1, 64
SIZE_WITH_SCRATCH = TRAY + TRAY_SIZE
NARROWEST = 2.0**-1000
EMPTY = (INFINITY, -INFINITY, NARROWEST)
EXPONENT_BITS = 0x7FF << 52


def fitting_width(least: float, greatest: float, width: float) -> float:
    # No narrower than 2**-40 of the values, so that a bin's number is exact.
    width = max(width, bits_float(float_bits(max(fabs(least), fabs(greatest))) & EXPONENT_BITS) / (1 << 40))
    while floor(greatest / width) - floor(least / width) >= BINS:
        width *= 2
    return width


@seldom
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


@outlined
def empty_tray(cells: Array[float], histogram: int) -> None:
    tray = histogram + TRAY
    end = tray + whole(cells[histogram + IN_TRAY])
    zeros = 0
    fractions = 0
    for k in range(tray, end):
        x = cells[k]
        if x < cells[histogram + LEAST] or x > cells[histogram + GREATEST]:
            widen(cells, histogram, x)
        zeros += int(x == 0)
        fractions += int(x != floor(x))
    scale = 1 / cells[histogram + WIDTH]
    for k in range(tray, end):
        cells[k] = bits_float(whole(floor(cells[k] * scale)) & (BINS - 1))
    for k in range(tray, end):
        cells[histogram + COUNTS + float_bits(cells[k])] += 1
    cells[histogram + ZEROS] += zeros
    cells[histogram + FRACTIONS] += fractions
    cells[histogram + IN_TRAY] = 0.0


def observe(cells: Array[float], histogram: int, x: float) -> None:
    count = cells[histogram + IN_TRAY]
    cells[histogram + TRAY + whole(count)] = x
    cells[histogram + IN_TRAY] = count + 1
    if count == TRAY_SIZE - 1:
        empty_tray(cells, histogram)
