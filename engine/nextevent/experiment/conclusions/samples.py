"""From the rows that a series emitted to the values of each measure, by the run's method."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import Estimate, jackknifed, mean_of
from nextevent.compiler.counting.measures import FIRST_MEASURE, OBSERVED, Column
from nextevent.experiment.running.series import Series
from nextevent.language.model import REGENERATIVE


@dataclass(frozen=True)
class Sample:
    """`values` has one for each replication, batch or group of cycles. `independent` averages antithetic pairs."""

    column: Column
    values: Numbers
    independent: Numbers

    @cached_property
    def estimate(self) -> Estimate:
        return mean_of(self.independent)


def pair_means(values: Numbers) -> Numbers:
    """Along the first axis. A pair that lacks one value lacks its mean."""
    pairs = len(values) // 2
    return values[: 2 * pairs : 2] / 2 + values[1::2] / 2


def samples_of(series: Series) -> dict[str, Sample]:
    program, run = series.program, series.program.model.run
    rows = series.output(program.measures_output)[:, FIRST_MEASURE:]
    samples = {}
    with np.errstate(all="ignore"):
        for column, values in zip(program.columns, np.ascontiguousarray(rows.T), strict=True):
            if run.method == REGENERATIVE and len(values):
                values = jackknifed(values[0], values[1:]) if len(values) != 2 else values[:1]
            samples[column.label] = Sample(column, values, pair_means(values) if run.antithetic else values)
    return samples


def cycles_in(series: Series) -> int:
    return int(series.output(series.program.measures_output)[:1, OBSERVED].sum())
