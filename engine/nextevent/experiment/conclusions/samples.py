"""From the rows that series emitted to the estimate of each measure, by the run's method.

Many scenarios, or many periods, are worked out at once. Arrays are by member and by stretch.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import ROUNDING, Estimate, Estimates, jackknifed, means_of, students
from nextevent.analysis.rare import most_that_differ, rare_reach
from nextevent.compiler.checking.kinds import may_be_share
from nextevent.compiler.counting.formulas import Quantile, is_linear
from nextevent.compiler.counting.measures import OBSERVED, Column
from nextevent.experiment.conclusions.pooling import Parts, Pooled
from nextevent.experiment.running.series import Series
from nextevent.language.model import REGENERATIVE, Measure


@dataclass(frozen=True, slots=True)
class Sample:
    """`values` are the measure's own in each replication, batch or group of cycles.

    The mean of `independent` is the estimate: they are those values, or antithetic pairs' means, or stand-ins for a
    pooled measure. `below` and `above` widen the interval for what they cannot show; NaN if there is no telling.
    """

    column: Column
    values: Numbers
    independent: Numbers
    confidence: float
    is_pooled: bool
    is_certain: bool  # Nothing random can reach it.
    estimate: Estimate
    ends: tuple[float, float]
    half_width: float  # The longer arm, if the two differ.
    below: float
    above: float
    few_seen: bool
    is_share: bool
    pooled_mean: float
    mean_of_runs: float
    runs_with_a_value: int

    @property
    def widening(self) -> float:
        return max(0.0, self.below, self.above)  # NaN is passed over.


def samples_of(series: Series, only: Iterable[str] | None = None) -> dict[str, Sample]:
    """By label. `only` names measures."""
    return samples_of_each([series], only)[0]


def samples_of_each(all_series: Sequence[Series], only: Iterable[str] | None = None) -> list[dict[str, Sample]]:
    alike: dict[object, list[Series]] = defaultdict(list)
    for series in all_series:
        in_cycles = series.program.model.run.method == REGENERATIVE
        alike[series if in_cycles else (series.program.table, series.done)].append(series)
    found: dict[Series, dict[str, Sample]] = {}
    names = None if only is None else list(only)
    for group in alike.values():
        program = group[0].program
        pieces = [outcome.outputs[program.measures_output].T for each in group for outcome in each.outcomes()]
        rows = np.empty((len(pieces[0]), sum(each.shape[1] for each in pieces)))
        rows = np.concatenate(pieces, axis=1, out=rows).reshape(len(rows), len(group), -1)
        binned = [each.output(program.quantiles.output) for each in group]
        parts = Parts([each.program for each in group], rows, binned)
        by_label = samples_by_stretch(parts, program.model.measures if names is None else names)
        found |= {each: {label: own[k] for label, own in by_label.items()} for k, each in enumerate(group)}
    return [found[each] for each in all_series]


def samples_by_stretch(parts: Parts, names: Iterable[str], *, all_pooled: bool = False) -> dict[str, list[Sample]]:
    places: dict[str, list[int]] = {name: [] for name in names}
    for place, column in enumerate(parts.program.columns):
        places.get(column.measure.name, []).append(place)
    found: dict[str, list[Sample]] = {}
    with np.errstate(all="ignore"):
        for name, own in places.items():
            intervals = _Intervals(parts, parts.program.model.measures[name], all_pooled) if own else None
            found |= {parts.program.columns[k].label: list(intervals.samples(k)) for k in own if intervals}
    return found


class _Intervals:
    def __init__(self, parts: Parts, measure: Measure, all_pooled: bool) -> None:
        program, self.parts = parts.program, parts
        formula, own = program.formulas.found[measure.name], parts.of_runs(measure.name)
        pooled, in_cycles = Pooled(formula, parts), program.model.run.method == REGENERATIVE
        self.is_certain = not program.chance.reaches(measure.value)
        self.is_pooled = in_cycles or all_pooled or measure.name in program.formulas.pooled
        self.has_quantile = any(isinstance(leaf, Quantile) for leaf in pooled.leaves)
        if in_cycles:  # The first row is of all cycles, and each other leaves a group out.
            self.values = self.independent = (
                jackknifed(own[..., :1], own[..., 1:]) if own.shape[-1] > 2 else own[..., :1]
            )
        else:
            bends = self.is_pooled and not is_linear(formula)
            independent = pooled.stand_ins() if bends else parts.independent(own)
            self.values, self.independent = own, np.broadcast_to(independent, (*own.shape[:2], independent.shape[-1]))
        self.of_runs = means_of(self.values)
        self.found = (
            self.of_runs
            if self.independent.shape == own.shape and np.may_share_memory(self.independent, self.values)
            else means_of(self.independent)
        )
        self.freedom = np.minimum(np.maximum(0, self.found.n - 1), np.maximum(1, self.of_runs.n - 1))
        self.error = np.where(self.found.are_constant, 0.0, self.found.standard_error)
        self.half = students(self.freedom, parts.confidence) * self.error
        self.below = self.above = np.zeros(own.shape[:2])
        self.few, self.pooled_mean = np.full(own.shape[:2], False), np.full(own.shape[:2], np.nan)
        if not in_cycles:
            self.allow_for_parts(pooled, can_pool=measure.name not in program.formulas.only_per_run)
        seen = means_of(own) if in_cycles else self.of_runs
        self.is_share = (
            may_be_share(program.model, measure)
            & (seen.n > 0)
            & (seen.least >= -ROUNDING)
            & (seen.most <= 1 + ROUNDING)
        )
        self.least = np.where((seen.n > 0) & (self.is_share | pooled.is_amount(formula)), 0.0, -np.inf)
        if not (self.is_certain or self.has_quantile):
            self.open_where_nothing_varied(own, seen)
        self.low, self.high, self.half_width = self.interval()

    def allow_for_parts(self, pooled: Pooled, *, can_pool: bool) -> None:
        if not self.is_certain:
            self.few = (np.maximum(*pooled.reach(only_rare=True)) > self.half) | (self.is_pooled & pooled.thin_tails)
        if can_pool:
            self.pooled_mean = np.broadcast_to(pooled.estimate[..., 0], self.half.shape)
        if self.is_pooled or not self.has_quantile:
            self.below, self.above = (np.broadcast_to(each, self.half.shape) for each in pooled.reach())

    def open_where_nothing_varied(self, own: Numbers, seen: Estimates) -> None:
        """No variation proves nothing."""
        is_narrow = (seen.n > 1) & ~(np.fmax(self.below, self.above) > 0)
        stuck, value = self.is_share & seen.are_constant, seen.least
        # A run that differed could have any share, unless the parts say how small a step is.
        differing = most_that_differ(self.found.n, self.parts.confidence)
        below, above = (
            np.minimum(np.where(reach == 0, np.inf, reach), differing * room)
            for reach, room in ((self.below, value), (self.above, 1 - value))
        )
        self.replace(stuck, below, above, np.minimum(value, 1 - value) <= ROUNDING)
        if (nearly_all := self.is_share & is_narrow & ~stuck).any():
            shortfalls = rare_reach(1 - own, self.parts.confidence)
            self.replace(nearly_all & shortfalls.is_rare, shortfalls.above, self.above, shortfalls.above > self.half)
        self.replace(
            is_narrow & seen.are_constant & ~stuck, np.where(value == self.least, 0.0, np.nan), np.nan, self.few
        )

    def replace(self, where: NDArray[np.bool_], below: Numbers, above: Numbers | float, few: NDArray[np.bool_]) -> None:
        self.below, self.above = np.where(where, below, self.below), np.where(where, above, self.above)
        self.few = np.where(where, few, self.few)

    def interval(self) -> tuple[Numbers, Numbers, Numbers]:
        """Kept to what the measure can be."""
        mean = self.found.mean
        low = np.maximum(mean - np.hypot(self.half, self.below), self.least)
        high = np.minimum(mean + np.hypot(self.half, self.above), np.where(self.is_share, 1.0, np.inf))
        is_widened = (np.fmax(self.below, self.above) > 0) & ~np.isnan(self.half)
        return low, high, np.where(is_widened, np.fmax(self.half, np.fmax(mean - low, high - mean)), self.half)

    def samples(self, place: int) -> Iterator[Sample]:
        """Of the column at that place, for each stretch."""
        programs, member = self.parts.programs, self.parts.program.columns[place].member - 1
        estimates = (self.found.mean, self.error, self.found.n, self.freedom, self.low, self.high)
        rest = (self.half_width, self.below, self.above, self.few, self.is_share, self.pooled_mean)
        figures = (each[member].tolist() for each in (*estimates, *rest, self.of_runs.mean, self.of_runs.n))
        for k, (mean, error, n, freedom, low, high, *others) in enumerate(zip(*figures, strict=True)):
            column, estimate = programs[k % len(programs)].columns[place], Estimate(mean, error, n, freedom)
            own = self.values[member, k], self.independent[member, k]
            yield Sample(
                column, *own, self.parts.confidence, self.is_pooled, self.is_certain, estimate, (low, high), *others
            )


def cycles_in(series: Series) -> int:
    return int(series.output(series.program.measures_output)[:1, OBSERVED].sum())
