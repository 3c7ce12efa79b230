"""The next-event loop. This file is the definition of what happens, and in what order."""

from array import array
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from nextevent.compiler.routines.table import ALARM, NOW, REPLICATION, TRUTH, UPCOMING
from nextevent.runtime.contract import RECENT_EVENTS, Failure, Halt, Interrupted, Job, Outcome
from nextevent.runtime.python.calendar import IMMEDIATE
from nextevent.runtime.python.routines import Failed, Interpreter, Stopped, World


class PythonMachine:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.table = table = job.table
        self.world = World(table)
        self.cells = self.world.cells
        job.put_row(self.cells)
        interpreter = Interpreter(self.world)
        self.routines = [interpreter.entry(event.routine) for event in table.events]
        self.tests = [interpreter.entry(condition.test) for condition in table.conditions]
        interpret = interpreter.routine
        self.begin, self.checkpoint = interpret(table.begin), interpret(table.checkpoint)
        self.finish, self.wrap_up = interpret(table.finish), interpret(table.wrap_up)
        self.condition_order = table.condition_order()
        self.stream_states = job.stream_states()
        self.recent: deque[tuple[float, int]] = deque(maxlen=RECENT_EVENTS)
        self.events = 0
        self.done = 0
        self.order: int | None = None  # In which the current event was scheduled; a conditional one was not.

    def run(self) -> Outcome:
        try:
            for replication in self.job.replications:
                deque(self.replicate(replication), maxlen=0)
                self.done += 1
            self.wrap_up()
        except Failed as failed:
            return Outcome([], self.events, self.failure(failed))
        except MemoryError:
            return Outcome([], self.events, self.failure(Failed(Halt.OUT_OF_MEMORY)))
        widths = zip(self.world.outputs, self.table.output_widths, strict=True)
        return Outcome([_rows(output, width) for output, width in widths], self.events)

    def replicate(self, replication: int) -> Iterator[tuple[int, tuple[float, ...]]]:
        """Run one replication, and give each event with its arguments once it has happened."""
        self.start_afresh(replication)
        cells, limits = self.cells, self.table.limits
        happened = at_this_instant = 0
        with suppress(Stopped):
            while True:
                before = cells[NOW]
                event, arguments = self.next_event()
                at_this_instant = at_this_instant + 1 if cells[NOW] == before else 1
                if at_this_instant > limits.events_per_instant:
                    raise Failed(Halt.ENDLESS_INSTANT)
                if happened == limits.events:
                    raise Failed(Halt.TOO_MANY_EVENTS)
                if self.world.interrupted:
                    raise Interrupted
                happened += 1
                self.events += 1
                self.recent.append((cells[NOW], event))
                try:
                    self.routines[event](arguments)
                except Stopped:
                    yield event, arguments
                    raise
                yield event, arguments
        self.finish()

    def start_afresh(self, replication: int) -> None:
        self.world.empty()
        self.recent.clear()
        first, number = map(self.job.stream_number, (self.job.replications.start, replication))
        for stream, states in zip(self.world.streams, self.stream_states, strict=True):
            stream[:] = states[(number - first) % len(states)]
            self.table.generator.begin(stream, number)
        self.cells[NOW], self.cells[REPLICATION] = 0.0, float(replication)
        self.begin()

    def next_event(self) -> tuple[int, tuple[float, ...]]:
        """The oldest immediate event; else the first conditional one that is true; else the earliest timed one."""
        calendar, cells = self.world.calendar, self.cells
        upcoming = calendar.next_time()
        if upcoming != IMMEDIATE:
            if conditional := self.first_true_condition():
                self.order = None
                return conditional
            while upcoming >= cells[ALARM]:
                cells[UPCOMING] = upcoming
                self.checkpoint()
            cells[NOW] = upcoming
        entry = calendar.pop()
        self.order = entry.order
        return entry.event, entry.arguments

    def first_true_condition(self) -> tuple[int, tuple[float, ...]] | None:
        """A condition found false sleeps until something that it reads is changed."""
        world = self.world
        while world.awake:
            lowest_bit = world.awake & -world.awake
            condition, member = self.condition_order[lowest_bit.bit_length() - 1]
            self.tests[condition]((float(member),))
            if self.cells[TRUTH]:
                found = self.table.conditions[condition]
                waits = world.calendar.is_due_above(self.cells[NOW], found.waits_above)
                return None if waits else (found.event, (float(member),))
            world.awake ^= lowest_bit
        return None

    def failure(self, failed: Failed) -> Failure:
        lengths = [len(queue.items) for copies in self.world.queues for queue in copies]
        replication = int(self.cells[REPLICATION])
        return Failure(failed.fault, failed.values, replication, self.cells[NOW], list(self.recent), lengths)

    def interrupt(self) -> None:
        self.world.interrupted = True

    def progress(self) -> tuple[int, float]:
        return self.done, self.cells[NOW]


def _rows(numbers: "array[float]", width: int) -> np.ndarray[tuple[int, int], np.dtype[np.float64]]:
    return np.frombuffer(numbers, dtype=np.float64).reshape(-1, width)
