"""A queue that is ranked, searched, or used in the middle."""

from nextevent.portable import Array
from nextevent.runtime.native.kernel import tree
from nextevent.runtime.native.kernel.memory import Memory, Pool, copy, give_back, take
from nextevent.runtime.native.kernel.tree import Node, Tree
from nextevent.runtime.native.pointers import Inline, Struct, address_of, beyond, outlined, pointer, words_in


class Ranked(Struct):
    items: Inline[Tree]  # A node holds a rank and then the item. Its partner, if not 0, is among the identities.
    identities: Inline[Tree]
    free_items: Inline[Pool]
    free_identities: Inline[Pool]


def append(memory: Memory, queue: Ranked, width: int, item: Array[float], rank: float, searched: bool) -> bool:
    node = pointer(Node, take(memory, queue.free_items, words_in(Node) + 1 + width))
    if not node:
        return False
    node.numbers[0] = rank
    copy(item, beyond(Array[float], node.numbers, 1), width)
    node.partner = 0
    tree.insert(queue.items, node, 1)
    if searched:
        identity = pointer(Node, take(memory, queue.free_identities, words_in(Node) + 1))
        if not identity:
            return False
        identity.numbers[0] = item[0]
        identity.partner = address_of(node)
        node.partner = address_of(identity)
        tree.insert(queue.identities, identity, 1)
    return True


@outlined
def item_at(queue: Ranked, position: int) -> Array[float]:
    return beyond(Array[float], tree.node_at(queue.items, position).numbers, 1)


@outlined
def delete(queue: Ranked, position: int) -> None:
    node = tree.node_at(queue.items, position)
    if node.partner:
        tree.remove(queue.identities, pointer(Node, node.partner))
        give_back(queue.free_identities, node.partner)
    tree.remove(queue.items, node)
    give_back(queue.free_items, address_of(node))


@outlined
def find(queue: Ranked, identity: Array[float]) -> int:
    found = tree.first_with(queue.identities, identity, 1)
    return tree.position_of(pointer(Node, found.partner)) if found else -1
