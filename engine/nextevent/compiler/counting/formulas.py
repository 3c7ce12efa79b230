"""Each measure as a formula over *parts*: totals, counts and the like, which every replication emits.

The formula of the parts' means is the pooled measure: a mean wait becomes all the waiting over all who waited.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from nextevent.compiler.checking.dependencies import mentions, reads
from nextevent.compiler.checking.estimability import EXTREMES, ingredients
from nextevent.compiler.checking.times import COMPARISONS
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.routines.values import Bound, Constant, Value, as_test
from nextevent.language import terms
from nextevent.language.model import Measure, Model
from nextevent.language.problems import Problems
from nextevent.language.terms import Term

TESTS = (*COMPARISONS, "and", "or", "not")
SMOOTH = ("^", "sqrt", "exp", "ln", "log10")
_AVERAGES = ("mean", "share_above", "sd", "quantile", "time_average")


@dataclass(frozen=True)
class Known:
    """If it follows from the parameters, each row of them has its own value in that `cell`."""

    value: float
    cell: int | None = None


@dataclass(frozen=True)
class Part:
    """`name` is that of the measure, written or added, that holds it. It `varies` unless the settings fix it."""

    name: str
    varies: bool


@dataclass(frozen=True)
class Quantile:
    """For each member, if the tally's index is the measure's own member."""

    tally: str
    is_whole: bool
    member: int | None
    p: float


@dataclass(frozen=True)
class Combined:
    """Beside the operators, `sum` is over the members, and `item` picks the one that its second operand names."""

    operator: str
    operands: tuple[Formula, ...]


Formula = Known | Part | Quantile | Combined


def leaves(formula: Formula) -> list[Part | Quantile]:
    if isinstance(formula, Combined):
        return list(dict.fromkeys(leaf for operand in formula.operands for leaf in leaves(operand)))
    return [] if isinstance(formula, Known) else [formula]


def bound_in(formula: Formula) -> list[Known]:
    if isinstance(formula, Combined):
        return [known for operand in formula.operands for known in bound_in(operand)]
    return [formula] if isinstance(formula, Known) and formula.cell is not None else []


def _varies(formula: Formula) -> bool:
    return any(isinstance(leaf, Quantile) or leaf.varies for leaf in leaves(formula))


def is_linear(formula: Formula) -> bool:
    """Whether pooling gives the same as averaging the runs' own values."""
    if not isinstance(formula, Combined):
        return not isinstance(formula, Quantile)
    varying = [_varies(operand) for operand in formula.operands]
    bends = {"*": all(varying), "/": varying[-1], **dict.fromkeys(SMOOTH, any(varying))}
    return not bends.get(formula.operator) and all(map(is_linear, formula.operands))


class _OnlyPerRun(Exception):
    def __init__(self, term: Term) -> None:
        self.term = term


class Formulas:
    def __init__(self, evaluator: Evaluator, *, fixed_length: bool, problems: Problems) -> None:
        self.evaluator = evaluator
        self.model = model = evaluator.model
        self.fixed_length = fixed_length
        self.parts: dict[object, Measure] = {}
        self.found: dict[str, Formula] = {}
        self.only_per_run: dict[str, Term] = {}  # With the term that is the reason.
        self.pooled: set[str] = set()
        declared = (model.tallies, model.events, model.queues, model.state)
        self.of_blocks = {name for section in declared for name, each in section.items() if each.span.source.maker}
        for measure in in_order(model):
            self.add(measure, problems)

    def holder(self, part: Part) -> Measure:
        return self.model.measures.get(part.name) or self.added[part.name]

    @cached_property
    def added(self) -> dict[str, Measure]:
        """By name, once all are there."""
        return {each.name: each for each in self.parts.values()}

    def add(self, measure: Measure, problems: Problems) -> None:
        try:
            self.found[measure.name] = self.formula(measure.value, measure)
        except _OnlyPerRun as reason:
            self.only_per_run[measure.name] = reason.term
            self.found[measure.name] = Part(measure.name, varies=True)
            if measure.pooled:
                problems.add("cannot-pool", measure.span, part=reason.term.span.written.text)
            return
        if self.wants_pooling(measure):
            self.pooled.add(measure.name)

    def wants_pooling(self, measure: Measure) -> bool:
        if measure.pooled is not None:
            return measure.pooled
        if self.model.run.averages:
            return self.model.run.averages == "pooled"
        named = (part.name for part in measure.value.walk() if isinstance(part, terms.MeasureValue))
        of_a_block = bool(measure.span.source.maker) and not mentions(measure.value, terms.TallyStatistic)
        return of_a_block or not (
            self.pooled.isdisjoint(named) and self.of_blocks.isdisjoint(each.name for each in reads(measure.value))
        )

    def part(self, term: Term, measure: Measure, key: object = None) -> Part:
        """Those with the same `key` are worked out once."""
        varies = any(
            not (self.fixed_length and isinstance(each, terms.Elapsed)) for each in ingredients(self.model, term)
        )
        if term is measure.value:
            return Part(measure.name, varies)
        per = measure.per if mentions(term, terms.Member) else None
        added = Measure(f"part {len(self.parts) + 1}", term.span, term, None, per=per)
        return Part(self.parts.setdefault((key or term, per), added).name, varies)

    def of_tally(self, function: str, term: terms.TallyStatistic, measure: Measure) -> Part:
        argument = term.argument if function == "count_above" else None
        statistic = replace(term, function=function, argument=argument)
        return self.part(statistic, measure, (function, term.tally.span.text, argument))

    def formula(self, term: Term, measure: Measure) -> Formula:
        if isinstance(value := self.evaluator.settled(term), Constant):
            return Known(value.value)
        if isinstance(value, Bound):
            return Known(self.evaluator.builder.binding.numbers[value.base], value.base)
        match term:
            case terms.MeasureValue():
                return self.of_measure(term)
            case terms.TallyStatistic() | terms.TimeStatistic():
                return self.statistic(term, measure)
            case terms.Elapsed():
                return self.part(term, measure, "elapsed")
            case terms.Choice() if isinstance(test := self.evaluator.settled(term.test), Value):
                holds = self.evaluator.builder.pinned(as_test(test))
                return self.formula(term.then if holds else term.otherwise, measure)
            case terms.Item(of=terms.MeasureValue() as named, index=terms.Member()) if (
                self.model.measures[named.name].per == measure.per
            ):
                return self.of_measure(named)
            case terms.Item(of=terms.MeasureValue() as named) if isinstance(
                at := self.evaluator.ahead(term.index), float
            ):
                return Combined("item", (self.of_measure(named), Known(at)))
            case terms.ListSummary(function="sum", of=terms.MeasureValue() as named):
                members = self.evaluator.members(self.model.measures[named.name])
                return Combined("sum", (self.of_measure(named), Known(float(members))))
            case terms.Operation() if self.is_taken_apart(term):
                return Combined(term.operator, tuple(self.formula(each, measure) for each in term.operands))
        if self.holds_average(term):
            raise _OnlyPerRun(term)
        return self.part(term, measure)

    def of_measure(self, term: terms.MeasureValue) -> Formula:
        if term.name in self.only_per_run:
            raise _OnlyPerRun(self.only_per_run[term.name])
        if self.model.measures[term.name].pooled is False or term.name not in self.found:
            return Part(term.name, varies=True)
        return self.found[term.name]

    def is_taken_apart(self, term: terms.Operation) -> bool:
        """A product or a power of totals is a total of each run, and is averaged as it stands."""
        if term.operator == "*":
            return self.holds_average(term) or not all(any(ingredients(self.model, each)) for each in term.operands)
        return term.operator in ("+", "-", "negate", "/") or (term.operator in SMOOTH and self.holds_average(term))

    def holds_average(self, term: Term) -> bool:
        """Or an extreme, which is of one run whatever is done with it."""
        if isinstance(term, terms.MeasureValue):
            return self.holds_average(self.model.measures[term.name].value)
        if isinstance(term, terms.TallyStatistic | terms.TimeStatistic):
            return term.function in _AVERAGES + EXTREMES
        if (
            isinstance(term, terms.Operation)
            and term.operator == "/"
            and any(ingredients(self.model, term.operands[1]))
        ):
            return True
        return any(map(self.holds_average, term.children()))

    def statistic(self, term: terms.TallyStatistic | terms.TimeStatistic, measure: Measure) -> Formula:
        if term.function in EXTREMES:
            raise _OnlyPerRun(term)
        if isinstance(term, terms.TimeStatistic):
            if self.fixed_length:
                return self.part(term, measure)
            elapsed = terms.Elapsed(term.span)
            area = terms.Operation(term.span, "*", (term, elapsed))
            return Combined("/", (self.part(area, measure), self.part(elapsed, measure, "elapsed")))
        if term.function == "quantile":
            return self.quantile(term, measure)
        if term.function in ("count", "total"):
            return self.of_tally(term.function, term, measure)

        def mean(function: str) -> Formula:
            return Combined("/", (self.of_tally(function, term, measure), self.of_tally("count", term, measure)))

        if term.function == "sd":
            square = Combined("^", (mean("total"), Known(2.0)))
            return Combined("sqrt", (Combined("-", (mean("total_of_squares"), square)),))
        return mean("total" if term.function == "mean" else "count_above")

    def quantile(self, term: terms.TallyStatistic, measure: Measure) -> Quantile:
        name, index = term.tally.name, term.tally.index
        p, member = (self.evaluator.ahead(each) if each else None for each in (term.argument, index))
        own = isinstance(index, terms.Member) and self.model.tallies[name].per == measure.per
        if not isinstance(p, float) or not (index is None or own or isinstance(member, float)):
            raise _OnlyPerRun(term)
        return Quantile(name, index is None, int(member) if isinstance(member, float) else None, p)

    def recorded(self, tally: str, *, by_member: bool) -> tuple[Part, Part]:
        """How many values a tally has, and their total."""
        declared = self.model.tallies[tally]
        span, per = declared.span, declared.per if by_member else None
        subject = terms.Reference(span, tally, terms.Member(span) if by_member else None)
        owner = Measure("", span, terms.Invalid(span), None, per=per)
        text = f"{tally}[{per}]" if by_member else tally
        count, total = (
            self.part(terms.TallyStatistic(span, function, subject, None), owner, (function, text, None))
            for function in ("count", "total")
        )
        return count, total


def in_order(model: Model) -> list[Measure]:
    """Each after those that it mentions."""
    return [model.measures[name] for name in model.definition_order if name in model.measures] or list(
        model.measures.values()
    )
