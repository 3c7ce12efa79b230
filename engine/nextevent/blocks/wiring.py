"""Pointing edges at the entrances of blocks. Entities that pass to or from a model's own events are counted."""

from collections.abc import Callable

from nextevent.blocks.library import ENTRY, EXIT, HANDOVER, IT
from nextevent.blocks.network import Network
from nextevent.blocks.scope import Scope
from nextevent.language.nodes import Entry, Mapping, Node, Sequence, replaced, typed_at
from nextevent.language.problems import refusal


def _target(edge: Node) -> Node:
    return edge["event"] if isinstance(edge, Mapping) else edge


def _redirected(edge: Node, event: str, handing: str | None = IT) -> Node:
    """`handing` is the name under which that event takes the entity, if it does."""
    span = _target(edge).span
    if not isinstance(edge, Mapping):
        return typed_at(event, span)
    found, values = replaced(edge, typed_at("event", span), typed_at(event, span)), list(edge["with"].pairs())
    if len(values) == 1 and handing:
        given = Mapping(span, {handing: Entry(typed_at(handing, values[0].key.span), values[0].value)})
        return replaced(found, typed_at("with", span), given)
    if not handing:
        found.entries.pop("with", None)
    return found


def _with_edges(event: Node, change: Callable[[Node], Node]) -> Node:
    if not event["schedule"]:
        return event
    edges = Sequence(event["schedule"].span, [change(edge) for edge in event["schedule"].as_list()])
    return replaced(event, typed_at("schedule", event.span), edges)


class Wiring:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.events = network.document["events"]
        self.reached: set[str] = set()
        self.has_timers = any(each.type == "timer" for each in network.instances.values())

    def entrance(self, name: str, place: Node, source: str = "") -> str:
        """Those who come to a block that a timer counts from pass an action that starts it."""
        timers = [each.name for each in self.network.users_of(name) if each.type == "timer"] if self.has_timers else []
        if timers and source != f"{name}_timed":
            starts = Sequence(place.span, [typed_at(f"{IT}.{timer}_began = now", place.span) for timer in timers])
            name = self.network.supply(f"{name}_timed", "action", place, do=starts, to=typed_at(name, place.span)).name
        passed = []
        while (instance := self.network.instances.get(name)) and name not in passed:
            if not instance.definition.document["entrance"]:
                raise refusal("no-entrance", place.span, type=instance.definition.name)
            passed.append(name)
            name = Scope(self.network, instance).read(instance.definition.document["entrance"]).text
        self.reached.update(passed)
        return name

    def own_event(self, event: Node) -> Node:
        def wired(edge: Node) -> Node:
            target = _target(edge)
            if (name := target.as_text()) == EXIT and EXIT not in self.events and self.network.document["blocks"]:
                self.network.supply(EXIT, EXIT, target)
            if name not in self.network.instances:
                return edge
            entry = self.network.supply(f"into_{name}", ENTRY, target, to=target)
            return _redirected(edge, self.entrance(entry.name, target))

        return _with_edges(event, wired)

    def block_event(self, event: Node, scope: Scope) -> Node:
        def wired(edge: Node) -> Node:
            target = _target(edge)
            name = target.as_text()
            if name in self.events and scope.instance.definition.name == HANDOVER:
                return _redirected(edge, name, next((key.text for key, _ in self.events[name]["takes"].pairs()), None))
            if name in self.events and IT in edge["with"]:
                name = self.network.supply(f"out_to_{name}", HANDOVER, target, to=target).name
            elif name == EXIT and EXIT not in self.events:
                self.network.supply(EXIT, EXIT, target)
            if name not in self.network.instances:
                return edge
            return _redirected(edge, self.entrance(name, target, scope.instance.name))

        return _with_edges(event, wired)

    def warn_of_unreached(self) -> None:
        for name, instance in self.network.instances.items():
            if self.network.has_entrance(name) and name not in self.reached:
                self.network.problems.add("nothing-arrives", instance.key.span)
