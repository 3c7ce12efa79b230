"""What a runtime is asked to do, and what it gives back."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from nextevent.compiler.table import RoutineTable
from nextevent.randomness.generator import Stream

RECENT_EVENTS = 512


class Halt(IntEnum):
    """Why a runtime itself stops a run. A table's own faults count up from 0."""

    ENDLESS_INSTANT = -1
    TOO_MANY_EVENTS = -2
    TOO_MANY_PENDING = -3
    OUT_OF_MEMORY = -4


@dataclass(frozen=True)
class Job:
    table: RoutineTable
    seed: int
    replications: range

    def stream_states(self) -> list[list[list[int]]]:
        """For each stream, as `Generator.states` gives them."""
        return [self.table.generator.states(Stream(self.seed, name), self.replications) for name in self.table.streams]


@dataclass(frozen=True)
class Failure:
    fault: int
    values: tuple[float, ...]
    replication: int
    time: float
    recent: list[tuple[float, int]]  # The time and number of each event, oldest first.
    queue_lengths: list[int]  # Of each copy of each queue.


@dataclass(frozen=True)
class Outcome:
    outputs: list[NDArray[np.float64]]
    events: int
    failure: Failure | None = None


class Interrupted(Exception):
    """A job was asked to stop, and did."""


class Machine(Protocol):
    """Runs one job. The other members may be used from another thread meanwhile."""

    def run(self) -> Outcome: ...

    def interrupt(self) -> None: ...

    def progress(self) -> tuple[int, float]:
        """How many replications are done, and the clock of the current one."""
        ...
