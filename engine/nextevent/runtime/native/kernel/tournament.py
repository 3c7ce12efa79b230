"""The timed events, as a tournament: each has a leaf, and each node above holds the earlier of its two children.

A change to a leaf is played up to the root. Unlike a heap's, that path is known in advance, so the processor has no
branch to guess and can fetch all of it at once. A key is the bits of a time, which sort as the times do.
"""

from nextevent.portable import INFINITY, Array, bits_float, float_bits, seldom
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.memory import Memory, allocate, doubled, release
from nextevent.runtime.native.kernel.ticket import Ticket, ticket_words
from nextevent.runtime.native.pointers import Struct, address_of, beyond, either, pointer, unlikely, words_in

# Plus its number, the key of an empty leaf: later than any time, and never in a tie.
NEVER = float_bits(INFINITY)
EVENT_BITS = 24
EVENT_MASK = (1 << EVENT_BITS) - 1
NO_LEAF = 0


class Entry(Struct):
    key: int
    tag: int  # The leaf and then the event, so that an event can be started without a look at its ticket.


class Tournament(Struct):
    nodes: Array[Entry]  # The root is 1, and the children of k are 2k and 2k + 1.
    leaves: int  # A power of two, and the number of the first leaf.
    tickets: Array[int]
    free: int  # A chain through the tickets' `event`.
    # The leaf of the event now happening. Most events schedule another, which takes it with no play in between.
    vacated: int


def ticket_at(timed: Tournament, leaf: int) -> Ticket:
    return beyond(Ticket, timed.tickets, (leaf - timed.leaves) * ticket_words())


@seldom
def wins_tie(timed: Tournament, tag: int, other_tag: int) -> bool:
    ticket = ticket_at(timed, tag >> EVENT_BITS)
    other = ticket_at(timed, other_tag >> EVENT_BITS)
    if LAYOUT.priorities and ticket.priority != other.priority:
        return ticket.priority > other.priority
    return ticket.order < other.order


def play(timed: Tournament, place: int, key: int, tag: int) -> None:
    nodes = timed.nodes
    nodes[place].key = key
    nodes[place].tag = tag
    while True:
        rival = nodes[place ^ 1]
        if unlikely(rival.key == key) and wins_tie(timed, rival.tag, tag):
            tag = rival.tag
        tag = either(rival.key < key, rival.tag, tag)
        key = either(rival.key < key, rival.key, key)
        place >>= 1
        nodes[place].key = key
        nodes[place].tag = tag
        if place == 1:
            break


@seldom
def grow(memory: Memory, timed: Tournament) -> bool:
    """The full tree becomes the left half of the new one."""
    old = timed.nodes
    half = max(timed.leaves, 1)
    nodes = pointer(Array[Entry], allocate(memory, 4 * half * words_in(Entry)))
    tickets = doubled(memory, address_of(timed.tickets), half * ticket_words(), 0) if nodes else 0
    if not tickets:
        return False
    width = 1
    while width <= half:
        for k in range(2 * width):
            kept = k < width and timed.leaves > 0
            nodes[2 * width + k].key = old[width + k].key if kept else NEVER + 2 * half + k * (half // width)
            nodes[2 * width + k].tag = old[width + k].tag + (half << EVENT_BITS) if kept else 0
        width *= 2
    nodes[1].key = nodes[2].key
    nodes[1].tag = nodes[2].tag
    release(memory, address_of(old), 2 * half * words_in(Entry))
    first = 2 * half + timed.leaves
    timed.nodes = nodes
    timed.tickets = pointer(Array[int], tickets)
    timed.leaves = 2 * half
    timed.free = first
    for leaf in range(first, 4 * half):
        ticket_at(timed, leaf).event = leaf + 1 if leaf + 1 < 4 * half else NO_LEAF
    return True


def claim(memory: Memory, timed: Tournament) -> int:
    """A leaf to enter an event in, or `NO_LEAF` if there is no memory."""
    leaf = timed.vacated
    if leaf:
        timed.vacated = NO_LEAF
        return leaf
    if unlikely(not timed.free) and not grow(memory, timed):
        return NO_LEAF
    leaf = timed.free
    timed.free = ticket_at(timed, leaf).event
    return leaf


def enter(timed: Tournament, leaf: int, time: float, event: int) -> None:
    play(timed, leaf, float_bits(time), (leaf << EVENT_BITS) | event)


def withdraw(timed: Tournament, leaf: int) -> None:
    play(timed, leaf, NEVER + leaf, 0)
    ticket_at(timed, leaf).event = timed.free
    timed.free = leaf


def next_time(timed: Tournament) -> float:
    if timed.vacated:
        withdraw(timed, timed.vacated)
        timed.vacated = NO_LEAF
    return bits_float(min(timed.nodes[1].key, NEVER))


def is_due_above(timed: Tournament, time: float, priority: float) -> bool:
    """Whether the next event is at that time, and has a higher priority. Mostly none is, and no leaf is played."""
    if priority == INFINITY:
        return False
    place = timed.vacated
    due = not place and timed.nodes[1].key == float_bits(time)
    while place > 1:
        due |= timed.nodes[place ^ 1].key == float_bits(time)
        place >>= 1
    return unlikely(due) and first_priority(timed) > priority


@seldom
def first_priority(timed: Tournament) -> float:
    next_time(timed)
    return ticket_at(timed, timed.nodes[1].tag >> EVENT_BITS).priority if LAYOUT.priorities else 0.0


def take_first(timed: Tournament) -> int:
    """Gives the event. Follows `next_time`. The ticket can be read, at `vacated`, until another event is entered."""
    timed.vacated = timed.nodes[1].tag >> EVENT_BITS
    return timed.nodes[1].tag & EVENT_MASK
