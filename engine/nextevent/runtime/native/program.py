"""A whole routine table, with the kernel, as one LLVM module."""

from collections.abc import Callable, Sequence

from nextevent.compiler import instructions as ins
from nextevent.compiler.table import Condition, RoutineTable
from nextevent.runtime.native.assembly import Function
from nextevent.runtime.native.kernel import loop
from nextevent.runtime.native.kernel.world import World
from nextevent.runtime.native.placement import layout_of, queue_places
from nextevent.runtime.native.pointers import offset_of
from nextevent.runtime.native.routines import RoutineWriter
from nextevent.runtime.native.translate import Module

# LLVM's time grows faster than the size of a function, so a larger model's events are not merged into the loop.
MOST_EVENTS_INLINED = 12


class Assembled:
    """`text` holds no parameter's value: those are `fixed`, to be put after the table's cells."""

    def __init__(self, table: RoutineTable) -> None:
        self.table = table
        self.layout = layout_of(table)
        self.queues = queue_places(table, self.layout)
        self.module = Module({"LAYOUT": self.layout})
        self.fixed: list[float] = []
        self.names: dict[ins.Routine, str] = {}
        inline = len(table.events) <= MOST_EVENTS_INLINED
        self.dispatch(loop.run_event, [event.routine for event in table.events], "ptr %arguments", inline=inline)
        self.dispatch(loop.run_stage, [getattr(table, stage) for stage in loop.STAGES], inline=False)
        if table.conditions:
            self.choose_condition(self.function("@test_condition", "i64 %place"), table.conditions, 0, inline)
        self.entry = self.module.define(loop.run, "")[1:]
        self.text = self.module.text()

    def function(self, name: str, *arguments: str, attributes: str = "") -> Function:
        cells = "ptr noalias %cells" if "noinline" in attributes else "ptr %cells"
        code = Function(f"internal i64 {name}({', '.join(['ptr %world', cells, *arguments])}) nounwind {attributes}")
        self.module.functions.append(code)
        return code

    def routine(self, routine: ins.Routine, *, inline: bool = True) -> str:
        if routine not in self.names:
            name = self.names[routine] = f"@routine{len(self.names)}"
            arguments = [f"double %p{number}" for number in range(len(routine.parameters))]
            attributes = "noinline optnone" if routine.rare else "" if inline else "noinline"
            RoutineWriter(self, self.function(name, *arguments, attributes=attributes)).write(routine)
        return self.names[routine]

    def dispatch(self, declared: Callable[..., int], routines: list[ins.Routine], *more: str, inline: bool) -> None:
        code = self.function(f"@{declared.__name__}", "i64 %choice", *more, attributes="alwaysinline")
        labels = [code.label() for _ in routines]
        cases = " ".join(f"i64 {number}, label %{label}" for number, label in enumerate(labels))
        code.end(f"switch i64 %choice, label %none [{cases}]")
        code.start("none")
        code.end("unreachable")
        for label, routine in zip(labels, routines, strict=True):
            code.start(label)
            places = [code.offset("%arguments", number) for number in range(len(routine.parameters))]
            self.hand_over(code, routine, [code.compute(f"load double, ptr {place}") for place in places], inline)

    def hand_over(self, code: Function, routine: ins.Routine, arguments: list[str], inline: bool) -> None:
        given = ", ".join(["ptr %world", "ptr %cells", *(f"double {each}" for each in arguments)])
        code.end(f"ret i64 {code.compute(f'call i64 {self.routine(routine, inline=inline)}({given})')}")

    def choose_condition(self, code: Function, conditions: Sequence[Condition], first: int, inline: bool) -> None:
        """A binary search for the condition that has the place."""
        if len(conditions) > 1:
            half, low, high = len(conditions) // 2, code.label(), code.label()
            middle = first + sum(condition.members for condition in conditions[:half])
            code.branch(code.compute(f"icmp slt i64 %place, {middle}"), low, high)
            for label, part, start in ((low, conditions[:half], first), (high, conditions[half:], middle)):
                code.start(label)
                self.choose_condition(code, part, start, inline)
            return
        (condition,) = conditions
        number = code.compute(f"sub i64 %place, {first - 1}") if condition.members > 1 else "1"
        member = code.compute(f"sitofp i64 {number} to double")
        for field, value in (("arguments", f"double {member}"), ("event", f"i64 {condition.event}")):
            code.do(f"store {value}, ptr {code.offset('%world', offset_of(World, 'calendar', 'front', field))}")
        self.hand_over(code, condition.test, [member], inline)
