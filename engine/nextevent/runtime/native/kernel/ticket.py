"""A pending event, and the indexes by which `cancel` finds it."""

from __future__ import annotations

from nextevent.portable import Array, outlined
from nextevent.runtime.native.kernel import tree
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.memory import Memory, copy, give_back, take
from nextevent.runtime.native.kernel.tree import Forest, Node, Tree
from nextevent.runtime.native.pointers import Inline, Struct, address_of, pointer, words_in


class Listing(Struct):
    """A ticket's place in one index. Its keys are the matched values, the time and minus the priority."""

    index: Forest
    tree: Tree
    following: Listing
    node: Inline[Node]


class Ticket(Struct):
    event: int
    priority: float
    order: int
    listing: Listing
    arguments: Inline[Array[float]]


def ticket_words() -> int:
    return words_in(Ticket) + LAYOUT.argument_width


@outlined
def list_in(memory: Memory, index: Forest, ticket: Ticket, seat: int, keys: Array[float], matched: int) -> bool:
    """Tickets move when there come to be more, so the node's partner is the `seat` by which the calendar finds it."""
    listing = pointer(Listing, take(memory, index.free, words_in(Listing) + matched + 2))
    if not listing:
        return False
    listing.index = index
    listing.tree = tree.tree_for(index, keys, matched)
    listing.following = ticket.listing
    ticket.listing = listing
    listing.node.partner = seat
    copy(keys, listing.node.numbers, matched + 2)
    tree.insert(listing.tree, listing.node, matched + 2)
    return True


def unlist(ticket: Ticket) -> None:
    while ticket.listing:
        listing = ticket.listing
        ticket.listing = listing.following
        tree.remove(listing.tree, listing.node)
        give_back(listing.index.free, address_of(listing))
