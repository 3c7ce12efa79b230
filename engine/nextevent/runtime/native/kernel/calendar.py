"""The pending events: a line of the immediate ones, and a tournament of the timed ones."""

from nextevent.portable import INFINITY, Array, bits_float, outlined
from nextevent.runtime.native.kernel import ring, tournament, tree
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.memory import Memory
from nextevent.runtime.native.kernel.ring import Ring
from nextevent.runtime.native.kernel.ticket import Listing, Ticket, ticket_words, unlist
from nextevent.runtime.native.kernel.tournament import Tournament
from nextevent.runtime.native.kernel.tree import Forest, Node
from nextevent.runtime.native.pointers import Inline, Struct, beyond, pointer, unlikely

IMMEDIATE = -INFINITY
CANCELLED = -1
NO_SEAT = -1


class Calendar(Struct):
    room: int  # How many more may be pending.
    order: int
    immediates: int
    overflow: Inline[Ring]  # Mostly there is one immediate event at a time, which goes in `front`.
    timed: Inline[Tournament]
    immediates_taken: int
    # Of the event last scheduled. A timed one's counts from 0 among the leaves. The k-th immediate one's is -k.
    seat: int
    front: Inline[Ticket]


def schedule_immediate(memory: Memory, calendar: Calendar, event: int) -> Ticket:
    """Gives the ticket for the caller to fill with arguments, or null if there is no memory."""
    ticket = calendar.front
    if calendar.immediates:
        ticket = overflowing(memory, calendar.overflow)
        if unlikely(not ticket):
            return ticket
    calendar.immediates += 1
    ticket.event = event
    issue(calendar, ticket, -calendar.immediates_taken - calendar.immediates)
    return ticket


@outlined
def overflowing(memory: Memory, overflow: Ring) -> Ticket:
    if not ring.lengthen(memory, overflow, ticket_words()):
        return pointer(Ticket, 0)
    return beyond(Ticket, ring.item_at(overflow, ticket_words(), overflow.length - 1), 0)


def schedule_timed(memory: Memory, calendar: Calendar, event: int, time: float, priority: float) -> Ticket:
    leaf = tournament.claim(memory, calendar.timed)
    if unlikely(not leaf):
        return pointer(Ticket, 0)
    ticket = tournament.ticket_at(calendar.timed, leaf)
    if LAYOUT.priorities:
        ticket.priority = priority
    ticket.order = calendar.order
    calendar.order += 1
    issue(calendar, ticket, leaf - calendar.timed.leaves)
    tournament.enter(calendar.timed, leaf, time, event)
    return ticket


def issue(calendar: Calendar, ticket: Ticket, seat: int) -> None:
    calendar.room -= 1
    if LAYOUT.indexes:
        calendar.seat = seat
        ticket.listing = pointer(Listing, 0)


def retire(calendar: Calendar, ticket: Ticket) -> None:
    calendar.room += 1
    if LAYOUT.indexes:
        unlist(ticket)


def immediate_at(calendar: Calendar, position: int) -> Ticket:
    position -= calendar.immediates - calendar.overflow.length
    if position < 0:
        return calendar.front
    return beyond(Ticket, ring.item_at(calendar.overflow, ticket_words(), position), 0)


def take_immediate(calendar: Calendar) -> Ticket:
    """The oldest, or null. It can be read until the next is scheduled."""
    while calendar.immediates:
        ticket = calendar.front
        if calendar.immediates == calendar.overflow.length:
            ticket = beyond(Ticket, ring.item_at(calendar.overflow, ticket_words(), 0), 0)
            ring.delete(calendar.overflow, 0)
        calendar.immediates -= 1
        if LAYOUT.indexes:
            calendar.immediates_taken += 1
        if not LAYOUT.indexes or ticket.event != CANCELLED:
            retire(calendar, ticket)
            return ticket
    return pointer(Ticket, 0)


def taken_timed(calendar: Calendar) -> Ticket:
    """Follows `tournament.take_first`."""
    ticket = tournament.ticket_at(calendar.timed, calendar.timed.vacated)
    retire(calendar, ticket)
    return ticket


@outlined
def cancel(calendar: Calendar, index: Forest, values: Array[float], count: int, every: bool) -> None:
    node = tree.first_with(tree.tree_for(index, values, count), values, count)
    while node:
        seat = node.partner
        if seat >= 0:
            retire(calendar, tournament.ticket_at(calendar.timed, calendar.timed.leaves + seat))
            tournament.withdraw(calendar.timed, calendar.timed.leaves + seat)
        else:
            ticket = immediate_at(calendar, -seat - calendar.immediates_taken - 1)
            retire(calendar, ticket)
            ticket.event = CANCELLED
        node = tree.first_with(tree.tree_for(index, values, count), values, count) if every else pointer(Node, 0)


def next_pending(calendar: Calendar, seat: int) -> int:
    """The first seat after this one that holds an event, or `NO_SEAT`. The immediate ones come before the leaves."""
    for following in range(seat + 1, calendar.immediates + calendar.timed.leaves):
        leaf = leaf_of(calendar, following)
        if following < calendar.immediates:
            if immediate_at(calendar, following).event != CANCELLED:
                return following
        elif leaf != calendar.timed.vacated and calendar.timed.nodes[leaf].key < tournament.NEVER:
            return following
    return NO_SEAT


def leaf_of(calendar: Calendar, seat: int) -> int:
    return calendar.timed.leaves + seat - calendar.immediates


def event_in(calendar: Calendar, seat: int) -> int:
    if seat < calendar.immediates:
        return immediate_at(calendar, seat).event
    return calendar.timed.nodes[leaf_of(calendar, seat)].tag & tournament.EVENT_MASK


def time_in(calendar: Calendar, seat: int) -> float:
    return IMMEDIATE if seat < calendar.immediates else bits_float(calendar.timed.nodes[leaf_of(calendar, seat)].key)


def arguments_in(calendar: Calendar, seat: int) -> Array[float]:
    if seat < calendar.immediates:
        return immediate_at(calendar, seat).arguments
    return tournament.ticket_at(calendar.timed, leaf_of(calendar, seat)).arguments


@outlined
def empty(calendar: Calendar) -> None:
    while calendar.immediates:
        take_immediate(calendar)
    while tournament.next_time(calendar.timed) < INFINITY:
        tournament.take_first(calendar.timed)
        taken_timed(calendar)
