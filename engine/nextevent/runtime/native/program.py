"""A whole routine table, with the kernel, as one LLVM module."""

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.table import RoutineTable
from nextevent.runtime.native.assembly import Function
from nextevent.runtime.native.conditions import exact_conditions
from nextevent.runtime.native.kernel import loop
from nextevent.runtime.native.placement import layout_of, queue_places
from nextevent.runtime.native.routines import RoutineWriter
from nextevent.runtime.native.sharing import Sharing
from nextevent.runtime.native.translate import Module

# LLVM's time grows faster than the size of a function, so a larger model's events are not merged into the loop.
MOST_EVENTS_INLINED = 12
# In lines. What is longer, and is no event, runs too seldom to repay that time.
LONGEST_OPTIMISED = 800
_ENTRY = "{ptr, i64}"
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
        self.routines: dict[str, Function] = {}
        self.constants = [_IMPORTED_EXCHANGE if for_a_page else _EXCHANGE]
        self.is_small = len(table.events) <= MOST_EVENTS_INLINED
        choices = {loop.run_event.__name__: [event.routine for event in table.events]}
        choices |= (
            {loop.test_condition.__name__: [each.test for each in table.conditions]} if self.layout.tested else {}
        )
        names = {key: [self.routine(each, apart=not self.is_small) for each in own] for key, own in choices.items()}
        stages, events = [], set(names[loop.run_event.__name__])
        for stage, routine in zip(
            loop.STAGES, (table.begin, table.checkpoint, table.finish, table.wrap_up), strict=True
        ):
            stages.append(_function(f"@{stage.__name__}", apart=True, rare=routine.rare))
            RoutineWriter(self, stages[-1]).write(routine)
        for code in (*stages, *(own for name, own in self.routines.items() if name not in events)):
            if len(code.lines) > LONGEST_OPTIMISED:
                code.header = code.header.partition("nounwind")[0] + "nounwind noinline optnone"
        self.sharing = Sharing()
        self.module.functions += self.sharing.shared(self.routines)
        for code in stages:
            code.lines = [self.sharing.linked("\n".join(code.lines))]
        dispatch = self.switch if self.is_small or for_a_page else self.look_up
        self.module.functions += [*stages, *(dispatch(name, own) for name, own in names.items())]
        self.entry = self.module.define(loop.run, "")[1:]
        self.text = "\n".join([self.module.text(), self.sharing.table(), *self.constants])

    def routine(self, routine: ins.Routine, *, apart: bool = False) -> str:
        """It takes a pointer to its arguments, and reads them before it does anything else."""
        if routine not in self.names:
            name = self.names[routine] = f"@routine{len(self.names)}"
            self.routines[name] = _function(name, "i64 %numbers_at", "ptr %arguments", apart=apart, rare=routine.rare)
            RoutineWriter(self, self.routines[name]).write(routine)
        return self.names[routine]

    def switch(self, name: str, routines: list[str]) -> Function:
        code = _function(f"@{name}", "i64 %choice", "ptr %arguments")
        labels = [code.label() for _ in routines]
        cases = " ".join(f"i64 {number}, label %{label}" for number, label in enumerate(labels))
        code.end(f"switch i64 %choice, label %none [{cases}]")
        code.start("none")
        code.end("unreachable")
        for label, routine in zip(labels, routines, strict=True):
            code.start(label)
            _hand_over(code, *self.sharing.entries[routine])
        return code

    def look_up(self, name: str, routines: list[str]) -> Function:
        code, entries = (
            _function(f"@{name}", "i64 %choice", "ptr %arguments"),
            map(self.sharing.entries.__getitem__, routines),
        )
        listed = ", ".join(f"{_ENTRY} {{ptr {each.function}, i64 {each.numbers_at}}}" for each in entries)
        self.constants.append(f"@{name}s = internal constant [{len(routines)} x {_ENTRY}] [{listed}]")
        place = code.compute(f"getelementptr inbounds {_ENTRY}, ptr @{name}s, i64 %choice")
        _hand_over(code, code.compute(f"load ptr, ptr {place}"), code.compute(f"load i64, ptr {code.offset(place, 1)}"))
        return code


def _function(name: str, *arguments: str, apart: bool = False, rare: bool = False) -> Function:
    given = ", ".join(["ptr %world", "ptr noalias %cells" if apart else "ptr %cells", *arguments])
    attributes = "noinline optnone" if rare else "noinline" if apart else ""
    return Function(f"internal i64 {name}({given}) nounwind {attributes}")


def _hand_over(code: Function, routine: str, numbers_at: int | str) -> None:
    call = f"call i64 {routine}(ptr %world, ptr %cells, i64 {numbers_at}, ptr %arguments)"
    code.end(f"ret i64 {code.compute(call)}")
