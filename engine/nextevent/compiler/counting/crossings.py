"""How many entities go from each block to each other, for the arrows of the map."""

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.values import Value
from nextevent.language.model import Edge, Event, Model


class Crossings:
    """The counts are whole, and are added up over a job's replications. An event of the user's stands for itself."""

    def __init__(self, model: Model, builder: Builder, observing: Value, *, wanted: bool) -> None:
        self.events, self.builder, self.observing = model.events, builder, observing
        ways = (self.way(event, edge) for event in model.events.values() for edge in event.schedules if wanted)
        self.ways = {way: k for k, way in enumerate(dict.fromkeys(filter(None, ways)))}
        self.counts, self.output = builder.cells(max(1, len(self.ways))), builder.output(max(1, len(self.ways)))

    def way(self, event: Event, edge: Edge) -> tuple[str, str] | None:
        target = self.events.get(edge.target)
        if not (target and (event.block or target.block) and any(each.attributes for each in target.takes.values())):
            return None
        return (event.block or event.name, target.block or target.name) if event.block != target.block else None

    def count(self, edge: Edge) -> None:
        if self.builder.event and (way := self.way(self.events[self.builder.event], edge)) in self.ways:
            self.builder.increase(self.counts.at(self.ways[way]), self.observing)

    def wrap_up(self) -> None:
        self.builder.emit(ins.Emit(self.output, self.counts))
