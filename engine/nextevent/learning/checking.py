"""A learnt model beside days that were kept out of its fitting. The same figures are taken from both logs."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.stats import wasserstein_distance

from nextevent.analysis.arrays import Numbers
from nextevent.document.learning import MATCHES, OFF, UNCLEAR, CheckRecord, ComparedRecord
from nextevent.experiment.planning.study import study_of
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.failures import explain
from nextevent.experiment.running.steps import spacing_of, steps_of
from nextevent.language.problems import RunError
from nextevent.language.yaml.text import clean_source
from nextevent.learning.ends import ends_of
from nextevent.learning.laws import short
from nextevent.learning.model import Learnt
from nextevent.learning.visits import Mask, Visits
from nextevent.units import DAY, HOUR, seconds_in

SIMULATED_ROWS, FEWEST_DAYS = 40_000, 20
MOST_DAYS, MOST_STEPS_COMPARED = 400, 12
# A figure does not match if it is off by more than both of these.
STANDARD_ERRORS, TOLERANCE = 3.0, 0.1
QUANTILES = np.linspace(0.01, 0.99, 99)


def simulated(learnt: Learnt, rows_a_day: float, execution: Execution) -> Visits:
    rhythm, settings = learnt.rhythm, list[str]()
    wanted = max(FEWEST_DAYS, min(MOST_DAYS, SIMULATED_ROWS / rows_a_day))
    days = 1.0 if rhythm.is_daily else (rhythm.ends - rhythm.begins) / DAY
    if days > max(wanted, 28):
        days = max(wanted, 28) // 7 * 7
        settings.append(f"run.until={days + 7:.0f} days")
    settings.append(f"run.replications={int(np.clip(math.ceil(wanted / days), 1, 1000))}")
    study = study_of(clean_source("model.yaml", learnt.draft.text()), settings, logged=True)
    execution.complete([series := execution.series(study.base, study.model.run.replications)])
    if series.failure:
        raise RunError([explain(series.failure, series.program, series.seed)])
    every_step = list(steps_of(series, study.expansion.network))
    steps = [each for each in every_step if each.block in learnt.steps]
    unit, spacing = seconds_in(study.model.time_unit) or 1, spacing_of(series, steps)
    replication, case, _, start, end = np.array([(each[0], each[1], *each[3:6]) for each in steps]).reshape(-1, 5).T
    start, end = (replication * spacing + each * unit for each in (start, end))
    step, unknown = np.array([learnt.steps[each.block] for each in steps], dtype=int), np.full(len(steps), -1)
    # A delay before a case's first step has no row, so its arrival is taken from the delay's.
    came: dict[tuple[int, int], float] = {}
    for each in every_step:
        came[each[:2]] = min(each.joined, came.get(each[:2], math.inf))
    arrived = replication * spacing + unit * np.array([came[each[:2]] for each in steps])
    found = Visits(
        (replication * 2**32 + case).astype(int),
        step,
        arrived,
        start,
        end,
        unknown,
        unknown,
        np.isnan(start) & np.isfinite(end),
        np.isnan(end),
    ).in_order()
    later = np.append(False, found.case[1:] == found.case[:-1])
    return replace(found, joined=np.where(later, np.nan, found.joined))


def waits_in(visits: Visits) -> Numbers:
    """From the last end in the case before each start, or else from its arrival."""
    ready = np.repeat(np.fmin.reduceat(visits.joined, visits.firsts), np.diff([*visits.firsts, len(visits)]))
    for back in range(1, min(9, len(visits))):
        is_before = (visits.case[back:] == visits.case[:-back]) & (visits.end[:-back] <= visits.start[back:])
        ready[back:] = np.fmax(ready[back:], np.where(is_before, visits.end[:-back], np.nan))
    return np.asarray(visits.start - ready)


@dataclass(frozen=True)
class _Figures:
    """Of one log. `day` is that of each case, counted among the days on which any came."""

    visits: Visits
    whole: Mask
    day: "np.typing.NDArray[np.int_]"

    @classmethod
    def of(cls, visits: Visits, whole: Mask, opens: float) -> "_Figures":
        return cls(visits, whole, np.unique((visits.arrivals - opens) // DAY, return_inverse=True)[1])

    @property
    def days(self) -> int:
        return int(self.day.max()) + 1

    def ratio(self, values: Numbers, days: "np.typing.NDArray[np.int_]") -> tuple[float, float]:
        """The mean of those that are known, and the standard deviation that one day's worth of them would give it."""
        known = np.isfinite(values)
        if not known.any():
            return math.nan, math.nan
        counts, mean = np.bincount(days[known], minlength=self.days), float(values[known].mean())
        return mean, float((np.bincount(days[known], values[known], self.days) - mean * counts).std() / counts.mean())

    def arrivals(self) -> tuple[float, float]:
        counts = np.bincount(self.day)
        counts = counts[1:-1] if len(counts) > 4 else counts  # The first and the last may be cut short.
        return float(counts.mean()), float(counts.std())

    def is_lost(self) -> Mask:
        return np.logical_or.reduceat(self.visits.lost, self.visits.firsts)

    def stays(self) -> Numbers:
        ended = ~np.logical_or.reduceat(np.isnan(self.visits.end), self.visits.firsts)
        return np.where(self.whole & ended & ~self.is_lost(), self.visits.departures - self.visits.arrivals, np.nan)

    def of_rows(self, values: Numbers, step: int) -> tuple[float, float]:
        days = np.repeat(self.day, np.diff([*self.visits.firsts, len(self.visits)]))
        return self.ratio(np.where(self.visits.step == step, values, np.nan), days)

    def by_hour(self, waits: Numbers) -> tuple[Numbers, Numbers]:
        """Arrivals in a day, and the mean of a case's waits."""
        hours, firsts = (self.visits.arrivals % DAY // HOUR).astype(int), self.visits.firsts
        waited = np.logical_or.reduceat(np.isfinite(waits), firsts) & self.whole
        totals = np.add.reduceat(np.nan_to_num(waits), firsts)
        with np.errstate(all="ignore"):
            counts = np.bincount(hours[waited], minlength=24)
            mean = np.where(counts >= 5, np.bincount(hours[waited], totals[waited], 24) / counts, np.nan)
        return np.bincount(hours, minlength=24) / self.days, mean


def check(learnt: Learnt, log: Visits, held_out: Mask, execution: Execution, *, has_cases: bool) -> CheckRecord:
    """`held_out` is by case. Without `has_cases`, the log's times are means for intervals."""
    rhythm, opens = learnt.rhythm, learnt.rhythm.opens * learnt.rhythm.is_daily
    ends, fitted_days = ends_of(log), sum(rhythm.weights)
    real = _Figures.of(log.of_cases(held_out), ends.whole[held_out] | (not has_cases), opens)
    made = replace(simulated(learnt, len(log.of_cases(~held_out)) / fitted_days, execution), steps=log.steps)
    if learnt.hides_a_queue:  # Times are from the first start, as in the log.
        made = replace(made, joined=made.joined * np.nan).only(~(made.is_open & np.isnan(made.start)))
    whole_log = _Figures.of(log, ends.whole | (not has_cases), opens)
    model = _Figures.of(made, _whole_in_runs(made, learnt), opens)
    unit, both = seconds_in(learnt.draft.time_unit) or 1.0, (real, model)
    waits, all_waits = [waits_in(each.visits) for each in both], waits_in(log)
    if np.isnan(log.joined[log.firsts]).mean() > 0.5:  # The log does not show it.
        waits[1][made.firsts] = np.nan

    def compared(
        name: str, kind: str, figure: Callable[[_Figures, Numbers], tuple[float, float]], floor: float
    ) -> Iterator[ComparedRecord]:
        (observed, own_spread), (expected, spread) = map(figure, both, waits)
        if math.isfinite(observed) and math.isfinite(expected):
            spread = max(spread, own_spread) if real.days >= 5 else spread
            error, scale = (
                spread * math.sqrt(1 / real.days + 1 / fitted_days + 1 / model.days),
                unit if kind == "time" else 1.0,
            )
            gap, (overall, overall_spread) = observed - expected, figure(whole_log, all_waits)
            # A model that misses even the days that it was fitted to is off, however few were kept out.
            overall_error = max(spread, overall_spread) * math.sqrt(1 / whole_log.days + 1 / model.days)
            misses_all = np.sign(gap) * (overall - expected) > max(
                TOLERANCE * abs(overall), STANDARD_ERRORS * overall_error
            )
            verdict = OFF if misses_all or abs(gap) > STANDARD_ERRORS * error else UNCLEAR
            verdict = MATCHES if abs(gap) <= max(TOLERANCE * abs(observed), floor) else verdict
            yield {
                "name": name,
                "kind": kind,
                "observed": observed / scale,
                "simulated": expected / scale,
                "error": error / scale,
                "verdict": verdict,
            }

    stays = [each.stays()[np.isfinite(each.stays())] for each in both]
    slight = 0.01 * float(stays[0].mean()) if len(stays[0]) else 1.0
    rows = [*compared("number of arrivals in a day", "count", lambda each, _: each.arrivals(), 0)]
    rows += compared("time from arrival to the end", "time", lambda each, _: each.ratio(each.stays(), each.day), 0)
    if has_cases and len(stays[0]) >= 50:
        long = float(np.quantile(stays[0], 0.9))
        name = f"share who take over {float(short(long / unit)):,g} {learnt.draft.time_unit}"
        rows += compared(
            name,
            "share",
            lambda each, _: each.ratio(np.where(np.isnan(each.stays()), np.nan, each.stays() > long), each.day),
            0.02,
        )
    if log.lost.any():
        rows += compared(
            "share lost", "share", lambda each, _: each.ratio(each.is_lost().astype(float), each.day), 0.002
        )
    for step in np.argsort(-np.bincount(log.step), kind="stable")[:MOST_STEPS_COMPARED].tolist():
        at = f" at {log.steps[step]}" if len(log.steps) > 1 else ""
        rows += compared(f"wait{at}", "time", lambda each, own, step=step: each.of_rows(own, step), slight)  # type: ignore[misc]
    (real_hours, real_waits), (model_hours, model_waits) = (
        each.by_hour(own) for each, own in zip(both, waits, strict=True)
    )
    can_chart = has_cases and min(map(len, stays)) >= 5
    return {
        "days": real.days,
        "cases": int(held_out.sum()),
        "figures": rows,
        "hours_off": _hours_off(real_hours, model_hours, real.days, fitted_days),
        "arrivals_by_hour": {"observed": real_hours.tolist(), "simulated": model_hours.tolist()},
        "wait_by_hour": {"observed": (real_waits / unit).tolist(), "simulated": (model_waits / unit).tolist()},
        "quantiles": {
            "observed": (np.quantile(stays[0], QUANTILES) / unit).tolist(),
            "simulated": (np.quantile(stays[1], QUANTILES) / unit).tolist(),
        }
        if can_chart
        else None,
        "distance": float(wasserstein_distance(*stays)) / unit if can_chart else None,
    }


def _whole_in_runs(made: Visits, learnt: Learnt) -> Mask:
    """Each replication of a long run has an end of its own."""
    arrivals, departures = made.arrivals, made.departures
    if learnt.rhythm.is_daily:
        return np.full(len(arrivals), True)
    runs = made.case[made.firsts] >> 32
    last = np.zeros(runs.max() + 1)
    np.maximum.at(last, runs, departures)
    return np.asarray(
        arrivals
        < last[runs] - min(np.quantile(departures - arrivals, 0.995), (learnt.rhythm.ends - learnt.rhythm.begins) / 4)
    )


def _hours_off(real: Numbers, model: Numbers, days: int, fitted_days: int) -> list[int]:
    """Those whose share of the day's arrivals is off."""
    expected = model * real.sum() / model.sum()
    error = np.sqrt(np.maximum(expected, 1 / days) * (1 / days + 1 / fitted_days))
    return np.flatnonzero(
        np.abs(real - expected) > np.maximum(1.3 * STANDARD_ERRORS * error, 2 * TOLERANCE * expected)
    ).tolist()
