"""How many are needed in each period, and on each shift.

Whole runs are simulated, so each period inherits the queue of the one before. All periods are moved at once, as in the
iterative staffing of Feldman, Mandelbaum, Massey and Whitt (2008).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.blocks.expansion import expand
from nextevent.document.optimum import CHOSEN, MET, NOT_MET, OptimumRecord, PeriodRecord, ShiftRecord
from nextevent.experiment.choosing.decision import Decision
from nextevent.experiment.choosing.effort import OFFSET_STEP, SEARCH_OFFSET, Effort
from nextevent.experiment.choosing.margins import Margin, condition_record, margin_of
from nextevent.experiment.choosing.roster import Counts, Slots, calendar_text, changes_of, time_text
from nextevent.experiment.conclusions.periods import samples_by_period
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.question import Staffing
from nextevent.experiment.planning.reading import read_from
from nextevent.experiment.planning.study import Study, planned
from nextevent.experiment.planning.watch import SEARCHING
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.failures import explain
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, replaced, typed_at
from nextevent.language.problems import Problem, Problems, RunError
from nextevent.language.source import Source
from nextevent.language.yaml.reader import read_yaml
from nextevent.wording import counted, listed

USUAL_SECONDS = 30
SHARE_FOR_A_LOOK = 1 / 36
FEWEST, MOST = 20, 1500
PLENTY = 2000
# In half-widths of the search: the slack that a period needs, if the test on twice as many runs is to show it.
SPARE = 1.4
ROUGH_ROUNDS, MOST_REPAIRS, MOST_TRIMS, MOST_TESTS = 7, 12, 3, 4


@dataclass(frozen=True)
class _Look:
    """By period. One that was not measured, or in which nobody came, has margins of NaN, and holds."""

    n: int
    samples: list[dict[str, Sample]]
    margins: list[list[Margin]]

    def slack(self, arms: Numbers | float) -> Numbers:
        """By period and condition. It is infinite where there is nothing to judge."""
        reach = np.broadcast_to(arms, (len(self.margins), len(self.margins[0]))).tolist()
        found = [list(map(Margin.slack, own, arm)) for own, arm in zip(self.margins, reach, strict=True)]
        return np.where(np.isnan(found), np.inf, found)


def staff(study: Study, question: Staffing, execution: Execution) -> Decision:
    staffer = _Staffer(study, question, Effort(execution, question.seconds, USUAL_SECONDS))
    return staffer.decision()


def _staffed(study: Study, question: Staffing, calendar: Node, parameters: Sequence[str] = ()) -> Node:
    """The model as it was written, with that calendar for the block and without the question."""
    document, span = study.expansion.written, question.span
    kept = {entry.key.text: entry for entry in document["blocks"][question.text].pairs() if entry.key.text != "shifts"}
    block = replaced(Mapping(span, kept), typed_at(question.setting, span), calendar)
    sections = {entry.key.text: entry for entry in document.pairs() if entry.key.text != "optimise"}
    # Keys that were generated would be taken for a block's own, which no row can give.
    added = {name: Entry(Scalar(span, name), typed_at("1", span)) for name in parameters}
    declared = Mapping(span, {entry.key.text: entry for entry in document["parameters"].pairs()} | added)
    found = replaced(
        Mapping(document.span, sections),
        typed_at("blocks", span),
        replaced(document["blocks"], typed_at(question.text, span), block),
    )
    return replaced(found, typed_at("parameters", span), declared) if parameters else found


class _Staffer:
    def __init__(self, study: Study, question: Staffing, effort: Effort) -> None:
        self.study, self.question, self.effort, self.slots = study, question, effort, Slots(question)
        self.names = [f"{question.text}_on_duty_{k + 1}" for k in range(len(self.slots.starts))]
        document = _staffed(study, question, self.calendar_of(self.slots.starts.tolist()), self.names)
        document = replaced(document, typed_at("optimise", question.span), study.expansion.written["optimise"])
        self.watched = question.watch.scenario(expand(document, True, Problems()), study.scenarios[0].maker)
        self.looks, self.periods = 0, len(question.horizon.starts)
        first = self.look(np.full(len(self.names), PLENTY), 4)
        self.n = effort.replications_for(SHARE_FOR_A_LOOK, FEWEST, MOST)
        self.measured = np.array([bool(each) for each in first.samples])
        plenty = self.look(np.full(len(self.names), max(PLENTY, round(3 * self.busy(first).max()))), self.n)
        self.load = self.busy(plenty)
        # Where even plenty leave a doubt, it is enough that the estimate holds. Where that fails, more do not help.
        self.spare = np.where(plenty.slack(SPARE) >= 0, SPARE, 0.0)
        self.is_heeded = plenty.slack(0) >= 0
        self.is_hopeless = ~self.is_heeded.any(axis=1)
        self.least = (np.isfinite(plenty.slack(0)).any(axis=1) & (self.load > 0) | (self.load > 0.05)).astype(int)
        self.most = np.ceil(3 * self.load + 8 * np.sqrt(self.load) + 8).astype(int)

    def calendar_of(self, starts: list[float]) -> Node:
        span, horizon = self.question.span, self.question.horizon
        texts = {
            np.format_float_positional(time, 9, trim="-"): name for time, name in zip(starts, self.names, strict=True)
        }
        texts |= {"every": repr(horizon.end)} if horizon.repeats else {}
        return Mapping(span, {key: Entry(typed_at(key, span), typed_at(text, span)) for key, text in texts.items()})

    def busy(self, look: _Look) -> Numbers:
        return np.nan_to_num([own[self.question.busy].estimate.mean if own else 0.0 for own in look.samples])

    def look(self, on_duty: Counts, n: int, offset: int = SEARCH_OFFSET) -> _Look:
        maker = self.watched.maker.with_values(dict(zip(self.names, map(float, on_duty), strict=True)))
        series = self.effort.execution.series(maker.program(SEARCHING, Problems()), 0, offset)
        self.effort.run([series], n)
        if series.failure:
            raise RunError([explain(series.failure, series.program, series.seed)])
        found = samples_by_period(series)
        samples = [found.get(period, {}) for period in range(self.periods)]
        margins = [
            [margin_of(each, own) if own else Margin(np.nan) for each in self.question.conditions] for own in samples
        ]
        self.looks += 1
        self.effort.execution.release([series])
        return _Look(n, samples, margins)

    def on_duty(self, needs: Counts) -> Counts:
        """A period of the warm-up alone is staffed as the first that is measured."""
        first = int(self.measured.argmax())
        is_warming = (np.arange(self.periods) < first) & (
            np.array(self.question.horizon.starts) + self.question.horizon.period > self.watched.program.start
        )
        return np.asarray(np.where(is_warming, needs[first], needs)[self.slots.period_of])

    def fails(self, on_duty: Counts, n: int | None = None) -> "np.typing.NDArray[np.bool_]":
        look = self.look(on_duty, n or self.n)
        return np.asarray(((look.slack(self.spare * np.sqrt(look.n / self.n)) < 0) & self.is_heeded).any(axis=1))

    def has_time(self) -> bool:
        return bool(self.effort.looks_until(0.85, self.n))

    def needs(self) -> Counts:
        """In halving steps to near the edge, then up until all hold, and then down where one can be spared."""
        needs = np.maximum(
            self.least, np.ceil(self.load + np.sqrt(self.load) * (1 + self.is_hopeless)).astype(int) * self.least
        )
        steps, before = np.maximum(1, np.sqrt(self.load) / 2), None
        for _ in range(ROUGH_ROUNDS):
            way = np.where(self.fails(self.on_duty(needs), max(FEWEST, self.n // 8 * 2)), 1, -1) * ~self.is_hopeless
            steps = steps if before is None else np.where(way == before, steps, np.maximum(1, steps / 2))
            needs, before = np.clip(needs + way * np.rint(steps).astype(int), self.least, self.most), way
        needs = self.repaired(needs)
        can_spare = (needs > self.least) & ~self.is_hopeless
        for part in (part for _ in range(MOST_TRIMS) for part in range(3)):
            if (tried := can_spare & (np.arange(self.periods) % 3 == part)).any() and self.has_time():
                failed = self.fails(self.on_duty(needs - tried))
                spared = tried & ~(failed | np.roll(failed, 1) | np.roll(failed, -1))
                needs, can_spare = needs - spared, can_spare & (spared | ~tried) & (needs - spared > self.least)
        return self.repaired(needs)

    def repaired(self, needs: Counts) -> Counts:
        for _ in range(MOST_REPAIRS):
            if not (failed := self.fails(self.on_duty(needs)) & (needs < self.most)).any():
                break
            needs = needs + failed
        return needs

    def roster(self, needs: Counts) -> Counts:
        """Those to spare in one period shorten the next one's queue, so the cheapest cover may have one too many."""
        people = self.slots.cheapest(needs)
        for shift in islice(self.likeliest_to_spare(people, needs), 6):
            fewer = people - (np.arange(len(people)) == shift)
            if self.has_time() and not self.fails(self.slots.covered @ fewer).any():
                people = fewer
        return people

    def likeliest_to_spare(self, people: Counts, needs: Counts) -> list[int]:
        tight = self.slots.lengths * (self.slots.covered @ people <= needs[self.slots.period_of])
        return sorted(np.flatnonzero(people).tolist(), key=lambda shift: tight @ self.slots.covered[:, shift])

    def decision(self) -> Decision:
        """A period that its test leaves in doubt gets one more, and all are tested again on other numbers."""
        question, needs = self.question, self.needs()
        people = self.roster(needs) if question.shifts else None
        searched, wanted = self.effort.replications, needs
        for test in range(MOST_TESTS):
            on_duty = self.on_duty(needs) if people is None else self.slots.covered @ people
            look = self.look(on_duty, 2 * self.n, offset := test * OFFSET_STEP)
            in_doubt = ((look.slack(1) < 0) & (self.spare > 0)).any(axis=1)
            if not in_doubt.any() or test == MOST_TESTS - 1:
                break
            if people is None:
                needs = needs + in_doubt
            else:
                wanted = np.where(
                    in_doubt, np.maximum(wanted, np.floor(self.slots.by_period(on_duty)).astype(int) + 1), wanted
                )
                people = self.slots.cheapest(wanted)
        record = self.record(needs, people, on_duty, look, searched)
        return Decision(
            self.final_study(record["staffing"]["calendar"], look.n, offset), record, list(self.doubts(look))
        )

    def final_study(self, calendar: str, n: int, offset: int) -> Study:
        study, problems, source = self.study, Problems(), self.study.model.source
        document = _staffed(study, self.question, read_yaml(Source(source.name, calendar), problems))
        reading = read_from(source, document, True, problems)
        reading = replace(
            reading, counts={"run.seed": study.model.run.seed} | ({} if study.logged else {"run.replications": n})
        )
        found = planned(reading, study.settings, study.logged, problems)
        return replace(
            found, scenarios=(replace(found.scenarios[0], name=CHOSEN, offset=offset),), warnings=study.warnings
        )

    def record(
        self, needs: Counts, people: Counts | None, on_duty: Counts, look: _Look, searched: int
    ) -> OptimumRecord:
        question, horizon = self.question, self.question.horizon
        changes = changes_of(self.slots.starts.tolist(), on_duty.tolist(), question)
        roster = [] if people is None else list(self.shift_records(people))
        return {
            "kind": question.kind,
            "text": question.text,
            "values": {},
            "goal": None,
            "difference": None,
            "conditions": [],
            "trouble": "",
            "feasible": all(each.verdict == MET for own in look.margins for each in own if np.isfinite(each.mean)),
            "replications": look.n,
            "tried": self.looks,
            "choices": None,
            "search_replications": searched,
            "on_a_bound": [],
            "alternatives": [],
            "undecided": [],
            "as_written": None,
            "curves": [],
            "staffing": {
                "block": question.text,
                "setting": question.setting,
                "period": horizon.period,
                "periods": list(self.period_records(needs, on_duty, look)),
                "calendar": calendar_text(changes, question),
                "changes": [list(each) for each in changes],
                "repeats_after": horizon.end if horizon.repeats else None,
                "staff_time": float(on_duty @ self.slots.lengths),
                "roster": roster,
                "cost": sum(each["cost"] for each in roster) if roster else None,
            },
        }

    def period_records(self, needs: Counts, on_duty: Counts, look: _Look) -> Iterator[PeriodRecord]:
        means = self.slots.by_period(on_duty)
        for k in np.flatnonzero(self.measured).tolist():
            is_judged = any(np.isfinite(each.mean) for each in look.margins[k])
            conditions = [condition_record(each, look.samples[k]) for each in self.question.conditions if is_judged]
            start = self.question.horizon.starts[k]
            yield {
                "start": start,
                "needs": int(needs[k]),
                "on_duty": float(means[k]),
                "busy": float(self.load[k]),
                "conditions": conditions,
            }

    def shift_records(self, people: Counts) -> Iterator[ShiftRecord]:
        for shift, count in zip(self.question.shifts, people.tolist(), strict=True):
            if count:
                yield {
                    "name": shift.name,
                    "days": shift.days,
                    "start": shift.start,
                    "end": shift.start + shift.length,
                    "breaks": [list(each) for each in shift.breaks],
                    "people": count,
                    "cost": count * shift.cost,
                }

    def doubts(self, look: _Look) -> Iterator[Problem]:
        starts = self.question.horizon.starts
        for condition in self.question.conditions:
            margins = {k: margin_of(condition, own) for k, own in enumerate(look.samples) if own}
            verdicts = {
                k: each.verdict for k, each in margins.items() if np.isfinite(each.mean) and each.verdict != MET
            }
            for is_broken, code in ((True, "period-not-met"), (False, "too-close-to-tell")):
                times = [
                    time_text(starts[k], self.question)
                    for k, each in verdicts.items()
                    if (each == NOT_MET) == is_broken
                ]
                if times:
                    shown = listed(times if len(times) <= 6 else [*times[:5], f"{len(times) - 5} more"])
                    where = f" in the {'periods' if times[1:] else 'period'} from {shown}"
                    yield Problem(code, condition.span, {"where": where, "runs": counted(look.n, "replication")})
        if self.effort.ran_out_of_time:
            yield Problem("out-of-time", self.question.span)
