"""Replicating until the intervals are narrow enough. The stages depend only on results, and so not on the workers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nextevent.document.study import PrecisionRecord, StageRecord, TargetRecord
from nextevent.experiment.conclusions.samples import Sample, samples_of
from nextevent.experiment.planning.study import labels_of
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.series import Series
from nextevent.language.model import RunSettings, Target
from nextevent.language.problems import Problem
from nextevent.wording import counted

# With fewer values, a spread that is small by luck would end the run too soon.
FEWEST_VALUES = 20
# A measure that has not varied may only be rare, and is not believed to be constant before this many.
FEWEST_IF_CONSTANT = 1000
MOST_GROWTH, LEAST_GROWTH = 4, 1.1


@dataclass(frozen=True)
class _Check:
    target: Target
    sample: Sample

    @property
    def allowed(self) -> float:
        """A relative error is of the true mean, which may be that much nearer 0 than the estimate."""
        size = self.target.size
        return size / (1 + size) * abs(self.sample.estimate.mean) if self.target.relative else size

    @property
    def shortfall(self) -> float:
        """By what factor the replications must grow; 1 or less if they are enough."""
        sample, estimate, half_width = self.sample, self.sample.estimate, self.sample.half_width
        if half_width == 0 and sample.is_certain:
            return 1.0
        if half_width == 0 and (self.allowed > 0 or estimate.n < FEWEST_IF_CONSTANT):
            return FEWEST_IF_CONSTANT / estimate.n
        if half_width <= self.allowed and self.allowed > 0:
            return FEWEST_VALUES / estimate.n
        if sample.few_seen or not (self.allowed > 0 and math.isfinite(half_width)):
            return MOST_GROWTH
        if sample.widening:
            return max(LEAST_GROWTH, (half_width / self.allowed) ** 2)
        return max(LEAST_GROWTH, estimate.count_for(self.allowed, sample.confidence) / estimate.n)


def _checks(all_series: Sequence[Series], run: RunSettings) -> Iterator[_Check]:
    for series in (each for each in all_series if not each.failure):
        wanted = {target.measure for target in run.precision}
        samples = samples_of(
            series, [c.measure.name for c in series.program.columns if wanted & {c.label, c.measure.name}]
        )
        for target in run.precision:
            for label in labels_of(series.program, target.measure):
                yield _Check(target, samples[label])


def replicate_until_precise(
    all_series: Sequence[Series], run: RunSettings, execution: Execution
) -> tuple[PrecisionRecord, list[Problem]]:
    """Every scenario gets the same number, which keeps them paired."""
    unit, stages = 1 + run.antithetic, list[StageRecord]()
    most = run.max_replications // unit * unit
    count = min(most, max(run.replications, FEWEST_VALUES * unit))
    while True:
        for series in all_series:
            series.wanted = count
        execution.complete(all_series)
        checks = list(_checks(all_series, run))
        short = [check for check in checks if check.shortfall > 1]
        ratios = [check.sample.half_width / check.allowed for check in checks if check.allowed > 0]
        stages.append({"replications": count, "half_width_over_target": max(ratios, default=math.nan)})
        if not short or count >= most:
            break
        growth = min(MOST_GROWTH, max(check.shortfall for check in short))
        count = min(most, unit * math.ceil(count * growth / unit))
    targets: list[TargetRecord] = [
        {"measure": each.measure, "relative": each.size}
        if each.relative
        else {"measure": each.measure, "absolute": each.size}
        for each in run.precision
    ]
    details = {check.sample.column.label: check.target.span for check in short}
    doubts = [
        Problem("precision-not-reached", span, {"measure": label, "count": counted(count, "replication")})
        for label, span in details.items()
    ]
    return {"targets": targets, "reached": not short, "max_replications": most, "stages": stages}, doubts
