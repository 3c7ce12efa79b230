"""The measures by period of a cycle, pooled over the cycles and the replications."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.checking.estimability import is_of_sums
from nextevent.compiler.checking.kinds import counts_occurrences
from nextevent.compiler.counting.formulas import Combined, Formula, Part, leaves
from nextevent.compiler.counting.measures import OBSERVED
from nextevent.document.measures import ByPeriodRecord, PeriodsRecord
from nextevent.experiment.conclusions.pooling import Parts, evaluate
from nextevent.experiment.conclusions.samples import Sample, samples_by_stretch
from nextevent.experiment.running.series import Series

# A mean or a share of fewer observations than this, in all runs together, is marked.
FEWEST_OBSERVATIONS = 20


def _parts(series: Series) -> tuple[Parts, NDArray[np.int_], list[str]]:
    """With the numbers of the periods that are measured, and the measures that have periods: those made from sums."""
    program, model = series.program, series.program.model
    assert program.periods_output is not None
    rows = series.output(program.periods_output)
    rows = rows.reshape(series.done, -1, rows.shape[1]).T
    # The periods that are never measured, such as those before the start, are left out.
    seen = np.flatnonzero(rows[OBSERVED].any(axis=1))
    kept = np.arange(seen[0], seen[-1] + 1) if len(seen) else np.arange(rows.shape[1])
    names = [name for name, measure in model.measures.items() if is_of_sums(model, measure)]
    return Parts([program], np.ascontiguousarray(rows[:, kept])), kept, names


def samples_by_period(series: Series) -> dict[int, dict[str, Sample]]:
    parts, kept, names = _parts(series)
    found = samples_by_stretch(parts, names, all_pooled=True)
    return {period: {label: own[k] for label, own in found.items()} for k, period in enumerate(kept.tolist())}


def periods_record(series: Series) -> PeriodsRecord | None:
    program = series.program
    if program.periods_output is None:
        return None
    parts, kept, names = _parts(series)
    sparse = {name: _is_sparse(name, parts) for name in names}
    measures: dict[str, ByPeriodRecord] = {}
    for label, samples in samples_by_stretch(parts, names, all_pooled=True).items():
        column = samples[0].column
        measures[label] = {
            "mean": [each.estimate.mean for each in samples],
            "half_width": [each.half_width for each in samples],
            "low": [each.ends[0] for each in samples],
            "high": [each.ends[1] for each in samples],
            "few_seen": (sparse[column.measure.name][column.member - 1] | [each.few_seen for each in samples]).tolist(),
        }
    return {"length": program.period, "starts": (program.period * kept).tolist(), "measures": measures}


def _is_sparse(name: str, parts: Parts) -> NDArray[np.bool_]:
    """By member and period."""
    program, own = parts.program, parts.of_runs(name)
    sparse = np.zeros(own.shape[:2], dtype=bool)
    for below in _denominators(program.formulas.found[name]):
        counts = [leaf for leaf in leaves(below) if isinstance(leaf, Part)]
        if counts and all(counts_occurrences(program.model, program.formulas.holder(each).value) for each in counts):
            totals: dict[Formula, Numbers] = {
                each: np.nansum(parts.of_runs(each.name) * parts.rows[OBSERVED], axis=-1, keepdims=True)
                for each in counts
            }
            few = evaluate(below, parts.bound(below) | totals)[..., 0] < FEWEST_OBSERVATIONS
            sparse |= few if len(few) == len(sparse) else few.all(axis=0)
    return sparse


def _denominators(formula: Formula) -> Iterator[Formula]:
    if isinstance(formula, Combined):
        if formula.operator == "/":
            yield formula.operands[1]
        for operand in formula.operands:
            yield from _denominators(operand)
