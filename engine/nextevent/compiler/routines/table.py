"""The routine table: all that a runtime needs to run a model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nextevent.compiler.routines.instructions import Routine
from nextevent.language.model import Limits
from nextevent.language.problems import Problem
from nextevent.randomness.generator import Generator

# An expression may be 1,000 operators deep, and each phase takes a few frames for each.
RECURSION_LIMIT = 20_000

# The cells that the runtime and the routines share.
NOW = 0
ALARM = 1  # `checkpoint` runs before the clock moves to this time or beyond.
UPCOMING = 2  # For `checkpoint`: the time of the next event, infinite if there is none.
REPLICATION = 3  # Counts from 0.
TRUTH = 4  # Where a condition's test leaves its answer.
FAULT_VALUES = 5
MOST_FAULT_VALUES = 3
SHARED_CELLS = FAULT_VALUES + MOST_FAULT_VALUES


@dataclass(frozen=True)
class EventEntry:
    """The routine's parameters are what the event takes, or the member of a conditional event."""

    name: str
    routine: Routine


@dataclass(frozen=True)
class StreamEntry:
    """`standard` is that of every draw from the stream, or the identity if they differ."""

    name: str
    standard: Callable[[float], float]


@dataclass(frozen=True)
class Condition:
    """A conditional event. It takes `members` consecutive places in the order in which conditions are tried."""

    event: int
    members: int
    is_per: bool
    test: Routine  # Takes the member.
    waits_above: float = math.inf  # The timed events of this instant that have a higher priority go first.


@dataclass(frozen=True)
class QueueEntry:
    """A `plain` queue has one rank throughout and is used only at its ends. `Find` needs `searched`."""

    name: str
    copies: int
    width: int
    plain: bool
    searched: bool


@dataclass(frozen=True)
class Match:
    """The arguments by which some `cancel` edge picks among an event's pending instances."""

    event: int
    positions: tuple[int, ...]


@dataclass(frozen=True)
class Fault:
    """A problem that awaits the numbers named in `values`. `event` is the one whose code checks for it, if any."""

    problem: Problem
    values: tuple[str, ...]
    event: str | None


@dataclass(frozen=True, eq=False)
class RoutineTable:
    cells: NDArray[np.float64]
    parameters_at: int  # Where a job puts its row of them.
    events: tuple[EventEntry, ...]
    conditions: tuple[Condition, ...]
    queues: tuple[QueueEntry, ...]
    matches: tuple[Match, ...]
    streams: tuple[StreamEntry, ...]
    output_widths: tuple[int, ...]
    faults: tuple[Fault, ...]
    generator: Generator
    paired: bool  # Replications 2k and 2k + 1 read the same streams.
    limits: Limits
    begin: Routine  # Starts a replication, whatever the cells held before.
    checkpoint: Routine  # Moves the alarm on, or stops.
    finish: Routine  # Ends a replication.
    wrap_up: Routine  # Ends a series of replications.

    def condition_order(self) -> list[tuple[int, int]]:
        """For each place in the order: which condition, and which member from 1."""
        return [(index, member + 1) for index, each in enumerate(self.conditions) for member in range(each.members)]
