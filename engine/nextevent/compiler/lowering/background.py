"""Ending a run in which only background events are left, before the clock moves on to one of them."""

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.table import ALARM
from nextevent.compiler.routines.values import ZERO, Cell, Value, operation, select
from nextevent.language.model import Model
from nextevent.portable import INFINITY


class Background:
    def __init__(self, model: Model, builder: Builder, until: float) -> None:
        self.builder = builder
        events = enumerate(model.events.values())
        self.numbers = {each.name: number for number, each in events if each.background and until == INFINITY}
        self.earliest = builder.cells()  # No background event is pending before this time.

    def begin(self) -> None:
        self.builder.set(self.earliest, INFINITY)

    def scheduled(self, event: str, time: Value) -> None:
        for cell in (self.earliest, Cell(ALARM)) if event in self.numbers else ():
            self.builder.set(cell, operation("min", cell, time))

    def stop_if_alone(self, upcoming: Value) -> None:
        builder = self.builder
        if not self.numbers:
            return
        with builder.when(upcoming >= self.earliest):
            others = builder.copy(0.0)
            builder.set(self.earliest, INFINITY)
            with builder.each_pending() as (event, time, _):
                is_background = builder.copy(sum(map(event.equals, self.numbers.values()), start=ZERO))
                builder.increase(others, ~is_background)
                later = select(is_background & (time > upcoming), time, INFINITY)
                builder.set(self.earliest, operation("min", self.earliest, later))
            builder.emit(ins.If(~others, (ins.Stop(),)))
