"""An ordered collection with positions: a treap (Seidel and Aragon, 1996), O(log n) expected for each operation.

Nodes are ordered by the first few of their numbers. Their weights are hashes of a count, and use no model's stream.
"""

from __future__ import annotations

from nextevent.portable import Array, float_bits, outlined, wrap
from nextevent.runtime.native.kernel.memory import Pool
from nextevent.runtime.native.pointers import Inline, Struct, pointer, words_in

FOREST_BITS = 8
GOLDEN = 0x9E3779B97F4A7C15


class Node(Struct):
    left: Node
    right: Node
    parent: Node
    size: int
    weight: int
    partner: int  # The address of what this node stands for elsewhere.
    numbers: Inline[Array[float]]


class Tree(Struct):
    length: int
    root: Node
    insertions: int


class Forest(Struct):
    """Trees chosen by a hash of the first key, so that a search mostly meets a tree of one node."""

    free: Inline[Pool]
    trees: Inline[Array[Tree]]


FOREST_WORDS = words_in(Forest) + (words_in(Tree) << FOREST_BITS)


def tree_for(forest: Forest, values: Array[float], keys: int) -> Tree:
    """Adding 0 makes -0 into 0."""
    return forest.trees[wrap(float_bits(values[0] + 0.0) * GOLDEN) >> (64 - FOREST_BITS) if keys else 0]


def size(node: Node) -> int:
    return node.size if node else 0


def before(one: Array[float], other: Array[float], keys: int) -> bool:
    for index in range(keys):
        if one[index] != other[index]:
            return one[index] < other[index]
    return False


def replace(tree: Tree, old: Node, new: Node) -> None:
    parent = old.parent
    if new:
        new.parent = parent
    if not parent:
        tree.root = new
    elif parent.left is old:
        parent.left = new
    else:
        parent.right = new


def rotate_up(tree: Tree, node: Node) -> None:
    parent = node.parent
    replace(tree, parent, node)
    if parent.left is node:
        moved = node.right
        parent.left = moved
        node.right = parent
    else:
        moved = node.left
        parent.right = moved
        node.left = parent
    if moved:
        moved.parent = parent
    parent.parent = node
    node.size = parent.size
    parent.size = size(parent.left) + size(parent.right) + 1


@outlined
def insert(tree: Tree, node: Node, keys: int) -> None:
    """After any node with the same keys."""
    tree.length += 1
    tree.insertions += 1
    mixed = wrap(tree.insertions * GOLDEN)
    node.weight = wrap((mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9) >> 1
    node.left = pointer(Node, 0)
    node.right = pointer(Node, 0)
    node.parent = pointer(Node, 0)
    node.size = 1
    below = tree.root
    leftward = False
    while below:
        node.parent = below
        below.size += 1
        leftward = before(node.numbers, below.numbers, keys)
        below = below.left if leftward else below.right
    if not node.parent:
        tree.root = node
    elif leftward:
        node.parent.left = node
    else:
        node.parent.right = node
    while node.parent and node.weight > node.parent.weight:
        rotate_up(tree, node)


@outlined
def remove(tree: Tree, node: Node) -> None:
    while node.left and node.right:
        rotate_up(tree, node.left if node.left.weight > node.right.weight else node.right)
    replace(tree, node, node.left if node.left else node.right)
    above = node.parent
    while above:
        above.size -= 1
        above = above.parent
    tree.length -= 1


@outlined
def node_at(tree: Tree, position: int) -> Node:
    node = tree.root
    while position != size(node.left):
        if position < size(node.left):
            node = node.left
        else:
            position -= size(node.left) + 1
            node = node.right
    return node


def position_of(node: Node) -> int:
    position = size(node.left)
    while node.parent:
        if node.parent.right is node:
            position += size(node.parent.left) + 1
        node = node.parent
    return position


@outlined
def first_with(tree: Tree, values: Array[float], keys: int) -> Node:
    """The first node that starts with these values, or null."""
    found = pointer(Node, 0)
    node = tree.root
    while node:
        if before(node.numbers, values, keys):
            node = node.right
        else:
            found = node
            node = node.left
    return found if found and not before(values, found.numbers, keys) else pointer(Node, 0)
