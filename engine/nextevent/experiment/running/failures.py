"""Telling the user why a replication stopped, and how to look at it."""

from dataclasses import replace
from itertools import groupby

from nextevent.compiler.counting.measures import member_labels
from nextevent.compiler.program import Program
from nextevent.language.problems import Problem
from nextevent.runtime.contract import Failure, Halt
from nextevent.wording import number_text

EVENTS_SHOWN = 6
LONGEST_CYCLE_SHOWN = 12


def explain(failure: Failure, program: Program, seed: int, scenario: str = "") -> Problem:
    names = [program.table.events[event].name for _, event in failure.recent]
    problem = _halt(failure, program, names) if failure.fault < 0 else _fault(failure, program)
    where = "before the first event"
    if names:
        scheduling = failure.fault in (Halt.TOO_MANY_PENDING, Halt.OUT_OF_MEMORY)
        within = scheduling or (failure.fault >= 0 and program.table.faults[failure.fault].event)
        block = program.model.events[names[-1]].block
        where = f"in the block `{block}`" if block else f"{'in' if within else 'after'} the event `{names[-1]}`"
    moment = program.model.clock_text(failure.time) or f"time {number_text(failure.time)}"
    when = f"at {moment}, in replication {failure.replication + 1} with seed {seed}"
    notes = [f"This happened {where} {when}{f', in the scenario `{scenario}`' if scenario else ''}."]
    if problem.code == "queues-too-long":
        notes.append(_longest_queue(failure, program))
    if len(names) > 1:
        times = (number_text(time, 6) for time, _ in failure.recent)
        places = (program.model.events[name].block or name for name in names)
        steps = [f"{place} at {time}" for place, time in zip(places, times, strict=True)]
        if any(program.model.events[name].block for name in names):
            steps = [step for step, _ in groupby(steps)]
        notes.append(f"The last events: {', '.join(steps[-EVENTS_SHOWN:])}.")
    return replace(problem, notes=tuple(notes))


def _fault(failure: Failure, program: Program) -> Problem:
    fault = program.table.faults[failure.fault]
    numbers = dict(zip(fault.values, failure.values, strict=True))
    return replace(fault.problem, details={**fault.problem.details, **numbers})


def _halt(failure: Failure, program: Program, names: list[str]) -> Problem:
    model, limits = program.model, program.table.limits
    span = model.events[names[-1]].span if names else model.run.span
    match Halt(failure.fault):
        case Halt.ENDLESS_INSTANT:
            cycle = _cycle(names, list(model.events))
            places = [place for place, _ in groupby(model.events[name].block or name for name in cycle)]
            shown = places if len(places) <= LONGEST_CYCLE_SHOWN else [*places[:LONGEST_CYCLE_SHOWN], "…"]
            path = " → ".join([*shown, places[0]])
            details = {"limit": f"{limits.events_per_instant:,}", "path": path}
            return Problem("endless-instant", model.events[cycle[0]].span, details)
        case Halt.TOO_MANY_EVENTS if model.run.closing:
            return Problem("too-many-events", model.run.closing, {"limit": f"{limits.events:,}"}, case="closing")
        case Halt.TOO_MANY_EVENTS:
            span = model.run.stop_when.span if model.run.stop_when else span
            return Problem("too-many-events", span, {"limit": f"{limits.events:,}"})
        case Halt.TOO_MANY_PENDING:
            return Problem("too-many-pending", span, {"limit": f"{limits.pending_events:,}"})
    return Problem("out-of-memory", span)


def _cycle(names: list[str], file_order: list[str]) -> list[str]:
    """The stretch that the recent events repeat; failing that, each of them once."""
    periods = (n for n in range(1, len(names) // 2 + 1) if names[n:] == names[:-n])
    period = next(periods, None)
    cycle = names[:period] if period else list(dict.fromkeys(names[len(names) // 2 :]))
    first = cycle.index(min(cycle, key=file_order.index))
    return cycle[first:] + cycle[:first]


def _longest_queue(failure: Failure, program: Program) -> str:
    model = program.model
    labels = [
        model.queues[queue.name].written_as(label)
        for queue in program.table.queues
        for label in member_labels(model, model.queues[queue.name], queue.copies)
    ]
    length, label = max(zip(failure.queue_lengths, labels, strict=True), key=lambda pair: pair[0])
    return f"The longest is {label}, with {length:,}."
