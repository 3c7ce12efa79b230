"""`warmup: auto`: MSER on pilot runs, which have random numbers of their own so that the choice biases nothing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from nextevent.analysis import steady
from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import mean_of
from nextevent.compiler.checking.estimability import reads_the_end
from nextevent.compiler.counting.measures import Column
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.program import Program
from nextevent.document.plain import figures
from nextevent.document.study import PilotRecord, WarmupRecord
from nextevent.experiment.conclusions.pooling import pair_means
from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.series import Series
from nextevent.language.problems import Problem

PILOT_OFFSET = 2**40
PILOT_WINDOWS = 200
FEWEST_PILOTS, MOST_PILOTS = 10, 50
# MSER stops where the bias is lost in the pilots' noise, which is too soon for a more precise run.
SAFETY_FACTOR = 2
ALARM_LEVEL = 0.001
MOST_PILOTED = 64  # Scenarios, evenly spread.
BLOCKS = 10
MOST_CHARTED = 4


@dataclass(frozen=True)
class _Path:
    scenario: str
    column: Column
    window: float
    values: Numbers  # By pilot run and window.
    dropped: int


def _whole_cycles(program: Program) -> int:
    """How many times its timetables repeat in the run; 0 unless there is one to warm up and one to measure."""
    cycles = math.floor((program.until - program.start) / program.repeats_every + 1e-9) if program.repeats_every else 0
    return cycles if cycles >= 2 else 0


def _pilot(program: Program) -> Purpose:
    """With timetables each window is whole cycles, or the swing of a day would be taken for a drift."""
    if not (cycles := _whole_cycles(program)):
        return Purpose(pilot_windows=PILOT_WINDOWS)
    in_a_window = math.ceil(cycles / PILOT_WINDOWS)
    windows = max(BLOCKS, cycles // in_a_window)
    return Purpose(until=program.start + windows * in_a_window * program.repeats_every, pilot_windows=windows)


def after_warmup(program: Program, warmup: float, logged: bool) -> Purpose:
    if not (cycles := _whole_cycles(program)):
        return Purpose(program.start + warmup, logged=logged)
    left_out = min(math.ceil(warmup / program.repeats_every - 1e-9), cycles - 1)
    begins, ends = (program.start + count * program.repeats_every for count in (left_out, cycles))
    return Purpose(begins, ends, logged=logged)


def _paths(scenario: str, series: Series, windows: int) -> Iterator[_Path]:
    program = series.program
    rows = series.output(program.measures_output)
    rows = rows.reshape(-1, windows, rows.shape[1]).T
    rows = pair_means(rows) if program.model.run.antithetic else rows
    for column in program.columns:
        values = rows[program.places[column.measure.name][column.member - 1]]
        if not reads_the_end(program.model, column.measure):
            dropped = steady.mser(steady.average(values, 1))
            yield _Path(scenario, column, (program.until - program.start) / windows, values.T, dropped)


def find_warmup(study: Study, execution: Execution) -> tuple[float, WarmupRecord, list[Problem]]:
    """One warm-up for all scenarios, which keeps their replications paired. A pilot run that fails is left out."""
    run, first = study.model.run, study.scenarios[0].program
    count = min(max(run.replications, FEWEST_PILOTS), MOST_PILOTS) * (1 + run.antithetic)
    tried = study.scenarios[:: -(-len(study.scenarios) // MOST_PILOTED)]
    pilots = [execution.series(each.compiled_for(_pilot(each.program)), count, PILOT_OFFSET) for each in tried]
    execution.complete(pilots)
    paths = [
        path
        for scenario, series in zip(tried, pilots, strict=True)
        if not series.failure
        for path in _paths(scenario.name, series, _pilot(scenario.program).pilot_windows)
    ]
    # A rare blip in a measure that nobody asked for would cost half of the run.
    paths = [path for path in paths if not path.column.measure.is_extra] or paths
    paths.sort(key=lambda path: -path.dropped * path.window)
    longest = max((max(1, SAFETY_FACTOR * path.dropped) * path.window for path in paths), default=0.0)
    longest = min(longest, min(each.program.until - each.program.start for each in study.scenarios) / 2)
    doubts = [problem for path in paths if (problem := _doubt(path, ALARM_LEVEL / len(paths), study))]
    record: WarmupRecord = {
        "pilot_runs": count,
        "time": longest,
        "measures": [_charted(path, run.confidence) for path in paths[:MOST_CHARTED]],
    }
    if cycles := _whole_cycles(first):
        longest = max(1, min(math.ceil(longest / first.repeats_every - 1e-9), cycles // 2)) * first.repeats_every
        record |= {"time": longest, "cycle": first.repeats_every}
    return longest, record, doubts[:MOST_CHARTED]


def _doubt(path: _Path, level: float, study: Study) -> Problem | None:
    first, second, _, last = steady.blocks(path.values, 4).T
    length = min(each.program.until - each.program.start for each in study.scenarios)
    slow = path.dropped * path.window > 0.4 * length and steady.shift(first, last).p_value < level
    drifting = steady.shift(second, last).p_value < level and path.dropped > 0.25 * path.values.shape[1]
    if not (slow or drifting):
        return None
    notes = (f"This is in the scenario `{path.scenario}`.",) if len(study.scenarios) > 1 else ()
    code = "never-settles" if drifting else "run-too-short"
    return Problem(code, study.model.run.place("warmup"), {"measure": path.column.label}, notes)


def _charted(path: _Path, confidence: float) -> PilotRecord:
    mean, blocks = steady.average(path.values, 0), [mean_of(block) for block in steady.blocks(path.values, BLOCKS).T]
    return {
        "scenario": path.scenario,
        "measure": path.column.label,
        "unit": path.column.unit,
        "window": path.window,
        "mser": path.dropped * path.window,
        "mean": figures(mean),
        "moving_average": figures(steady.welch_average(mean, len(mean) // 40)),
        "blocks": [{"mean": block.mean, "half_width": block.half_width(confidence)} for block in blocks],
    }
