"""The next-event loop, step for step as in `runtime/python/machine.py`."""

from nextevent.compiler.table import ALARM, ARGUMENTS, NOW, REPLICATION, TRUTH, UPCOMING
from nextevent.portable import Array
from nextevent.runtime.contract import RECENT_EVENTS, Halt
from nextevent.runtime.native.kernel.calendar import Ticket, next_time, take_immediate, take_timed
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.memory import copy
from nextevent.runtime.native.kernel.world import (
    GO_ON,
    INTERRUPTED,
    NONE_AWAKE,
    STOPPED,
    Happening,
    World,
    first_awake,
    put_to_sleep,
    start_afresh,
)
from nextevent.runtime.native.pointers import Exclusive, NativeOnly, beyond, generated, unlikely

NO_EVENT = -1


@generated
def run_event(world: World, cells: Array[float], event: int) -> int:
    raise NativeOnly


@generated
def test_condition(world: World, cells: Array[float], place: int) -> int:
    """Also sets the member as the argument, and `world.conditional_event`."""
    raise NativeOnly


@generated
def run_stage(world: World, cells: Array[float], stage: int) -> int:
    """One of the table's other routines, by its place in `STAGES`."""
    raise NativeOnly


STAGES = ("begin", "checkpoint", "finish", "wrap_up")
BEGIN, CHECKPOINT, FINISH, WRAP_UP = range(len(STAGES))


def unpacked(ticket: Ticket, cells: Array[float]) -> int:
    copy(ticket.arguments, beyond(Array[float], cells, ARGUMENTS), LAYOUT.argument_width)
    return ticket.event


def replicate(world: World, cells: Array[float]) -> int:
    calendar = world.calendar
    recent = beyond(Array[Happening], world, LAYOUT.recent_at)
    at_this_instant = 0
    while True:
        event = NO_EVENT
        ticket = take_immediate(calendar)
        if ticket:
            event = unpacked(ticket, cells)
        elif LAYOUT.awake_words:
            place = first_awake(world)
            while place != NONE_AWAKE:
                status = test_condition(world, cells, place)
                if unlikely(status):
                    return status
                if cells[TRUTH]:
                    event = world.conditional_event
                    break
                put_to_sleep(world, place)
                place = first_awake(world)
        if event == NO_EVENT:
            before = cells[NOW]
            upcoming = next_time(calendar)
            while unlikely(upcoming >= cells[ALARM]):
                cells[UPCOMING] = upcoming
                status = run_stage(world, cells, CHECKPOINT)
                if status:
                    return status
            cells[NOW] = upcoming
            world.clock = upcoming
            at_this_instant *= int(upcoming == before)
            event = unpacked(take_timed(calendar, 1), cells)
        at_this_instant += 1
        happened = world.happened
        if unlikely(at_this_instant > world.most_per_instant):
            return Halt.ENDLESS_INSTANT
        if unlikely(happened == world.most_events):
            return Halt.TOO_MANY_EVENTS
        if unlikely(world.interrupted):
            return INTERRUPTED
        recent[happened & (RECENT_EVENTS - 1)].time = cells[NOW]
        recent[happened & (RECENT_EVENTS - 1)].event = event
        world.happened = happened + 1
        status = run_event(world, cells, event)
        if unlikely(status):
            return status


def run(world: World, cells: Exclusive[Array[float]]) -> int:
    for index in range(world.replications):
        start_afresh(world, index)
        world.happened = 0
        cells[NOW] = 0.0
        cells[REPLICATION] = float(world.first_replication + index)
        status = run_stage(world, cells, BEGIN)
        if not status:
            status = replicate(world, cells)
        world.events += world.happened
        if status == STOPPED:
            status = run_stage(world, cells, FINISH)
        if status != GO_ON:
            return status
        world.done = index + 1
    return run_stage(world, cells, WRAP_UP)
