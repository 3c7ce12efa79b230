"""Running candidates on common random numbers, and scoring them."""

import math
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import mean_of
from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.counting.formulas import Known
from nextevent.compiler.routines.lists import KnownList
from nextevent.compiler.routines.values import Fixed
from nextevent.experiment.choosing.effort import WORK_OF_A_LOOK, Effort
from nextevent.experiment.choosing.margins import Margin, exact_margin, margin_of
from nextevent.experiment.conclusions.samples import Sample, samples_of_each
from nextevent.experiment.conclusions.settling import keeps_growing
from nextevent.experiment.planning.axes import Point
from nextevent.experiment.planning.question import Choice
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.planning.watch import SEARCHING
from nextevent.experiment.running.failures import explain
from nextevent.experiment.running.series import Series
from nextevent.experiment.warmup import after_warmup
from nextevent.language import terms
from nextevent.language.problems import ModelError, Problems

OUTSIDE, OVERLOADED = "it breaks a condition on the parameters", "it overloads the system"
# Where the warm-up is automatic, a search leaves out this share of each run.
WARMUP_SHARE = 0.2


@dataclass(frozen=True)
class Score:
    """Of `n` replications. A lower `cost` is better, and `costs` are the replications' parts in it.

    With `trouble` there is no cost, and `distance` says how far it is from running.
    """

    point: Point
    n: int = 0
    cost: float = math.inf
    costs: Numbers = field(default_factory=lambda: np.empty(0))
    margins: tuple[Margin, ...] = ()
    samples: Mapping[str, Sample] = field(default_factory=dict)
    trouble: str = ""
    distance: float = 0.0


class Trials:
    """On the random numbers from `offset` on. A candidate keeps its replications, so more can be added."""

    def __init__(self, question: Choice, effort: Effort, offset: int, like: "Trials | None" = None) -> None:
        self.question, self.effort, self.offset = question, effort, offset
        self.prepared: dict[Point, Scenario | Score] = like.prepared if like else {}
        self.series: dict[Point, Series] = {}
        self.scores: dict[Point, Score] = {}
        self.shortfalls: dict[Point, float] = {}
        program = question.watched.program
        self.purpose = SEARCHING
        if program.model.run.automatic_warmup:
            warmup = after_warmup(program, WARMUP_SHARE * (program.until - program.start), logged=False)
            self.purpose = replace(warmup, brief=True, lean=True)
        known = {name for name, formula in program.formulas.found.items() if isinstance(formula, Known)}
        self.exact = [each for each in question.conditions if {each.left, each.right} <= known]

    def values(self, point: Point) -> dict[str, float]:
        return {axis.name: axis.value(place) for axis, place in zip(self.question.axes, point, strict=True)}

    def shortfall(self, point: Point) -> float:
        """Of the conditions on parameters alone. These come first, as the model may refuse what breaks them."""
        if self.exact and point not in self.shortfalls:
            self.effort.spent += WORK_OF_A_LOOK / 20
            self.shortfalls[point] = self.exact_shortfall(point)
        return self.shortfalls.get(point, 0.0)

    def exact_shortfall(self, point: Point) -> float:
        watched, given = self.question.watched, self.values(point)
        model, evaluator = watched.program.model, copy(watched.program.values.evaluator)
        evaluator.named = evaluator.named | {name: Fixed(value) for name, value in given.items()}
        for name in (name for name in model.definition_order if name in model.parameters):
            written = model.parameters[name].value
            if name not in given and name not in watched.maker.given and mentions(written, terms.Parameter):
                value = evaluator.ahead(written)
                evaluator.named[name] = (
                    value if isinstance(value, KnownList) else Fixed(math.nan if value is None else value)
                )
        total = 0.0
        for each in self.exact:
            left, right = (evaluator.ahead(model.measures[side].value) for side in (each.left, each.right))
            if isinstance(left, float) and isinstance(right, float):
                total -= min(0.0, exact_margin(each, left, right).slack(0))
        return total

    def prepare(self, point: Point) -> Scenario | Score:
        if (shortfall := self.shortfall(point)) > 0:
            return Score(point, trouble=OUTSIDE, distance=1e6 * (1 + shortfall))
        watched = self.question.watched
        try:
            found = Scenario.of(
                "", watched.maker.with_values(self.values(point)), self.purpose, watched.expansion, Problems()
            )
        except ModelError as error:
            self.effort.spent += 40 * WORK_OF_A_LOOK
            return Score(point, trouble=error.problems[0].message, distance=1e5)
        if found.maker.run.is_long and found.expansion.network:
            self.effort.spent += 2 * WORK_OF_A_LOOK
            if any(each.code == "overloaded" for each in found.forecast.doubts):
                return Score(
                    point, trouble=OVERLOADED, distance=1e3 * min(50, max(each.load for each in found.forecast.loads))
                )
        return found

    def score(self, points: Iterable[Point], n: int) -> list[Score]:
        points = list(points)
        fresh = [point for point in dict.fromkeys(points) if not self.has(point, n)]
        for point in fresh:
            found = self.prepared[point] = self.prepared.get(point) or self.prepare(point)
            if isinstance(found, Score):
                self.scores[point] = found
            elif point not in self.series:
                self.series[point] = self.effort.execution.series(found.program, 0, self.offset)
        running = {point: self.series[point] for point in fresh if point in self.series}
        self.effort.run(list(running.values()), n)
        finished = {point: series for point, series in running.items() if not series.failure}
        for point, samples in zip(finished, samples_of_each(list(finished.values())), strict=True):
            self.scores[point] = self.judged(point, finished[point], samples)
        for point, series in running.items():
            if series.failure:
                self.scores[point] = Score(
                    point, trouble=explain(series.failure, series.program, series.seed).message, distance=1e5
                )
        return [self.scores[point] for point in points]

    def has(self, point: Point, n: int) -> bool:
        return point in self.scores and (self.scores[point].n >= n or bool(self.scores[point].trouble))

    def judged(self, point: Point, series: Series, samples: Mapping[str, Sample]) -> Score:
        with np.errstate(all="ignore"):
            if series.program.levels and keeps_growing(series):
                return Score(point, trouble=OVERLOADED, distance=1e3)
            cost, costs = self.misfit(samples) if self.question.matched else self.goal(samples)
            margins = tuple(margin_of(each, samples) for each in self.question.conditions)
        if not all(map(math.isfinite, (cost, *(each.mean for each in margins)))):
            return Score(point, trouble="a measure that is asked about has no value", distance=1e4)
        return Score(point, series.done, cost, costs, margins, samples)

    def goal(self, samples: Mapping[str, Sample]) -> tuple[float, Numbers]:
        sign, sample = -1 if self.question.kind == "maximise" else 1, samples[self.question.goal]
        return sign * sample.estimate.mean, sign * sample.independent

    def misfit(self, samples: Mapping[str, Sample]) -> tuple[float, Numbers]:
        """The squared gaps, in standard errors of the observations. Like those, runs count one by one."""
        cost, pulls = 0.0, []
        for sample in (samples[label] for label in self.question.matched):
            observed, error = observed_in(sample)
            gap = (sample.mean_of_runs - observed) / error
            cost += gap * gap
            pulls.append(2 * gap * np.nan_to_num(sample.values - sample.mean_of_runs) / error)
        return cost, cost + np.sum(pulls, axis=0)


def observed_in(sample: Sample) -> tuple[float, float]:
    """Their mean and its standard error. Where they are all alike, the runs show how much a day can vary."""
    assert sample.column.observed
    found = mean_of(np.array(sample.column.observed.numbers))
    by_the_runs = np.nan_to_num(mean_of(sample.values).standard_error * math.sqrt(len(sample.values) / found.n))
    return found.mean, found.standard_error or max(float(by_the_runs), 0.01 * abs(found.mean)) or 0.01
