"""Doubts whether a run has reached the long run that it is meant to show."""

import math
from collections.abc import Iterator

from nextevent.analysis import steady
from nextevent.analysis.arrays import Numbers
from nextevent.analysis.independence import trend
from nextevent.analysis.intervals import MOST_SKEW, mean_of
from nextevent.compiler.checking.dependencies import reads
from nextevent.compiler.checking.estimability import ingredients
from nextevent.compiler.counting.behaviour import FIRST_LEVEL
from nextevent.experiment.conclusions.behaviour import sampled_levels
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.forecast import too_few_swings, too_short
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.running.series import Series
from nextevent.language import terms
from nextevent.language.problems import Problem
from nextevent.wording import rounded_text

LEVEL = 0.001
# Steady growth from nothing makes the last quarter 7/3 of the second. A long queue counts as growing at a slower rate.
GROWTH = ((5, 1.8), (30, 1.3))
SMALLEST_BIAS = 0.01


def unsettled(scenario: Scenario, series: Series, samples: dict[str, Sample]) -> list[Problem]:
    """The first reason that is found, as the others follow from it."""
    if any(each.code in ("overloaded", "run-too-short") for each in scenario.forecast.doubts):
        return []
    highest = series.output(series.program.samples_output)[:, FIRST_LEVEL:].max(initial=0.0)
    if highest < GROWTH[0][0] and not series.program.model.run.is_long:  # Speed.
        return []
    times, paths = sampled_levels(series)
    found = list(_growing(series, paths)) or list(_short_for_its_precision(scenario, series, samples))
    return found or list(_biased_start(series, times, paths))


def _short_for_its_precision(scenario: Scenario, series: Series, samples: dict[str, Sample]) -> Iterator[Problem]:
    """A bias of a fifth of the half-width costs an interval two points of coverage."""
    for load in scenario.forecast.loads:
        if (wait := samples.get(f"{load.block}_mean_wait")) and wait.estimate.mean > 0:
            allowed = max(SMALLEST_BIAS, wait.half_width / wait.estimate.mean / 5)
            biased = list(too_short(load, series.program, allowed))
            yield from biased or too_few_swings(load, series.program, series.done, MOST_SKEW)


def keeps_growing(series: Series) -> bool:
    return any(_growing(series, sampled_levels(series)[1]))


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
            queue = program.model.queues[level.name]
            details = {"early": rounded_text(float(early)), "late": rounded_text(float(late))}
            yield Problem("queue-growing", queue.span, details | {"level": queue.written_as(level.label)})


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
    measured = times > program.warmup
    if cycle := program.repeats_every:  # Quarters of whole cycles, or a busy day would be taken for the start's doing.
        measured &= times <= program.warmup + (times[-1] - program.warmup) // (4 * cycle) * 4 * cycle
    for k, level in watched if measured.sum() >= 8 else ():
        quarters = steady.blocks(paths[:, measured, k], 4)
        means, whole = steady.average(quarters, 0), mean_of(steady.average(quarters, 1))
        change = steady.shift(quarters[:, 0], steady.average(quarters[:, 2:], 1))
        error = whole.standard_error * math.sqrt(len(paths) / series.done)
        matters = abs(whole.mean - means[2:].mean()) > max(error, 0.01 * abs(whole.mean))
        if change.p_value < 2 * LEVEL / len(watched) and matters and means[0] in (means.min(), means.max()):
            named = model.queues[level.name] if level.name in model.queues else model.state[level.name]
            details = {"early": rounded_text(means[0]), "late": rounded_text(means[2:].mean())}
            details["level"] = named.written_as(level.label)
            yield Problem("start-still-biases", model.run.place("warmup"), details)
            return
