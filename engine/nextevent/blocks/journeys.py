"""Travel between blocks. One with `via` sends its entities through another, which takes them where they are bound."""

from __future__ import annotations

from pathlib import Path
from typing import Protocol

from nextevent.blocks.flow import destinations
from nextevent.blocks.instances import Instance
from nextevent.blocks.library import HEADING
from nextevent.data.matrices import read_matrix
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence, typed_at
from nextevent.language.problems import refusal
from nextevent.wording import closest, quoted

_SIDE_EXITS = ("lost_to", "balked_to", "reneged_to")


class Blocks(Protocol):
    instances: dict[str, Instance]
    sheets: list[Path]
    document: Node

    def supply(self, name: str, kind: str, place: Node, /, **settings: Node) -> Instance: ...


class Journeys:
    def __init__(self, network: Blocks) -> None:
        self.network = network
        self.via: dict[str, str] = {}
        self.places: list[str] = []
        self.bound_for: dict[str, list[str]] = {}  # By the block that is travelled by.
        self.onward: set[str] = set()  # The routes at the ends of those.

    def lay_out(self) -> None:
        blocks = list(self.network.instances.values())
        fleets = {each: self.distances(each) for each in blocks if each.type == "fleet"}
        named = (
            key.text
            for table in fleets.values()
            for row in table.pairs()
            for key in (row.key, *dict(row.value.pairs()))
        )
        self.places = list(dict.fromkeys(named))
        for block in blocks:
            if via := block.common("via"):
                self.send(block, via)
            if place := block.common("place"):
                self.number_of(place)
        for fleet, table in fleets.items():
            fleet.values["distances"] = self.square(table)
            home = fleet.values.get("home") or next(table.pairs()).key
            fleet.values["home"] = typed_at(str(self.number_of(home)), home.span)
        for name, targets in self.bound_for.items():
            self.add_onward(self.network.instances[name], targets, blocks)

    def distances(self, fleet: Instance) -> Node:
        table = fleet.values["distances"]
        table = read_matrix(table, self.network.document, self.network.sheets) if "file" in table else table
        for _, row in table.pairs():
            if not (isinstance(row, Mapping) and all(isinstance(each, Scalar) and each for _, each in row.pairs())):
                raise refusal("bad-distances", row.span)
        return table

    def square(self, table: Node) -> Node:
        """A distance that is given one way holds both ways."""

        def between(a: str, b: str) -> Node:
            return table[a][b] or table[b][a] or typed_at("0" if a == b else "never", table.span)

        return Sequence(table.span, [Sequence(table.span, [between(a, b) for b in self.places]) for a in self.places])

    def number_of(self, place: Node) -> int:
        if place.as_text() not in self.places:
            suggestion = closest(place.as_text(), self.places)
            raise refusal("unknown-place", place.span, known=quoted(self.places), suggestion=suggestion)
        return self.places.index(place.as_text()) + 1

    def place_of(self, name: str) -> int | None:
        block = self.network.instances.get(name)
        place = (block and block.common("place").as_text()) or name
        return self.places.index(place) + 1 if place in self.places else None

    def send(self, block: Instance, via: Node) -> None:
        carrier = self.network.instances.get(via.as_text())
        if not (block.type and "to" in block.definition.settings):
            raise refusal("block-refuses", via.span, block=block.name, because="there is no `to` for `via` to lead to")
        if carrier is None or carrier is block or carrier.type not in ("fleet", "conveyor", "station", "delay"):
            known = [name for name, each in self.network.instances.items() if each.type in ("fleet", "conveyor")]
            raise refusal("bad-via", via.span, suggestion=closest(via.as_text(), known))
        for target in (target for setting, target in destinations(block) if setting not in _SIDE_EXITS):
            if target in block.inline_routes:
                inner = self.network.instances[target]
                self.send(inner, inner.common("via") or via)
                continue
            if carrier.type == "fleet" and self.place_of(target) is None:
                raise refusal("not-a-place", via.span, block=target, known=quoted(self.places))
            self.via[block.name] = carrier.name
            if target not in self.bound_for.setdefault(carrier.name, []):
                self.bound_for[carrier.name].append(target)

    def add_onward(self, carrier: Instance, targets: list[str], blocks: list[Instance]) -> None:
        key, led_to = carrier.key, (target for each in blocks for _, target in destinations(each))
        if "to" in carrier.values or carrier.common("via") or carrier.name in led_to:
            because = "those who come by `via` go on to where they were bound, so it has no `to`, and no `to` names it"
            raise refusal("block-refuses", key.span, block=carrier.name, because=because)
        tests = [f"it._way == {k}" for k in range(1, len(targets))] + ["otherwise"]
        ways = (
            Entry(typed_at(name, key.span), typed_at(test, key.span)) for name, test in zip(targets, tests, strict=True)
        )
        when = Mapping(key.span, {entry.key.text: entry for entry in ways})
        route = self.network.supply(f"{carrier.name}_onward", "route", key, when=when)
        carrier.values["to"] = route.key
        self.onward.add(route.name)

    def way_out(self, block: Instance, target: str) -> str:
        """The block that an entity goes to first, on its way from one to the other."""
        carrier = None if target in block.inline_routes else self.via.get(block.name)
        numbers = {"place": self.place_of(block.name)}
        if carrier:
            numbers |= {"way": self.bound_for[carrier].index(target) + 1, "goal": self.place_of(target)}
        if block.type == HEADING or not any(numbers.values()):
            return target
        settings = {name: typed_at(str(value), block.key.span) for name, value in numbers.items() if value}
        to = typed_at(carrier or target, block.key.span)
        return self.network.supply(f"{block.name}_to_{target}", HEADING, block.key, to=to, **settings).name
