"""One replication, event by event: the table of a simulation by hand."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

from nextevent.compiler.counting.behaviour import MOST_SERIES, Level
from nextevent.compiler.program import Program
from nextevent.compiler.routines.table import NOW
from nextevent.compiler.routines.values import ONE, known
from nextevent.experiment.running.failures import explain
from nextevent.language.problems import RunError
from nextevent.runtime.contract import Interrupted, Job
from nextevent.runtime.python.calendar import IMMEDIATE
from nextevent.runtime.python.machine import PythonMachine
from nextevent.runtime.python.routines import Failed
from nextevent.wording import number_text

MOST_PENDING_LISTED = 20


@dataclass(frozen=True)
class Step:
    """The state is that left by the event. A pending event's time is None if it is immediate.

    `cause` is the event that scheduled this one; for a conditional event, the one before it.
    """

    clock: float
    event: str
    cause: str | None
    label: str
    levels: list[float]
    pending: list[tuple[str, float | None]]
    pending_count: int
    arguments: tuple[float, ...]
    machine: PythonMachine  # It moves on with the next step.


def trace(
    program: Program, seed: int, replication: int, offset: int = 0, *, brief: bool = False, turns: float = math.inf
) -> Iterator[Step]:
    """`replication` counts from 0. `brief` lists no pending events. After so many `turns` of loops, it just ends."""
    machine = PythonMachine(Job(program.table, seed, range(replication, replication + 1), offset, program.row))
    machine.world.turns_left = turns
    readers = [_reader(machine, level) for level in program.levels[: MOST_SERIES if brief else None]]
    names: list[str | None] = [None]
    scheduled = [1]  # How many had been by the end of each of those, the first being the start itself.
    try:
        for event, arguments in machine.replicate(replication):
            calendar = machine.world.calendar
            cause = names[-1 if machine.order is None else bisect_right(scheduled, machine.order)]
            names.append(name := program.table.events[event].name)
            scheduled.append(calendar.scheduled)
            pending = [
                (_label(program, each.event, each.arguments), None if each.time == IMMEDIATE else each.time)
                for each in islice(calendar.pending, 0 if brief else MOST_PENDING_LISTED)
            ]
            label, levels = _label(program, event, arguments), [read() for read in readers]
            yield Step(
                machine.cells[NOW], name, cause, label, levels, pending, len(calendar.pending), arguments, machine
            )
    except Failed as failed:
        raise RunError([explain(machine.failure(failed), program, seed)]) from None
    except Interrupted:
        return


def _reader(machine: PythonMachine, level: Level) -> Callable[[], float]:
    if level.line:
        number = [entry.name for entry in machine.table.queues].index(level.line.name)
        copy = int(known(level.line.index or ONE) or 1) - 1
        return lambda: float(len(machine.world.queues[number][copy].items))
    assert level.cell
    return partial(machine.cells.__getitem__, level.cell.base)


def pending_text(step: Step, most: int, written: Callable[[float], str]) -> str:
    shown = [f"{label} {'now' if at is None else 'at ' + written(at)}" for label, at in step.pending[:most]]
    rest = step.pending_count - len(shown)
    return "; ".join([*shown, f"{rest:,} more"] if rest else shown)


def _label(program: Program, number: int, arguments: tuple[float, ...]) -> str:
    """Like `begin[drill]`, or `finish(c=#3, at=2)` where 3 is an entity's id."""
    event = program.model.events[program.table.events[number].name]
    if event.per:
        members, member = program.model.sets[event.per].members, int(arguments[0])
        return f"{event.name}[{members[member - 1] if members else member}]"
    given, position = [], 0
    for name, kind in event.takes.items():
        given.append(f"{name}={'#' if kind.attributes else ''}{number_text(arguments[position], 6)}")
        position += kind.width
    return f"{event.name}({', '.join(given)})" if given else event.name
