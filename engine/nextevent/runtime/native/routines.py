"""The instructions of a routine, as a function of the world and the cells that gives a status."""

from __future__ import annotations

from typing import Any, Protocol

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.table import FAULT_VALUES, TRUTH, Condition, RoutineTable
from nextevent.compiler.routines.values import Cell, Constant, Local, known
from nextevent.portable import Array
from nextevent.runtime.contract import Halt
from nextevent.runtime.native.assembly import Function, double
from nextevent.runtime.native.conditions import woken_by
from nextevent.runtime.native.kernel import calendar, ranked, ring, stock
from nextevent.runtime.native.kernel.calendar import Calendar
from nextevent.runtime.native.kernel.layout import Layout
from nextevent.runtime.native.kernel.memory import Memory, fill
from nextevent.runtime.native.kernel.ticket import Ticket, list_in
from nextevent.runtime.native.kernel.tree import FOREST_WORDS, Forest
from nextevent.runtime.native.kernel.world import (
    FIRST_FAULT,
    GO_ON,
    INTERRUPTED,
    STOPPED,
    World,
    settle,
)
from nextevent.runtime.native.operands import Known, Operand
from nextevent.runtime.native.pointers import offset_of, words_in
from nextevent.runtime.native.translate import Module
from nextevent.runtime.native.values import ValueWriter

_WORLD = Operand("%world", World)


class Surroundings(Protocol):
    """The module that a routine is written into."""

    table: RoutineTable
    layout: Layout
    module: Module
    fixed: list[float]
    exact: dict[int, Condition]
    queues: list[range]

    def routine(self, routine: ins.Routine) -> str: ...


class RoutineWriter(ValueWriter):
    def __init__(self, assembled: Surroundings, code: Function) -> None:
        super().__init__(assembled.module, code, assembled.fixed, len(assembled.table.cells))
        self.assembled = assembled
        self.ending = code.label()

    def write(self, routine: ins.Routine) -> None:
        self.load_all("%arguments", routine.parameters)
        self.block(routine.body)
        self.code.start(self.ending)
        exact, is_beginning = self.assembled.exact, routine is self.assembled.table.begin
        for place in sorted(exact if is_beginning else exact.keys() & woken_by(routine)):
            self.block(exact[place].test.body)
            self.call(settle, _WORLD, Known(place), self.truth(Cell(TRUTH)))
        self.code.end(f"ret i64 {GO_ON}")

    def block(self, block: ins.Block) -> None:
        for instruction in block:
            self.instruction(instruction)

    def in_world(self, kind: Any, words: int | str) -> Operand:
        return Operand(self.code.offset("%world", words), kind)

    @property
    def memory(self) -> Operand:
        return self.in_world(Memory, offset_of(World, "memory"))

    @property
    def calendar(self) -> Operand:
        return self.in_world(Calendar, offset_of(World, "calendar"))

    @property
    def identities(self) -> Operand:
        return self.in_world(Forest, self.assembled.layout.identities_at)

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
                given = self.array([self.number(each) for each in instruction.arguments])
                called = self.assembled.routine(instruction.routine)
                status = self.operators.result(int, f"call i64 {called}(ptr %world, ptr %cells, i64 0, {given})")
                self.leave_if(status, status.text)
            case ins.Return():
                code.jump(self.ending)
            case ins.Stop():
                code.end(f"ret i64 {STOPPED}")
            case ins.Fail():
                self.store_all(self.address(Cell(FAULT_VALUES)), [self.number(each) for each in instruction.values])
                code.end(f"ret i64 {FIRST_FAULT + instruction.fault}")
            case ins.NextDraw():
                self.draw(instruction)
            case ins.QueueInstruction():
                self.queue_step(instruction)
            case ins.Schedule():
                self.schedule(instruction)
            case ins.Cancel(match=match, values=values):
                keys = self.array([self.number(value) for value in values])
                every = Known(instruction.every)
                self.call(calendar.cancel, self.calendar, self.index(match), keys, Known(len(values)), every)
            case ins.EachPending():
                self.each_pending(instruction)
            case ins.Wake(condition=place):
                if known(place) not in self.assembled.exact:
                    self.call(settle, _WORLD, self.whole(place), Known(True))
            case ins.Emit(output=output):
                rows = self.in_world(ring.Ring, layout.outputs_at + output * words_in(ring.Ring))
                row = Operand(self.address(instruction.first), Array[float])
                self.needs_memory(self.call(ring.append, self.memory, rows, Known(table.output_widths[output]), row))
            case _:
                raise TypeError(instruction)

    def draw(self, instruction: ins.NextDraw) -> None:
        """A stream's stock is kept in the standard form that all its readers want, if they agree."""
        layout, shared = self.assembled.layout, self.assembled.table.streams[instruction.stream].standard
        kept = self.in_world(stock.Stock, layout.streams_at + instruction.stream * layout.stream_words)
        drawn = self.call(stock.next_draw, kept, Known(shared))
        self.store(
            instruction.target, drawn if instruction.standard is shared else self.call(instruction.standard, drawn)
        )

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
            flag = self.in_world(Array[int], offset_of(World, "interrupted"))
            self.leave_if(self.operators.result(int, f"load volatile i64, {flag}"), INTERRUPTED)
        self.block(instruction.body)
        code.jump(again)
        code.start(end)

    def each_pending(self, instruction: ins.EachPending) -> None:
        code, last = self.code, Local()
        again, inside, end = code.label(), code.label(), code.label()
        self.store(last, self.value(Constant(float(calendar.NO_SEAT))))
        code.start(again)
        seat = self.call(calendar.next_pending, self.calendar, self.whole(last))
        code.branch(code.compute(f"icmp ne {seat}, {calendar.NO_SEAT}"), inside, end)
        code.start(inside)
        self.store(last, seat)
        self.store(instruction.event, self.call(calendar.event_in, self.calendar, seat))
        self.store(instruction.time, self.call(calendar.time_in, self.calendar, seat))
        self.load_all(self.call(calendar.arguments_in, self.calendar, seat).text, instruction.arguments)
        self.block(instruction.body)
        code.jump(again)
        code.start(end)

    def queue_step(self, instruction: ins.QueueInstruction) -> None:
        entry, places = self.assembled.table.queues[instruction.queue], self.assembled.queues[instruction.queue]
        skipped = self.code.compute(f"mul {self.whole(instruction.copy)}, {places.step}")
        start = self.code.compute(f"add i64 {places.start}, {skipped}")
        queue, width = self.in_world(ring.Ring if entry.plain else ranked.Ranked, start), Known(entry.width)
        match instruction:
            case ins.Length():
                self.store(instruction.target, self.operators.result(int, f"load i64, {queue}"))
            case ins.Insert():
                item = self.array([self.number(value) for value in instruction.item])
                if entry.plain:
                    self.needs_memory(self.call(ring.append, self.memory, queue, width, item))
                    return
                identities = self.identities if entry.searched else Operand("null", Forest)
                rank = self.number(instruction.rank)
                self.needs_memory(self.call(ranked.append, self.memory, identities, queue, width, item, rank))
            case ins.Read():
                item_at = ring.item_at if entry.plain else ranked.item_at
                item = self.call(item_at, queue, width, self.whole(instruction.position))
                self.load_all(item.text, instruction.targets)
            case ins.Delete() if entry.plain:
                self.call(ring.delete, queue, self.whole(instruction.position))
            case ins.Delete():
                self.call(ranked.delete, self.identities, queue, width, self.whole(instruction.position))
            case ins.Find():
                keys = self.array([self.number(instruction.identity)] * 2)
                self.store(instruction.target, self.call(ranked.find, self.identities, queue, width, keys))

    def index(self, match: int) -> Operand:
        return self.in_world(Forest, self.assembled.layout.indexes_at + match * FOREST_WORDS)

    def in_calendar(self, field: str) -> Operand:
        return self.operators.result(
            int, f"load i64, ptr {self.code.offset(self.calendar.text, offset_of(Calendar, field))}"
        )

    def schedule(self, instruction: ins.Schedule) -> None:
        self.leave_if(self.operators.result(bool, f"icmp eq {self.in_calendar('room')}, 0"), Halt.TOO_MANY_PENDING)
        event, arguments = Known(instruction.event), [self.number(value) for value in instruction.arguments]
        if instruction.time is None:
            timing = [Operand(double(calendar.IMMEDIATE), float), Operand(double(0.0), float)]
            ticket = self.call(calendar.schedule_immediate, self.memory, self.calendar, event)
        else:
            time, priority = self.number(instruction.time), self.number(instruction.priority)
            timing = [time, self.operators.result(float, f"fneg {priority}")]
            ticket = self.call(calendar.schedule_timed, self.memory, self.calendar, event, time, priority)
        self.needs_memory(ticket)
        self.store_all(self.code.offset(ticket.text, offset_of(Ticket, "arguments")), arguments)
        for number, match in enumerate(self.assembled.table.matches):
            if match.event == instruction.event:
                keys = [*(arguments[position] for position in match.positions), *timing]
                seat, matched = self.in_calendar("seat"), Known(len(match.positions))
                self.needs_memory(
                    self.call(list_in, self.memory, self.index(number), ticket, seat, self.array(keys), matched)
                )
