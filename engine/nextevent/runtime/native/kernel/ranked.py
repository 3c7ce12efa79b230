"""A queue that is ranked, searched, or used in the middle."""

from nextevent.portable import Array, outlined
from nextevent.runtime.native.kernel import tree
from nextevent.runtime.native.kernel.memory import Memory, Pool, copy, give_back, take
from nextevent.runtime.native.kernel.tree import Forest, Node, Tree
from nextevent.runtime.native.pointers import Inline, Struct, address_of, beyond, pointer, words_in


class Ranked(Struct):
    """A node holds a rank and then the item.

    In a searched queue, its partner is a node among the `identities`, which all queues share. That one's keys are the
    item's first number and the queue's address.
    """

    items: Inline[Tree]
    free: Inline[Pool]


def append(memory: Memory, queue: Ranked, width: int, item: Array[float], rank: float) -> Node:
    node = pointer(Node, take(memory, queue.free, words_in(Node) + 1 + width))
    if node:
        node.numbers[0] = rank
        copy(item, beyond(Array[float], node.numbers, 1), width)
        node.partner = 0
        tree.insert(queue.items, node, 1)
    return node


@outlined
def identify(memory: Memory, identities: Forest, queue: Ranked, node: Node) -> bool:
    identity = pointer(Node, take(memory, identities.free, words_in(Node) + 2))
    if not identity:
        return False
    identity.numbers[0] = node.numbers[1]
    identity.numbers[1] = float(address_of(queue))
    identity.partner = address_of(node)
    node.partner = address_of(identity)
    tree.insert(tree.tree_for(identities, identity.numbers, 1), identity, 2)
    return True


@outlined
def item_at(queue: Ranked, position: int) -> Array[float]:
    return beyond(Array[float], tree.node_at(queue.items, position).numbers, 1)


@outlined
def delete(identities: Forest, queue: Ranked, position: int) -> None:
    node = tree.node_at(queue.items, position)
    if node.partner:
        identity = pointer(Node, node.partner)
        tree.remove(tree.tree_for(identities, identity.numbers, 1), identity)
        give_back(identities.free, node.partner)
    tree.remove(queue.items, node)
    give_back(queue.free, address_of(node))


@outlined
def find(identities: Forest, queue: Ranked, keys: Array[float]) -> int:
    """`keys` has the identity, and room for one more."""
    keys[1] = float(address_of(queue))
    found = tree.first_with(tree.tree_for(identities, keys, 1), keys, 2)
    return tree.position_of(pointer(Node, found.partner)) if found else -1
