"""Reasons not to trust the results of a scenario."""

from collections.abc import Iterator

import numpy as np

from nextevent.compiler.measures import FIRST_MEASURE, OBSERVED
from nextevent.experiment.series import Series
from nextevent.language.problems import Problem
from nextevent.randomness.generator import Stream, Use
from nextevent.wording import counted


def doubts(series: Series) -> Iterator[Problem]:
    yield from _missing(series)
    yield from overlaps(series)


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


def overlaps(series: Series) -> Iterator[Problem]:
    program, generator = series.program, series.program.table.generator
    if program.draws_output is None:
        return
    streams = [Stream(series.seed, name) for name in program.counted_streams]
    uses = [
        Use(stream, replication, int(draws))
        for replication, row in enumerate(series.output(program.draws_output).tolist())
        for stream, draws in zip(streams, row, strict=True)
        if draws
    ]
    if found := generator.overlap(uses):
        one, other = found
        details = {"one": one.stream.name, "one_replication": one.replication + 1, "generator": generator.name}
        details |= {"other": other.stream.name, "other_replication": other.replication + 1}
        yield Problem("period-used-up" if one == other else "streams-overlap", program.model.run.span, details)
