"""What a `pool` setting asks for, as the ways in which it can be met."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations_with_replacement, islice, product

import networkx as nx

from nextevent.blocks.instances import OTHERS, Instance, Item
from nextevent.blocks.library import TEAM
from nextevent.language.nodes import Mapping, Node, Scalar, Sequence, typed_at
from nextevent.language.problems import refusal
from nextevent.wording import closest

ANY_OF = "any_of"
MOST_WAYS = 100

Needs = tuple[tuple[Node, Node | None], ...]


class Claims:
    def __init__(self, instances: dict[str, Instance], classes: set[str]) -> None:
        self.instances, self.classes = instances, classes
        self.found: dict[str, list[Item]] = {}

    def is_by_class(self, node: Node) -> bool:
        keys = {key.text for key, _ in node.pairs()}
        return keys.isdisjoint(self.instances) and not keys.isdisjoint({*self.classes, OTHERS})

    def ways(self, claimant: Instance) -> list[Item]:
        """In order of preference."""
        if claimant.name not in self.found:
            node = claimant.values.get("pool") if claimant.definition.kind_of("pool") == "pools" else None
            cases: list[tuple[Scalar | None, Node]] = [] if node is None else [(None, node)]
            cases = list(node.pairs()) if node and self.is_by_class(node) else cases
            found = [(key, needs) for key, each in cases for needs in self.options(each)]
            self.found[claimant.name] = [
                Item(claimant.key, None, k, key, tuple(Item(pool, units, k, key) for pool, units in needs))
                for k, (key, needs) in enumerate(found, start=1)
            ]
        return self.found[claimant.name]

    def options(self, node: Node) -> list[Needs]:
        if ANY_OF in node and len(list(node.pairs())) == 1:
            found = (needs for each in node[ANY_OF].as_list() for needs in self.options(each))
            options = list(islice(found, MOST_WAYS + 1))
        else:
            parts = [self.options(each) for each in node.items] if isinstance(node, Sequence) else self.of_names(node)
            options = [_added_up(sum(each, ())) for each in islice(product(*parts), MOST_WAYS + 1)]
        if not 0 < len(options) <= MOST_WAYS:
            raise refusal("bad-ways", node.span, limit=MOST_WAYS)
        return options

    def of_names(self, node: Node) -> list[list[Needs]]:
        if not isinstance(node, Mapping):
            return [list(self.of_pool(node, None))]
        return [
            self.options(Mapping(node.span, {ANY_OF: entry}))
            if entry.key.text == ANY_OF
            else list(islice(self.of_pool(*entry), MOST_WAYS + 1))
            for entry in node.pairs()
        ]

    def of_pool(self, name: Node, units: Node | None) -> Iterator[Needs]:
        """A plain number of staff can be made up from several shifts."""
        pool = self.instances.get(name.as_text())
        if pool is None or pool.type not in ("pool", TEAM):
            known = [each.name for each in self.instances.values() if each.type in ("pool", TEAM)]
            raise refusal("wrong-block", name.span, type="pool", suggestion=closest(name.as_text(), [*known, ANY_OF]))
        if units is not None and self.is_by_class(units):
            raise refusal("class-inside-pool", units.span)
        if units is not None and not (isinstance(units, Scalar) and units):
            raise refusal("wrong-type", units.span, found="not an expression", expected="a number of units")
        shifts, count = [typed_at(each, name.span) for each in self.shifts_of(pool.name)], units and units.data()
        if pool.type != TEAM or not (isinstance(count, int) and 1 < count <= MOST_WAYS):
            yield from (((each, units),) for each in ([name] if pool.type != TEAM else shifts))
            return
        for chosen in combinations_with_replacement(shifts, count):
            yield tuple((each, typed_at(str(n), name.span)) for each, n in Counter(chosen).items())

    def shifts_of(self, pool: str) -> list[str]:
        """Itself, if it has none."""
        found = self.instances[pool]
        return [item.each.as_text() for item in found.items("members")] if found.type == TEAM else [pool]

    def pools(self, claimant: Instance) -> list[Item]:
        """Each once, with its units in the first way that has it."""
        found: dict[str, Item] = {}
        for way in self.ways(claimant):
            for need in way.needs or ():
                found.setdefault(need.each.as_text(), need)
        return list(found.values())

    def pool_names(self, claimant: Instance) -> list[str]:
        """Also of a user's block that waits for pools in its own way."""
        if claimant.definition.bundled:
            return [need.each.as_text() for need in self.pools(claimant)]
        if claimant.definition.is_composite:
            return []
        named = (each.as_text() for _, each in claimant.named("blocks"))
        return [name for name in named if name in self.instances and self.instances[name].type == "pool"]

    @cached_property
    def graph(self) -> "nx.Graph[str]":
        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from(self.instances)
        graph.add_edges_from((name, pool) for name, each in self.instances.items() for pool in self.pool_names(each))
        return graph

    def in_order(self, names: set[str]) -> list[str]:
        return [name for name in self.instances if name in names]

    def claimants(self, pool: str) -> list[str]:
        return self.in_order({name for shift in self.shifts_of(pool) for name in self.graph[shift]})

    def linked(self, pool: str, *, pools: bool) -> list[str]:
        """The pools, or else the lines, that compete with it, however indirectly."""
        names = nx.node_connected_component(self.graph, pool)
        return self.in_order({name for name in names if (self.instances[name].type == "pool") == pools})

    @cached_property
    def seized(self) -> list[str]:
        seizes = (each for each in self.instances.values() if each.type == "seize")
        return self.in_order({pool for each in seizes for pool in self.pool_names(each)})

    def released(self, release: Instance) -> list[str]:
        named = [shift for item in release.items("pool") for shift in self.shifts_of(item.each.as_text())]
        return list(dict.fromkeys(named)) or self.seized


def _added_up(needs: Needs) -> Needs:
    """A pool that is named twice is needed once, with the units of both."""
    found: dict[str, tuple[Node, Node | None]] = {}
    for pool, units in needs:
        if earlier := found.get(pool.as_text()):
            both = (f"({each.as_text()})" if each else "1" for each in (earlier[1], units))
            units = typed_at(" + ".join(both), pool.span)
        found[pool.as_text()] = pool, units
    return tuple(found.values())
