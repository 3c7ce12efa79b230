"""The pending events: a list of the immediate ones, a binary heap of the timed ones, and indexes for cancelling."""

from __future__ import annotations

from nextevent.portable import INFINITY, Array
from nextevent.runtime.native.kernel import tree
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.memory import Memory, Pool, copy, doubled, give_back, take
from nextevent.runtime.native.kernel.tree import Node, Tree
from nextevent.runtime.native.pointers import (
    Inline,
    Struct,
    address_of,
    outlined,
    pointer,
    seldom,
    unlikely,
    words_in,
)

IMMEDIATE = -INFINITY
CANCELLED = -1
SMALLEST_HEAP = 16


class Index(Struct):
    """The pending instances of one event, for one way of cancelling: by matched values, time and minus priority."""

    nodes: Inline[Tree]
    free: Inline[Pool]


class Listing(Struct):
    """A ticket's place in an index. The node's partner is the ticket."""

    index: Index
    following: Listing
    node: Inline[Node]


class Ticket(Struct):
    following: Ticket  # The next immediate event.
    event: int
    priority: float
    order: int
    position: int  # In the heap, or 0 for an immediate event.
    listing: Listing
    arguments: Inline[Array[float]]


class Entry(Struct):
    time: float
    ticket: Ticket


class Calendar(Struct):
    pending: int
    order: int
    first_immediate: Ticket
    last_immediate: Ticket
    heap: Array[Entry]  # From position 1.
    timed: int
    capacity: int
    free: Inline[Pool]


def earlier(time: float, ticket: Ticket, other: Entry) -> bool:
    if unlikely(time == other.time):
        if LAYOUT.priorities and ticket.priority != other.ticket.priority:
            return ticket.priority > other.ticket.priority
        return ticket.order < other.ticket.order
    return time < other.time


def put(heap: Array[Entry], position: int, time: float, ticket: Ticket) -> None:
    heap[position].time = time
    heap[position].ticket = ticket
    if LAYOUT.indexes:
        ticket.position = position


def sift_up(heap: Array[Entry], hole: int, time: float, ticket: Ticket) -> None:
    while hole > 1 and earlier(time, ticket, heap[hole >> 1]):
        put(heap, hole, heap[hole >> 1].time, heap[hole >> 1].ticket)
        hole >>= 1
    put(heap, hole, time, ticket)


def close_gap(calendar: Calendar, hole: int) -> None:
    """Speed: the hole sinks to the bottom with one comparison a level, and the last entry rises from there."""
    heap = calendar.heap
    last = calendar.timed
    calendar.timed = last - 1
    if hole == last:
        return
    while 2 * hole + 1 < last:
        child = 2 * hole + int(earlier(heap[2 * hole + 1].time, heap[2 * hole + 1].ticket, heap[2 * hole]))
        put(heap, hole, heap[child].time, heap[child].ticket)
        hole = child
    if 2 * hole < last:
        put(heap, hole, heap[2 * hole].time, heap[2 * hole].ticket)
        hole *= 2
    sift_up(heap, hole, heap[last].time, heap[last].ticket)


@seldom
def grow(memory: Memory, calendar: Calendar) -> bool:
    capacity = max(calendar.capacity, SMALLEST_HEAP)
    larger = doubled(memory, address_of(calendar.heap), capacity * words_in(Entry), 0)
    if larger:
        calendar.heap = pointer(Array[Entry], larger)
        calendar.capacity = 2 * capacity
    return larger != 0


def new_ticket(memory: Memory, calendar: Calendar, event: int) -> Ticket:
    ticket = pointer(Ticket, take(memory, calendar.free, words_in(Ticket) + LAYOUT.argument_width))
    if ticket:
        calendar.pending += 1
        ticket.event = event
        if LAYOUT.indexes:
            ticket.position = 0
            ticket.listing = pointer(Listing, 0)
    return ticket


def schedule_immediate(memory: Memory, calendar: Calendar, event: int) -> Ticket:
    """Gives the ticket for the caller to fill with arguments, or null if there is no memory."""
    ticket = new_ticket(memory, calendar, event)
    if unlikely(not ticket):
        return ticket
    ticket.following = pointer(Ticket, 0)
    if calendar.first_immediate:
        calendar.last_immediate.following = ticket
    else:
        calendar.first_immediate = ticket
    calendar.last_immediate = ticket
    return ticket


def schedule_timed(memory: Memory, calendar: Calendar, event: int, time: float, priority: float) -> Ticket:
    if unlikely(calendar.timed + 1 >= calendar.capacity) and not grow(memory, calendar):
        return pointer(Ticket, 0)
    ticket = new_ticket(memory, calendar, event)
    if unlikely(not ticket):
        return ticket
    if LAYOUT.priorities:
        ticket.priority = priority
    ticket.order = calendar.order
    calendar.order += 1
    calendar.timed += 1
    sift_up(calendar.heap, calendar.timed, time, ticket)
    return ticket


@outlined
def list_in(memory: Memory, index: Index, ticket: Ticket, keys: Array[float], count: int) -> bool:
    listing = pointer(Listing, take(memory, index.free, words_in(Listing) + count))
    if not listing:
        return False
    listing.index = index
    listing.following = ticket.listing
    ticket.listing = listing
    listing.node.partner = address_of(ticket)
    copy(keys, listing.node.numbers, count)
    tree.insert(index.nodes, listing.node, count)
    return True


def unlist(calendar: Calendar, ticket: Ticket) -> None:
    calendar.pending -= 1
    if LAYOUT.indexes:
        while ticket.listing:
            listing = ticket.listing
            ticket.listing = listing.following
            tree.remove(listing.index.nodes, listing.node)
            give_back(listing.index.free, address_of(listing))


def take_immediate(calendar: Calendar) -> Ticket:
    """The oldest, or null. A ticket that is taken is free again, and can be read until the next is scheduled."""
    while calendar.first_immediate:
        ticket = calendar.first_immediate
        calendar.first_immediate = ticket.following
        give_back(calendar.free, address_of(ticket))
        if not LAYOUT.indexes or ticket.event != CANCELLED:
            unlist(calendar, ticket)
            return ticket
    return pointer(Ticket, 0)


def next_time(calendar: Calendar) -> float:
    return calendar.heap[1].time if calendar.timed else INFINITY


def take_timed(calendar: Calendar, position: int) -> Ticket:
    ticket = calendar.heap[position].ticket
    close_gap(calendar, position)
    unlist(calendar, ticket)
    give_back(calendar.free, address_of(ticket))
    return ticket


@outlined
def cancel(calendar: Calendar, index: Index, values: Array[float], count: int, every: bool) -> None:
    node = tree.first_with(index.nodes, values, count)
    while node:
        ticket = pointer(Ticket, node.partner)
        if ticket.position:
            take_timed(calendar, ticket.position)
        else:
            unlist(calendar, ticket)
            ticket.event = CANCELLED
        node = tree.first_with(index.nodes, values, count) if every else pointer(Node, 0)


def empty(calendar: Calendar) -> None:
    while calendar.first_immediate:
        take_immediate(calendar)
    while calendar.timed:
        ticket = calendar.heap[calendar.timed].ticket
        calendar.timed -= 1
        unlist(calendar, ticket)
        give_back(calendar.free, address_of(ticket))
