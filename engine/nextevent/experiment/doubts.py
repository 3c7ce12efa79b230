"""Reasons not to trust the results of a scenario."""

from collections.abc import Iterator

import numpy as np

from nextevent.compiler.measures import FIRST_MEASURE, OBSERVED
from nextevent.experiment.series import Series
from nextevent.language.problems import Problem
from nextevent.randomness.generator import Stream
from nextevent.randomness.overlap import Stretch, first_overlap
from nextevent.wording import counted


def doubts(series: Series) -> Iterator[Problem]:
    yield from _missing(series)
    yield from _overlap(series)


def _missing(series: Series) -> Iterator[Problem]:
    program, rows = series.program, series.output(series.program.measures_output)
    total, unobserved = counted(len(rows), "replication"), int((rows[:, OBSERVED] == 0).sum())
    if unobserved and (warmup := program.model.run.warmup):
        yield Problem(
            "warmup-never-ended", warmup.span, {"count": unobserved, "total": total, "warmup": program.warmup}
        )
    for column, missing in zip(program.columns, (~np.isfinite(rows[:, FIRST_MEASURE:])).sum(axis=0), strict=True):
        if missing > unobserved:
            details = {"measure": column.label, "missing": f"{missing:,}", "total": total}
            yield Problem("missing-values", column.measure.span, details)


def _overlap(series: Series) -> Iterator[Problem]:
    program, generator = series.program, series.program.table.generator
    if program.draws_output is None or generator.period is None:
        return
    streams = [Stream(series.seed, name) for name in program.table.streams]
    stretches = (
        Stretch(generator.position(stream, replication), int(draws), stream.name, replication + 1)
        for replication, row in enumerate(series.output(program.draws_output).tolist())
        for stream, draws in zip(streams, row, strict=True)
    )
    if found := first_overlap(stretches, generator.period):
        one, other = found
        details = {"one": one.stream, "one_replication": one.replication, "period": f"{generator.period:,}"}
        details |= {"other": other.stream, "other_replication": other.replication, "generator": generator.name}
        yield Problem("period-used-up" if one == other else "streams-overlap", program.model.run.span, details)
