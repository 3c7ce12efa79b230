"""The next-event loop, step for step as in `runtime/python/machine.py`."""

from nextevent.compiler.routines.table import ALARM, NOW, REPLICATION, TRUTH, UPCOMING
from nextevent.portable import Array
from nextevent.runtime.contract import RECENT_EVENTS, Halt
from nextevent.runtime.native.kernel import tournament
from nextevent.runtime.native.kernel.calendar import take_immediate, taken_timed
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.world import (
    GO_ON,
    INTERRUPTED,
    NEEDS_NO_TEST,
    NONE_AWAKE,
    STOPPED,
    Happening,
    World,
    first_awake,
    settle,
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
def test_condition(world: World, cells: Array[float], condition: int, arguments: Array[float]) -> int:
    raise NativeOnly


@generated
def begin(world: World, cells: Array[float]) -> int:
    raise NativeOnly


@generated
def checkpoint(world: World, cells: Array[float]) -> int:
    raise NativeOnly


@generated
def finish(world: World, cells: Array[float]) -> int:
    raise NativeOnly


@generated
def wrap_up(world: World, cells: Array[float]) -> int:
    raise NativeOnly


STAGES = (begin, checkpoint, finish, wrap_up)


def replicate(world: World, cells: Array[float]) -> int:
    calendar = world.calendar
    recent = beyond(Array[Happening], world, LAYOUT.recent_at)
    happened = 0
    before_this_instant = 0
    next_look = 0
    while True:
        event = NO_EVENT
        arguments = calendar.front.arguments  # Free for a conditional event, since no immediate one is pending.
        ticket = take_immediate(calendar)
        if ticket:
            event = ticket.event
            arguments = ticket.arguments
        elif LAYOUT.awake_words:
            place = first_awake(world)
            while place != NONE_AWAKE:
                if LAYOUT.tested and world.conditions[place].condition != NEEDS_NO_TEST:
                    arguments[0] = float(world.conditions[place].member)
                    status = test_condition(world, cells, world.conditions[place].condition, arguments)
                    if unlikely(status):
                        return status
                    if not cells[TRUTH]:
                        settle(world, place, False)
                        place = first_awake(world)
                        continue
                waits_above = world.conditions[place].waits_above
                if not (LAYOUT.late and tournament.is_due_above(calendar.timed, cells[NOW], waits_above)):
                    event = world.conditions[place].event
                break
        if not ticket and event == NO_EVENT:
            before = cells[NOW]
            upcoming = tournament.next_time(calendar.timed)
            while unlikely(upcoming >= cells[ALARM]):
                cells[UPCOMING] = upcoming
                status = checkpoint(world, cells)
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
        status = begin(world, cells)
        if not status:
            status = replicate(world, cells)
        world.events += world.happened
        if status == STOPPED:
            status = finish(world, cells)
        if status != GO_ON:
            return status
        world.done = index + 1
    return wrap_up(world, cells)
