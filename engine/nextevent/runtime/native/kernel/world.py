"""The record that the kernel, the routines and the Python side share. `Layout` says what follows it in memory."""

from nextevent.portable import Array
from nextevent.runtime.native.kernel import calendar, ranked
from nextevent.runtime.native.kernel.calendar import Calendar
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.kernel.memory import Memory
from nextevent.runtime.native.kernel.ranked import Ranked
from nextevent.runtime.native.kernel.ring import Ring
from nextevent.runtime.native.kernel.stock import Stock, state_of
from nextevent.runtime.native.kernel.tree import Forest
from nextevent.runtime.native.pointers import Inline, Shared, Struct, beyond, trailing_zeros

# How a routine ends: one of these, a `Halt`, or `FIRST_FAULT` plus the number of a fault.
GO_ON = 0
STOPPED = 1
INTERRUPTED = 2
FIRST_FAULT = 3

NONE_AWAKE = -1
NEEDS_NO_TEST = -1
ALL_BITS = 2**64 - 1


class Place(Struct):
    """In the order in which conditions are tried."""

    condition: int  # Or `NEEDS_NO_TEST`.
    event: int
    member: int
    waits_above: float


class World(Struct):
    memory: Inline[Memory]
    interrupted: Shared[int]
    done: Shared[int]
    clock: Shared[float]
    first_replication: int
    replications: int
    offset: int
    seeds: Array[int]  # For each stream, `seed_rows` states.
    seed_rows: int
    conditions: Array[Place]
    most_per_instant: int
    most_events: int
    events: int
    happened: int  # In the latest replication.
    calendar: Inline[Calendar]  # Last, since it ends in a ticket.


class Happening(Struct):
    time: float
    event: int


def settle(world: World, place: int, holds: bool) -> None:
    awake = beyond(Array[int], world, LAYOUT.awake_at)
    word = place >> 6
    awake[word] = (awake[word] & (ALL_BITS ^ (1 << (place & 63)))) | (int(holds) << (place & 63))
    if LAYOUT.summary_words:
        summary = beyond(Array[int], world, LAYOUT.summary_at)
        others = summary[word >> 6] & (ALL_BITS ^ (1 << (word & 63)))
        summary[word >> 6] = others | (int(awake[word] != 0) << (word & 63))


def first_awake(world: World) -> int:
    awake = beyond(Array[int], world, LAYOUT.awake_at)
    if not LAYOUT.summary_words:
        return trailing_zeros(awake[0]) if awake[0] else NONE_AWAKE
    summary = beyond(Array[int], world, LAYOUT.summary_at)
    for index in range(LAYOUT.summary_words):
        if summary[index]:
            word = (index << 6) + trailing_zeros(summary[index])
            return (word << 6) + trailing_zeros(awake[word])
    return NONE_AWAKE


def start_afresh(world: World, index: int) -> None:
    """Buffers are kept. Conditions need no clearing, since a replication begins by waking them all."""
    calendar.empty(world.calendar)
    for ring in range(LAYOUT.rings):
        beyond(Array[Ring], world, LAYOUT.rings_at)[ring].length = 0
    if LAYOUT.ranked:
        for number in range(LAYOUT.ranked):
            queue = beyond(Array[Ranked], world, LAYOUT.ranked_at)[number]
            ranked.empty(beyond(Forest, world, LAYOUT.identities_at), queue)
    words = LAYOUT.generator.words
    pair = (world.first_replication + index) >> LAYOUT.paired
    for stream in range(LAYOUT.streams):
        stock = beyond(Stock, world, LAYOUT.streams_at + stream * LAYOUT.stream_words)
        stock.used = 0
        stock.made = 0
        state = state_of(stock)
        row = stream * world.seed_rows + min(pair - (world.first_replication >> LAYOUT.paired), world.seed_rows - 1)
        for word in range(words):
            state[word] = world.seeds[row * words + word]
        LAYOUT.generator.begin(state, world.offset + pair)
