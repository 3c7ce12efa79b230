"""Counts of values in bins that are about 1% wide, as portable code. Pooled quantiles come from them.

Each doubling of the size has `STEPS` bins, which keep their count, least and greatest. Only the `OCTAVES` doublings up
to the largest value are kept, and all smaller sizes share one bin. So the result does not depend on the order of the
values, and the bins of several replications can be added.
"""

from nextevent.portable import NAN, Array, fabs, float_bits, floor, outlined, seldom, whole

STEP_BITS = 6
STEPS, OCTAVES = 1 << STEP_BITS, 16
DROPPED_BITS = 52 - STEP_BITS

# A bin.
LEAST, GREATEST, COUNT, BIN_SIZE = 0, 1, 2, 3
# A side, for the sizes of the values of one sign: the count in each octave, the bin of the smallest, and the others.
SMALLEST = OCTAVES
FIRST_BIN = SMALLEST + BIN_SIZE
SIDE_SIZE = FIRST_BIN + OCTAVES * STEPS * BIN_SIZE
# The whole: the exponent of the largest value, how many were 0, those that wait to be counted, and the two sides.
TOP, ZEROS, IN_TRAY, TRAY, TRAY_SIZE = 0, 1, 2, 3, 32
POSITIVE = TRAY + TRAY_SIZE
NEGATIVE = POSITIVE + SIDE_SIZE
SIZE = NEGATIVE + SIDE_SIZE


def widen(cells: Array[float], bin: int, least: float, greatest: float, count: float) -> None:
    cells[bin + LEAST] = min(cells[bin + LEAST], least) if cells[bin + COUNT] else least
    cells[bin + GREATEST] = max(cells[bin + GREATEST], greatest) if cells[bin + COUNT] else greatest
    cells[bin + COUNT] += count


def first_of(side: int, exponent: int) -> int:
    return side + FIRST_BIN + (exponent & (OCTAVES - 1)) * STEPS * BIN_SIZE


@seldom
def fold(cells: Array[float], side: int, exponent: int) -> None:
    """Moves an octave into the bin of the smallest."""
    for step in range(STEPS):
        bin = first_of(side, exponent) + step * BIN_SIZE
        if cells[bin + COUNT]:
            widen(cells, side + SMALLEST, cells[bin + LEAST], cells[bin + GREATEST], cells[bin + COUNT])
            cells[bin + COUNT] = 0.0
    cells[side + (exponent & (OCTAVES - 1))] = 0.0


@outlined
def raise_top(cells: Array[float], bins: int, top: int) -> None:
    old = whole(cells[bins + TOP])
    for exponent in range(old + 1, min(top, old + OCTAVES) + 1):
        if cells[bins + POSITIVE + (exponent & (OCTAVES - 1))]:
            fold(cells, bins + POSITIVE, exponent)
        if cells[bins + NEGATIVE + (exponent & (OCTAVES - 1))]:
            fold(cells, bins + NEGATIVE, exponent)
    cells[bins + TOP] = float(top)


def add(cells: Array[float], bins: int, side: int, least: float, greatest: float, count: float) -> None:
    key = float_bits(least) >> DROPPED_BITS
    exponent = key >> STEP_BITS
    if exponent > whole(cells[bins + TOP]):
        raise_top(cells, bins, exponent)
    if exponent <= whole(cells[bins + TOP]) - OCTAVES:
        widen(cells, side + SMALLEST, least, greatest, count)
        return
    cells[side + (exponent & (OCTAVES - 1))] += count
    widen(cells, side + FIRST_BIN + (key & (OCTAVES * STEPS - 1)) * BIN_SIZE, least, greatest, count)


@outlined
def empty_tray(cells: Array[float], bins: int) -> None:
    for k in range(whole(cells[bins + IN_TRAY])):
        x = cells[bins + TRAY + k]
        add(cells, bins, bins + (POSITIVE if x > 0 else NEGATIVE), fabs(x), fabs(x), 1.0)
    cells[bins + IN_TRAY] = 0.0


def observe(cells: Array[float], bins: int, x: float) -> None:
    """With no branch on whether it is 0, which cannot be guessed."""
    count = cells[bins + IN_TRAY]
    cells[bins + TRAY + whole(count)] = x
    cells[bins + IN_TRAY] = count + float(x != 0)
    cells[bins + ZEROS] += float(x == 0)
    if count == TRAY_SIZE - 1:
        empty_tray(cells, bins)


def count_on(cells: Array[float], side: int) -> float:
    count = cells[side + SMALLEST + COUNT]
    for octave in range(OCTAVES):
        count += cells[side + octave]
    return count


def spread_in(cells: Array[float], bin: int, rank: float) -> float:
    """Those in a bin are taken to be evenly spread."""
    share = rank / max(1.0, cells[bin + COUNT] - 1)
    return cells[bin + LEAST] + share * (cells[bin + GREATEST] - cells[bin + LEAST])


@outlined
def ranked_size(cells: Array[float], side: int, top: int, rank: float) -> float:
    if rank < cells[side + SMALLEST + COUNT]:
        return spread_in(cells, side + SMALLEST, rank)
    rank -= cells[side + SMALLEST + COUNT]
    for exponent in range(top + 1, top + 1 + OCTAVES):
        if rank >= cells[side + (exponent & (OCTAVES - 1))]:
            rank -= cells[side + (exponent & (OCTAVES - 1))]
            continue
        for step in range(STEPS):
            bin = first_of(side, exponent) + step * BIN_SIZE
            if rank < cells[bin + COUNT]:
                return spread_in(cells, bin, rank)
            rank -= cells[bin + COUNT]
    return NAN


@outlined
def ranked(cells: Array[float], bins: int, rank: float) -> float:
    """The value with that many before it."""
    top = whole(cells[bins + TOP])
    negatives = count_on(cells, bins + NEGATIVE)
    if rank < negatives:
        return 0.0 - ranked_size(cells, bins + NEGATIVE, top, negatives - 1 - rank)
    rank -= negatives + cells[bins + ZEROS]
    return 0.0 if rank < 0 else ranked_size(cells, bins + POSITIVE, top, rank)


@outlined
def quantile(cells: Array[float], bins: int, count: float, p: float) -> float:
    """Between the two nearest ranks, as in `sketch.py`."""
    empty_tray(cells, bins)
    position = p * (count - 1)
    below = floor(position)
    low = ranked(cells, bins, below)
    return low if position == below else low + (position - below) * (ranked(cells, bins, below + 1) - low)


@outlined
def take_largest(cells: Array[float], side: int, top: int, into: int) -> bool:
    """Moves the side's last bin to `into`. False if the side is empty."""
    bin = side + SMALLEST
    for below in range(OCTAVES):
        octave = (top + OCTAVES - below) & (OCTAVES - 1)
        if cells[side + octave]:
            bin = first_of(side, octave) + (STEPS - 1) * BIN_SIZE
            while not cells[bin + COUNT]:
                bin -= BIN_SIZE
            cells[side + octave] -= cells[bin + COUNT]
            break
    for field in range(BIN_SIZE):
        cells[into + field] = cells[bin + field]
    cells[bin + COUNT] = 0.0
    return cells[into + COUNT] > 0


@outlined
def take(cells: Array[float], bins: int, into: int) -> float:
    """Moves one bin to `into`, with its sign, and gives its count: 0 when none is left."""
    top = whole(cells[bins + TOP])
    if take_largest(cells, bins + POSITIVE, top, into):
        return cells[into + COUNT]
    if take_largest(cells, bins + NEGATIVE, top, into):
        least = 0.0 - cells[into + GREATEST]
        cells[into + GREATEST] = 0.0 - cells[into + LEAST]
        cells[into + LEAST] = least
        return cells[into + COUNT]
    cells[into + LEAST] = 0.0
    cells[into + GREATEST] = 0.0
    cells[into + COUNT] = cells[bins + ZEROS]
    cells[bins + ZEROS] = 0.0
    cells[bins + TOP] = 0.0
    return cells[into + COUNT]


@outlined
def pour_side(cells: Array[float], side: int, pool: int, pool_side: int, kept: bool) -> None:
    for octave in range(OCTAVES):
        for step in range(STEPS if cells[side + octave] else 0):
            bin = first_of(side, octave) + step * BIN_SIZE
            if kept and cells[bin + COUNT]:
                add(cells, pool, pool_side, cells[bin + LEAST], cells[bin + GREATEST], cells[bin + COUNT])
            cells[bin + COUNT] = 0.0
        cells[side + octave] = 0.0
    bin = side + SMALLEST
    if kept and cells[bin + COUNT]:
        widen(cells, pool_side + SMALLEST, cells[bin + LEAST], cells[bin + GREATEST], cells[bin + COUNT])
    cells[bin + COUNT] = 0.0


@outlined
def pour(cells: Array[float], bins: int, kept: bool) -> None:
    """Empties the bins: if they are `kept`, into the pool that follows them in the cells."""
    empty_tray(cells, bins)
    pool = bins + SIZE
    pour_side(cells, bins + POSITIVE, pool, pool + POSITIVE, kept)
    pour_side(cells, bins + NEGATIVE, pool, pool + NEGATIVE, kept)
    cells[pool + ZEROS] += cells[bins + ZEROS] if kept else 0.0
    cells[bins + ZEROS] = 0.0
    cells[bins + TOP] = 0.0
