"""The measures by period of a cycle, pooled over the cycles and the replications."""

from dataclasses import replace

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import Estimate, mean_of
from nextevent.compiler.checking.estimability import can_pool, denominator
from nextevent.compiler.counting.measures import FIRST_MEASURE, OBSERVED
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.program import Program, compile_model
from nextevent.document.measures import ByPeriodRecord, PeriodsRecord
from nextevent.experiment.conclusions.samples import pair_means
from nextevent.experiment.running.series import Series
from nextevent.language.problems import Problems

_WEIGHT = "weight of "


def by_period(program: Program) -> Program:
    """A period holds few entities, so a plain mean of its means would favour the quiet runs. Each gets a weight."""
    model = program.model
    weights = {
        _WEIGHT + name: replace(measure, name=_WEIGHT + name, value=below, expect=None, observed=None)
        for name, measure in model.measures.items()
        if can_pool(model, measure) and (below := denominator(model, measure.value))
    }
    order = [name for name in model.definition_order if name in model.measures] or model.measures
    weighted = replace(
        model,
        measures=model.measures | weights,
        definition_order=tuple(dict.fromkeys([*model.definition_order, *order, *weights])),
    )
    return compile_model(weighted, Problems(), Purpose(program.warmup, by_period=True))


def periods_entry(series: Series) -> PeriodsRecord | None:
    """Only measures made from sums can be pooled."""
    program, run = series.program, series.program.model.run
    if series.failure or not series.done:
        return None
    rows = series.output(program.measures_output).reshape(series.done, -1, FIRST_MEASURE + len(program.columns))
    # The periods that are never measured, such as those before the start, are left out.
    seen = np.flatnonzero(rows[:, :, OBSERVED].any(axis=0))
    kept = np.arange(seen[0], seen[-1] + 1) if len(seen) else np.arange(rows.shape[1])
    values = {column.label: rows[:, kept, FIRST_MEASURE + k].T for k, column in enumerate(program.columns)}
    measures: dict[str, ByPeriodRecord] = {}
    for column in program.columns:
        if can_pool(program.model, column.measure) and not column.label.startswith(_WEIGHT):
            weights = values.get(_WEIGHT + column.label, np.ones_like(values[column.label]))
            found = [_pooled(*each, paired=run.antithetic) for each in zip(values[column.label], weights, strict=True)]
            measures[column.label] = {
                "mean": [e.mean for e in found],
                "half_width": [e.half_width(run.confidence) for e in found],
            }
    return {"length": program.period, "starts": (program.period * kept).tolist(), "measures": measures}


def _pooled(values: Numbers, weights: Numbers, *, paired: bool) -> Estimate:
    """The ratio of totals, with the standard error of its first-order expansion."""
    known = np.isfinite(values) & np.isfinite(weights)
    weights = np.where(known, weights, 0.0)
    if known.sum() < 2 or not weights.sum():
        return mean_of(values)
    ratio = np.average(values[known], weights=weights[known])
    influences = np.where(known, ratio + weights * (values - ratio) / weights.mean(), ratio)
    estimate = mean_of(pair_means(influences) if paired else influences)
    return replace(estimate, degrees_of_freedom=min(estimate.degrees_of_freedom, int(known.sum()) - 1))
