"""Compiling a model: the routine table, and the key to what it emits."""

from dataclasses import dataclass, replace
from functools import partial

from nextevent.compiler.checking.checks import GraphChecks
from nextevent.compiler.checking.estimability import check_method
from nextevent.compiler.checking.graph import EventGraph
from nextevent.compiler.checking.ranges import Ahead
from nextevent.compiler.counting.behaviour import Behaviour, Charted, Level
from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.log import Log
from nextevent.compiler.counting.measures import Column, Measures
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.lowering.declarations import define_parameters, initialise_state, read_data
from nextevent.compiler.lowering.events import EventLowering
from nextevent.compiler.lowering.timeline import Purpose, Timeline
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.lists import KnownList
from nextevent.compiler.routines.table import RoutineTable
from nextevent.compiler.routines.values import Constant
from nextevent.data.columns import DataColumn
from nextevent.language.model import START, Model
from nextevent.language.problems import Problems
from nextevent.portable import INFINITY

MOST_EVENTS_WITHOUT_END = 1_000_000_000


@dataclass(frozen=True)
class Program:
    model: Model
    graph: EventGraph
    table: RoutineTable
    parameters: dict[str, float | KnownList]
    start: float
    until: float
    warmup: float
    gap: float
    period: float
    columns: list[Column]
    levels: list[Level]
    histograms: list[Charted]
    measures_output: int
    samples_output: int
    draws_output: int | None
    counted_streams: tuple[str, ...]  # The columns of that output.
    left_waiting_output: int
    log_output: int | None
    data: dict[str, DataColumn]
    ahead: Ahead


def compile_model(model: Model, problems: Problems, purpose: Purpose | None = None) -> Program:
    """Raises `ModelError` with all of `problems` if any is an error, whether it was found here or before."""
    purpose = purpose or Purpose()
    builder = Builder(model.source.span())
    graph, evaluator = EventGraph(model), Evaluator(model, builder)
    data = read_data(evaluator, problems)
    define_parameters(evaluator, problems)
    evaluator.variates.correlations.settle(evaluator.ahead, problems)
    initial_state, _ = builder.aside(partial(initialise_state, evaluator))

    users = [(measure.value, evaluator.members(measure)) for measure in model.measures.values()]
    counters = Counters(evaluator, users + ([(model.run.stop_when, 1)] if model.run.stop_when else []))
    sure_end = INFINITY if model.run.stop_when else evaluator.setting(model.run.until, INFINITY)
    measures, behaviour = Measures(evaluator, counters), Behaviour(evaluator, counters.observing, sure_end)
    timeline, lowering = (
        Timeline(evaluator, counters, measures, behaviour, purpose),
        EventLowering(evaluator, counters, behaviour, Log(evaluator, counters.observing) if purpose.logged else None),
    )
    checks = GraphChecks(graph, evaluator.ahead, problems)
    events = tuple(
        lowering.entry(event, timeline.stop_if_due if name in checks.may_stop or name == START else lambda: None)
        for name, event in model.events.items()
    )
    finish = builder.routine(timeline.finish)

    timeline.check(problems)
    check_method(model, problems)
    excused = checks.switched_off
    problems.extend(problem for event, problem in builder.certain_failures if event not in excused)
    if model.whole:
        checks.find_errors(timeline.until)
    problems.raise_errors()
    checks.find_warnings()

    limits = model.run.limits
    conditions = sum(condition.members for condition in lowering.conditions)
    table = RoutineTable(
        begin=builder.routine(partial(timeline.begin, initial_state, lowering.numbers[START], conditions)),
        checkpoint=builder.routine(timeline.checkpoint),
        finish=finish,
        wrap_up=builder.routine(timeline.wrap_up, rare=True),
        cells=builder.initial_cells(),
        events=events,
        conditions=lowering.conditions,
        queues=evaluator.queues.entries(),
        matches=tuple(lowering.matches),
        streams=evaluator.draws.entries(),
        output_widths=tuple(builder.output_widths),
        faults=tuple(builder.faults),
        generator=model.run.generator,
        paired=model.run.antithetic,
        limits=replace(
            limits, events=limits.events or (MOST_EVENTS_WITHOUT_END if timeline.until == INFINITY else None)
        ),
    )
    values = {name: evaluator.named[name] for name in model.parameters}
    return Program(
        model=model,
        graph=graph,
        table=table,
        parameters={
            n: v.value if isinstance(v, Constant) else v
            for n, v in values.items()
            if isinstance(v, Constant | KnownList)
        },
        start=timeline.start,
        until=timeline.until,
        warmup=timeline.warmup,
        gap=timeline.gap,
        period=timeline.period,
        columns=measures.columns,
        levels=behaviour.levels,
        histograms=[charted for charted, _ in behaviour.charted],
        measures_output=measures.output,
        samples_output=behaviour.output,
        draws_output=timeline.draws_output,
        counted_streams=tuple(evaluator.draws.counts),
        left_waiting_output=timeline.left_waiting_output,
        log_output=lowering.log.output if lowering.log else None,
        data=data,
        ahead=evaluator.ahead,
    )
