"""Quantiles in bounded memory, as portable code.

Values go into buckets by the leading bits of their double, and a bucket keeps its count, least and greatest value. At
first all 64 bits count, so up to `CAPACITY` different values the answers are exact. Whenever the buckets run out, fewer
bits count, as in UDDSketch (Epicoco and others, 2020). An answer is then off by at most the width of one bucket.
"""

from nextevent.portable import NAN, Array, float_bits, floor, wrap

CAPACITY = 8192
SLOT_BITS = 14
SLOTS = 1 << SLOT_BITS

# The layout: a header, a hash table of bucket addresses, and the buckets.
USED = 0
DROPPED_BITS = 1
TABLE = 2
BUCKETS = TABLE + SLOTS
LEAST = 0
GREATEST = 1
COUNT = 2
SLOT = 3
BUCKET_SIZE = 4
SIZE = BUCKETS + CAPACITY * BUCKET_SIZE


def bucket_at(sketch: int, index: int) -> int:
    return sketch + BUCKETS + index * BUCKET_SIZE


def empty_table(cells: Array[float], sketch: int) -> None:
    for index in range(int(cells[sketch + USED])):
        cells[int(cells[bucket_at(sketch, index) + SLOT])] = 0.0
    cells[sketch + USED] = 0.0


def clear(cells: Array[float], sketch: int) -> None:
    empty_table(cells, sketch)
    cells[sketch + DROPPED_BITS] = 0.0


def merge_in(cells: Array[float], sketch: int, least: float, greatest: float, count: float) -> bool:
    """False if that needs a bucket and none is left."""
    dropped = int(cells[sketch + DROPPED_BITS])
    key = float_bits(least) >> dropped
    slot = wrap(key * 0x9E3779B97F4A7C15) >> (64 - SLOT_BITS)
    while cells[sketch + TABLE + slot] != 0:
        bucket = int(cells[sketch + TABLE + slot])
        if float_bits(cells[bucket + LEAST]) >> dropped == key:
            cells[bucket + LEAST] = min(cells[bucket + LEAST], least)
            cells[bucket + GREATEST] = max(cells[bucket + GREATEST], greatest)
            cells[bucket + COUNT] += count
            return True
        slot = (slot + 1) & (SLOTS - 1)
    if cells[sketch + USED] == CAPACITY:
        return False
    bucket = bucket_at(sketch, int(cells[sketch + USED]))
    cells[sketch + USED] += 1
    cells[sketch + TABLE + slot] = float(bucket)
    cells[bucket + LEAST] = least
    cells[bucket + GREATEST] = greatest
    cells[bucket + COUNT] = count
    cells[bucket + SLOT] = float(sketch + TABLE + slot)
    return True


def rebuild(cells: Array[float], sketch: int) -> None:
    used = int(cells[sketch + USED])
    empty_table(cells, sketch)
    for index in range(used):
        bucket = bucket_at(sketch, index)
        merge_in(cells, sketch, cells[bucket + LEAST], cells[bucket + GREATEST], cells[bucket + COUNT])


def observe(cells: Array[float], sketch: int, x: float) -> None:
    x += 0.0  # -0 becomes 0.
    while not merge_in(cells, sketch, x, x, 1.0):
        cells[sketch + DROPPED_BITS] += 4 if cells[sketch + DROPPED_BITS] < 40 else 1
        rebuild(cells, sketch)


def swap(cells: Array[float], one: int, other: int) -> None:
    for field in range(BUCKET_SIZE):
        kept = cells[one + field]
        cells[one + field] = cells[other + field]
        cells[other + field] = kept


def sift_down(cells: Array[float], sketch: int, parent: int, end: int) -> None:
    while 2 * parent + 1 < end:
        child = 2 * parent + 1
        if child + 1 < end and cells[bucket_at(sketch, child)] < cells[bucket_at(sketch, child + 1)]:
            child += 1
        if cells[bucket_at(sketch, parent)] >= cells[bucket_at(sketch, child)]:
            break
        swap(cells, bucket_at(sketch, parent), bucket_at(sketch, child))
        parent = child


def sort(cells: Array[float], sketch: int) -> None:
    """Heapsort of the buckets by their least value, which `quantile` needs first."""
    used = int(cells[sketch + USED])
    for step in range(used):
        sift_down(cells, sketch, used - 1 - step, used)
    for step in range(1, used):
        swap(cells, bucket_at(sketch, 0), bucket_at(sketch, used - step))
        sift_down(cells, sketch, 0, used - step)
    rebuild(cells, sketch)


def ranked(cells: Array[float], sketch: int, rank: float) -> float:
    """The value with that many before it, taking those in a bucket to be evenly spread."""
    for index in range(int(cells[sketch + USED])):
        bucket = bucket_at(sketch, index)
        if rank < cells[bucket + COUNT]:
            share = rank / max(1.0, cells[bucket + COUNT] - 1)
            return cells[bucket + LEAST] + share * (cells[bucket + GREATEST] - cells[bucket + LEAST])
        rank -= cells[bucket + COUNT]
    return NAN


def quantile(cells: Array[float], sketch: int, count: float, p: float) -> float:
    """Between the two nearest ranks, as NumPy's default and a spreadsheet's PERCENTILE."""
    position = p * (count - 1)
    below = floor(position)
    low = ranked(cells, sketch, below)
    return low if position == below else low + (position - below) * (ranked(cells, sketch, below + 1) - low)
