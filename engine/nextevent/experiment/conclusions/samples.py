"""From the rows that a series emitted to the estimate of each measure, by the run's method."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from nextevent.analysis.arrays import Numbers, present
from nextevent.analysis.intervals import ROUNDING, Estimate, is_constant, jackknifed, mean_of
from nextevent.analysis.rare import most_that_differ, rare_reach
from nextevent.compiler.checking.kinds import may_be_share
from nextevent.compiler.counting.formulas import Quantile, is_linear
from nextevent.compiler.counting.measures import OBSERVED, Column
from nextevent.experiment.conclusions.pooling import Parts, Pooled
from nextevent.experiment.running.series import Series
from nextevent.language.model import REGENERATIVE


@dataclass(frozen=True)
class Sample:
    """`values` are the measure's own in each replication, batch or group of cycles.

    The mean of `independent` is the estimate: they are those values, or antithetic pairs' means, or stand-ins for a
    pooled measure. `below` and `above` widen the interval for what they cannot show; NaN if there is no telling.
    """

    column: Column
    values: Numbers
    independent: Numbers
    confidence: float
    is_pooled: bool = False
    pooled_mean: float = math.nan
    below: float = 0.0
    above: float = 0.0
    least: float = -math.inf
    most: float = math.inf
    few_seen: bool = False
    is_certain: bool = False  # Nothing random can reach it.

    @cached_property
    def estimate(self) -> Estimate:
        found = mean_of(self.independent)
        freedom = min(found.degrees_of_freedom, max(1, len(present(self.values)) - 1))
        return replace(
            found,
            standard_error=0.0 if is_constant(self.independent) else found.standard_error,
            degrees_of_freedom=freedom,
        )

    @cached_property
    def ends(self) -> tuple[float, float]:
        mean, half = self.estimate.mean, self.estimate.half_width(self.confidence)
        low, high = mean - math.hypot(half, self.below), mean + math.hypot(half, self.above)
        return (self.least if low < self.least else low), (self.most if high > self.most else high)

    @property
    def widening(self) -> float:
        return max(0.0, self.below, self.above)  # NaN is passed over.

    @property
    def half_width(self) -> float:
        """The longer arm, if the two differ."""
        half, mean = self.estimate.half_width(self.confidence), self.estimate.mean
        return max(half, mean - self.ends[0], self.ends[1] - mean) if self.widening else half

    @property
    def is_share(self) -> bool:
        return self.most == 1


def samples_of(series: Series, only: Iterable[str] | None = None) -> dict[str, Sample]:
    """By label. `only` names measures."""
    program = series.program
    rows = np.ascontiguousarray(series.output(program.measures_output).T)[:, None, :]
    parts = Parts(program, rows, series.output(program.quantiles.output))
    found = samples_by_stretch(parts, program.model.measures if only is None else only)
    return {label: sample for label, (sample,) in found.items()}


def samples_by_stretch(parts: Parts, names: Iterable[str], *, all_pooled: bool = False) -> dict[str, list[Sample]]:
    columns: dict[str, list[Column]] = {name: [] for name in names}
    for column in parts.program.columns:
        columns.get(column.measure.name, []).append(column)
    found: dict[str, list[Sample]] = {}
    with np.errstate(all="ignore"):
        for own in columns.values():
            in_cycles = parts.program.model.run.method == REGENERATIVE
            for sample in _of_cycles(parts, own) if in_cycles else _of_runs(parts, own, all_pooled):
                found.setdefault(sample.column.label, []).append(sample)
    return found


def _of_cycles(parts: Parts, columns: list[Column]) -> Iterator[Sample]:
    """The first row is of all cycles, and each other leaves a group out."""
    program, measure = parts.program, columns[0].measure
    pooled, certain = Pooled(program.formulas.found[measure.name], parts), not program.chance.reaches(measure.value)
    for column in columns:
        (values,) = parts.of_runs(measure.name)[column.member - 1]
        stand_ins = jackknifed(values[0], values[1:]) if len(values) > 2 else values[:1]
        sample = Sample(column, stand_ins, stand_ins, parts.confidence, is_pooled=True, is_certain=certain)
        yield _bounded(sample, values, pooled, may_be_share(program.model, measure))


def _of_runs(parts: Parts, columns: list[Column], all_pooled: bool) -> Iterator[Sample]:
    program, measure = parts.program, columns[0].measure
    formula, own = program.formulas.found[measure.name], parts.of_runs(measure.name)
    is_pooled, pooled = all_pooled or measure.name in program.formulas.pooled, Pooled(formula, parts)
    independent = pooled.stand_ins() if is_pooled and not is_linear(formula) else parts.independent(own)
    independent = np.broadcast_to(independent, (*own.shape[:2], independent.shape[-1]))
    can_pool = measure.name not in program.formulas.only_per_run
    figures = (pooled.estimate[..., 0], *pooled.reach(), np.maximum(*pooled.reach(only_rare=True)), pooled.thin_tails)
    estimates, below, above, rare, thin = (np.broadcast_to(each, own.shape[:2]) for each in figures)
    certain, share = not program.chance.reaches(measure.value), may_be_share(program.model, measure)
    for column, stretch in product(columns, range(own.shape[1])):
        at = column.member - 1, stretch
        sample = Sample(column, own[at], independent[at], parts.confidence, is_pooled, is_certain=certain)
        few = not certain and (rare[at] > sample.half_width or (is_pooled and thin[at]))
        sample = replace(sample, pooled_mean=float(estimates[at]) if can_pool else math.nan, few_seen=bool(few))
        if is_pooled or not any(isinstance(leaf, Quantile) for leaf in pooled.leaves):
            sample = replace(sample, below=float(below[at]), above=float(above[at]))
        yield _bounded(sample, own[at], pooled, share)


def _bounded(sample: Sample, own: Numbers, pooled: Pooled, like_a_share: bool) -> Sample:
    """Keeps the interval to what the measure can be, and opens it where no variation proves nothing."""
    seen = present(own)
    if not len(seen):
        return sample
    is_share = like_a_share and seen.min() >= -ROUNDING and seen.max() <= 1 + ROUNDING
    if is_share or pooled.is_amount(pooled.formula):
        sample = replace(sample, least=0.0, most=1.0 if is_share else math.inf)
    if sample.is_certain or len(seen) < 2 or any(isinstance(leaf, Quantile) for leaf in pooled.leaves):
        return sample
    if is_share and is_constant(seen):
        # A run that differed could have any share, unless the parts say how small a step is.
        value, differing = float(seen[0]), most_that_differ(sample.estimate.n, sample.confidence)
        below, above = (
            min(reach or math.inf, differing * room)
            for reach, room in ((sample.below, value), (sample.above, 1 - value))
        )
        return replace(sample, below=below, above=above, few_seen=min(value, 1 - value) <= ROUNDING)
    if is_share and not sample.widening and (shortfalls := rare_reach(1 - seen, sample.confidence)).is_rare:
        return replace(sample, below=float(shortfalls.above), few_seen=bool(shortfalls.above > sample.half_width))
    if is_constant(seen) and not sample.widening:
        return replace(sample, below=0.0 if seen[0] == sample.least else math.nan, above=math.nan)
    return sample


def cycles_in(series: Series) -> int:
    return int(series.output(series.program.measures_output)[:1, OBSERVED].sum())
