"""One replication, event by event: the table of a simulation by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from nextevent.compiler.behaviour import Level
from nextevent.compiler.program import Program
from nextevent.compiler.table import NOW
from nextevent.compiler.values import ONE, known
from nextevent.experiment.failures import explain
from nextevent.language.problems import RunError
from nextevent.runtime.contract import Job
from nextevent.runtime.python.calendar import IMMEDIATE
from nextevent.runtime.python.machine import PythonMachine
from nextevent.runtime.python.routines import Failed
from nextevent.wording import number_text

MOST_PENDING_LISTED = 20


@dataclass(frozen=True)
class Step:
    """The state is that left by the event. A pending event's time is None if it is immediate."""

    clock: float
    event: str
    label: str
    levels: list[float]
    pending: list[tuple[str, float | None]]
    pending_count: int


def trace(program: Program, seed: int, replication: int, offset: int = 0) -> Iterator[Step]:
    """`replication` counts from 0."""
    machine = PythonMachine(Job(program.table, seed, range(replication, replication + 1), offset))
    queues = {entry.name: number for number, entry in enumerate(program.table.queues)}

    def value(level: Level) -> float:
        if level.line:
            copy = int(known(level.line.index or ONE) or 1) - 1
            return float(len(machine.world.queues[queues[level.line.name]][copy].items))
        assert level.cell
        return machine.cells[level.cell.base]

    try:
        for event, arguments in machine.replicate(replication):
            pending = machine.world.calendar.pending
            yield Step(
                machine.cells[NOW],
                program.table.events[event].name,
                _label(program, event, arguments),
                [value(level) for level in program.levels],
                [
                    (_label(program, each.event, each.arguments), None if each.time == IMMEDIATE else each.time)
                    for each in islice(pending, MOST_PENDING_LISTED)
                ],
                len(pending),
            )
    except Failed as failed:
        raise RunError([explain(machine.failure(failed), program, seed)]) from None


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
