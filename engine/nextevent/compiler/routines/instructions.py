"""The instructions of a routine. The compiler has put a check before each that could go wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from nextevent.compiler.routines.values import Call, Cell, Local, Value


@dataclass(frozen=True, eq=False)
class Instruction:
    pass


Block = tuple[Instruction, ...]


@dataclass(frozen=True, eq=False)
class Routine:
    """`rare` marks one that runs a few times a replication at most, and is not worth optimising."""

    body: Block
    parameters: tuple[Local, ...] = ()
    rare: bool = False


@dataclass(frozen=True, eq=False)
class Set(Instruction):
    target: Local | Cell
    value: Value


@dataclass(frozen=True, eq=False)
class Fill(Instruction):
    first: Cell
    count: int
    value: float


@dataclass(frozen=True, eq=False)
class Run(Instruction):
    """Call a portable function for what it does to the cells."""

    call: Call


@dataclass(frozen=True, eq=False)
class If(Instruction):
    test: Value
    then: Block
    otherwise: Block = ()


@dataclass(frozen=True, eq=False)
class While(Instruction):
    """`interruptible` marks a loop that a model can make as long as it likes."""

    test: Value
    body: Block
    interruptible: bool = False


@dataclass(frozen=True, eq=False)
class Invoke(Instruction):
    routine: Routine
    arguments: tuple[Value, ...] = ()


@dataclass(frozen=True, eq=False)
class Return(Instruction):
    pass


@dataclass(frozen=True, eq=False)
class Stop(Instruction):
    """End the replication."""


@dataclass(frozen=True, eq=False)
class Fail(Instruction):
    """End the run with one of the table's faults."""

    fault: int
    values: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class NextDraw(Instruction):
    """A portable function of a stream's next uniform."""

    target: Local
    stream: int
    standard: Callable[[float], float]


@dataclass(frozen=True, eq=False)
class QueueInstruction(Instruction):
    """A queue keeps its items by rank, then by arrival. `copy` and positions count from 0."""

    queue: int
    copy: Value


@dataclass(frozen=True, eq=False)
class Length(QueueInstruction):
    target: Local


@dataclass(frozen=True, eq=False)
class Insert(QueueInstruction):
    rank: Value
    item: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Read(QueueInstruction):
    position: Value
    targets: tuple[Local, ...]


@dataclass(frozen=True, eq=False)
class Delete(QueueInstruction):
    position: Value


@dataclass(frozen=True, eq=False)
class Find(QueueInstruction):
    """The position of the earliest arrival whose first number is `identity`, or -1."""

    identity: Value
    target: Local


@dataclass(frozen=True, eq=False)
class Schedule(Instruction):
    """With no time, the event is immediate."""

    event: int
    time: Value | None
    priority: Value
    arguments: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Cancel(Instruction):
    """Remove the earliest pending event, or every one, that has these values in the table's `match`."""

    match: int
    values: tuple[Value, ...]
    every: bool


@dataclass(frozen=True, eq=False)
class EachPending(Instruction):
    """Run the body for each pending event, in any order. It must not schedule or cancel.

    An immediate event's time is minus infinity. Arguments beyond those that the event takes hold anything.
    """

    event: Local
    time: Local
    arguments: tuple[Local, ...]
    body: Block


@dataclass(frozen=True, eq=False)
class Wake(Instruction):
    """Note that the condition at this place in the table's order may have become true."""

    condition: Value


@dataclass(frozen=True, eq=False)
class Emit(Instruction):
    """Append consecutive cells to an output, as a row."""

    output: int
    first: Cell


def flattened(block: Block) -> Iterator[Instruction]:
    for instruction in block:
        yield instruction
        if isinstance(instruction, If):
            yield from flattened(instruction.then + instruction.otherwise)
        elif isinstance(instruction, While | EachPending):
            yield from flattened(instruction.body)
