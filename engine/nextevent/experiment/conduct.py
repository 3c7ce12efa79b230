"""Making the runs that a study needs."""

from collections.abc import Callable
from dataclasses import replace

from nextevent.experiment.conclusions.findings import Findings, Runs, findings_of
from nextevent.experiment.planning.study import Study
from nextevent.experiment.precision import replicate_until_precise
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.series import Series
from nextevent.experiment.warmup import PILOT_OFFSET, after_warmup, find_warmup
from nextevent.stacks import on_deep_stack

# A few replications cannot show their own skewness, so more are made for that alone where it costs this little.
PROBE_EVENTS, PROBE_SIZES, PROBED_BELOW = 50_000, (100, 1000), 100


class Stopped(KeyboardInterrupt):
    """Ctrl-C during a study. `so_far` works out what was found until then, if anything was."""

    def __init__(self, so_far: Callable[[], Findings | None]) -> None:
        super().__init__()
        self.so_far = so_far


def conduct(study: Study, execution: Execution, *, illustrated: bool = True) -> Findings:
    """Raises `RunError` if no scenario gives results. `illustrated` adds the replay and the shapes of the inputs."""
    runs = Runs()
    try:
        _replicate(study, execution, runs)
        _run_probes(execution, runs)
    except KeyboardInterrupt:
        raise Stopped(lambda: _so_far(study, runs)) from None
    runs.doubts += execution.cluster.doubts if execution.cluster else ()
    return on_deep_stack(findings_of)(study, runs, illustrated=illustrated)


def _replicate(study: Study, execution: Execution, runs: Runs) -> None:
    run, programs = study.model.run, [each.program for each in study.scenarios]
    if run.automatic_warmup:
        warmup, runs.automatic_warmup, runs.doubts = find_warmup(study, execution)
        programs = [each.compiled_for(after_warmup(each.program, warmup, study.logged)) for each in study.scenarios]
    for each, program in zip(study.scenarios, programs, strict=True):
        runs.series[each.name] = execution.series(program, run.replications, each.offset)
    if run.precision:
        runs.precision, missed = replicate_until_precise(list(runs.series.values()), run, execution)
        runs.doubts += missed
    else:
        execution.complete(list(runs.series.values()))


def _run_probes(execution: Execution, runs: Runs) -> None:
    for name, series in runs.series.items():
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
