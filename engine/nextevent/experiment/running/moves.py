"""Where each entity is, step by step, for the replay."""

from collections import defaultdict

from nextevent.blocks.outline import home_of
from nextevent.compiler.counting.log import LOSSES
from nextevent.compiler.program import Program
from nextevent.document.model import FlowRecord
from nextevent.experiment.running.trace import Step

WAITS, STAYS, PASSES, IS_LOST = range(4)
# These keep an entity only while it is in a line.
_BRIEF = {
    "arrivals",
    "action",
    "exit",
    "gate",
    "join",
    "release",
    "route",
    "seize",
    "split",
    "stock",
    "supply",
    "timer",
}


class Moves:
    """An entity is at the block of the last event that was handed it, and waits while a queue of that holds it."""

    def __init__(self, program: Program, flow: FlowRecord) -> None:
        self.events, self.nodes = program.model.events, flow["nodes"]
        places = {node["name"]: k for k, node in enumerate(self.nodes) if node["type"] != "pool"}
        self.homes = {name: places.get(home_of(each.block or name, places)) for name, each in self.events.items()}
        self.queues: dict[int | None, list[int]] = defaultdict(list)
        for number, entry in enumerate(program.table.queues):
            if program.model.queues[entry.name].of.attributes and entry.name.endswith(("_line", "_door")):
                self.queues[places.get(home_of(entry.name, places))].append(number)
        self.states: dict[int, tuple[int, int]] = {}
        self.kinds: dict[int, int] = {}
        self.waiting: dict[int, set[int]] = defaultdict(set)
        self.found: list[list[int]] = []

    def follow(self, number: int, step: Step) -> None:
        event, home = self.events[step.event], self.homes[step.event]
        if home is None:
            return
        lines = (copy for queue in self.queues[home] for copy in step.machine.world.queues[queue])
        waiting, changed = {int(item[0]) for line in lines for _, _, item in line.items}, set[int]()
        kind = next(iter(event.takes.values()), None)
        if kind and kind.attributes:
            changed.add(entity := int(step.arguments[0]))
            if "class" in kind.attributes:
                self.kinds[entity] = max(0, int(step.arguments[kind.attributes.index("class")]) - 1)
        is_loss = event.name.removeprefix(f"{event.block}_") in LOSSES
        out_of_line = IS_LOST if is_loss else PASSES if self.nodes[home]["type"] in _BRIEF else STAYS
        for entity in sorted(changed | (self.waiting[home] - waiting)):
            is_elsewhere = entity not in changed and self.states[entity][0] != home
            if not is_elsewhere and self.states.get(entity) != (
                state := (home, WAITS if entity in waiting else out_of_line)
            ):
                self.states[entity] = state
                self.found.append([number, entity, self.kinds.get(entity, 0), *state])
        self.waiting[home] = waiting & self.states.keys()
