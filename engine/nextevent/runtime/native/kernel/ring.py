"""A row of items that is used only at its ends: a plain queue, or an output."""

from nextevent.portable import Array, seldom
from nextevent.runtime.native.kernel.memory import Memory, copy, doubled
from nextevent.runtime.native.pointers import Struct, address_of, beyond, pointer, unlikely

SMALLEST = 8


class Ring(Struct):
    length: int
    head: int
    capacity: int  # A power of two, or 0.
    items: Array[float]


def item_at(ring: Ring, width: int, position: int) -> Array[float]:
    return beyond(Array[float], ring.items, ((ring.head + position) & (ring.capacity - 1)) * width)


@seldom
def grow(memory: Memory, ring: Ring, width: int) -> bool:
    capacity = max(ring.capacity, SMALLEST)
    larger = doubled(memory, address_of(ring.items), capacity * width, ring.head * width)
    if not larger:
        return False
    ring.items = pointer(Array[float], larger)
    ring.head = 0
    ring.capacity = 2 * capacity
    return True


def lengthen(memory: Memory, ring: Ring, width: int) -> bool:
    if unlikely(ring.length == ring.capacity) and not grow(memory, ring, width):
        return False
    ring.length += 1
    return True


def append(memory: Memory, ring: Ring, width: int, item: Array[float]) -> bool:
    if not lengthen(memory, ring, width):
        return False
    copy(item, item_at(ring, width, ring.length - 1), width)
    return True


def delete(ring: Ring, position: int) -> None:
    if position == 0:
        ring.head = (ring.head + 1) & (ring.capacity - 1)
    ring.length -= 1
