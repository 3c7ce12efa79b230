"""Where entities can go, of which classes they can be there, and what they may be holding."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

import networkx as nx

from nextevent.blocks.claims import Claims
from nextevent.blocks.instances import EXIT_KINDS, OTHERS, Instance
from nextevent.blocks.library import EXIT, TEAM
from nextevent.language.nodes import Mapping, Node, scalars

# Beyond this, blocks no longer take their turns at one instant in the order of the flow.
DEEPEST = 49


def destinations(block: Instance) -> Iterator[tuple[str, str]]:
    """Each after its setting."""
    yield from ((setting, each.as_text()) for setting, each in block.named(*EXIT_KINDS))
    falls_through = block.type != "route" or "when" in block.values or "steps" in block.values
    if block.definition.kind_of("to") == "exit" and "to" not in block.values and falls_through:
        yield "to", EXIT


class Flow:
    """`via` gives the block by which entities travel on from each. The `onward` routes deliver them."""

    def __init__(
        self, document: Node, claims: Claims, classes: list[str], via: dict[str, str], onward: set[str]
    ) -> None:
        self.onward = onward
        self.instances, self.claims, self.classes, self.via = dict(claims.instances), claims, classes, via
        edges = [edge for _, event in document["events"].pairs() for edge in event["schedule"].as_list()]
        targets = {edge: (edge["event"] if isinstance(edge, Mapping) else edge).as_text() for edge in edges}
        self.entered = {edge: name for edge, name in targets.items() if name in self.instances or name == EXIT}
        self.has_own_blocks = any(
            not each.type and each.definition.document["events"] for each in self.instances.values()
        )
        self.graph: nx.DiGraph[str] = nx.DiGraph()
        self.graph.add_nodes_from([*self.instances, *self.entered.values(), EXIT])
        for name, block in self.instances.items():
            inner = block.definition.document["blocks"].pairs() if block.definition.is_composite else ()
            self.graph.add_edges_from((name, f"{name}_{key.text}") for key, _ in inner)
            self.graph.add_edges_from((name, target) for _, target in destinations(block))
        self.graph.add_edges_from(via.items())

    @cached_property
    def sources(self) -> list[str]:
        return [*(name for name, each in self.instances.items() if each.type == "arrivals"), *self.entered.values()]

    @cached_property
    def entities_return(self) -> bool:
        """Whether the model's own events send any to a block that are not new."""
        given = (each.text for edge in self.entered for each in scalars(edge["with"]))
        return any(not re.match(r"\s*new\(", text) for text in given)

    @cached_property
    def in_loops(self) -> set[str]:
        return _in_cycles(self.graph)

    @cached_property
    def depths(self) -> dict[str, int]:
        layers = enumerate(nx.bfs_layers(self.graph, list(dict.fromkeys(self.sources))))
        return {name: min(depth, DEEPEST) for depth, layer in layers for name in layer}

    def carries(self, name: str) -> bool:
        """Repairs, and the orders of stocks, are no entities of the model."""
        return self.has_own_blocks or name in self.depths

    def upstream(self, name: str) -> list[str]:
        return self.claims.in_order(nx.ancestors(self.graph, name) - {name})

    def spread(self, found: dict[str, set[str]], passed: Callable[[Instance, str, set[str]], set[str]]) -> None:
        """Adds to each block what is `passed` to it, until nothing more is."""
        waiting = list(found)
        while waiting:
            name = waiting.pop()
            for target in self.graph[name] if name in self.instances else ():
                is_new = target not in found
                more = passed(self.instances[name], target, found[name]) - found.setdefault(target, set())
                if more or is_new:
                    found[target] |= more
                    waiting.append(target)

    @cached_property
    def reach(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {name: set() for name in self.sources}
        found |= {name: set(self.classes) for name in self.entered.values()}
        self.spread(found, self.classes_passed)
        return found

    def classes_at(self, name: str) -> list[str]:
        """Those that may come to it, or for a pool to any that claim it."""
        is_pool = name in self.instances and self.instances[name].type in ("pool", TEAM)
        places = self.claims.claimants(name) if is_pool else [name]
        coming = {each for place in places for each in self.reach.get(place, ())}
        return [each for each in self.classes if self.has_own_blocks or each in coming]

    def classes_passed(self, block: Instance, target: str, coming: set[str]) -> set[str]:
        if block.name in self.onward:
            return set()  # The blocks that they left have passed them on already.
        if block.type == "arrivals":
            return {item.each.as_text() for item in block.items("classes")}
        if block.type == "action" and any(re.search(r"\bclass *=(?!=)", s.text) for s in scalars(block.values["do"])):
            return set(self.classes)
        if block.type == "join" and isinstance(block.values.get("size"), Mapping):
            return {block.items("size")[0].each.as_text()}
        if block.type != "route" or target == self.via.get(block.name) or (("to", target) in destinations(block)):
            return coming
        return {kind for kind in coming if _may_take(block, target, kind)}

    @cached_property
    def held(self) -> dict[str, set[str]]:
        """The pools that may be held by one who comes to each block."""

        def passed(block: Instance, _: str, coming: set[str]) -> set[str]:
            if block.type == "release":
                return coming.difference(self.claims.released(block))
            return coming.union(self.claims.pool_names(block)) if block.type == "seize" else coming

        found: dict[str, set[str]] = {name: set() for name in self.sources}
        found |= {name: set(self.claims.seized) for name in self.entered.values() if self.entities_return}
        self.spread(found, passed)
        return found

    @cached_property
    def tangled(self) -> list[str]:
        """The pools that are held and waited for in a circle, and so can deadlock."""
        wants: nx.DiGraph[str] = nx.DiGraph()
        for name, block in self.instances.items():
            wants.add_edges_from((a, b) for a in self.held.get(name, ()) for b in self.claims.pool_names(block))
        return self.claims.in_order(_in_cycles(wants))

    @cached_property
    def tangled_lines(self) -> list[str]:
        names = {name for pool in self.tangled for name in self.claims.claimants(pool) if self.instances[name].type}
        return self.claims.in_order({name for name in names if self.held.get(name, set()).intersection(self.tangled)})


def _in_cycles(graph: "nx.DiGraph[str]") -> set[str]:
    loops = (part for part in nx.strongly_connected_components(graph) if graph.subgraph(part).number_of_edges())
    return set().union(*loops)


def _may_take(route: Instance, target: str, kind: str) -> bool:
    for setting in ("by_class", "steps"):
        if setting in route.values:
            own = kind if kind in route.values[setting] else OTHERS
            return any(
                item.key and item.key.text == own and item.each.as_text() == target for item in route.items(setting)
            )
    chance = route.values.get("chance", route.key)[target]
    return not isinstance(chance, Mapping) or chance[kind if kind in chance else OTHERS].data() != 0
