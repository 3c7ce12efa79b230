"""The next-event loop, step for step as in `runtime/python/machine.py`."""

from nextevent.compiler.table import ALARM, NOW, REPLICATION, TRUTH, UPCOMING
from nextevent.portable import Array
from nextevent.runtime.contract import RECENT_EVENTS, Halt
from nextevent.runtime.native.kernel import tournament
from nextevent.runtime.native.kernel.calendar import take_immediate, taken_timed
from nextevent.runtime.native.kernel.layout import LAYOUT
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
from nextevent.runtime.native.pointers import Exclusive, NativeOnly, beyond, either, generated, unlikely

NO_EVENT = -1
# Limits, progress and a request to stop are seen to once in so many events, and wherever a limit could be met.
EVENTS_BETWEEN_LOOKS = 256


@generated
def run_event(world: World, cells: Array[float], event: int, arguments: Array[float]) -> int:
    raise NativeOnly


@generated
def test_condition(world: World, cells: Array[float], place: int) -> int:
    """Also puts the event and its member in the calendar's front ticket, which is free."""
    raise NativeOnly


@generated
def run_stage(world: World, cells: Array[float], stage: int) -> int:
    """One of the table's other routines, by its place in `STAGES`."""
    raise NativeOnly


STAGES = ("begin", "checkpoint", "finish", "wrap_up")
BEGIN, CHECKPOINT, FINISH, WRAP_UP = range(len(STAGES))


def replicate(world: World, cells: Array[float]) -> int:
    calendar = world.calendar
    recent = beyond(Array[Happening], world, LAYOUT.recent_at)
    happened = 0
    before_this_instant = 0
    next_look = 0
    while True:
        event = NO_EVENT
        arguments = calendar.front.arguments
        ticket = take_immediate(calendar)
        if ticket:
            event = ticket.event
            arguments = ticket.arguments
        elif LAYOUT.awake_words:
            place = first_awake(world)
            while place != NONE_AWAKE:
                status = test_condition(world, cells, place)
                if unlikely(status):
                    return status
                if cells[TRUTH]:
                    event = calendar.front.event
                    break
                put_to_sleep(world, place)
                place = first_awake(world)
        if not ticket and event == NO_EVENT:
            before = cells[NOW]
            upcoming = tournament.next_time(calendar.timed)
            while unlikely(upcoming >= cells[ALARM]):
                cells[UPCOMING] = upcoming
                status = run_stage(world, cells, CHECKPOINT)
                if status:
                    return status
            cells[NOW] = upcoming
            before_this_instant = either(upcoming > before, happened, before_this_instant)
            event = tournament.take_first(calendar.timed)
            arguments = taken_timed(calendar).arguments
        if unlikely(happened == next_look):
            if happened - before_this_instant == world.most_per_instant:
                return Halt.ENDLESS_INSTANT
            if happened == world.most_events:
                return Halt.TOO_MANY_EVENTS
            if world.interrupted:
                return INTERRUPTED
            world.clock = cells[NOW]
            next_look = min(before_this_instant + world.most_per_instant, world.most_events)
            next_look = min(next_look, happened + EVENTS_BETWEEN_LOOKS)
        recent[happened & (RECENT_EVENTS - 1)].time = cells[NOW]
        recent[happened & (RECENT_EVENTS - 1)].event = event
        happened += 1
        world.happened = happened
        status = run_event(world, cells, event, arguments)
        if unlikely(status):
            return status


def run(world: World, cells: Exclusive[Array[float]]) -> int:
    if not tournament.grow(world.memory, world.calendar.timed):
        return Halt.OUT_OF_MEMORY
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
