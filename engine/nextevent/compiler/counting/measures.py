"""The routine that works out the measures and emits them as a row."""

from dataclasses import dataclass
from functools import partial

from nextevent.compiler.checking.estimability import is_of_sums
from nextevent.compiler.checking.kinds import holds_durations
from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.formulas import in_order
from nextevent.compiler.expressions.evaluator import Evaluator, Result
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.lists import KnownList, StoredList, item_cell
from nextevent.compiler.routines.values import Constant, Value, known
from nextevent.language import terms
from nextevent.language.model import Declaration, Measure, Model
from nextevent.portable import NAN

# The columns of a row before the measures.
ENDED_AT = 0
OBSERVED = 1  # 0 if the warm-up never ended. Of pooled stretches, how many there are.
FIRST_MEASURE = 2


@dataclass(frozen=True)
class Column:
    """One number that a replication gives: a measure, or one member's."""

    label: str
    measure: Measure
    member: int
    unit: str
    expect: float | None
    observed: KnownList | None


def member_labels(model: Model, declaration: Declaration, members: int, name: str = "") -> list[str]:
    name = name or declaration.name
    if not declaration.per and members == 1:
        return [name]
    names = model.sets[declaration.per].members if declaration.per else ()
    return [f"{name}[{member}]" for member in names or range(1, members + 1)]


def tally_unit(model: Model, name: str) -> str:
    return model.tallies[name].unit or (model.time_unit if holds_durations(model, name) else "")


def _unit(model: Model, term: terms.Term) -> str:
    match term:
        case terms.Now() | terms.Elapsed():
            return model.time_unit
        case terms.TallyStatistic(function=function) if function not in ("count", "share_above"):
            return tally_unit(model, term.tally.name)
        case terms.TimeStatistic() | terms.Item():
            return _unit(model, term.of)
        case terms.State():
            return model.state[term.name].unit
        case terms.QueueSize():
            return model.queues[term.queue.name].unit
    return ""


def columns_of(measure: Measure, evaluator: Evaluator) -> list[Column]:
    """For the evaluator, the parameters are constants."""
    model, columns = evaluator.model, []
    for member, label in enumerate(member_labels(model, measure, evaluator.members(measure)), start=1):
        if measure.only and measure.per and label[len(measure.name) + 1 : -1] not in measure.only:
            continue
        with evaluator.as_member(Constant(float(member)), member):
            expect = measure.expect and evaluator.builder.aside(partial(evaluator.number, measure.expect))[1]
            real = measure.observed and evaluator.builder.aside(partial(evaluator.listing, measure.observed))[1]
        unit, observed = measure.unit or _unit(model, measure.value), real if isinstance(real, KnownList) else None
        columns.append(Column(label, measure, member, unit, known(expect) if expect else None, observed))
    return columns


class Measures:
    def __init__(self, evaluator: Evaluator, counters: Counters, parts: list[Measure]) -> None:
        """In a row, the `parts` follow the model's own measures."""
        self.evaluator = evaluator
        self.counters = counters
        self.model = model = evaluator.model
        self.ordered = [*in_order(model), *parts]
        self.places: dict[str, range] = {}
        self.width = FIRST_MEASURE
        for measure in (*model.measures.values(), *parts):
            self.places[measure.name] = range(self.width, self.width + evaluator.members(measure))
            self.width += evaluator.members(measure)
        self.row, self.output = evaluator.builder.cells(self.width), evaluator.builder.output(self.width)
        self.cells = {name: self.row.at(place.start) for name, place in self.places.items()}
        self.routines: dict[str, ins.Routine] = {}
        evaluator.statistic = self.statistic

    def statistic(self, term: terms.Term) -> Result:
        if not isinstance(term, terms.MeasureValue):
            return self.counters.read(term)
        measure, cell = self.model.measures[term.name], self.cells[term.name]
        if measure.per:
            return StoredList(cell, Constant(float(self.evaluator.members(measure))))
        self.evaluator.builder.missing_unless(cell.equals(cell))
        return cell

    def work_out(self, observed: Value, *, only_sums: bool = False) -> None:
        """Emits the code that fills the row from the counters. What cannot be worked out stays NaN."""
        builder = self.evaluator.builder
        builder.emit(ins.Fill(self.row.at(FIRST_MEASURE), self.width - FIRST_MEASURE, NAN))
        builder.set(self.row.at(ENDED_AT), CLOCK)
        builder.set(self.row.at(OBSERVED), observed)
        for measure in self.ordered:
            if only_sums and not is_of_sums(self.model, measure):
                continue
            if measure.name not in self.routines:
                builder.lenient = True
                self.routines[measure.name] = builder.routine(partial(self.one_measure, measure), 1)
                builder.lenient = False
            with builder.counting(self.evaluator.members(measure)) as member:
                builder.emit(ins.Invoke(self.routines[measure.name], (member,)))

    def one_measure(self, measure: Measure, member: Value) -> None:
        with self.evaluator.as_member(member, self.evaluator.members(measure)):
            value = self.evaluator.number(measure.value)
        self.evaluator.builder.set(item_cell(self.cells[measure.name], member if measure.per else None), value)
