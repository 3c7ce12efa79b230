"""A whole routine table, with the kernel, as one LLVM module."""

from collections.abc import Callable

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.table import RoutineTable
from nextevent.runtime.native.assembly import Function
from nextevent.runtime.native.conditions import exact_conditions
from nextevent.runtime.native.kernel import loop
from nextevent.runtime.native.placement import layout_of, queue_places
from nextevent.runtime.native.routines import RoutineWriter
from nextevent.runtime.native.translate import Module

# LLVM's time grows faster than the size of a function, so a larger model's events are not merged into the loop.
MOST_EVENTS_INLINED = 12
_IMPORTED_EXCHANGE = "declare i64 @exchange(i64, i64, i64)"
_EXCHANGE = """define internal i64 @exchange(i64 %host, i64 %address, i64 %words) {
%function = inttoptr i64 %host to ptr
%found = call i64 %function(i64 %address, i64 %words)
ret i64 %found
}"""


class Assembled:
    """`text` holds no parameter's value: those are `fixed`, to be put after the table's cells."""

    def __init__(self, table: RoutineTable, *, for_a_page: bool = False) -> None:
        """WebAssembly that has not been linked can call nothing by its address."""
        self.table = table
        self.exact = exact_conditions(table)
        self.layout = layout_of(table, tested=len(self.exact) < len(table.conditions))
        self.queues = queue_places(table, self.layout)
        self.module = Module({"LAYOUT": self.layout})
        self.fixed: list[float] = []
        self.names: dict[ins.Routine, str] = {}
        self.constants = [_IMPORTED_EXCHANGE if for_a_page else _EXCHANGE]
        dispatch = self.switch if len(table.events) <= MOST_EVENTS_INLINED or for_a_page else self.look_up
        dispatch(loop.run_event, [event.routine for event in table.events])
        if self.layout.tested:
            dispatch(loop.test_condition, [condition.test for condition in table.conditions])
        for stage, routine in zip(
            loop.STAGES, (table.begin, table.checkpoint, table.finish, table.wrap_up), strict=True
        ):
            RoutineWriter(self, self.function(f"@{stage.__name__}", apart=True, rare=routine.rare)).write(routine)
        self.entry = self.module.define(loop.run, "")[1:]
        self.text = "\n".join([self.module.text(), *self.constants])

    def function(self, name: str, *arguments: str, apart: bool = False, rare: bool = False) -> Function:
        given = ", ".join(["ptr %world", "ptr noalias %cells" if apart else "ptr %cells", *arguments])
        attributes = "noinline optnone" if rare else "noinline" if apart else ""
        self.module.functions.append(code := Function(f"internal i64 {name}({given}) nounwind {attributes}"))
        return code

    def routine(self, routine: ins.Routine, *, apart: bool = False) -> str:
        """It takes a pointer to its arguments, and reads them before it does anything else."""
        if routine not in self.names:
            name = self.names[routine] = f"@routine{len(self.names)}"
            RoutineWriter(self, self.function(name, "ptr %arguments", apart=apart, rare=routine.rare)).write(routine)
        return self.names[routine]

    def switch(self, declared: Callable[..., int], routines: list[ins.Routine]) -> None:
        code = self.function(f"@{declared.__name__}", "i64 %choice", "ptr %arguments")
        labels = [code.label() for _ in routines]
        cases = " ".join(f"i64 {number}, label %{label}" for number, label in enumerate(labels))
        code.end(f"switch i64 %choice, label %none [{cases}]")
        code.start("none")
        code.end("unreachable")
        for label, routine in zip(labels, routines, strict=True):
            code.start(label)
            _hand_over(code, self.routine(routine, apart=len(self.table.events) > MOST_EVENTS_INLINED))

    def look_up(self, declared: Callable[..., int], routines: list[ins.Routine]) -> None:
        code, table = self.function(f"@{declared.__name__}", "i64 %choice", "ptr %arguments"), f"@{declared.__name__}s"
        entries = ", ".join(f"ptr {self.routine(routine, apart=True)}" for routine in routines)
        self.constants.append(f"{table} = internal constant [{len(routines)} x ptr] [{entries}]")
        _hand_over(code, code.compute(f"load ptr, ptr {code.offset(table, '%choice')}"))


def _hand_over(code: Function, routine: str) -> None:
    code.end(f"ret i64 {code.compute(f'call i64 {routine}(ptr %world, ptr %cells, ptr %arguments)')}")
