"""Making the runs that a study needs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from nextevent.experiment.conclusions.assessment import assess
from nextevent.experiment.conclusions.findings import Findings, Runs, findings_of
from nextevent.experiment.planning.question import Choice, Question, Staffing
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.planning.study import Study, forecast_doubts
from nextevent.experiment.precision import replicate_until_precise
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.series import Series
from nextevent.experiment.warmup import PILOT_OFFSET, after_warmup, find_warmup
from nextevent.language.problems import NexteventError, Problem
from nextevent.stacks import on_deep_stack

if TYPE_CHECKING:
    from nextevent.experiment.choosing.decision import Decision

# A few replications cannot show their own skewness, so more are made for that alone where it costs this little.
PROBE_EVENTS, PROBE_SIZES, PROBED_BELOW = 50_000, (100, 1000), 100
# The scenarios of a large study are run and assessed so many at a time, which bounds the memory.
BATCH = 256


class Stopped(KeyboardInterrupt):
    """Ctrl-C during a study. `so_far` works out what was found until then, if anything was."""

    def __init__(self, so_far: Callable[[], Findings | None]) -> None:
        super().__init__()
        self.so_far = so_far


def conduct(study: Study, execution: Execution, *, illustrated: bool = True) -> Findings:
    """Raises `RunError` if no scenario gives results. `illustrated` adds the replay and the shapes of the inputs."""
    runs = Runs()
    try:
        if study.question:
            decision = _decided(study, study.question, execution)
            study, runs.optimum, runs.doubts = decision.study, decision.record, decision.doubts
            runs.doubts += forecast_doubts(study.scenarios[:1]) if study.model.run.is_long else ()
        _replicate(study, execution, runs)
        if study.model.run.input_error and not study.logged:
            _resample(study, execution, runs)
    except KeyboardInterrupt:
        raise Stopped(lambda: _so_far(study, runs)) from None
    runs.doubts += execution.cluster.doubts if execution.cluster else ()
    return on_deep_stack(findings_of)(study, runs, illustrated=illustrated)


def _decided(study: Study, question: Question, execution: Execution) -> "Decision":
    from nextevent.experiment.choosing.decision import decide
    from nextevent.experiment.choosing.staffing import staff

    if isinstance(question, Staffing):
        return staff(study, question, execution)
    assert isinstance(question, Choice)
    return decide(study, question, execution)


def _replicate(study: Study, execution: Execution, runs: Runs) -> None:
    run, programs = study.model.run, [each.program for each in study.scenarios]
    if run.automatic_warmup:
        warmup, runs.automatic_warmup, unsettled = find_warmup(study, execution)
        runs.doubts += unsettled
        programs = [each.compiled_for(after_warmup(each.program, warmup, study.logged)) for each in study.scenarios]
    for each, program in zip(study.scenarios, programs, strict=True):
        runs.series[each.name] = execution.series(program, run.replications, each.offset)
    if run.precision:
        runs.precision, missed = replicate_until_precise(list(runs.series.values()), run, execution)
        runs.doubts += missed
    in_depth = [each for each in study.scenarios if not each.is_brief]
    _complete(in_depth, execution, runs)
    _run_probes(in_depth, execution, runs)
    for first in range(len(in_depth), len(study.scenarios), BATCH):
        _complete(batch := study.scenarios[first : first + BATCH], execution, runs)
        runs.assessed |= on_deep_stack(assess)(batch, runs.series, {}, len(study.scenarios))
        if not study.logged:
            execution.release(_needless(batch, study, runs))


def _resample(study: Study, execution: Execution, runs: Runs) -> None:
    """The study stands without it."""
    from nextevent.experiment.resampling import worlds_of

    scenarios = [each for each in study.scenarios if not runs.series[each.name].failure]
    place, purpose = study.model.run.place("input_error"), study.scenarios[0].purpose
    if runs.automatic_warmup:
        purpose = after_warmup(study.scenarios[0].program, runs.automatic_warmup["time"], logged=False)
    try:
        runs.worlds = worlds_of(scenarios, runs.series, purpose, execution) if scenarios else None
        reason = "" if runs.worlds else "no input is drawn from `data` or has `observations`"
    except NexteventError as error:
        reason = f"with other inputs, {error.problems[0].message}"
    runs.doubts += [Problem("no-input-error", place, {"reason": reason})] if reason else []


def _complete(scenarios: Sequence[Scenario], execution: Execution, runs: Runs) -> None:
    own = [runs.series[each.name] for each in scenarios]
    others = sum(each.wanted for each in runs.series.values()) - sum(each.wanted for each in own)
    execution.complete(own, besides=(sum(each.record["replications"] for each in runs.assessed.values()), others))


def _needless(batch: Sequence[Scenario], study: Study, runs: Runs) -> list[Series]:
    """The runs of all but the batch's best, whose charts may be wanted."""
    found = {each.name: runs.assessed[each.name].samples for each in batch if each.name in runs.assessed}
    for label, sign in list(study.goals.items())[:1] if found else ():
        del found[min(found, key=lambda name: np.nan_to_num(sign * found[name][label].estimate.mean, nan=np.inf))]
    return [runs.series[name] for name in found]


def _run_probes(scenarios: Sequence[Scenario], execution: Execution, runs: Runs) -> None:
    for name, series in ((each.name, runs.series[each.name]) for each in scenarios):
        if not series.failure and (probe := _probe(series, execution)):
            runs.probes[name] = probe
    execution.complete(list(runs.probes.values()))


def _probe(series: Series, execution: Execution) -> Series | None:
    fewest, most = PROBE_SIZES
    count = min(most, PROBE_EVENTS * series.done // max(1, series.events))
    if not (1 < series.done < PROBED_BELOW and count >= fewest and series.program.table.streams):
        return None
    return execution.series(series.program, count, PILOT_OFFSET)


def _so_far(study: Study, runs: Runs) -> Findings | None:
    cut = {name: series.unbroken() for name, series in runs.series.items()}
    if not any(series.done and not series.failure for series in cut.values()):
        return None
    return on_deep_stack(findings_of)(study, replace(runs, series=cut, probes={}, partial=True), illustrated=True)
