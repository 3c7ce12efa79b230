"""What a runtime is asked to do, and what it gives back."""

from collections.abc import MutableSequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from nextevent.compiler.routines.table import RoutineTable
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
    """`offset` moves the job to other random numbers: those of so many replications later.

    `row` has the table's parameters. With none, they are those that it was compiled for.
    """

    table: RoutineTable
    seed: int
    replications: range
    offset: int = 0
    row: tuple[float, ...] = ()

    def put_row(self, cells: MutableSequence[float] | NDArray[np.float64]) -> None:
        cells[self.table.parameters_at : self.table.parameters_at + len(self.row)] = self.row

    def stream_number(self, replication: int) -> int:
        """The replication as the generator sees it."""
        return self.offset + (replication >> self.table.paired)

    def stream_states(self) -> list[list[list[int]]]:
        """For each stream, as `Generator.states` gives them."""
        numbers = range(self.stream_number(self.replications[0]), self.stream_number(self.replications[-1]) + 1)
        return [self.table.generator.states(Stream(self.seed, each.name), numbers) for each in self.table.streams]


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
