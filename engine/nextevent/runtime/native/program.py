"""A whole routine table, with the kernel, as one LLVM module."""

from collections.abc import Callable, Sequence

from nextevent.compiler import instructions as ins
from nextevent.compiler.table import ARGUMENTS, Condition, RoutineTable
from nextevent.runtime.native.assembly import Function
from nextevent.runtime.native.kernel import loop
from nextevent.runtime.native.kernel.world import World
from nextevent.runtime.native.placement import layout_of, queue_places
from nextevent.runtime.native.pointers import fields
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
        self.dispatch(loop.run_event, [self.routine(event.routine, inline=inline) for event in table.events])
        stages = [self.routine(getattr(table, stage), inline=False) for stage in loop.STAGES]
        self.dispatch(loop.run_stage, stages, "alwaysinline")
        if table.conditions:
            self.choose_condition(self.function("@test_condition", "i64 %place"), table.conditions, 0, inline)
        self.entry = self.module.define(loop.run, linkage="")[1:]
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

    def dispatch(self, declared: Callable[..., int], routines: list[str], attributes: str = "") -> None:
        code = self.function(f"@{declared.__name__}", "i64 %choice", attributes=attributes)
        labels = [code.label() for _ in routines]
        cases = " ".join(f"i64 {number}, label %{label}" for number, label in enumerate(labels) if number)
        code.end(f"switch i64 %choice, label %{labels[0]} [{cases}]")
        for label, routine in zip(labels, routines, strict=True):
            code.start(label)
            code.end(f"ret i64 {code.compute(f'call i64 {routine}(ptr %world, ptr %cells)')}")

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
        code.do(f"store double {member}, ptr {code.offset('%cells', ARGUMENTS)}")
        code.do(f"store i64 {condition.event}, ptr {code.offset('%world', fields(World)['conditional_event'].offset)}")
        test = self.routine(condition.test, inline=inline)
        code.end(f"ret i64 {code.compute(f'call i64 {test}(ptr %world, ptr %cells)')}")
