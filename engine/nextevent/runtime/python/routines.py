"""The meaning of each instruction. A routine is turned into closures once, and they are called many times."""

import math
from array import array
from collections.abc import Callable
from functools import cache, partial
from typing import Any, get_type_hints

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.table import RoutineTable
from nextevent.compiler.routines.values import (
    ARITHMETIC,
    TESTS,
    AllCells,
    Call,
    Cell,
    Constant,
    Local,
    Operation,
    Passed,
    Value,
)
from nextevent.runtime.contract import Halt, Interrupted
from nextevent.runtime.python.calendar import IMMEDIATE, Calendar
from nextevent.runtime.python.queue import Queue

Getter = Callable[[], Any]
# A step gives a true value to leave its routine.
Step = Callable[[], object]

_hints = cache(get_type_hints)


class Stopped(Exception):
    """The replication has reached its end."""


class Failed(Exception):
    def __init__(self, fault: int, values: tuple[float, ...] = ()) -> None:
        self.fault = fault
        self.values = values


class World:
    """Everything that instructions act on."""

    def __init__(self, table: RoutineTable) -> None:
        self.table = table
        self.cells: list[float] = table.cells.tolist()
        self.streams: list[list[int]] = [[] for _ in table.streams]
        self.outputs = [array("d") for _ in table.output_widths]
        self.interrupted = False
        self.turns_left = math.inf  # Of all loops together.
        self.empty()

    def empty(self) -> None:
        self.calendar = Calendar(self.table.matches)
        self.queues = [[Queue(entry.searched) for _ in range(entry.copies)] for entry in self.table.queues]
        self.awake = 0  # A bit for each condition that may be true.


class Interpreter:
    def __init__(self, world: World) -> None:
        self.world = world
        self.cells = world.cells
        self.slots: dict[Local, int] = {}
        self.routines: dict[ins.Routine, Step] = {}

    def slot(self, local: Local) -> int:
        """No routine calls itself, so a local can live in a cell of its own."""
        if local not in self.slots:
            self.slots[local] = len(self.cells)
            self.cells.append(0.0)
        return self.slots[local]

    def address(self, place: Local | Cell) -> Getter:
        if isinstance(place, Cell) and place.offset:
            base, offset = place.base, self.value(place.offset)
            return lambda: base + int(offset())
        fixed = place.base if isinstance(place, Cell) else self.slot(place)
        return lambda: fixed

    def value(self, value: Value) -> Getter:
        cells = self.cells
        match value:
            case Constant(value=number):
                return lambda: number
            case Passed(function=function):
                return lambda: function
            case Local() | Cell(offset=None):
                index = self.address(value)()
                return lambda: cells[index]
            case Cell():
                address = self.address(value)
                return lambda: cells[address()]
            case Operation(operator=operator) if operator in TESTS:
                test = _applied(TESTS[operator], [self.value(operand) for operand in value.operands])
                return lambda: 1.0 if test() else 0.0
            case Operation():
                return _applied(ARITHMETIC[value.operator], [self.value(operand) for operand in value.operands])
            case Call():
                kinds = zip(value.arguments, _hints(value.function).values(), strict=False)
                return _applied(value.function, [self.argument(argument, kind) for argument, kind in kinds])
        raise TypeError(value)

    def argument(self, value: Value, kind: object) -> Getter:
        if isinstance(value, AllCells):
            return lambda: self.cells
        return _applied(int, [self.value(value)]) if kind is int else self.value(value)

    def values(self, values: tuple[Value, ...]) -> Callable[[], tuple[float, ...]]:
        getters = [self.value(value) for value in values]
        return lambda: tuple([getter() for getter in getters])

    def routine(self, routine: ins.Routine) -> Step:
        """It is made when it is first called, as a short trace calls few of a large model's."""
        if routine not in self.routines:
            made = cache(partial(self.block, routine.body))
            self.routines[routine] = lambda: made()()
        return self.routines[routine]

    def entry(self, routine: ins.Routine) -> Callable[[tuple[float, ...]], object]:
        """A routine that the loop calls with arguments. Any beyond its parameters are ignored."""
        cells, slots, body = self.cells, [self.slot(each) for each in routine.parameters], self.routine(routine)
        return lambda arguments: any(map(cells.__setitem__, slots, arguments)) or body()

    def block(self, block: ins.Block) -> Step:
        steps = [self.step(instruction) for instruction in block]

        def run() -> bool:
            for step in steps:  # noqa: SIM110 - speed: the hottest loop, so no generator
                if step():
                    return True
            return False

        return steps[0] if len(steps) == 1 else run

    def step(self, instruction: ins.Instruction) -> Step:
        cells, world = self.cells, self.world
        match instruction:
            case ins.Set():
                address, value = self.address(instruction.target), self.value(instruction.value)
                return lambda: cells.__setitem__(address(), value())
            case ins.Fill(first=first, count=count, value=number):
                return lambda: cells.__setitem__(slice(first.base, first.base + count), [number] * count)
            case ins.Run():
                return self.value(instruction.call)
            case ins.If():
                test, then, otherwise = (
                    self.value(instruction.test),
                    *map(self.block, (instruction.then, instruction.otherwise)),
                )
                return lambda: then() if test() else otherwise()
            case ins.While():
                return self.loop(self.value(instruction.test), self.block(instruction.body))
            case ins.Invoke():
                routine = instruction.routine
                bind = self.block(tuple(map(ins.Set, routine.parameters, instruction.arguments)))
                body = self.routine(routine)
                return lambda: bind() or (body() and None)
            case ins.Return():
                return lambda: True
            case ins.Stop():
                return lambda: _raise(Stopped())
            case ins.Fail(fault=fault):
                values = self.values(instruction.values)
                return lambda: _raise(Failed(fault, values()))
            case ins.NextDraw(standard=standard):
                slot, state = self.slot(instruction.target), world.streams[instruction.stream]
                uniform = world.table.generator.uniform
                return lambda: cells.__setitem__(slot, standard(uniform(state)))
            case ins.QueueInstruction():
                return self.queue_step(instruction)
            case ins.Schedule():
                return self.schedule(instruction)
            case ins.Cancel():
                return self.cancel(instruction)
            case ins.EachPending():
                return self.each_pending(instruction)
            case ins.Wake():
                condition = self.value(instruction.condition)
                return lambda: setattr(world, "awake", world.awake | 1 << int(condition()))
            case ins.Emit(output=output, first=first):
                end = first.base + world.table.output_widths[output]
                return lambda: world.outputs[output].extend(cells[first.base : end])
        raise TypeError(instruction)

    def loop(self, test: Getter, body: Step) -> Step:
        def run() -> bool:
            while test():
                self.world.turns_left -= 1
                if self.world.interrupted or self.world.turns_left < 0:
                    raise Interrupted
                if body():
                    return True
            return False

        return run

    def queue_step(self, instruction: ins.QueueInstruction) -> Step:
        cells, world, number, copy = self.cells, self.world, instruction.queue, self.value(instruction.copy)

        def queue() -> Queue:
            return world.queues[number][int(copy())]

        match instruction:
            case ins.Length():
                slot = self.slot(instruction.target)
                return lambda: cells.__setitem__(slot, float(len(queue().items)))
            case ins.Insert():
                rank, item = self.value(instruction.rank), self.values(instruction.item)
                return lambda: queue().insert(rank(), item())
            case ins.Read():
                position, slots = self.value(instruction.position), [self.slot(each) for each in instruction.targets]
                return lambda: any(map(cells.__setitem__, slots, queue().items[int(position())][2]))
            case ins.Delete():
                position = self.value(instruction.position)
                return lambda: queue().delete(int(position()))
            case ins.Find():
                slot, identity = self.slot(instruction.target), self.value(instruction.identity)
                return lambda: cells.__setitem__(slot, float(queue().find(identity())))
        raise TypeError(instruction)

    def schedule(self, instruction: ins.Schedule) -> Step:
        world, arguments = self.world, self.values(instruction.arguments)
        time, priority = self.value(instruction.time or Constant(IMMEDIATE)), self.value(instruction.priority)

        def run() -> None:
            if len(world.calendar.pending) >= world.table.limits.pending_events:
                raise Failed(Halt.TOO_MANY_PENDING)
            world.calendar.schedule(instruction.event, time(), priority(), arguments())

        return run

    def each_pending(self, instruction: ins.EachPending) -> Step:
        visit = self.entry(ins.Routine(instruction.body, (instruction.event, instruction.time, *instruction.arguments)))
        return lambda: any(visit((float(e.event), e.time, *e.arguments)) for e in self.world.calendar.pending)

    def cancel(self, instruction: ins.Cancel) -> Step:
        values = self.values(instruction.values)

        def run() -> None:
            while self.world.calendar.cancel(instruction.match, values()) and instruction.every:
                pass

        return run


def _applied(function: Callable[..., object], getters: list[Getter]) -> Getter:
    if len(getters) == 1:
        only = getters[0]
        return lambda: function(only())
    if len(getters) == 2:
        left, right = getters
        return lambda: function(left(), right())
    return lambda: function(*[getter() for getter in getters])


def _raise(error: Exception) -> None:
    raise error
