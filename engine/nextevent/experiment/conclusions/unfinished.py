"""Doubts about those who had not finished when the run ended."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import Estimate, mean_of
from nextevent.compiler.checking.estimability import ingredients
from nextevent.compiler.checking.unfinished import QUEUE, Spot
from nextevent.compiler.counting import census
from nextevent.compiler.counting.measures import ENDED_AT, Column
from nextevent.compiler.program import Program
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.running.series import Series
from nextevent.language import terms
from nextevent.language.problems import Problem
from nextevent.wording import rounded_text

MOST_SHARE_LEFT_OUT = 1 / 8
# Of a pooled mean: the time that the unfinished have already spent, as a share of all that was recorded.
SMALLEST_BIAS = 0.01
STANDARD_ERRORS = 3


@dataclass(frozen=True)
class _Gain:
    """For each replication: how many more were on their way at the end than after the warm-up, and for how long."""

    count: Estimate
    time: Estimate
    is_a_wait: bool


def left_out(series: Series, samples: dict[str, Sample]) -> Iterator[Problem]:
    """The worst first, as only that one is told in full."""
    return (problem for _, problem in sorted(_left_out(series, samples), key=lambda pair: -pair[0]))


def _left_out(series: Series, samples: dict[str, Sample]) -> Iterator[tuple[float, Problem]]:
    """In a settled system, those from the warm-up who finish make up for those who do not."""
    program, told = series.program, set[tuple[str, int | None]]()
    rows = series.output(program.census.output)
    if not (rows[:, census.HOLDING] != census.NO_HOLDING).any():
        return
    emitted = series.output(program.measures_output)
    per_run = np.nansum(emitted, axis=0) / series.done
    for sample in sorted(samples.values(), key=lambda each: each.column.measure.is_extra):
        for tally, member in [each for each in dict.fromkeys(_tallies_in(sample.column, program)) if each not in told]:
            told.add((tally, member))
            if (gain := _gain(program, rows, tally, member)) is None or not _is_sure(gain.count, program):
                continue
            count, total = _recorded(program, per_run, tally, member)
            share, bias = gain.count.mean / (count + gain.count.mean), gain.time.mean / total if total else 0.0
            allowed = max(SMALLEST_BIAS, sample.half_width / abs(sample.estimate.mean or math.nan) / 5)
            if share > MOST_SHARE_LEFT_OUT or (sample.is_pooled and bias > allowed and _is_sure(gain.time, program)):
                details = {"measure": sample.column.label, "share": f"{share:.0%}" if share >= 0.1 else f"{share:.1%}"}
                details |= {"count": rounded_text(gain.count.mean), "remedy": _remedy(program)}
                code = "still-waiting" if gain.is_a_wait else "still-inside"
                yield share, Problem(code, sample.column.measure.span, details)


def _is_sure(gain: Estimate, program: Program) -> bool:
    from_empty = program.warmup == program.start
    noise = gain.standard_error if gain.n > 1 else abs(gain.mean) / STANDARD_ERRORS * 0.9
    return gain.mean > (0 if from_empty else STANDARD_ERRORS * noise)


def _remedy(program: Program) -> str:
    if program.model.run.is_long:
        return "Lengthen the warm-up to well beyond the longest stay, and the run with it."
    if program.model.run.closing and program.until < math.inf:
        return "Leave out `until`, so that the work in hand at `closing` is finished."
    if program.model.run.closing:
        return "Nothing was left that could serve them, so see what they were waiting for."
    if "total_entered" in program.model.state:
        return (
            "To let them finish, write `closing` in place of `until`. For the long run, add a `warmup` and run longer."
        )
    return "Stop the arrivals and let the queue empty, or make the run longer."


def _tallies_in(column: Column, program: Program) -> Iterator[tuple[str, int | None]]:
    """Each with the member that is read, if it is one."""
    for each in ingredients(program.model, column.measure.value):
        if (
            not isinstance(each, terms.TallyStatistic)
            or each.function == "count"
            or each.tally.name not in program.unfinished
        ):
            continue
        name, index = each.tally.name, each.tally.index
        if index is None:
            yield name, None
        elif isinstance(index, terms.Member) and column.measure.per == program.model.tallies[name].per:
            yield name, column.member
        elif isinstance(member := program.ahead(index), float):
            yield name, int(member)


def _gain(program: Program, rows: Numbers, tally: str, member: int | None) -> _Gain | None:
    holdings = program.unfinished[tally].holdings
    numbers = [program.census.holdings.index(each) for each in holdings]
    taken = rows[rows[:, census.HOLDING] == census.NO_HOLDING]
    counted = taken[taken[:, census.AT_END] == 1, census.OF_REPLICATION]
    if program.warmup > program.start:
        counted = np.intersect1d(counted, taken[taken[:, census.AT_END] == 0, census.OF_REPLICATION])
    rows = rows[np.isin(rows[:, census.HOLDING], numbers) & np.isin(rows[:, census.OF_REPLICATION], counted)]
    rows = rows[rows[:, census.MEMBER] == member] if member else rows
    if not len(rows):
        return None
    # An entity may be in a queue and in a pending event at once. Bare numbers have no id, and are all kept.
    rows = rows[
        np.lexsort(
            (
                rows[:, census.HOLDING],
                rows[:, census.AGE],
                rows[:, census.IDENTITY],
                rows[:, census.AT_END],
                rows[:, census.OF_REPLICATION],
            )
        )
    ]
    who = rows[:, [census.OF_REPLICATION, census.AT_END, census.IDENTITY]]
    rows = rows[np.append(True, (who[1:] != who[:-1]).any(axis=1))]
    replications, signs = np.searchsorted(counted, rows[:, census.OF_REPLICATION]), 2 * rows[:, census.AT_END] - 1
    count, time = (
        mean_of(np.bincount(replications, signs * weights, len(counted)).astype(np.float64))
        for weights in (1.0, rows[:, census.AGE])
    )
    return _Gain(count, time, not any(_takes_time(program, each.since) for each in holdings))


def _takes_time(program: Program, spot: Spot) -> bool:
    """Whether it is in an event that follows a delay, as the end of a service does."""
    sources = () if spot.kind == QUEUE else program.graph.graph.predecessors(spot.name)
    edges = (edge for source in sources for edge in program.model.events[source].schedules if edge.target == spot.name)
    return any(edge.delay and program.ahead(edge.delay) != 0 for edge in edges)


def _recorded(program: Program, per_run: Numbers, tally: str, member: int | None) -> tuple[float, float]:
    """In a replication. Those inside are on their way to any of several exits, so all of those are counted."""
    own = program.unfinished[tally]
    count = total = 0.0
    for name, other in program.unfinished.items():
        shares = own.is_last and other.is_last and not set(own.holdings).isdisjoint(other.holdings)
        if (name == tally or shares) and (parts := program.recorded.get((name, member is not None))):
            places = [program.places[part.name] for part in parts]
            if (member or 1) <= len(places[0]):
                count, total = (
                    count + per_run[places[0][(member or 1) - 1]],
                    total + per_run[places[1][(member or 1) - 1]],
                )
    return count, total


def stranded(scenario: Scenario, series: Series) -> Iterator[Problem]:
    """Those in a queue when, after `closing`, nothing more could happen."""
    program = series.program
    if not (closing := program.model.run.closing):
        return
    left = series.output(program.left_waiting_output).sum(axis=0) / series.done
    was_cut = (series.output(program.measures_output)[:, ENDED_AT] >= program.until).any()
    for queue, count in zip(program.model.queues, left.tolist(), strict=False):
        if count and (found := scenario.expansion.stranding.get(queue)) and not (was_cut and not found.is_explained):
            details = {"count": rounded_text(count), "level": found.place, "because": found.because}
            yield Problem("stranded", closing, details)
