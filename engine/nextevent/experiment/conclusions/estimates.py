"""What the results say of each measure of a scenario."""

import math
from collections.abc import Iterable

import numpy as np

from nextevent.analysis import describe, goodness, spread
from nextevent.analysis.arrays import Numbers, present
from nextevent.analysis.comparisons import contrast, share_saved
from nextevent.analysis.intervals import ROUNDING, is_constant, mean_of
from nextevent.analysis.steady import serial_correlation
from nextevent.compiler.program import Program
from nextevent.document.measures import FitRecord, MeasureRecord, RangeRecord, SpreadRecord
from nextevent.document.optimum import MET, NOT_MET, TOO_CLOSE
from nextevent.document.plain import figures
from nextevent.document.study import ScenarioRecord
from nextevent.experiment.conclusions.pooling import pair_means
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.targets import Aim
from nextevent.experiment.planning.theory import law_of
from nextevent.language.model import REPLICATIONS

FEWEST_FOR_A_DISTRIBUTION = 10
QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)


def measure_record(sample: Sample, program: Program, *, rough: bool) -> MeasureRecord:
    run, column, estimate, half_width = program.model.run, sample.column, sample.estimate, sample.half_width
    found = sample.runs_with_a_value
    if sample.is_pooled and math.isfinite(estimate.mean):  # A run with no observations has a part in the totals.
        found = max(found, estimate.n * (1 + run.antithetic))
    varies = estimate.standard_error > 0
    halving = estimate.count_to_halve(run.confidence) * len(sample.values) / estimate.n if varies else None
    entry: MeasureRecord = {
        "mean": estimate.mean,
        "half_width": half_width,
        "low": sample.ends[0],
        "high": sample.ends[1],
        "pooled": sample.is_pooled,
        "few_seen": sample.few_seen,
        "certain": sample.is_certain,
        "share": sample.is_share,
        "n": found,
        "missing": len(sample.values) - found,
        "relative_error": half_width / abs(estimate.mean) if estimate.mean else None,
        "replications_to_halve": math.ceil(halving) if halving and run.method == REPLICATIONS else None,
        "unit": column.unit,
        "description": column.measure.description,
        "expect": column.expect,
        "headline": column.measure.headline,
        "rough": rough,
        "values": figures(sample.values),
    }
    if sample.is_pooled:
        entry["mean_of_runs"] = sample.mean_of_runs
    else:
        entry["pooled_mean"] = sample.pooled_mean
    if run.antithetic:
        entry["variance_saved"] = share_saved(mean_of(pair_means(sample.values)), mean_of(sample.values))
    if run.method != REPLICATIONS:
        entry["serial_correlation"] = serial_correlation(sample.values).statistic
    else:
        entry["distribution"] = None
        if column.measure.distribution and len(independent := present(sample.values[:: 1 + run.antithetic])):
            entry["goodness_of_fit"] = _goodness(independent, sample, program)
    if column.observed:
        # The real days are averaged one by one, so the model's must be too.
        own = pair_means(sample.values) if run.antithetic else sample.values
        real = np.array(column.observed.numbers)
        difference, observed = contrast([own, real], [1, -1], paired=False), mean_of(real)
        entry["validation"] = {
            "observed": {"mean": observed.mean, "half_width": observed.half_width(run.confidence), "n": observed.n},
            "difference": difference.mean,
            "half_width": difference.half_width(run.confidence),
        }
    return entry


def distribution_of(sample: Sample, program: Program) -> SpreadRecord | None:
    values, confidence = present(sample.values[:: 1 + program.model.run.antithetic]), sample.confidence
    if (
        len(values) < FEWEST_FOR_A_DISTRIBUTION
        or is_constant(values)
        or not np.ptp(values) < 1e100
        or not values.std() > 1e-100
    ):
        return None
    ordered, step = np.sort(values), describe.resolution(values)
    bars = describe.histogram(ordered, step)
    smooth = describe.smooth_density(ordered, bars["edges"][0], bars["edges"][-1], step)
    return {
        "variance": _range(spread.variance(ordered, confidence)),
        "skewness": _range(spread.skew(values, confidence)),
        "quantiles": {str(share): _range(spread.quantile(ordered, share, confidence)) for share in QUANTILES},
        "histogram": {"edges": bars["edges"], "density": bars["density"], "outside": bars["outside"]},
        "smooth_density": {"x": figures(smooth["x"]), "density": figures(smooth["density"])} if smooth else None,
    }


def _range(found: spread.Interval) -> RangeRecord:
    return {"estimate": found.estimate, "low": found.low, "high": found.high}


def _goodness(values: Numbers, sample: Sample, program: Program) -> FitRecord | None:
    named = sample.column.measure.distribution
    if named is None or (law := law_of(named, program)) is None:
        return None
    edges = describe.histogram(values, describe.resolution(values))["edges"]
    tests = goodness.against_named(values, law)
    return {
        "distribution": named.span.text,
        "tests": tests,
        "density": figures(np.diff(law.below(edges)) / np.diff(edges)),
    }


def add_targets(scenario: ScenarioRecord, targets: Iterable[Aim], program: Program) -> None:
    """One is met, or not, only if the whole interval says so."""
    for target in targets:
        measure, bound = scenario["measures"].get(target.label), program.ahead(target.bound)
        if measure and isinstance(bound, float):
            sign, mean = 1 if target.at_least else -1, measure["mean"]
            ends = (mean, mean) if measure["certain"] else (measure["low"], measure["high"])
            worst, best = (math.nan if end is None else sign * (end - bound) for end in ends[::sign])
            verdict = MET if worst >= -ROUNDING * abs(bound) else NOT_MET if best < 0 else TOO_CLOSE
            measure["target"] = {"at_least": target.at_least, "bound": bound, "verdict": verdict}
            measure["headline"] = True
