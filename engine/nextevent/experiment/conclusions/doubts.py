"""Reasons not to trust the results of a scenario. Each test is strict enough that a healthy model seldom meets it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri, stdtr

from nextevent.analysis import steady
from nextevent.analysis.arrays import present
from nextevent.analysis.describe import skewness
from nextevent.analysis.intervals import MOST_SKEW, is_constant, mean_of
from nextevent.compiler.counting.measures import OBSERVED
from nextevent.experiment.conclusions.samples import Sample, cycles_in
from nextevent.experiment.conclusions.settling import LEVEL, unsettled
from nextevent.experiment.conclusions.starvation import starved
from nextevent.experiment.conclusions.unfinished import left_out, stranded
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.running.series import Series
from nextevent.language.model import REGENERATIVE, REPLICATIONS
from nextevent.language.problems import Problem
from nextevent.randomness.generator import Stream, Use
from nextevent.wording import counted, rounded_text

CORRELATION_LEVEL = 0.005
SKEW_LEVEL = 0.0668  # For all scenarios together. For one, it allows 1.5 standard errors.
FEWEST_CYCLES = 100


def doubts(
    scenario: Scenario, series: Series, samples: dict[str, Sample], probe: dict[str, Sample], among: int
) -> list[Problem]:
    """`probe` has further replications, if they were cheap to make. The scenario is one `among` so many."""
    found = [*_missing(series, samples), *unsettled(scenario, series, samples)]
    found += starved(scenario, samples)
    found += [*left_out(series, samples), *stranded(scenario, series), *_few_seen(samples, runs_in(series))]
    return [
        *found,
        *(
            _skewed(samples, probe, among)
            if series.program.model.run.method == REPLICATIONS
            else _one_run(series, samples)
        ),
    ]


def runs_in(series: Series) -> str:
    return counted(series.done, "replication") if series.program.model.run.method == REPLICATIONS else "this run"


def _missing(series: Series, samples: dict[str, Sample]) -> Iterator[Problem]:
    program, run = series.program, series.program.model.run
    parts = (each.outputs[program.measures_output][:, OBSERVED] for each in series.outcomes())
    unobserved = sum(int((part == 0).sum()) for part in parts) if run.method == REPLICATIONS else 0
    if unobserved:
        details = {"count": unobserved, "total": counted(series.done, "replication"), "warmup": program.warmup}
        yield Problem("warmup-never-ended", run.place("warmup"), details)
    for label, sample in samples.items():
        missing = len(sample.values) - sample.runs_with_a_value
        if sample.is_pooled and math.isfinite(sample.estimate.standard_error):  # A run with no observations counts.
            missing = min(missing, (len(sample.independent) - sample.estimate.n) * (1 + run.antithetic))
        if missing > unobserved and not (sample.column.measure.is_extra and missing == len(sample.values)):
            total = counted(
                len(sample.values), *(["replication"] if run.method == REPLICATIONS else ["batch", "batches"])
            )
            yield Problem(
                "missing-values",
                sample.column.measure.span,
                {"measure": label, "missing": f"{missing:,}", "total": total},
            )


def _few_seen(samples: dict[str, Sample], runs: str) -> Iterator[Problem]:
    for label, sample in samples.items():
        if sample.few_seen:
            yield Problem("few-seen", sample.column.measure.span, {"measure": label, "runs": runs})


def _skewed(samples: dict[str, Sample], probe: dict[str, Sample], among: int) -> Iterator[Problem]:
    allowance = -float(ndtri(SKEW_LEVEL / among))
    for label, sample in samples.items():
        n, more = sample.estimate.n, [probe[label].independent] if label in probe else []
        # Speed: n values have a skewness of √n at most.
        can_show = more or math.sqrt(n) - allowance * math.sqrt(6 / (n + 3)) > math.sqrt(MOST_SKEW * n)
        if sample.few_seen or not (sample.estimate.standard_error > 0 and can_show):
            continue
        values = present(np.concatenate([sample.independent, *more]) if more else sample.independent)
        skew = skewness(values)
        # Even normal values show a skewness of about √(6 / n), so that is allowed for.
        if n > 1 and abs(skew) - allowance * math.sqrt(6 / (len(values) + 3)) > math.sqrt(MOST_SKEW * n):
            needed = float(f"{2 * skew * skew / MOST_SKEW * len(sample.values) / n:.1g}")
            details = {"measure": label, "count": counted(len(sample.values), "replication"), "skewness": f"{skew:.2g}"}
            yield Problem("too-skewed", sample.column.measure.span, details | {"needed": f"{needed:,.0f}"})


def _one_run(series: Series, samples: dict[str, Sample]) -> Iterator[Problem]:
    run = series.program.model.run
    pieces, advice = "batches", "Make the run longer, or cut it into fewer batches."
    if run.method == REGENERATIVE:
        pieces, advice = "cycles", "The system may not start afresh at `regenerate_when`."
        if (cycles := cycles_in(series)) < FEWEST_CYCLES:
            yield Problem("few-cycles", run.place("regenerate_when"), {"count": counted(cycles, "complete cycle")})
    for label, sample in samples.items():
        if is_constant(sample.values):
            continue
        found, rest = steady.serial_correlation(sample.values), mean_of(sample.values[1:])
        if found.p_value < CORRELATION_LEVEL / len(samples):
            details = {"pieces": pieces, "measure": label, "correlation": f"{found.statistic:.2f}", "advice": advice}
            yield Problem("correlated-batches", sample.column.measure.span, details)
        elif run.method != REGENERATIVE and rest.standard_error > 0:
            distance = abs(sample.values[0] - rest.mean) / (rest.standard_error * math.sqrt(rest.n + 1))
            if 2 * stdtr(rest.degrees_of_freedom, -distance) < LEVEL / len(samples) / 10:
                details = {
                    "level": f"`{label}`",
                    "early": rounded_text(sample.values[0]),
                    "late": rounded_text(rest.mean),
                }
                yield Problem("start-still-biases", run.place("warmup"), details)


def overlaps(all_series: Sequence[Series]) -> Iterator[Problem]:
    """Scenarios on common random numbers are meant to share them, and are each checked alone."""
    run = all_series[0].program.model.run
    for group in [[series] for series in all_series] if run.common_random_numbers else [all_series]:
        longest: dict[tuple[Stream, int], int] = {}
        for series in (each for each in group if each.program.draws_output is not None):
            streams = [Stream(series.seed, name) for name in series.program.counted_streams]
            for replication, row in enumerate(series.output(series.program.draws_output or 0).tolist()):
                for stream, draws in zip(streams, row, strict=True):
                    key = (stream, series.offset + (replication >> run.antithetic))
                    longest[key] = max(longest.get(key, 0), int(draws))
        if found := run.generator.overlap([Use(*key, draws) for key, draws in longest.items() if draws]):
            one, other = found
            details = {"one": one.stream.name, "other": other.stream.name, "generator": run.generator.name}
            yield Problem("period-used-up" if one == other else "streams-overlap", run.place("generator"), details)
            return
