"""Runs a job as machine code, in memory that NumPy owns."""

import ctypes
import math
import threading
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nextevent.compiler.routines.table import FAULT_VALUES, MOST_FAULT_VALUES, NOW, REPLICATION, RoutineTable
from nextevent.runtime.contract import RECENT_EVENTS, Failure, Interrupted, Job, Outcome
from nextevent.runtime.native.jit import MachineCode, compiled
from nextevent.runtime.native.kernel.ring import Ring
from nextevent.runtime.native.kernel.world import FIRST_FAULT, GO_ON, INTERRUPTED, NEEDS_NO_TEST, World
from nextevent.runtime.native.pointers import fields, offset_of, words_in
from nextevent.runtime.native.program import Assembled
from nextevent.stacks import on_deep_stack

_HOST = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)
_AT = {name: field.offset for name, field in fields(World).items()}
_NO_LIMIT = 2**62
# Plain code keeps each value of a routine on the stack, where a few per cent of the assembly's length may be needed.
_LONG_ASSEMBLY = 5_000_000


def conditions_of(assembled: Assembled) -> NDArray[np.void]:
    """As the kernel's records, in the order in which they are tried."""
    table = assembled.table
    places = [
        (NEEDS_NO_TEST if place in assembled.exact else number, found.event, member, found.waits_above)
        for place, (number, member) in enumerate(table.condition_order())
        for found in [table.conditions[number]]
    ]
    return np.array(places, dtype="i8, i8, i8, f8")


def limits_of(table: RoutineTable) -> dict[int, int]:
    """By their places in the world."""
    return {
        _AT["most_per_instant"]: min(table.limits.events_per_instant, _NO_LIMIT),
        _AT["most_events"]: min(table.limits.events or _NO_LIMIT, _NO_LIMIT),
        offset_of(World, "calendar", "room"): table.limits.pending_events,
    }


class NativeEngine:
    """A table as machine code. Call it with a job to get a machine."""

    @on_deep_stack
    def __init__(self, table: RoutineTable) -> None:
        assembled = Assembled(table)
        self.layout, self.queues = assembled.layout, assembled.queues
        self.fixed = np.array(assembled.fixed)
        self.conditions = conditions_of(assembled)
        self.tiers = compiled(assembled.text, assembled.entry)

    def __call__(self, job: Job) -> "NativeMachine":
        return NativeMachine(self, job)


class _Blocks:
    """The arrays that the kernel has asked for, by address."""

    def __init__(self) -> None:
        self.arrays: dict[int, NDArray[np.float64]] = {}

    def exchange(self, address: int, words: int) -> int:
        self.arrays.pop(address, None)
        if not words:
            return 0
        try:
            array = np.empty(words)
        except MemoryError:
            return 0
        self.arrays[array.ctypes.data] = array
        return array.ctypes.data


class NativeMachine:
    def __init__(self, engine: NativeEngine, job: Job) -> None:
        self.engine = engine
        self.job = job
        self.interrupted = False
        self.set_out()

    def set_out(self) -> None:
        self.world = np.zeros(self.engine.layout.words, dtype=np.int64)
        self.cells = np.concatenate([self.job.table.cells, self.engine.fixed])
        self.job.put_row(self.cells)

    def run(self) -> Outcome:
        """A job that outlasts the plain code starts again on the optimised, which gives the same bits."""
        while not self.interrupted:
            (code, allowance), started = self.engine.tiers.best(), time.perf_counter()
            alarm = threading.Timer(allowance, self.world.put, (_AT["interrupted"], 1))
            if allowance < math.inf:
                alarm.start()
            try:
                return self.attempt(code)
            except Interrupted:
                self.set_out()
            finally:
                alarm.cancel()
                self.engine.tiers.spend(time.perf_counter() - started)
        raise Interrupted

    def attempt(self, code: MachineCode) -> Outcome:
        job, world = self.job, self.world
        states = job.stream_states()
        seeds, host = np.array(states, dtype=np.uint64), _HOST(_Blocks().exchange)
        settings: dict[str, Any] = {
            "first_replication": job.replications.start,
            "replications": len(job.replications),
            "offset": job.offset,
            "conditions": self.engine.conditions.ctypes.data,
            "seeds": seeds.ctypes.data,
            "seed_rows": len(states[0]) if states else 0,
        }
        for place, value in (limits_of(job.table) | {_AT[name]: each for name, each in settings.items()}).items():
            world[place] = value
        world[offset_of(World, "memory", "host")] = ctypes.cast(host, ctypes.c_void_p).value or 0
        run = on_deep_stack(code.run) if len(self.engine.tiers.text) > _LONG_ASSEMBLY else code.run
        status = run(world.ctypes.data, self.cells.ctypes.data)
        if status == INTERRUPTED:
            raise Interrupted
        events = int(world[_AT["events"]])
        if status != GO_ON:
            return Outcome([], events, self.failure(status))
        return Outcome([self.output(number, width) for number, width in enumerate(job.table.output_widths)], events)

    def output(self, number: int, width: int) -> NDArray[np.float64]:
        start = self.engine.layout.outputs_at + number * words_in(Ring)
        length, items = (int(self.world[start + offset_of(Ring, name)]) for name in ("length", "items"))
        rows = np.empty((length, width))
        ctypes.memmove(rows.ctypes.data, items, rows.nbytes)
        return rows

    def failure(self, status: int) -> Failure:
        happened, cells = int(self.world[_AT["happened"]]), self.cells
        recent = self.world[self.engine.layout.recent_at :].reshape(RECENT_EVENTS, 2)
        recent = recent[np.arange(max(0, happened - RECENT_EVENTS), happened) % RECENT_EVENTS]
        fault = status - FIRST_FAULT if status > 0 else status
        count = len(self.job.table.faults[fault].values) if fault >= 0 else 0
        return Failure(
            fault=fault,
            values=tuple(cells[FAULT_VALUES : FAULT_VALUES + MOST_FAULT_VALUES][:count].tolist()),
            replication=int(cells[REPLICATION]),
            time=float(cells[NOW]),
            recent=list(zip(recent.view(np.float64)[:, 0].tolist(), recent[:, 1].tolist(), strict=True)),
            queue_lengths=[int(self.world[place]) for places in self.engine.queues for place in places],
        )

    def interrupt(self) -> None:
        self.interrupted = True
        self.world[_AT["interrupted"]] = 1

    def progress(self) -> tuple[int, float]:
        return int(self.world[_AT["done"]]), float(self.world.view(np.float64)[_AT["clock"]])
