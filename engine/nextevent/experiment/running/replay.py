"""The opening of the first replication, as the report plays it back."""

from contextlib import suppress
from itertools import islice

from nextevent.compiler.counting.behaviour import MOST_SERIES
from nextevent.compiler.program import Program
from nextevent.document.behaviour import ReplayRecord
from nextevent.document.model import FlowRecord
from nextevent.document.plain import Figure
from nextevent.experiment.running.moves import Moves
from nextevent.experiment.running.trace import Step, trace
from nextevent.language.problems import RunError

MOST_STEPS = 2000
# The Python runtime makes it, and must not be given a long task.
MOST_TURNS, MOST_CELLS = 30_000, 3_000_000


def replay(name: str, program: Program, offset: int, flow: FlowRecord | None) -> ReplayRecord | None:
    steps: list[Step] = []
    moves = Moves(program, flow) if flow else None
    if len(program.table.cells) <= MOST_CELLS:
        with suppress(RunError):
            found = trace(program, program.model.run.seed, 0, offset, brief=True, turns=MOST_TURNS)
            for step in islice(found, MOST_STEPS):
                if moves:
                    moves.follow(len(steps), step)
                steps.append(step)
    if not steps:
        return None
    numbers = {event: number for number, event in enumerate(program.model.events)}
    states = [[0.0] * min(MOST_SERIES, len(program.levels)), *(step.levels for step in steps)]
    return {
        "scenario": name,
        "times": [_short(step.clock, 9) for step in steps],
        "events": [numbers[step.event] for step in steps],
        "causes": [numbers.get(step.cause or "") for step in steps],
        "changes": [_changes(before, step.levels) for before, step in zip(states, steps, strict=False)],
        "moves": moves.found if moves else [],
        "classes": list(classes.members) if (classes := program.model.sets.get("classes")) else [],
    }


def _changes(before: list[float], after: list[float]) -> list[Figure]:
    return [number for k, value in enumerate(after) if value != before[k] for number in (k, _short(value, 6))]


def _short(number: float, digits: int) -> float:
    return int(number) if number.is_integer() and abs(number) < 1e15 else float(f"{number:.{digits}g}")
