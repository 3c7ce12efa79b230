"""The instructions of a routine, as a function of the world and the cells that gives a status."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from nextevent.compiler import instructions as ins
from nextevent.compiler.table import FAULT_VALUES
from nextevent.compiler.values import Cell
from nextevent.portable import Array
from nextevent.runtime.contract import Halt
from nextevent.runtime.native.assembly import Function, double
from nextevent.runtime.native.kernel import calendar, ranked, ring
from nextevent.runtime.native.kernel.calendar import Calendar, Index, Ticket
from nextevent.runtime.native.kernel.memory import Memory, fill
from nextevent.runtime.native.kernel.world import (
    FIRST_FAULT,
    GO_ON,
    INTERRUPTED,
    STOPPED,
    World,
    room_to_schedule,
    wake,
)
from nextevent.runtime.native.operands import Known, Operand
from nextevent.runtime.native.pointers import fields, words_in
from nextevent.runtime.native.values import ValueWriter

if TYPE_CHECKING:
    from nextevent.runtime.native.program import Assembled

_WORLD = Operand("%world", World)


class RoutineWriter(ValueWriter):
    def __init__(self, assembled: Assembled, code: Function) -> None:
        super().__init__(assembled.module, code, assembled.fixed, len(assembled.table.cells))
        self.assembled = assembled

    def write(self, routine: ins.Routine) -> None:
        for number, parameter in enumerate(routine.parameters):
            self.store(parameter, Operand(f"%p{number}", float))
        self.block(routine.body)
        self.code.end(f"ret i64 {GO_ON}")

    def block(self, block: ins.Block) -> None:
        for instruction in block:
            self.instruction(instruction)

    def in_world(self, kind: Any, words: int | str) -> Operand:
        return Operand(self.code.offset("%world", words), kind)

    @property
    def memory(self) -> Operand:
        return self.in_world(Memory, fields(World)["memory"].offset)

    @property
    def calendar(self) -> Operand:
        return self.in_world(Calendar, fields(World)["calendar"].offset)

    def leave_if(self, test: Operand, status: int | str) -> None:
        leave, stay = self.code.label(), self.code.label()
        self.code.branch(self.operators.converted(test, bool).text, leave, stay, rarely=True)
        self.code.start(leave)
        self.code.end(f"ret i64 {status if isinstance(status, str) else int(status)}")
        self.code.start(stay)

    def needs_memory(self, found: Operand) -> None:
        missing = self.operators.result(bool, f"xor {self.operators.converted(found, bool)}, true")
        self.leave_if(missing, Halt.OUT_OF_MEMORY)

    def instruction(self, instruction: ins.Instruction) -> None:
        code, table, layout = self.code, self.assembled.table, self.assembled.layout
        match instruction:
            case ins.Set():
                self.store(instruction.target, self.value(instruction.value))
            case ins.Fill(first=first, count=count, value=number):
                self.call(fill, Operand(self.address(first), Array[float]), Known(count), Known(number))
            case ins.Run():
                self.value(instruction.call)
            case ins.If():
                self.branch(instruction)
            case ins.While():
                self.loop(instruction)
            case ins.Invoke():
                given = ", ".join(["ptr %world", "ptr %cells", *map(str, map(self.number, instruction.arguments))])
                status = self.operators.result(int, f"call i64 {self.assembled.routine(instruction.routine)}({given})")
                self.leave_if(status, status.text)
            case ins.Return() | ins.Stop():
                code.end(f"ret i64 {GO_ON if isinstance(instruction, ins.Return) else STOPPED}")
            case ins.Fail():
                self.store_all(self.address(Cell(FAULT_VALUES)), [self.number(each) for each in instruction.values])
                code.end(f"ret i64 {FIRST_FAULT + instruction.fault}")
            case ins.NextUniform():
                state = self.in_world(Array[int], layout.streams_at + instruction.stream * table.generator.words)
                self.store(instruction.target, self.call(table.generator.uniform, state))
            case ins.QueueInstruction():
                self.queue_step(instruction)
            case ins.Schedule():
                self.schedule(instruction)
            case ins.Cancel(match=match, values=values):
                keys = self.array([self.number(value) for value in values])
                every = Known(instruction.every)
                self.call(calendar.cancel, self.calendar, self.index(match), keys, Known(len(values)), every)
            case ins.Wake():
                self.call(wake, _WORLD, self.whole(instruction.condition))
            case ins.Emit(output=output):
                rows = self.in_world(ring.Ring, layout.outputs_at + output * words_in(ring.Ring))
                row = Operand(self.address(instruction.first), Array[float])
                self.needs_memory(self.call(ring.append, self.memory, rows, Known(table.output_widths[output]), row))
            case _:
                raise TypeError(instruction)

    def branch(self, instruction: ins.If) -> None:
        code = self.code
        then, otherwise, end = code.label(), code.label(), code.label()
        ends_run = any(isinstance(step, ins.Fail | ins.Stop) for step in instruction.then)
        code.branch(self.truth(instruction.test).text, then, otherwise, rarely=ends_run)
        for label, block in ((then, instruction.then), (otherwise, instruction.otherwise)):
            code.start(label)
            self.block(block)
            code.jump(end)
        code.start(end)

    def loop(self, instruction: ins.While) -> None:
        code = self.code
        again, inside, end = code.label(), code.label(), code.label()
        code.start(again)
        code.branch(self.truth(instruction.test).text, inside, end)
        code.start(inside)
        if instruction.interruptible:
            flag = self.in_world(Array[int], fields(World)["interrupted"].offset)
            self.leave_if(self.operators.result(int, f"load volatile i64, {flag}"), INTERRUPTED)
        self.block(instruction.body)
        code.jump(again)
        code.start(end)

    def queue_step(self, instruction: ins.QueueInstruction) -> None:
        entry, places = self.assembled.table.queues[instruction.queue], self.assembled.queues[instruction.queue]
        skipped = self.code.compute(f"mul {self.whole(instruction.copy)}, {places.step}")
        start = self.code.compute(f"add i64 {skipped}, {places.start}")
        queue, width = self.in_world(ring.Ring if entry.plain else ranked.Ranked, start), Known(entry.width)
        match instruction:
            case ins.Length():
                self.store(instruction.target, self.operators.result(int, f"load i64, {queue}"))
            case ins.Insert():
                item = self.array([self.number(value) for value in instruction.item])
                order = () if entry.plain else (self.number(instruction.rank), Known(entry.searched))
                append = ring.append if entry.plain else ranked.append
                self.needs_memory(self.call(append, self.memory, queue, width, item, *order))
            case ins.Read():
                at = self.whole(instruction.position)
                item = (
                    self.call(ring.item_at, queue, width, at) if entry.plain else self.call(ranked.item_at, queue, at)
                )
                for offset, target in enumerate(instruction.targets):
                    address = self.code.offset(item.text, offset)
                    self.store(target, self.operators.result(float, f"load double, ptr {address}"))
            case ins.Delete():
                self.call(ring.delete if entry.plain else ranked.delete, queue, self.whole(instruction.position))
            case ins.Find():
                identity = self.array([self.number(instruction.identity)])
                self.store(instruction.target, self.call(ranked.find, queue, identity))

    def index(self, match: int) -> Operand:
        return self.in_world(Index, self.assembled.layout.indexes_at + match * words_in(Index))

    def schedule(self, instruction: ins.Schedule) -> None:
        status = self.call(room_to_schedule, _WORLD)
        self.leave_if(status, Halt.TOO_MANY_PENDING)
        event, arguments = Known(instruction.event), [self.number(value) for value in instruction.arguments]
        if instruction.time is None:
            timing = [Operand(double(calendar.IMMEDIATE), float), Operand(double(0.0), float)]
            ticket = self.call(calendar.schedule_immediate, self.memory, self.calendar, event)
        else:
            time, priority = self.number(instruction.time), self.number(instruction.priority)
            timing = [time, self.operators.result(float, f"fneg {priority}")]
            ticket = self.call(calendar.schedule_timed, self.memory, self.calendar, event, time, priority)
        self.needs_memory(ticket)
        self.store_all(self.code.offset(ticket.text, fields(Ticket)["arguments"].offset), arguments)
        for number, match in enumerate(self.assembled.table.matches):
            if match.event == instruction.event:
                keys = [*(arguments[position] for position in match.positions), *timing]
                listed = (self.memory, self.index(number), ticket, self.array(keys), Known(len(keys)))
                self.needs_memory(self.call(calendar.list_in, *listed))
