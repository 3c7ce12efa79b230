"""Reasons not to trust the results of a scenario. Each test is strict enough that a healthy model seldom meets it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import stdtr

from nextevent.analysis import steady
from nextevent.analysis.arrays import Numbers, present
from nextevent.analysis.describe import skewness
from nextevent.analysis.independence import trend
from nextevent.analysis.intervals import mean_of
from nextevent.compiler.checking.dependencies import mentions, reads, writes
from nextevent.compiler.checking.estimability import ingredients
from nextevent.compiler.counting import histogram
from nextevent.compiler.counting.measures import OBSERVED, holds_durations, recordings
from nextevent.experiment.conclusions.behaviour import sampled_levels
from nextevent.experiment.conclusions.samples import Sample, cycles_in
from nextevent.experiment.running.series import Series
from nextevent.language import terms
from nextevent.language.model import REGENERATIVE, REPLICATIONS, Model
from nextevent.language.problems import Problem
from nextevent.randomness.generator import Stream, Use
from nextevent.wording import counted

LEVEL = 0.001
CORRELATION_LEVEL = 0.005
# A 95% interval covers less by about a quarter of skewness² / n (Edgeworth), so this costs it 3 points.
MOST_SKEW = 0.12
MOST_SHARE_WAITING = 1 / 8
FEWEST_CYCLES = 100
# Steady growth from nothing makes the last quarter 7/3 of the second. A long queue counts as growing at a slower rate.
GROWTH = ((5, 1.8), (30, 1.3))


def _figure(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"


def doubts(series: Series, samples: dict[str, Sample], probe: dict[str, Sample]) -> list[Problem]:
    """`probe` has further replications, if they were cheap to make."""
    with np.errstate(all="ignore"):
        times, paths = sampled_levels(series)
        growing = list(_growing(series, paths))
        found = [*_missing(series, samples), *growing, *([] if growing else _biased_start(series, times, paths))]
        found += _still_waiting(series)
        found += (
            _skewed(samples, probe) if series.program.model.run.method == REPLICATIONS else _one_run(series, samples)
        )
    return found


def _missing(series: Series, samples: dict[str, Sample]) -> Iterator[Problem]:
    program, run = series.program, series.program.model.run
    parts = (each.outputs[program.measures_output][:, OBSERVED] for each in series.outcomes())
    unobserved = sum(int((part == 0).sum()) for part in parts) if run.method == REPLICATIONS else 0
    if unobserved:
        details = {"count": unobserved, "total": counted(series.done, "replication"), "warmup": program.warmup}
        yield Problem("warmup-never-ended", run.place("warmup"), details)
    for label, sample in samples.items():
        missing = len(sample.values) - len(present(sample.values))
        if missing > unobserved and not (sample.column.measure.is_extra and missing == len(sample.values)):
            total = counted(
                len(sample.values), *(["replication"] if run.method == REPLICATIONS else ["batch", "batches"])
            )
            yield Problem(
                "missing-values",
                sample.column.measure.span,
                {"measure": label, "missing": f"{missing:,}", "total": total},
            )


def _growing(series: Series, paths: Numbers) -> Iterator[Problem]:
    program = series.program
    for k, level in enumerate(program.levels[: paths.shape[2]]):
        if not level.line or not math.isfinite(program.until):
            continue
        _, second, _, last = steady.blocks(paths[:, :, k], 4).T
        early, late = steady.average(second, 0), steady.average(last, 0)
        eighths = steady.average(steady.blocks(paths[:, :, k], 8), 0)
        sure = steady.shift(second, last).p_value < LEVEL if len(paths) >= 8 else trend(eighths).statistic > 0.97
        if (
            sure
            and eighths[-1] >= eighths[:-2].max()
            and any(late >= n and late > ratio * early for n, ratio in GROWTH)
        ):
            details = {"level": level.label, "early": _figure(float(early)), "late": _figure(float(late))}
            yield Problem("queue-growing", program.model.queues[level.name].span, details)


def _biased_start(series: Series, times: Numbers, paths: Numbers) -> Iterator[Problem]:
    """Only where a warm-up shows that the steady state is wanted. The shift must be sure, and must matter."""
    program, model = series.program, series.program.model
    if "warmup" not in model.run.places or model.run.period or (times > program.warmup).sum() < 8 or len(paths) < 5:
        return
    statistics = (each for measure in model.measures.values() for each in ingredients(model, measure.value))
    averaged = {read.name for each in statistics if isinstance(each, terms.TimeStatistic) for read in reads(each)}
    watched = [
        (k, each) for k, each in enumerate(program.levels[: paths.shape[2]]) if each.line or each.name in averaged
    ]
    for k, level in watched:
        quarters = steady.blocks(paths[:, times > program.warmup, k], 4)
        means, whole = steady.average(quarters, 0), mean_of(steady.average(quarters, 1))
        change = steady.shift(quarters[:, 0], steady.average(quarters[:, 2:], 1))
        error = whole.standard_error * math.sqrt(len(paths) / series.done)
        matters = abs(whole.mean - means[2:].mean()) > max(error, 0.01 * abs(whole.mean))
        if change.p_value < 2 * LEVEL / len(watched) and matters and means[0] in (means.min(), means.max()):
            details = {"level": level.label, "early": _figure(means[0]), "late": _figure(means[2:].mean())}
            yield Problem("start-still-biases", model.run.place("warmup"), details)
            return


def _queues_behind(model: Model, tally: str) -> set[str]:
    """Those whose members are yet to be recorded in a tally: what its events take from, or else any of that entity."""
    recorded = recordings(model, tally)
    taken = {t.queue.name for event, _ in recorded for t in event.terms() if isinstance(t, terms.Front) and t.removes}
    refilled = {write.name for event, _ in recorded for write in writes(event)} - taken
    kinds = {t.type for _, statement in recorded for t in statement.value.walk() if t.type.attributes}
    return taken or {name for name, queue in model.queues.items() if queue.of in kinds} - refilled


def _still_waiting(series: Series) -> Iterator[Problem]:
    program, model = series.program, series.program.model
    if model.run.stop_when and mentions(model.run.stop_when, terms.EventCount, terms.TallyStatistic):
        return  # The study is of the first so many.
    left = dict(zip(model.queues, series.output(program.left_waiting_output).sum(axis=0), strict=False))
    told = set()
    for measure in model.measures.values():
        for each in ingredients(model, measure.value):
            if isinstance(each, terms.TallyStatistic) and each.function != "count" and each.tally.name not in told:
                told.add(tally := each.tally.name)
                outputs = [series.output(charted.output) for charted in program.histograms if charted.tally == tally]
                waiting = (
                    sum(left[name] for name in _queues_behind(model, tally)) if holds_durations(model, tally) else 0
                )
                total = waiting + sum(rows[:, histogram.COUNTS :].sum() for rows in outputs)
                if outputs and waiting > MOST_SHARE_WAITING * total:
                    yield Problem(
                        "still-waiting", measure.span, {"share": f"{waiting / total:.0%}", "measure": measure.name}
                    )


def _skewed(samples: dict[str, Sample], probe: dict[str, Sample]) -> Iterator[Problem]:
    for label, sample in samples.items():
        n, more = sample.estimate.n, [probe[label].independent] if label in probe else []
        values = present(np.concatenate([sample.independent, *more]) if more else sample.independent)
        skew = skewness(values)
        # Even normal values show a skewness of about √(6 / n), so that is allowed for.
        if n > 1 and abs(skew) - 1.5 * math.sqrt(6 / (len(values) + 3)) > math.sqrt(MOST_SKEW * n):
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
        found, rest = steady.serial_correlation(sample.values), mean_of(sample.values[1:])
        if found.p_value < CORRELATION_LEVEL / len(samples):
            details = {"pieces": pieces, "measure": label, "correlation": f"{found.statistic:.2f}", "advice": advice}
            yield Problem("correlated-batches", sample.column.measure.span, details)
        elif run.method != REGENERATIVE and rest.standard_error > 0:
            distance = abs(sample.values[0] - rest.mean) / (rest.standard_error * math.sqrt(rest.n + 1))
            if 2 * stdtr(rest.degrees_of_freedom, -distance) < LEVEL / len(samples) / 10:
                details = {"level": label, "early": _figure(sample.values[0]), "late": _figure(rest.mean)}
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
