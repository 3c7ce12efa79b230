"""From a search to a decision. The finalists are tested on random numbers that had no part in choosing them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from nextevent.analysis.intervals import mean_of
from nextevent.document.optimum import AS_WRITTEN, CHOSEN, MET, NOT_MET, CandidateRecord, OptimumRecord, SlopeRecord
from nextevent.experiment.choosing.calibration import calibrated
from nextevent.experiment.choosing.effort import OFFSET_STEP, SEARCH_OFFSET, Effort
from nextevent.experiment.choosing.margins import condition_record, figure_record
from nextevent.experiment.choosing.search import FEWEST, MOST, Search
from nextevent.experiment.choosing.trials import Score, Trials
from nextevent.experiment.conclusions.differences import differences_of
from nextevent.experiment.planning.axes import Axis, Point
from nextevent.experiment.planning.question import Choice
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.execution import Execution
from nextevent.language.problems import Problem, Problems, RunError
from nextevent.wording import counted

USUAL_SECONDS = 10
USUAL_TEST = 1000  # Replications, where fewer would do.
MOST_ALTERNATIVES, MOST_SLOPES = 4, 12
SHARE_FOR_SLOPES = 0.08
FALLBACKS = (0, 1, 3, 7)  # Places in order of cost.


@dataclass(frozen=True)
class Decision:
    """`study` is the full one of what was chosen, on the random numbers of its last test."""

    study: Study
    record: OptimumRecord
    doubts: list[Problem]


def decide(study: Study, question: Choice, execution: Execution) -> Decision:
    effort = Effort(execution, question.seconds, USUAL_SECONDS)
    given = (question.watched.program.parameters[axis.name] for axis in question.axes)
    written = [value for value in given if isinstance(value, float)]
    start = tuple(axis.nearest(value) for axis, value in zip(question.axes, written, strict=True))
    search = Search(Trials(question, effort, SEARCH_OFFSET), start)
    search.run()
    searched, test = effort.replications, _Test(search)
    record, doubts = test.record(searched), list(test.doubts())
    if question.matched:
        record["calibration"], more = calibrated(test.trials, test.chosen)
        doubts += more
    if effort.ran_out_of_time:
        doubts.append(Problem("out-of-time", question.span))
    is_another = list(record["values"].values()) != written
    record["as_written"] = test.as_written(written) if is_another else None
    return Decision(_final_study(study, record), record, doubts)


def _final_study(study: Study, record: OptimumRecord) -> Study:
    (base,) = study.scenarios
    run = base.maker.run if study.logged else replace(base.maker.run, replications=record["replications"], precision=())
    maker, purpose = replace(base.maker, run=run), base.purpose
    chosen = Scenario.of(CHOSEN, maker.with_values(record["values"]), purpose, base.expansion, Problems())
    scenarios = [replace(chosen, changed=tuple(record["values"]))]
    if (written := record["as_written"]) and not written["trouble"]:
        scenarios.append(Scenario.of(AS_WRITTEN, maker, purpose, base.expansion, Problems()))
    return replace(study, scenarios=tuple(scenarios), question=None)


def _is_met(score: Score) -> bool:
    return not score.trouble and all(each.verdict == MET for each in score.margins)


class _Test:
    """At most two are tested in turn, at half the risk each: the best that seemed feasible, and the best with room."""

    def __init__(self, search: Search) -> None:
        self.search, self.question = search, search.trials.question
        self.trials = Trials(self.question, search.effort, 0, like=search.trials)
        self.ranked = [each for each in search.current() if not each.trouble]
        if not self.ranked:
            raise RunError([Problem("nothing-runs", self.question.span, {"because": search.why_nothing_runs()})])
        safe, bold = self.ranked[0], min(self.ranked, key=lambda each: search.rank(each, 0))
        finalists = [bold, safe] if bold.cost < safe.cost and self.differ(bold.point, safe.point) else [safe]
        self.n = max(map(self.replications_for, finalists))
        self.tested = self.trials.score((each.point for each in finalists), self.n)
        if self.tested[-1].trouble:  # It failed in a replication that the search did not make.
            self.tested += self.trials.score((each.point for each in self.ranked[1:4]), self.n)
        if not (sound := [each for each in self.tested if not each.trouble]):
            raise RunError([Problem("nothing-runs", self.question.span, {"because": self.tested[0].trouble})])
        met = next(filter(_is_met, sound), None) or self.fallback(max(each.cost for each in sound))
        self.chosen = met or min((each for each in self.tested if not each.trouble), key=search.rank)

    def fallback(self, cost: float) -> Score | None:
        """Rare losses can hide from a search. Dearer choices are then held to a bar so high that it adds no risk."""
        scores = (each for each in self.search.trials.scores.values() if cost < each.cost < math.inf)
        dearer = sorted((each for each in scores if not self.search.rank(each, 0)[0]), key=lambda each: each.cost)
        for each in (dearer[place] for place in FALLBACKS if place < len(dearer)):
            self.tested += self.trials.score([each.point], self.n)
            if not self.tested[-1].trouble and self.search.is_surely(self.tested[-1], feasible=True):
                return self.tested[-1]
        return None

    def replications_for(self, score: Score) -> int:
        """Fixed before the test, so that it has the stated confidence."""
        needed = (score.n * (4 * each.below / each.mean) ** 2 for each in score.margins if each.below and each.mean > 0)
        run = self.question.watched.maker.run
        asked = run.replications if "replications" in run.places else 0
        return (max(asked, math.ceil(min(self.search.final, max(USUAL_TEST, self.search.n, *needed)))) + 1) // 2 * 2

    def differ(self, one: Point, other: Point) -> bool:
        """By enough to be worth telling."""
        gaps = zip(self.question.axes, one, other, strict=True)
        return any(abs(a - b) >= (axis.size / 50 if axis.is_real else 1) for axis, a, b in gaps)

    def candidate(self, score: Score, against: Score) -> CandidateRecord:
        record: CandidateRecord = {
            "values": self.trials.values(score.point),
            "goal": None,
            "difference": None,
            "conditions": [condition_record(each, score.samples) for each in self.question.conditions if score.samples],
            "trouble": score.trouble,
        }
        if (goal := self.question.goal) and not (score.trouble or against.trouble):
            own, other = score.samples[goal], against.samples[goal]
            found = differences_of([other], [own], own.confidence, paired=True)
            record["goal"] = figure_record(own)
            record["difference"] = {"mean": float(found.means[0]), "half_width": float(found.half_widths[0])}
        return record

    def rivals(self) -> list[Score]:
        points = [self.chosen.point]
        for each in (*self.tested, *self.ranked):
            is_near = (
                sum(self.search.gain(each, self.ranked[0])) >= 0 and not self.search.is_surely(each, feasible=False)
                if each.n
                else False
            )
            if is_near and all(self.differ(each.point, point) for point in points):
                points.append(each.point)
        count = max(1, min(MOST_ALTERNATIVES, self.search.effort.looks_until(1 - SHARE_FOR_SLOPES, self.n)))
        return [each for each in self.trials.score(points[1 : 1 + count], self.n) if not each.trouble]

    def is_clearly_worse(self, score: Score) -> bool:
        found = mean_of(score.costs - self.chosen.costs)
        return score.cost - self.chosen.cost > found.half_width(
            self.question.watched.maker.run.confidence
        ) + 1e-12 * abs(score.cost)

    def record(self, searched: int) -> OptimumRecord:
        question, feasible = self.question, _is_met(self.chosen)
        rivals = (
            [each for each in self.rivals() if not self.is_clearly_worse(each)] if feasible and question.goal else []
        )
        possible = [each for each in rivals if all(margin.verdict != NOT_MET for margin in each.margins)]
        own = self.candidate(self.chosen, self.chosen)
        is_real = any(axis.is_real for axis in question.axes)
        return {
            "values": own["values"],
            "goal": own["goal"],
            "difference": None,
            "conditions": own["conditions"],
            "trouble": "",
            "kind": question.kind,
            "text": question.text,
            "feasible": feasible,
            "replications": self.n,
            "tried": len(self.search.trials.scores),
            "choices": None if is_real else math.prod(axis.size for axis in question.axes),
            "search_replications": searched,
            "on_a_bound": [axis.name for axis, _ in self.bounds()],
            "alternatives": [self.candidate(each, self.chosen) for each in possible if _is_met(each)],
            "undecided": [
                self.candidate(each, self.chosen)
                for each in possible
                if not _is_met(each) and each.cost < self.chosen.cost
            ],
            "as_written": None,
            "curves": list(self.slopes()) if question.goal else [],
        }

    def bounds(self) -> Iterator[tuple[Axis, int]]:
        """A list has no beyond, nor has a count below 0."""
        for axis, place in zip(self.question.axes, self.chosen.point, strict=True):
            near = axis.size // 200 if axis.is_real else 0
            is_least, is_most = place <= near and axis.first != 0, place >= axis.size - 1 - near
            if axis.size > 2 and not axis.listed and (is_least or is_most):
                yield axis, place

    def slopes(self) -> Iterator[SlopeRecord]:
        centre, rows = self.chosen.point, []
        for k, axis in enumerate(self.question.axes[:MOST_SLOPES]):
            step = (
                1
                if axis.size <= 100
                else int(10 ** math.floor(math.log10(axis.size / 10)) * (0.5 if axis.size > 200 else 1))
            )
            places = (centre[k] + count * step for count in range(-2, 3))
            rows.append([(*centre[:k], place, *centre[k + 1 :]) for place in places if 0 <= place < axis.size])
        effort = self.search.effort
        n = effort.replications_for(SHARE_FOR_SLOPES / sum(map(len, rows)), 2 * FEWEST, min(self.n, MOST))
        trials = Trials(self.question, effort, SEARCH_OFFSET + OFFSET_STEP, like=self.trials)
        against, *_ = trials.score([centre, *(point for row in rows for point in row)], n)
        for axis, row in zip(self.question.axes, rows, strict=False):
            if len(row) > 1:
                yield {
                    "parameter": axis.name,
                    "points": [self.candidate(each, against) for each in trials.score(row, n)],
                }

    def as_written(self, values: list[float]) -> CandidateRecord:
        """It may lie off the axes, so it gets axes of its own."""
        axes = (
            Axis(axis.name, axis.span, 1, listed=(value,))
            for axis, value in zip(self.question.axes, values, strict=True)
        )
        question = replace(self.question, axes=tuple(axes))
        trials = Trials(question, self.search.effort, 0)
        trials.exact = []
        point = (0,) * len(values)
        (score,) = trials.score([point], 2 * FEWEST)  # One that overloads is not given the rest.
        (score,) = trials.score([point], self.n)
        return {**self.candidate(score, self.chosen), "values": trials.values(point)}

    def doubts(self) -> Iterator[Problem]:
        for condition, margin in zip(self.question.conditions, self.chosen.margins, strict=True):
            if margin.verdict == NOT_MET:
                yield Problem("nothing-feasible", condition.span)
            elif margin.verdict != MET:
                yield Problem(
                    "too-close-to-tell", condition.span, {"where": "", "runs": counted(self.n, "replication")}
                )
        for axis, place in self.bounds():
            end = "least" if place < axis.size / 2 else "most"
            yield Problem("on-a-bound", axis.span, {"value": axis.value(place), "end": end})
