"""Compiling a model: the routine table, and the key to what it emits."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

from nextevent.compiler.checking.chance import Chance
from nextevent.compiler.checking.checks import GraphChecks
from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.checking.estimability import check_method
from nextevent.compiler.checking.graph import EventGraph
from nextevent.compiler.checking.unfinished import Unfinished, unfinished_of
from nextevent.compiler.counting.behaviour import Behaviour, Charted, Level
from nextevent.compiler.counting.census import Census
from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.crossings import Crossings
from nextevent.compiler.counting.formulas import Formulas, Part, Quantile, leaves
from nextevent.compiler.counting.log import Log
from nextevent.compiler.counting.measures import Column, Measures, columns_of
from nextevent.compiler.counting.quantiles import Quantiles
from nextevent.compiler.counting.windows import Periods
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.lowering.declarations import define_parameters, initialise_state, read_data
from nextevent.compiler.lowering.events import EventLowering
from nextevent.compiler.lowering.parameters import Values
from nextevent.compiler.lowering.timeline import Purpose, Timeline
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.lists import KnownList
from nextevent.compiler.routines.table import RoutineTable
from nextevent.data.columns import DataColumn
from nextevent.language.model import REGENERATIVE, SPACED_BATCHES, START, Measure, Model
from nextevent.language.problems import Problems
from nextevent.language.terms import EventCount, Parameter, TallyStatistic, Term
from nextevent.portable import INFINITY

MOST_EVENTS_WITHOUT_END = 1_000_000_000


@dataclass(frozen=True)
class Program:
    """`row` has the `free` parameters, with NaN for one that is as written. `parameters` has what they all come to."""

    model: Model
    row: tuple[float, ...]
    values: Values
    graph: EventGraph
    table: RoutineTable
    start: float
    until: float
    warmup: float
    gap: float
    period: float
    repeats_every: float  # The time after which all its timetables repeat together; 0 if it has none.
    columns: list[Column]
    places: dict[str, range]  # In a row, of each measure and part.
    formulas: Formulas
    chance: Chance
    unfinished: dict[str, Unfinished]
    recorded: dict[tuple[str, bool], tuple[Part, Part]]  # Of those tallies, as a whole and by member.
    census: Census
    quantiles: Quantiles
    levels: list[Level]
    histograms: list[Charted]
    crossings: Crossings
    measures_output: int
    periods_output: int | None
    samples_output: int
    draws_output: int | None
    counted_streams: tuple[str, ...]  # The columns of that output.
    left_waiting_output: int
    log_output: int | None
    moves: tuple[int, tuple[str, ...]] | None  # The output of the log's moves, and the attributes in it.
    data: dict[str, DataColumn]

    @property
    def parameters(self) -> dict[str, float | KnownList]:
        return self.values.parameters

    def ahead(self, term: Term, given: dict[str, float] | None = None) -> float | KnownList | None:
        """The term's value if it is known before the run."""
        return self.values.evaluator.ahead(term, given)

    def rebound(self, row: tuple[float, ...]) -> "Program | None":
        """The same table for other parameters. None if they need another, or if they are a mistake."""
        if (values := self.values.of_row(row)) is None:
            return None
        measures = self.with_parameters_in_columns
        fresh = {each.label: each for measure in measures for each in columns_of(measure, values.evaluator)}
        if measures and values.evaluator.builder.certain_failures:
            return None
        columns = [fresh.get(each.label, each) for each in self.columns] if fresh else self.columns
        return replace(self, row=row, values=values, columns=columns)

    @cached_property
    def with_parameters_in_columns(self) -> list[Measure]:
        measures = self.model.measures.values()
        return [each for each in measures if any(mentions(t, Parameter) for t in (each.expect, each.observed) if t)]

    def check_graph(self, problems: Problems) -> None:
        checks = GraphChecks(self.graph, self.ahead, problems)
        checks.find_errors(self.until)
        checks.find_warnings()


def compile_model(model: Model, problems: Problems, purpose: Purpose, row: tuple[float, ...]) -> Program:
    """Raises `ModelError` with all of `problems` if any is an error, whether it was found here or before."""
    builder = Builder(model.source.span(), row)
    graph, evaluator = EventGraph(model), Evaluator(model, builder)
    data = read_data(evaluator, problems)
    define_parameters(evaluator, problems)
    values = Values(evaluator, builder.binding.numbers)
    builder.binding.is_assuming = not purpose.live
    evaluator.set_clock()
    evaluator.variates.correlations.settle(evaluator.ahead, problems)
    initial_state, _ = builder.aside(partial(initialise_state, evaluator))

    sure_end = INFINITY if model.run.stop_when else purpose.end(evaluator)
    is_fixed = sure_end < INFINITY and model.run.method != REGENERATIVE
    formulas = Formulas(evaluator, fixed_length=is_fixed, problems=problems)
    unfinished = (
        _unfinished(model) if not (purpose.pilot_windows or purpose.lean or purpose.live or problems.has_errors) else {}
    )
    recorded = {
        (name, by_member): formulas.recorded(name, by_member=by_member)
        for name, by_member in _tallies_read(model)
        if name in unfinished
    }
    counters, census = _counters(evaluator, formulas), Census(evaluator, unfinished)
    measures = Measures(evaluator, counters, list(formulas.parts.values()))
    behaviour = Behaviour(
        evaluator, counters.observing, sure_end, brief=purpose.brief, lean=purpose.lean, live=purpose.live
    )
    timeline = Timeline(evaluator, counters, measures, behaviour, census, purpose)
    log = Log(evaluator, counters.observing) if purpose.logged else None
    lowering = EventLowering(evaluator, counters, behaviour, timeline.background, log)
    checks = GraphChecks(graph, values.evaluator.ahead, problems)
    events = tuple(
        lowering.entry(event, timeline.stop_if_due if name in checks.may_stop or name == START else lambda: None)
        for name, event in model.events.items()
    )
    finish = builder.routine(timeline.finish)

    repeats_every = _common_cycle([evaluator.setting(each, 0.0) for each in model.run.repeats_every])
    timeline.check(problems)
    check_method(model, problems)
    columns = [column for measure in model.measures.values() for column in columns_of(measure, values.evaluator)]
    problems.extend(problem for _, problem in values.evaluator.builder.certain_failures)
    excused = checks.switched_off
    problems.extend(problem for event, problem in builder.certain_failures if event not in excused)
    if model.whole:
        checks.find_errors(timeline.until)
    problems.raise_errors()

    limits = model.run.limits
    conditions = sum(condition.members for condition in lowering.conditions)
    checkpoint, wrap_up = builder.routine(timeline.checkpoint), builder.routine(timeline.wrap_up, rare=True)
    begin = builder.routine(partial(timeline.begin, initial_state, lowering.numbers[START], conditions))
    table = RoutineTable(
        begin=builder.binding_first(begin, checked=purpose.live),
        checkpoint=checkpoint,
        finish=finish,
        wrap_up=wrap_up,
        cells=builder.initial_cells(),
        parameters_at=builder.binding.first,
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
    return Program(
        model=model,
        graph=graph,
        table=table,
        row=row,
        values=values,
        start=timeline.start,
        until=timeline.until,
        warmup=timeline.warmup,
        gap=timeline.gap,
        period=timeline.period,
        repeats_every=repeats_every,
        columns=columns,
        places=measures.places,
        formulas=formulas,
        chance=Chance(model),
        unfinished=unfinished,
        recorded=recorded,
        census=census,
        quantiles=counters.quantiles,
        levels=behaviour.levels,
        histograms=[charted for charted, _ in behaviour.charted],
        crossings=behaviour.crossings,
        measures_output=measures.output,
        periods_output=timeline.windows.output if isinstance(timeline.windows, Periods) else None,
        samples_output=behaviour.output,
        draws_output=timeline.draws_output,
        counted_streams=tuple(evaluator.draws.counts),
        left_waiting_output=timeline.left_waiting_output,
        log_output=lowering.log.output if lowering.log else None,
        moves=(log.moves, log.attributes) if log else None,
        data=data,
    )


def _tallies_read(model: Model) -> list[tuple[str, bool]]:
    """For more than their count, and whether by member."""
    parts = (part for measure in model.measures.values() for part in measure.value.walk())
    read = (part.tally for part in parts if isinstance(part, TallyStatistic) and part.function != "count")
    return list(dict.fromkeys((tally.name, tally.index is not None) for tally in read))


def _unfinished(model: Model) -> dict[str, Unfinished]:
    """None matter in a study of the first so many, nor in whole cycles."""
    run = model.run
    if run.method in (REGENERATIVE, SPACED_BATCHES) or (
        run.stop_when and mentions(run.stop_when, EventCount, TallyStatistic)
    ):
        return {}
    return unfinished_of(model, {name for name, _ in _tallies_read(model)})


def _counters(evaluator: Evaluator, formulas: Formulas) -> Counters:
    model = evaluator.model
    users = [(each.value, evaluator.members(each)) for each in (*model.measures.values(), *formulas.parts.values())]
    users += [(model.run.stop_when, 1)] if model.run.stop_when else []
    binned = {term for name in formulas.pooled for term in model.measures[name].value.walk()}
    quantiles = [leaf for each in formulas.found.values() for leaf in leaves(each) if isinstance(leaf, Quantile)]
    return Counters(evaluator, users, binned, dict.fromkeys((each.tally, each.is_whole) for each in quantiles))


def _common_cycle(cycles: list[float]) -> float:
    fractions = [Fraction(each).limit_denominator(10**9) for each in cycles if 0 < each < INFINITY]
    if not all(fractions) or not fractions:
        return 0.0
    return math.lcm(*(each.numerator for each in fractions)) / math.gcd(*(each.denominator for each in fractions))
