"""A queue that is ranked, searched, or used in the middle.

A short one is a sorted ring, in which rows are moved aside. One that outgrows that is a tree until it is next empty.
"""

from nextevent.portable import Array, outlined
from nextevent.runtime.native.kernel import ring, tree
from nextevent.runtime.native.kernel.memory import Memory, Pool, copy, give_back, take
from nextevent.runtime.native.kernel.ring import Ring
from nextevent.runtime.native.kernel.tree import Forest, Node, Tree
from nextevent.runtime.native.pointers import Inline, Struct, address_of, beyond, pointer, unlikely, words_in

MOST_IN_RING = 48
# A row holds these two, and then the item, whose first number is its identity.
RANK, ARRIVAL, ITEM = 0, 1, 2
NOWHERE = -1


class Ranked(Struct):
    """In a searched queue, each node's partner is a node among the `identities`, which all queues share.

    That one's keys are the identity, the queue's address and the arrival. Other queues are given null for them.
    """

    length: int  # Of both together, since routines read any queue's length as its first word.
    arrivals: int
    short: Inline[Ring]
    long: Inline[Tree]
    free: Inline[Pool]


def fill_from_ahead(rows: Ring, words: int, position: int) -> None:
    copy(ring.item_at(rows, words, position - 1), ring.item_at(rows, words, position), words)


def append(memory: Memory, identities: Forest, queue: Ranked, width: int, item: Array[float], rank: float) -> bool:
    words = ITEM + width
    position = queue.short.length
    if not ring.lengthen(memory, queue.short, words):
        return False
    while position and rank < ring.item_at(queue.short, words, position - 1)[RANK]:
        fill_from_ahead(queue.short, words, position)
        position -= 1
    row = ring.item_at(queue.short, words, position)
    row[RANK] = rank
    row[ARRIVAL] = float(queue.arrivals)
    copy(item, beyond(Array[float], row, ITEM), width)
    queue.arrivals += 1
    queue.length += 1
    if unlikely(queue.long.length or queue.length > MOST_IN_RING):
        return move_to_tree(memory, identities, queue, words)
    return True


@outlined
def move_to_tree(memory: Memory, identities: Forest, queue: Ranked, words: int) -> bool:
    while queue.short.length:
        node = pointer(Node, take(memory, queue.free, words_in(Node) + words))
        if not node:
            return False
        copy(ring.item_at(queue.short, words, 0), node.numbers, words)
        ring.delete(queue.short, 0)
        node.partner = 0
        tree.insert(queue.long, node, 1)
        if identities and not identify(memory, identities, queue, node):
            return False
    return True


def identify(memory: Memory, identities: Forest, queue: Ranked, node: Node) -> bool:
    identity = pointer(Node, take(memory, identities.free, words_in(Node) + 3))
    if not identity:
        return False
    identity.numbers[0] = node.numbers[ITEM]
    identity.numbers[1] = float(address_of(queue))
    identity.numbers[2] = node.numbers[ARRIVAL]
    identity.partner = address_of(node)
    node.partner = address_of(identity)
    tree.insert(tree.tree_for(identities, identity.numbers, 1), identity, 3)
    return True


def item_at(queue: Ranked, width: int, position: int) -> Array[float]:
    if unlikely(queue.long.length):
        return beyond(Array[float], tree.node_at(queue.long, position).numbers, ITEM)
    return beyond(Array[float], ring.item_at(queue.short, ITEM + width, position), ITEM)


def delete(identities: Forest, queue: Ranked, width: int, position: int) -> None:
    queue.length -= 1
    if unlikely(queue.long.length):
        delete_from_tree(identities, queue, position)
        return
    words = ITEM + width
    while position:
        fill_from_ahead(queue.short, words, position)
        position -= 1
    ring.delete(queue.short, 0)


@outlined
def delete_from_tree(identities: Forest, queue: Ranked, position: int) -> None:
    node = tree.node_at(queue.long, position)
    if node.partner:
        identity = pointer(Node, node.partner)
        tree.remove(tree.tree_for(identities, identity.numbers, 1), identity)
        give_back(identities.free, node.partner)
    tree.remove(queue.long, node)
    give_back(queue.free, address_of(node))


def empty(identities: Forest, queue: Ranked) -> None:
    while queue.long.length:
        delete_from_tree(identities, queue, 0)
    queue.short.length = 0
    queue.length = 0


@outlined
def find(identities: Forest, queue: Ranked, width: int, keys: Array[float]) -> int:
    """The earliest to have come. `keys` has the identity, and room for one more."""
    if queue.long.length:
        keys[1] = float(address_of(queue))
        node = tree.first_with(tree.tree_for(identities, keys, 1), keys, 2)
        return tree.position_of(pointer(Node, node.partner)) if node else NOWHERE
    found = NOWHERE
    earliest = float(queue.arrivals)
    for position in range(queue.length):
        row = ring.item_at(queue.short, ITEM + width, position)
        if row[ITEM] == keys[0] and row[ARRIVAL] < earliest:
            found = position
            earliest = row[ARRIVAL]
    return found
